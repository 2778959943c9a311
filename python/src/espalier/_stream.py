"""Works ahead on a lazy source, within bounds, and gives the results in order."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import Generic, Protocol, TypeVar

from ._connection import Connection
from ._errors import EspalierError, ProcessError, warn

_ITEMS_PER_THREAD = 64
_CHARACTERS_PER_THREAD = 32_000
_SLOW_SOURCE_SECONDS = 0.1
"""A source that takes so long over an item may be waiting for a person, or for our results."""

Item = TypeVar("Item")
Result = TypeVar("Result", covariant=True)


class Call(Protocol, Generic[Result]):
    size: int
    """The characters of its input."""

    def send(self) -> None: ...
    def wait(self) -> Result: ...
    def cancel(self) -> None: ...


def in_order(
    items: Iterator[Item], call_for: Callable[[Item], Call[Result]], connection: Connection
) -> Iterator[Result]:
    """The source is read on the caller's thread, by one item further ahead after each result.

    An exception from the source, or from an item that is lazy itself, comes after the results of
    the items before it.
    """
    calls: deque[Call[Result]] = deque()
    fault: Exception | None = None
    is_exhausted, window, characters, given = False, 1, 0, 0
    try:
        while True:
            while not is_exhausted and len(calls) < window:
                if len(calls) > 1 and characters > _CHARACTERS_PER_THREAD * connection.threads:
                    break
                asked = time.monotonic()
                try:
                    call = call_for(next(items))
                except Exception as error:
                    is_exhausted = True
                    fault = None if isinstance(error, StopIteration) else error
                    break
                if time.monotonic() - asked > _SLOW_SOURCE_SECONDS:
                    window = 1
                calls.append(call)
                characters += call.size
                call.send()
            if not calls:
                break
            try:
                result = _first_result(calls)
            except EspalierError as error:
                error.item = given
                raise
            characters -= calls.popleft().size
            window = min(window + 1, _ITEMS_PER_THREAD * connection.threads)
            given += 1
            yield result
            connection.check_open()
    finally:
        for call in calls:
            call.cancel()
    if fault:
        raise fault


def _first_result(calls: deque[Call[Result]]) -> Result:
    """The items that were read ahead cannot be read again, so they survive one death."""
    try:
        return calls[0].wait()
    except ProcessError as error:
        warn(f"{error.reason}, and is being started again")
    for call in calls:
        call.cancel()
        call.send()
    return calls[0].wait()
