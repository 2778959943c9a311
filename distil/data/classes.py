"""The classes that each head chooses among. A teacher and its students share them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from distil.data.spans import spans_of
from distil.data.trees import Tree

ROLES = ("functions", "before", "after")
RARE = ")"
"""The class that rare labels share. No true label can be this."""
LEAST_COUNT = 8


class Classes:
    """`names` has a list for each head, and `nodes` for the labels that the role heads are told."""

    def __init__(self, names: dict[str, list[str]]) -> None:
        self.names = names
        self.numbers = {head: {n: i for i, n in enumerate(names[head])} for head in names}

    def count(self, head: str) -> int:
        return len(self.names[head])

    def number(self, head: str, name: str | None) -> int:
        """-1 if there is nothing to learn: the name is unknown, or has no class."""
        numbers = self.numbers[head]
        return -1 if name is None else numbers.get(name, numbers.get(RARE, -1))

    @staticmethod
    def of(trees: Iterable[Tree]) -> Classes:
        heads = ("tags", "labels", "unaries", "inners", "nodes", *ROLES)
        counts: dict[str, Counter[str]] = {head: Counter() for head in heads}
        for tree in trees:
            for span in spans_of(tree):
                counts["tags" if span.end - span.start == 1 else "labels"][span.label] += 1
                counts["unaries"][span.unary] += 1
                counts["inners"][span.inner] += 1
            for node in tree.nodes():
                counts["nodes"][node.label] += 1
                for role in ROLES:
                    counts[role][getattr(node, role) or ""] += 1
        reserved = {"tags": [], "labels": [RARE], "unaries": ["", RARE], "nodes": [RARE]}
        names = {}
        for head, seen in counts.items():
            first = reserved.get(head, [""])
            least = 1 if head == "tags" else LEAST_COUNT
            names[head] = first + [
                n for n, c in seen.most_common() if c >= least and n not in first
            ]
        return Classes(names)
