"""Trees and words, and what a network learns of them."""
