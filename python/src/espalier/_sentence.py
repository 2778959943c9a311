"""A parsed sentence, and Tregex search. See src/node/bridge/flat-sentence.ts for its record."""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ._connection import Connection, ask
from ._errors import EspalierError, PatternError, wrong_type
from ._offsets import indexer
from ._options import Path, keywords
from ._tree import Tree, has_label, is_empty

if TYPE_CHECKING:
    import nltk

_SENTENCES_PER_SEARCH = 200


@dataclass(frozen=True, slots=True)
class Token:
    """A word of a parsed sentence: `input[start:end] == text`."""

    text: str
    """The word as typed."""
    tag: str
    """Its part of speech."""
    start: int
    """Where it starts in the input."""
    end: int
    """The offset just after it."""


@dataclass(frozen=True, slots=True)
class Alternative:
    """One tree of a k-best list."""

    brackets: str
    """The tree on one line."""
    score: float
    """Its score under the objective."""
    log_probability: float | None
    """With `probabilities`: the natural log of its probability."""


@dataclass(frozen=True, slots=True)
class LogProbability:
    """Natural logs under the model's first grammar, or None where it gives none."""

    sentence: float | None
    """Of the words, summed over their trees."""
    tree: float | None
    """Of the words with the sentence's tree."""


@dataclass(frozen=True, slots=True)
class UdWord:
    """A word's place in Universal Dependencies."""

    upos: str
    """Its universal part of speech, such as `NOUN`."""
    head: int
    """The position of the word that it depends on, counted from 1; 0 for the root."""
    relation: str
    """Its relation to that word, such as `nsubj:pass`."""


@dataclass(frozen=True, slots=True)
class Match:
    """One match of a Tregex pattern."""

    node: Tree
    """The node that the pattern's first part matched."""
    is_word: bool
    """Whether it is the word of the leaf `node` that is meant, not its tag."""
    names: dict[str, Tree]
    """The nodes that the pattern names."""
    variables: dict[str, str]
    """The texts of the pattern's variables."""
    sentence: Sentence
    """The sentence that it is in."""
    index: int
    """Which of the sentences that is, from 0."""

    @property
    def text(self) -> str:
        """The matched words, as typed."""
        return self.node.text


