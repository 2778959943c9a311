"""What the recipe needs to know of English and of its treebanks."""
