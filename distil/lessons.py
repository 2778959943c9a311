"""What a network reads, and in which order."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Protocol

from distil.batches import batches_by_length
from distil.classes import Classes
from distil.targets import Distributions, Example, example_of
from distil.trees import Tree

Respelling = Callable[[Tree, Random], Tree]

LONGEST = 150
"""Longer sentences are not learned from."""
POOL = 4000
"""So many sentences are sorted by length at a time."""


class Source(Protocol):
    lengths: Sequence[int]
    """Of each sentence, in words."""

    def read(self, index: int) -> tuple[Tree, Distributions | None]: ...


class GoldTrees:
    """Each distinct tree once."""

    def __init__(self, trees: list[Tree]) -> None:
        self.trees = list({tree.write(): tree for tree in trees}.values())
        self.lengths: Sequence[int] = [len(tree.words()) for tree in self.trees]

    def read(self, index: int) -> tuple[Tree, None]:
        return self.trees[index], None


Phase = list[tuple[Source, float]]
"""Sources that are mixed evenly, each with how many times it is read. That may be a fraction."""

Batch = list[tuple[Source, int]]


@dataclass
class Lessons:
    batches: list[Batch]
    classes: Classes
    respell: Respelling | None

    def examples(self, step: int) -> list[Example]:
        random = Random(step)
        examples = []
        for source, index in self.batches[step]:
            tree, taught = source.read(index)
            if self.respell:
                tree = self.respell(tree, random)
            # A teacher's distributions are by position, so they hold only for the same tokens.
            fits = taught and len(taught.tags) == len(tree.words())
            examples.append(example_of(tree, self.classes, taught if fits else None))
        return examples


def plan_batches(phases: list[Phase], words: int, seed: int) -> list[Batch]:
    """Batches of about so many `words`. A source is read right through before any of it again."""
    random = Random(seed)
    batches: list[Batch] = []
    for phase in phases:
        timed: list[tuple[float, Source, int]] = []
        for source, times in phase:
            usable = [i for i, length in enumerate(source.lengths) if length <= LONGEST]
            count = round(times * len(usable))
            order = [i for _ in range(int(times) + 1) for i in random.sample(usable, len(usable))]
            timed += [((at + 0.5) / count, source, i) for at, i in enumerate(order[:count])]
        timed.sort(key=lambda entry: entry[0])
        for start in range(0, len(timed), POOL):
            pool = [(source, i) for _, source, i in timed[start : start + POOL]]
            # Two more for each sentence's own cost, which bounds a batch of very short ones.
            found = batches_by_length(pool, [source.lengths[i] + 2 for source, i in pool], words)
            batches += random.sample(found, len(found))
    return batches
