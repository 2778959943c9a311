"""The parser as users hold it: text or tokens in, sentences out."""

from __future__ import annotations

import weakref
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING, Any, Literal

from ._child import Request
from ._connection import Connection
from ._errors import EspalierError, InputError, OptionError, error_from, wrong_type
from ._offsets import indexer
from ._options import InferenceOptions, Input, ParserOptions, Path, keywords
from ._sentence import Sentence, Token, blank_record
from ._stream import in_order

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

TokenInput = str | tuple[str, str | None] | Token
"""A word, or a word with the tag that it must get."""

Errors = Literal["raise", "mark"]


class Parser:
    """A model in a Node child process. Make it once and reuse it, from any number of threads.

    The process ends with `close`, a `with` block, the parser's last reference, or Python.
    A parser that was forked or unpickled starts a process of its own.

    Args:
        model: An Espalier model or a Berkeley grammar. The default is the English model.
        threads: The most threads that parse. The default is every core.
        node: Node's program. The default is `ESPALIER_NODE`, or else `node` on the PATH.
        options: The library's, with snake_case names.
    """

    def __init__(
        self,
        model: Path | None = None,
        *,
        threads: int | None = None,
        node: Path | None = None,
        **options: Unpack[ParserOptions],
    ) -> None:
        self.__setstate__((node, keywords({"model": model, "threads": threads, **options})))
        self._connection.start()

    def parse(
        self,
        text: str,
        *,
        input: Input = "text",
        language: str | None = None,
        **options: Unpack[InferenceOptions],
    ) -> list[Sentence]:
        """The sentences of a text. Their offsets index `text`.

        With any `input` but `text` and `conllu`, each line is a sentence. `language` takes the
        place of the parser's.
        """
        given = keywords({"input": input, "language": language, **options})
        return _TextCall(self._connection, text, given).run()

    def parse_tokens(
        self, tokens: Iterable[TokenInput], **options: Unpack[InferenceOptions]
    ) -> Sentence:
        """One sentence. Its offsets index the tokens joined by single spaces."""
        return _TokensCall(self._connection, tokens, keywords(options)).run()[0]

    def parse_documents(
        self,
        texts: Iterable[str],
        *,
        input: Input = "text",
        language: str | None = None,
        errors: Errors = "raise",
        **options: Unpack[InferenceOptions],
    ) -> Iterator[list[Sentence]]:
        """Like `parse` for each text, in order. It reads only a little ahead of the caller.

        With `errors="mark"`, bad input raises nothing, and gives a sentence with `error`.
        """
        given = keywords({"input": input, "language": language, **options})
        return self._stream(_TextCall, texts, given, errors)

    def parse_sentences(
        self,
        sentences: Iterable[Iterable[TokenInput]],
        *,
        errors: Errors = "raise",
        **options: Unpack[InferenceOptions],
    ) -> Iterator[Sentence]:
        """Like `parse_tokens` for each list of tokens, and lazy like `parse_documents`."""
        results = self._stream(_TokensCall, sentences, keywords(options), errors)
        return (sentence for [sentence] in results)

    @property
    def pid(self) -> int | None:
        """The id of the child process, or None if none is running."""
        return self._connection.pid

    def close(self) -> None:
        """Ends the process. Calls that are waiting, and later ones, raise `ClosedError`."""
        self._connection.close()

    def __enter__(self) -> Self:
        self._connection.check_open()
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        options = self._connection.options or {}
        return f"Parser({', '.join(f'{name}={value!r}' for name, value in options.items())})"

    def __getstate__(self) -> tuple[Path | None, dict[str, Any] | None]:
        return self._connection.node, self._connection.options

    def __setstate__(self, state: tuple[Path | None, dict[str, Any] | None]) -> None:
        self._connection = Connection(*state)
        weakref.finalize(self, self._connection.close)

    def _sentence_starts(self, text: str) -> list[int]:
        starts = self._connection.submit({"type": "split", "text": text}).result()
        return list(map(indexer(text), starts))

    def _stream(
        self, kind: type[_Call], items: Iterable[Any], options: dict[str, Any], errors: Errors
    ) -> Iterator[list[Sentence]]:
        if errors not in ("raise", "mark"):
            raise OptionError(f'the option "errors" must be one of raise, mark, not {errors!r}')
        if isinstance(items, str | bytes) or not isinstance(items, Iterable):
            raise wrong_type("the input", "a list or a stream", items, "; one text goes to parse")
        # A loop over a dict or a data frame gives names, which would be parsed as texts.
        if isinstance(items, Mapping) or hasattr(items, "columns"):
            raise wrong_type(
                "the input", "a list or a stream", items, "; pass its values or a column"
            )
        self._connection.check_open()

        # This refers to the parser, which therefore lasts as long as the stream.
        def call_for(item: Any) -> _Call:
            return kind(self._connection, item, options, marks_errors=errors == "mark")

        return in_order(iter(items), call_for, self._connection)


