"""The exceptions, and the one kind of warning."""

from __future__ import annotations

import sys
import warnings
from types import FrameType
from typing import Any


class EspalierError(Exception):
    """The base of every exception here. Its message is a sentence for the user."""

    code: str = "error"
    """The kind of fault, as the library names it: `bad-token`, `unknown-tag` and so on."""
    reason: str
    """The message without its place."""
    file: str | None = None
    """The file at fault."""
    line: int | None = None
    """Counted from 1."""
    column: int | None = None
    """Counted from 1."""
    index: int | None = None
    """Of the token or the sentence, or the offset in a pattern. Counted from 0."""
    item: int | None = None
    """Which text or list of tokens of a stream it was. Counted from 0."""

    def __init__(self, message: str, **fields: str | int) -> None:
        super().__init__(message)
        vars(self).update({"reason": message, **fields})


class OptionError(EspalierError, ValueError):
    """An option is unknown, has a wrong value, or does not apply to this model or search."""

    code = "bad-option"


class InputError(EspalierError, ValueError):
    """A token, a tag, a tree or a constraint cannot be used."""

    code = "bad-token"


class InputTypeError(InputError, TypeError):
    """The input is of the wrong type, such as bytes in place of a string."""


class PatternError(InputError):
    """A Tregex pattern is malformed."""

    code = "bad-pattern"


class LimitError(InputError):
    """The input, or the work on it, is past a limit."""

    code = "too-large"


class FileError(EspalierError):
    """A model or a file of head rules is missing, damaged or too new."""

    code = "bad-file"


class NonConstituentError(EspalierError, ValueError):
    """A span of spaCy's is no constituent, or its `Doc` has no parse."""

    code = "no-constituent"


class NodeNotFoundError(EspalierError, RuntimeError):
    """There is no Node, or it is too old."""

    code = "no-node"


class ProcessError(EspalierError, RuntimeError):
    """The child process died. The next call starts another."""

    code = "process"


class ClosedError(EspalierError, ValueError):
    """The parser has been closed."""

    code = "closed"


class EspalierWarning(UserWarning):
    """Something that the user should know, though the call succeeds."""


_CLASSES: dict[str, type[EspalierError]] = {
    "bad-option": OptionError,
    "bad-pattern": PatternError,
    **dict.fromkeys(["bad-token", "unknown-tag", "bad-treebank", "bad-constraint"], InputError),
    **dict.fromkeys(["too-large", "over-budget"], LimitError),
    **dict.fromkeys(
        ["bad-file", "foreign-model", "newer-model", "truncated-model", "damaged-model"], FileError
    ),
}


def error_from(answer: dict[str, Any]) -> EspalierError:
    """The exception for an `error` line of the child's."""
    kind = _CLASSES.get(answer["code"], EspalierError)
    return kind(answer["message"], code=answer["code"], reason=answer["reason"], **answer["place"])


def wrong_type(what: str, expected: str, value: object, hint: str = "") -> InputTypeError:
    """Names the type's package too, since spaCy and NLTK have their own `Token` and `Tree`."""
    kind = type(value)
    package = kind.__module__.partition(".")[0]
    name = kind.__name__ if package in ("builtins", "__main__") else f"{package}'s {kind.__name__}"
    return InputTypeError(f"{what} must be {expected}, not {name}{hint}")


def warn(message: str) -> None:
    """Names the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, EspalierWarning, stacklevel=level)
