"""A node of a parse. Nothing here recurses, since a tree may be deeper than Python's stack."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import nltk

_SPECIAL = re.compile(r"[()\\ \t-\r]")
_BROKEN_WORD = re.compile(r"(?<=[^\W\d_][-\xad\u2010\u2011])[ \t]*[\r\n][\r\n \t]*(?=[^\W_])")
_ESCAPES = str.maketrans({"(": "-LRB-", ")": "-RRB-", **dict.fromkeys(" \t\n\v\f\r", "\xa0")})


@dataclass(slots=True, eq=False, repr=False)
class Tree:
    """A phrase with its children, or a leaf: one word under its tag."""

    label: str
    """The phrase's label or, on a leaf, the tag."""
    children: list[Tree] = field(default_factory=list)
    """Empty on a leaf."""
    parent: Tree | None = None
    """None on the root."""
    word: str | None = None
    """On a leaf, the word as typed."""
    span: tuple[int, int] = (0, 0)
    """The node covers `tokens[span[0]:span[1]]`, which is nothing for an empty element."""
    start: int = 0
    """Where the node starts in the input."""
    end: int = 0
    """The offset just after it."""
    text: str = ""
    """The words that it covers, as typed."""
    functions: tuple[str, ...] = ()
    """With `function_tags`: such as `("SBJ",)` for a subject."""
    coindex: int | None = None
    """With `empty_elements`: the index of an antecedent, which ends its traces' words."""
    confidence: float | None = None
    """With `confidence`: the probability of a node with this label over this span."""
    substate: int | None = None
    """With `substates`. A node in the middle of a unary chain has none."""

    @property
    def brackets(self) -> str:
        """The node on one line, as `Sentence.brackets` has it."""
        parts: list[str] = []
        pending: list[Tree | None] = [self]
        while pending:
            node = pending.pop()
            if node is None:
                parts.append(")")
            elif node.word is None:
                parts.append(f" ({_escape(full_label(node))}")
                pending += [None, *reversed(node.children)]
            else:
                parts.append(f" ({_escape(full_label(node))} {_write_word(node.word)})")
        return "".join(parts)[1:]

    def walk(self) -> Iterator[Tree]:
        """This node and all below it, left to right, each before those inside it."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children)

    def to_nltk(self, *, empty_elements: bool = False) -> nltk.Tree:
        """An `nltk.Tree` with one leaf for each token, as typed.

        Empty elements and indices are left out, unless `empty_elements` is set.
        """
        try:
            from nltk import Tree as NltkTree
        except ModuleNotFoundError as error:
            if error.name != "nltk":
                raise
            raise ModuleNotFoundError("to_nltk needs NLTK: pip install nltk", name="nltk") from None
        top: list[nltk.Tree] = []
        pending = [(self, top)]
        while pending:
            node, sisters = pending.pop()
            words = [] if node.word is None else [node.word]
            copy = NltkTree(full_label(node, with_index=empty_elements), words)
            sisters.append(copy)
            for child in reversed(node.children):
                if empty_elements or not is_empty(child):
                    pending.append((child, copy))
        return top[0]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        return self is other or (self.start, self.brackets) == (other.start, other.brackets)

    def __hash__(self) -> int:
        return hash((full_label(self), self.start))

    def __str__(self) -> str:
        return self.brackets

    def __repr__(self) -> str:
        return f"<Tree {self.brackets}>"


def is_empty(node: Tree) -> bool:
    return node.span[0] == node.span[1]


def full_label(node: Tree, *, with_index: bool = True) -> str:
    """As a treebank writes it."""
    if not node.functions and node.substate is None and node.coindex is None:
        return node.label
    substate = node.substate if node.parent else None
    parts = [node.label, substate, *node.functions, node.coindex if with_index else None]
    return "-".join(str(part) for part in parts if part is not None)


def has_label(node: Tree, wanted: str) -> bool:
    """`NP` is any noun phrase, `NP-SBJ` one with that tag, and `-TMP` any phrase with that tag."""
    if node.label == wanted:
        return True
    if node.label.startswith("-"):
        return False
    category, *tags = wanted.split("-")
    own, *own_tags = re.split("[-=]", full_label(node))
    return (category == own or (not category and bool(tags))) and set(tags) <= set(own_tags)


def _escape(text: str) -> str:
    """The same as the library's `escapeAtom`."""
    if text.isalnum() or not _SPECIAL.search(text):
        return text
    return _BROKEN_WORD.sub("", text).translate(_ESCAPES)


def _write_word(word: str) -> str:
    """NLTK would take a backslash before the closing bracket for an escape."""
    if word.isalnum():
        return word
    atom = _escape(word)
    return f"{atom}\xa0" if atom.rstrip("\xa0").endswith("\\") else atom
