"""The bundled models' gold trees."""

from pathlib import Path

from distil.data.trees import Tree, parse_tree, read_lines, read_trees, separate_roles
from distil.english.mend import index_craft_traces, mend


def mended_trees(data: Path, corpus: str, part: str) -> list[Tree]:
    """`data` has annotated/ and treebanks/. GUM has no roles."""
    if corpus == "gum":
        trees = read_trees(data / "treebanks" / corpus / f"{part}.mrg", roles=False)
    else:
        trees = list(map(parse_tree, read_lines(data / "annotated" / corpus / f"{part}.mrg")))
        if corpus == "craft":
            trees = list(map(index_craft_traces, trees))
        trees = list(map(separate_roles, trees))
    return [mended for tree in trees if (mended := mend(tree))]
