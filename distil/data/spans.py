"""A tree as the spans of its binarised form, as src/tree/binarize.ts makes them, and back."""

from typing import NamedTuple

from distil.data.trees import Tree

PARTIAL = "("
"""Starts the label of a span that has only the first children of a phrase. No true label can."""


class Span(NamedTuple):
    start: int
    end: int
    label: str
    """The phrase that branches here, or the tag of a word."""
    unary: str
    """The highest of the unary nodes over it, or ""."""
    inner: str
    """The other unary nodes, from the top down, with spaces between."""


def spans_of(tree: Tree) -> list[Span]:
    """Children before their parents."""
    spans: list[Span] = []

    def visit(node: Tree, start: int) -> int:
        above = []
        while len(node.children) == 1:
            above.append(node.label)
            node = node.children[0]
        end = start if node.children else start + 1
        for at, child in enumerate(node.children):
            end = visit(child, end)
            if 0 < at < len(node.children) - 1:
                spans.append(Span(start, end, PARTIAL + node.label, "", ""))
        spans.append(Span(start, end, node.label, "".join(above[:1]), " ".join(above[1:])))
        return end

    visit(tree, 0)
    return spans


def tree_of(spans: list[Span], words: list[str]) -> Tree:
    """The inverse of `spans_of`. A partial span gives its children to its parent."""
    finished: list[list[Tree]] = []
    for start, end, label, unary, inner in spans:
        if end - start == 1:
            nodes = [Tree(label, [], words[start])]
        else:
            right, left = finished.pop(), finished.pop()
            nodes = left + right if label.startswith(PARTIAL) else [Tree(label, left + right)]
        for above in reversed(f"{unary} {inner}".split()):
            nodes = [Tree(above, nodes)]
        finished.append(nodes)
    return finished[0][0]


class Placed(NamedTuple):
    node: Tree
    start: int
    end: int
    parent: int
    """Its parent's place in the list. The root is its own parent."""


def placed_nodes(tree: Tree) -> list[Placed]:
    """The root first, and parents before their children."""
    placed: list[Placed] = []

    def visit(node: Tree, start: int, parent: int) -> int:
        own = len(placed)
        placed.append(Placed(node, start, start + 1, parent))
        if node.children:
            end = start
            for child in node.children:
                end = visit(child, end, own)
            placed[own] = Placed(node, start, end, parent)
        return placed[own].end

    visit(tree, 0, 0)
    return placed