class Sentence:
    """What a `Parser` gives. It outlives its parser, and can be pickled.

    A blank line gives one with no tokens. A field that needs an option is None without it.
    """

    def __init__(
        self,
        record: dict[str, Any],
        source: str,
        index_of: Callable[[int], int],
        connection: Connection,
        error: EspalierError | None = None,
    ) -> None:
        self.start: int = index_of(record.pop("start"))
        """Where the first token starts in the input."""
        self.end: int = index_of(record.pop("end"))
        """The offset just after the last token."""
        self.error: EspalierError | None = error
        """In a stream with `errors="mark"`: why this sentence has no tokens."""
        record["labels"] = list(map(sys.intern, record["labels"]))
        self._record = record
        self._source = source[self.start : self.end]
        self._connection: Connection | None = connection
        # Both are made when first asked for, since they take several times the record's memory.
        self._tokens: list[Token] | None = None
        self._tree: Tree | None = None

    @property
    def text(self) -> str:
        """The input from the first token to the last. For CoNLL-U, the words with spaces."""
        return _spaced(self.tokens) if "isSpaced" in self._record else self._source

    @property
    def brackets(self) -> str:
        """The tree on one line, with `(` and `)` in words written `-LRB-` and `-RRB-`."""
        return str(self._record["brackets"])

    @property
    def tokens(self) -> list[Token]:
        """The words, with their tags and offsets."""
        if self._tokens is None:
            self._tokens = self._make_tokens()
        return self._tokens

    @property
    def tree(self) -> Tree:
        """The best tree, under `ROOT`."""
        if self._tree is None:
            self._tree = self._make_tree()
        return self._tree

    @property
    def score(self) -> float:
        """The objective's score."""
        return _score(self._record)

    @property
    def fallback(self) -> str | None:
        """None, or what was done when the normal search gave no tree, such as `split`."""
        return self._record.get("fallback")

    @property
    def kbest(self) -> list[Alternative] | None:
        """With `kbest`: distinct trees, best first."""
        if (trees := self._record.get("kbest")) is None:
            return None
        return [Alternative(t["brackets"], _score(t), t.get("logProbability")) for t in trees]

    @property
    def samples(self) -> list[str] | None:
        """With `samples`: the brackets of trees drawn from the posterior."""
        trees = self._record.get("samples")
        return None if trees is None else [tree["brackets"] for tree in trees]

    @property
    def log_probability(self) -> LogProbability | None:
        """With `probabilities`: those of the sentence and of its tree."""
        logs = self._record.get("logProbability")
        return None if logs is None else LogProbability(**logs)

    @property
    def heads(self) -> list[int] | None:
        """With `heads`, or a lexicalized model: each token's head, from 1; 0 for the root."""
        return self._record.get("heads")

    @property
    def ud(self) -> list[UdWord] | None:
        """With `ud`: each token's place in Universal Dependencies."""
        words = self._record.get("ud")
        return None if words is None else [UdWord(**word) for word in words]

    @property
    def stats(self) -> dict[str, int] | None:
        """For the agenda searches: how many items were `pushed` and `popped`."""
        return self._record.get("stats")

    def phrases(self, label: str) -> list[Tree]:
        """The nodes with this label or tag, left to right, each before those inside it.

        With `function_tags`, `NP-SBJ` finds subjects, and `-TMP` any phrase with that tag.
        """
        if not isinstance(label, str):
            raise wrong_type("the label", "a string", label)
        return [node for node in self.tree.walk() if not is_empty(node) and has_label(node, label)]

    def grep(
        self,
        pattern: str,
        *,
        all: bool = False,
        max_steps: int | None = None,
        head_rules: Path | None = None,
    ) -> list[Match]:
        """The matches of a Tregex pattern in this sentence. See `espalier.grep`."""
        return grep(pattern, self, all=all, max_steps=max_steps, head_rules=head_rules)

    def to_nltk(self, *, empty_elements: bool = False) -> nltk.Tree:
        """An `nltk.Tree` with one leaf for each token, as typed.

        Empty elements and indices are left out, unless `empty_elements` is set.
        """
        return self.tree.to_nltk(empty_elements=empty_elements)

    def to_svg(self, *, ud: bool = False) -> str:
        """A picture of the tree or, with `ud`, of its Universal Dependencies."""
        return str(self._ask({"type": "draw", "sentence": self._returned(), "arcs": bool(ud)}))

    def to_conllu(self, *, ud: bool | None = None) -> str:
        """The sentence in CoNLL-U, with the blank line that ends it.

        It has Universal Dependencies with `ud`, which is the default after a parse with `ud`.
        Otherwise it has the unlabelled dependencies of head rules.
        """
        ud = "ud" in self._record if ud is None else bool(ud)
        return str(self._ask({"type": "conllu", "sentence": self._returned(), "ud": ud}))

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self.tokens else None

    def __str__(self) -> str:
        return self.brackets

    def __repr__(self) -> str:
        return f"<Sentence {repr(self.error) if self.error else self.brackets}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sentence):
            return NotImplemented
        own, others = ((s.start, s._source, s._record, str(s.error)) for s in (self, other))
        return own == others

    def __hash__(self) -> int:
        return hash((self.start, self.brackets))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_connection": None, "_tokens": None, "_tree": None}

    def _ask(self, message: dict[str, Any]) -> Any:
        return ask(self._connection, message)

    def _returned(self) -> dict[str, Any]:
        names = ("labels", "arities", "details", "heads", "ud")
        parts = {name: self._record[name] for name in names if name in self._record}
        return {**parts, "tokens": [(t.text, t.start, t.end) for t in self.tokens]}

    def _nodes(self) -> Iterable[tuple[str, int, dict[str, Any]]]:
        """Each node's label, number of children and details, in preorder."""
        record = self._record
        details = record.get("details") or itertools.repeat({})
        return zip(record["labels"], record["arities"], details, strict=False)

    def _make_tokens(self) -> list[Token]:
        source, origin = self._source, self.start
        tags = [label for label, arity, own in self._nodes() if not arity and "word" not in own]
        offsets = map(indexer(source), self._record["offsets"])
        return [
            Token(source[start:end], tag, origin + start, origin + end)
            for tag, start, end in zip(tags, offsets, offsets, strict=False)
        ]

    def _make_tree(self) -> Tree:
        tokens, origin, index_of = self.tokens, self.start, indexer(self._source)
        parent: Tree | None = None
        arities: list[int] = []
        reached = 0
        for label, arity, own in self._nodes():
            if parent and not arity and "word" not in own:
                token, span = tokens[reached], (reached, reached + 1)
                node = Tree(label, [], parent, token.text, span, token.start, token.end, token.text)
                reached += 1
            else:
                offset = origin + index_of(own["offset"]) if "offset" in own else origin
                node = Tree(label, [], parent, own.get("word"), (reached, reached), offset, offset)
            if own:
                node.functions = tuple(own.get("functions", ()))
                node.coindex, node.substate = own.get("coindex"), own.get("substate")
                node.confidence = own.get("confidence")
            if parent:
                parent.children.append(node)
            if arity:
                parent = node
                arities.append(arity)
            while parent and len(parent.children) == arities[-1] and not arity:
                arities.pop()
                self._cover(parent, reached)
                node, parent = parent, parent.parent
        return node

    def _cover(self, node: Tree, after: int) -> None:
        """Gives the node the tokens from its first up to `after`."""
        tokens, first = self.tokens, node.span[0]
        if first == after:
            return
        node.span, node.start, node.end = (first, after), tokens[first].start, tokens[after - 1].end
        if "isSpaced" in self._record:
            node.text = _spaced(tokens[first:after])
        else:
            node.text = self._source[node.start - self.start : node.end - self.start]


