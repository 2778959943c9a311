"""The spaCy component: `nlp.add_pipe("espalier")`. spaCy imports this module by itself."""

import importlib.util
import os
import re
import shutil
from bisect import bisect_left
from collections import deque
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Doc, Span

from ._errors import FileError
from ._parser import Parser
from ._sentence import Sentence
from ._spacy_attributes import GROUP, add_attributes, is_word
from ._tree import full_label, is_empty

_BENEPAR = re.compile(r"benepar_\w+")
_BENEPAR_ENGLISH = re.compile(r"benepar_en\d*(_small|_large|_wsj)?")
_BERKELEY_TEXT_FORM = (".grammar", ".lexicon", ".splits")
_SAVED_MODEL = "model"


class EspalierComponent:
    """Parses a `Doc`'s own sentences and tokens. If it has no sentences yet, this finds them.

    Args:
        options: The keywords of `Parser`.
        disable_tagger: Leaves `token.tag_` as it is.
    """

    def __init__(self, options: dict[str, Any], *, disable_tagger: bool = False) -> None:
        add_attributes(force=True)
        self._options = options
        self._disable_tagger = disable_tagger
        self._parser: Parser | None = None
        # A saved pipeline's model may be gone from its first place: `from_disk` has the copy.
        if options.get("model") is None or os.path.exists(options["model"]):
            self._parser = Parser(**options)

    @property
    def parser(self) -> Parser:
        """The parser that it uses."""
        if self._parser is None:
            self._parser = Parser(**self._options)
        return self._parser

    def __call__(self, doc: Doc) -> Doc:
        """Parses one `Doc`."""
        [parsed] = self.pipe([doc])
        return parsed

    def pipe(self, docs: Iterable[Doc], *, batch_size: int | None = None) -> Iterator[Doc]:
        """Parses a stream of them. The parser makes its own batches."""
        unparsed: deque[tuple[Doc, Span, list[int]]] = deque()

        def sentences() -> Iterator[list[str]]:
            for doc in docs:
                for sentence in self._sentences_of(doc):
                    words = [token for token in sentence if is_word(token)]
                    unparsed.append((doc, sentence, [word.i for word in words]))
                    yield [word.text for word in words]

        spans: list[Span] = []
        for parsed in self.parser.parse_sentences(sentences()):
            doc, sentence, places = unparsed.popleft()
            if len(sentence) > 0:
                spans += self._annotate(doc, sentence, places, parsed)
            if sentence.end == len(doc):
                doc.spans[GROUP], spans = spans, []
                yield doc

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        """Copies a model of the user's own into the pipeline, so that the folder can be moved."""
        model = self._options.get("model")
        if model is None or model.endswith(_BERKELEY_TEXT_FORM):
            return
        copy = Path(path, _SAVED_MODEL)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if not (copy.exists() and copy.samefile(model)):
            shutil.copyfile(model, copy)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "EspalierComponent":
        """Uses the model that `to_disk` copied, if there is one."""
        copy = Path(path, _SAVED_MODEL)
        if self._options.get("model") is not None and copy.exists():
            self._options = {**self._options, "model": os.path.abspath(copy)}
            self._parser = None
        return self

    def _sentences_of(self, doc: Doc) -> Iterable[Span]:
        """At least one, so that an empty `Doc` takes its turn in the stream."""
        if len(doc) == 0:
            return [doc[:]]
        if not doc.has_annotation("SENT_START"):
            offsets = [token.idx for token in doc]
            starts = self.parser._sentence_starts(doc.text)[1:]
            firsts = {0, *(bisect_left(offsets, start) for start in starts)}
            for token in doc:
                token.is_sent_start = token.i in firsts
        return list(doc.sents)

    def _annotate(
        self, doc: Doc, sentence: Span, places: list[int], parsed: Sentence
    ) -> list[Span]:
        """Sets the tags, and gives the tree's spans. `places` are the words' indices in `doc`."""
        if not self._disable_tagger:
            for place, token in zip(places, parsed.tokens, strict=True):
                doc[place].tag_ = token.tag
        root, *nodes = parsed.tree.walk()
        spans = [Span(doc, sentence.start, sentence.end, root.label)]
        for node in nodes:
            if not is_empty(node):
                start, end = places[node.span[0]], places[node.span[1] - 1] + 1
                spans.append(Span(doc, start, end, full_label(node, with_index=False)))
        return spans


@Language.factory(
    "espalier",
    default_config={
        "model": None,
        "preset": None,
        "threads": 1,
        "function_tags": False,
        "disable_tagger": False,
        "subbatch_max_tokens": None,
        "options": {},
    },
    assigns=["doc.spans", "token.tag", "span._.labels", "span._.parse_string"],
)
def create_component(
    nlp: Language,
    name: str,
    model: str | None,
    preset: str | None,
    threads: int | None,
    function_tags: bool,
    disable_tagger: bool,
    subbatch_max_tokens: int | None,
    options: dict[str, Any],
) -> EspalierComponent:
    """A config for benepar works: its English models mean ours, and its batch size is ignored."""
    if model is not None and not os.path.exists(model) and _BENEPAR.fullmatch(model):
        if not _BENEPAR_ENGLISH.fullmatch(model):
            raise FileError(
                f"{model} is a model of benepar's, and only English ones are bundled; "
                'give the path of a model from "espalier train"'
            )
        preset = preset or ("accurate" if model.endswith("_large") else None)
        model = None
    path = None if model is None else os.path.abspath(model)
    own = {"model": path, "preset": preset, "threads": threads, "function_tags": function_tags}
    return EspalierComponent({**own, **options}, disable_tagger=disable_tagger)


# A stored Doc is read without a component. But importing benepar fails if its names are taken.
if importlib.util.find_spec("benepar") is None:
    add_attributes(force=False)