class _Call:
    """The parsing of one input. A fault in the input shows only when its result is asked for."""

    def __init__(
        self,
        connection: Connection,
        given: Any,
        options: dict[str, Any],
        *,
        marks_errors: bool = False,
    ) -> None:
        self._connection = connection
        self._marks_errors = marks_errors
        self._request: Request | None = None
        self._fault: InputError | None = None
        try:
            self._source, self._message = self.read(given)
        except InputError as error:
            self._source, self._message, self._fault = "", {}, error
        self._message["options"] = options
        self.size = len(self._source)

    @staticmethod
    def read(given: Any) -> tuple[str, dict[str, Any]]:
        """The string that offsets index, and the request."""
        raise NotImplementedError

    def run(self) -> list[Sentence]:
        try:
            self.send()
            return self.wait()
        finally:
            self.cancel()

    def send(self) -> None:
        if self._fault is None:
            try:
                self._request = self._connection.submit(self._message)
            except InputError as error:
                self._fault = error

    def cancel(self) -> None:
        if self._request:
            self._request.cancel()

    def wait(self) -> list[Sentence]:
        index_of = indexer(self._source)

        def sentence(record: dict[str, Any], error: EspalierError | None = None) -> Sentence:
            if error and not (self._marks_errors and isinstance(error, InputError)):
                raise error
            return Sentence(record, self._source, index_of, self._connection, error)

        if self._fault or self._request is None:
            return [sentence(blank_record(0), self._fault)]
        return [
            sentence(value)
            if is_result
            else sentence(blank_record(value["start"]), error_from(value))
            for is_result, value in self._request.answers()
        ]


class _TextCall(_Call):
    @staticmethod
    def read(given: Any) -> tuple[str, dict[str, Any]]:
        if not isinstance(given, str):
            hint = "; tokens go to parse_tokens, and texts to parse_documents"
            raise wrong_type("the text", "a string", given, hint if _is_list(given) else "")
        return given, {"type": "parse", "text": given}


class _TokensCall(_Call):
    @staticmethod
    def read(given: Any) -> tuple[str, dict[str, Any]]:
        if not _is_list(given):
            hint = "; a text goes to parse or parse_documents" if isinstance(given, str) else ""
            raise wrong_type("the tokens", "a list", given, hint)
        tokens = [_token(token, index) for index, token in enumerate(given)]
        source = " ".join(token if isinstance(token, str) else token["text"] for token in tokens)
        return source, {"type": "parseTokens", "tokens": tokens}


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | Set)


def _token(token: object, index: int) -> str | dict[str, str]:
    match token:
        case str():
            return token
        case (str() as text, None):
            return text
        case (str() as text, str() as tag) | Token(text=text, tag=tag):
            return {"text": text, "tag": tag}
    error = wrong_type(f"the token at index {index}", "a string or a pair (text, tag)", token)
    error.index = index
    raise error