def blank_record(start: int) -> dict[str, Any]:
    """The record of a sentence with no tokens."""
    tree = {"labels": ["ROOT"], "arities": [0]}
    return {"start": start, "end": start, "brackets": "", "score": 0, "offsets": [], **tree}


def _spaced(tokens: list[Token]) -> str:
    return " ".join(token.text for token in tokens)


def _score(record: dict[str, Any]) -> float:
    """JSON has no infinity."""
    return -math.inf if record["score"] is None else float(record["score"])


def grep(
    pattern: str,
    sentences: Sentence | Iterable[Sentence | list[Sentence]],
    *,
    all: bool = False,
    max_steps: int | None = None,
    head_rules: Path | None = None,
) -> list[Match]:
    """The nodes that match a Tregex pattern, sentence by sentence, each before those inside it.

    Args:
        pattern: A bad one is refused even if there are no sentences.
        sentences: One, a list or a stream, also that of `parse_documents`, whose sentences are
            then counted through all its documents. Only those with a match are kept.
        all: Gives a match for each way to give the pattern's names to nodes, not just the first.
        max_steps: The most work for one tree. The default takes about a second.
        head_rules: A file of them. By default the heads are those that Tregex finds.
    """
    if not isinstance(pattern, str):
        raise wrong_type("the pattern", "a string", pattern)
    options = keywords({"all": all, "max_steps": max_steps, "head_rules": head_rules})
    rest = _each_sentence(sentences)
    matches: list[Match] = []
    for first in itertools.count(0, _SENTENCES_PER_SEARCH):
        part = list(itertools.islice(rest, _SENTENCES_PER_SEARCH))
        if part or first == 0:
            matches += _search(pattern, part, first, options)
        if len(part) < _SENTENCES_PER_SEARCH:
            break
    return matches


def _each_sentence(given: object) -> Iterator[Sentence]:
    for item in given if isinstance(given, Iterable) else [given]:
        # A subclass of list, such as NLTK's tree, is no document.
        for sentence in item if type(item) is list else [item]:
            if not isinstance(sentence, Sentence):
                raise wrong_type("each thing searched", "a parsed Sentence", sentence)
            yield sentence


def _search(pattern: str, part: list[Sentence], first: int, options: dict[str, Any]) -> list[Match]:
    returned = [sentence._returned() for sentence in part]
    message = {"type": "grep", "pattern": pattern, "sentences": returned, "options": options}
    try:
        found = part[0]._ask(message) if part else ask(None, message)
    except EspalierError as error:
        if error.index is not None:
            is_offset = isinstance(error, PatternError)
            error.index = indexer(pattern)(error.index) if is_offset else first + error.index
        raise
    matches: list[Match] = []
    for index, group in itertools.groupby(found, lambda match: match["index"]):
        sentence = part[index]
        nodes = list(sentence.tree.walk())
        for match in group:
            names = {name: nodes[place] for name, place in match["names"]}
            tree, is_word, variables = nodes[match["node"]], match["isWord"], match["variables"]
            matches.append(Match(tree, is_word, names, variables, sentence, first + index))
    return matches
