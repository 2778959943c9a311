"""Batches of sentences of like length, which waste little on padding."""

from collections.abc import Iterable
from typing import TypeVar

Item = TypeVar("Item")


def batches_by_length(items: Iterable[Item], lengths: list[int], rows: int) -> list[list[Item]]:
    """Each has at most `rows` rows with its padding, or one item."""
    batches: list[list[Item]] = []
    for length, item in sorted(zip(lengths, items, strict=True), key=lambda pair: pair[0]):
        if not batches or (len(batches[-1]) + 1) * length > rows:
            batches.append([])
        batches[-1].append(item)
    return batches
