"""Trees as the networks learn them: clean, with function tags and empty elements set aside."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

EMPTY_TAG = "-NONE-"
TOKEN = re.compile(r"[()]|[^ \t\r\n()]+")
CATEGORY = re.compile(r"(?:-[LR][RSC]B-|-NONE-|[^-=])+")
INDEX = re.compile(r"-\d+$")


@dataclass(slots=True, eq=False)
class Tree:
    """A phrase, or a word under its tag. Of the three roles, "" is none and None is unknown."""

    label: str
    children: list[Tree] = field(default_factory=list)
    word: str | None = None
    functions: str | None = None
    """Its function tags as they end its label, such as "-LOC-PRD"."""
    before: str | None = None
    """The empty sisters just before it, in brackets. `-#` ends one that has an antecedent."""
    after: str | None = None
    """The empty sisters just after it."""

    def nodes(self) -> Iterator[Tree]:
        """Parents before their children, from left to right."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending.extend(reversed(node.children))

    def leaves(self) -> list[Tree]:
        return [node for node in self.nodes() if node.word is not None]

    def words(self) -> list[str]:
        return [node.word for node in self.nodes() if node.word is not None]

    def copy(self) -> Tree:
        children = [child.copy() for child in self.children]
        return Tree(self.label, children, self.word, self.functions, self.before, self.after)

    def write(self, roles: bool = False) -> str:
        inside = self.word or " ".join(child.write(roles) for child in self.children)
        if not roles:
            return f"({self.label} {inside})"
        own = f"({self.label}{self.functions or ''} {inside})"
        return " ".join(filter(None, (self.before, own, self.after)))


def parse_tree(line: str) -> Tree:
    """One tree as `espalier convert` writes it, with its labels as they stand."""
    open_nodes = [Tree("")]
    previous = ""
    for token in TOKEN.findall(line):
        if token == "(":
            open_nodes.append(Tree(""))
            open_nodes[-2].children.append(open_nodes[-1])
        elif token == ")":
            open_nodes.pop()
        elif previous == "(":
            open_nodes[-1].label = token
        else:
            open_nodes[-1].word = token
        previous = token
    return open_nodes[0].children[0]


def split_label(label: str) -> tuple[str, str]:
    """`NP-SBJ-1` is "NP" and "-SBJ"."""
    found = CATEGORY.match(label)
    if not found:
        return label, ""
    rest = re.split("[-=]", label[found.end() :])
    return found[0], "".join(f"-{part}" for part in rest if part and not part.isdigit())


def is_empty(node: Tree) -> bool:
    return node.label == EMPTY_TAG or (node.word is None and all(map(is_empty, node.children)))


def write_empty(node: Tree) -> str:
    if node.word is not None:
        return f"({EMPTY_TAG} {INDEX.sub('-#', node.word)})"
    inside = " ".join(map(write_empty, node.children))
    return f"({''.join(split_label(node.label))} {inside})"


def separate_roles(node: Tree) -> Tree:
    """
    The clean tree, with what was taken from it as roles. An empty element goes with the word
    before it, as an object does with its verb; failing that with its next sister, or its last.
    """
    label, functions = split_label(node.label)
    clean = Tree(label, [], node.word, functions, "", "")
    empties: list[str] = []
    for child in [*node.children, None]:
        if child and is_empty(child):
            empties.append(write_empty(child))
            continue
        following = separate_roles(child) if child else None
        last = clean.children[-1] if clean.children else None
        if last and (not following or (last.word or "").isalpha()):
            last.after = " ".join(empties)
        elif following:
            following.before = " ".join(empties)
        empties = []
        if following:
            clean.children.append(following)
    return clean


def read_lines(path: Path) -> Iterator[str]:
    with path.open(encoding="utf-8", newline="\n") as lines:
        yield from (line for line in lines if line.strip())


def read_trees(path: Path, roles: bool) -> list[Tree]:
    """Without `roles` the trees must be clean, and their roles count as unknown."""
    trees = map(parse_tree, read_lines(path))
    return [separate_roles(t) for t in trees if not is_empty(t)] if roles else list(trees)
