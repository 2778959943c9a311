import json
import math
import pickle
import typing
from pathlib import Path

import numpy
import pytest
from support import CHECKOUT, FIXTURES, PLAIN, TINY, command, words

import espalier
from espalier._child import BUNDLE

ODD_TEXTS = [
    "I love 😍 it. The 👩‍👩‍👧 saw 𝒳 and é. Go 🇳🇴!",
    "A lone \ud83d half. Another \ude00 😍 one. A split \ud83d\ude00 pair.",
    "One line.\r\n\r\nAnother\r\nline.\u2028A third.\x85\x1cThe end.",
    "A nul \0 here. And\0here.",
    "\ufeffA mark 😍 first.",
    "Her cat (a tabby) sleeps :-) Type \\ now. They an-\nnounced it.",
]


def as_record(node):
    record = {"label": node.label, "children": [as_record(child) for child in node.children]}
    record |= {"span": list(node.span), "start": node.start, "end": node.end}
    more = {name: getattr(node, name) for name in ("word", "coindex", "confidence")}
    if node.children and node.parent:
        more["functions"] = list(node.functions)
    return record | {name: value for name, value in more.items() if value is not None}


def test_sentences_equal_those_of_the_command(english):
    text = "The house was sold last year.  What did she try to say (twice)?"
    options = {"function_tags": True, "empty_elements": True, "ud": True, "heads": True}
    options |= {"confidence": True, "probabilities": True}
    flags = [f"--{name.replace('_', '-')}" for name in options]
    records = command(*flags, "--kbest", "3", "--samples", "2", text=text)
    sentences = english.parse(text, kbest=3, samples=2, **options)
    assert len(sentences) == 2
    for sentence, record in zip(sentences, records, strict=True):
        record["tree"].pop("functions", None)
        assert as_record(sentence.tree) == record["tree"]
        assert sentence.tokens == [espalier.Token(**token) for token in record["tokens"]]
        assert sentence.ud == [espalier.UdWord(**word) for word in record["ud"]]
        assert sentence.kbest == [espalier.Alternative(*tree.values()) for tree in record["kbest"]]
        assert sentence.samples == [tree["brackets"] for tree in record["samples"]]
        assert sentence.log_probability == espalier.LogProbability(**record["logProbability"])
        for name in ("text", "brackets", "score", "fallback", "heads"):
            assert getattr(sentence, name) == record[name]
        assert sentence.tree.brackets == sentence.brackets


def test_the_accurate_preset_reads_the_model_that_the_command_reads():
    with espalier.Parser(preset="accurate") as parser:
        [sentence] = parser.parse(PLAIN)
    assert sentence.score == command("--preset", "accurate", text=PLAIN)[0]["score"]


@pytest.mark.parametrize("text", ODD_TEXTS, ids=ascii)
@pytest.mark.parametrize("form", ["text", "lines"])
def test_offsets_index_the_python_string(tiny, text, form):
    sentences = tiny.parse(text, input=form)
    tokens = [token for sentence in sentences for token in sentence.tokens]
    nodes = [node for sentence in sentences for node in sentence.tree.walk()]
    for part in [*sentences, *tokens, *nodes]:
        assert text[part.start : part.end] == part.text

    def letters(parts):
        return [letter for part in parts for letter in part if letter.isalnum() or letter == "😍"]

    assert letters(token.text for token in tokens) == letters(text)
    for sentence in filter(lambda sentence: sentence.tokens, sentences):
        assert sentence.to_nltk().leaves() == words(sentence)
        as_javascript = sentence.tree.brackets.replace("\ud83d\ude00", "\U0001f600")
        assert as_javascript == sentence.brackets


def test_words_after_an_emoji_are_cut_in_the_right_place(tiny):
    sentences = tiny.parse("We 😍 it. They saw 😍 too.")
    assert [words(s) for s in sentences] == [
        ["We", "😍", "it", "."],
        ["They", "saw", "😍", "too", "."],
    ]


def test_empty_elements_after_an_emoji_have_python_offsets(english):
    text = "😍 Yes. The 𝒳 house was sold."
    sentence = english.parse(text, empty_elements=True)[-1]
    [trace] = [node for node in sentence.tree.walk() if node.label == "-NONE-"]
    assert (trace.start, trace.end, trace.text) == (len(text) - 1, len(text) - 1, "")


def test_empty_input_has_no_sentences_and_blank_lines_keep_their_places(tiny):
    assert tiny.parse("") == tiny.parse(" \n\t") == tiny.parse("\ufeff") == []
    first, blank, last = tiny.parse("a pear\r\n\r\nthe gardener", input="tokens")
    assert [words(first), words(blank), words(last)] == [["a", "pear"], [], ["the", "gardener"]]
    assert (blank.text, blank.brackets, blank.start) == ("", "", 8)
    assert blank.to_nltk().leaves() == blank.phrases("ROOT") == []
    assert tiny.parse_tokens([]).tokens == []


def test_a_long_text_comes_back_whole_and_in_order(tiny):
    lines = [f"The 😍 gardener number{i} saw a pear." for i in range(2500)]
    assert [sentence.text for sentence in tiny.parse(" ".join(lines))] == lines


def test_a_very_long_sentence_is_parsed_in_parts(tiny):
    sentence = tiny.parse_tokens(["a", "pear", ","] * 400)
    assert (sentence.fallback, len(sentence.to_nltk().leaves())) == ("split", 1200)
    assert words(tiny.parse("x" * 200_000, input="tokens")[0]) == ["x" * 200_000]


def test_tokens_are_kept_with_their_tags(tiny):
    sentence = tiny.parse_tokens(iter(["😍", ("pear", "VBD"), ["2 000", None], "(", "\\"]))
    assert sentence.text == "😍 pear 2 000 ( \\"
    assert sentence.tokens[1] == espalier.Token("pear", "VBD", 2, 6)
    assert sentence.to_nltk().leaves() == ["😍", "pear", "2 000", "(", "\\"]
    assert sentence.tree.brackets == sentence.brackets
    assert tiny.parse_tokens(sentence.tokens).tokens == sentence.tokens


def test_the_other_forms_of_input(tiny):
    [tagged] = tiny.parse("😍/NN saw/VBD", input="tagged")
    assert [(t.text, t.tag, t.start) for t in tagged.tokens] == [("😍", "NN", 0), ("saw", "VBD", 5)]
    rows = "".join(f"{i}\t{word}" + "\t_" * 8 + "\n" for i, word in [(1, "😍"), (2, "pear")])
    [conllu] = tiny.parse(rows, input="conllu")
    assert conllu.text == conllu.tree.text == "😍 pear"
    [given] = tiny.parse("(S (VP (DT a)) (VP (DT the)))", input="trees")
    assert (words(given), given.score) == (["a", "the"], -math.inf)


def test_the_options_of_a_call_take_the_place_of_the_parsers():
    with espalier.Parser(FIXTURES / "berkeley" / "1.7.grammar", kbest=2, substates=True) as parser:
        text = "The gardener saw the bird on the wall with a ladder."
        [sentence] = parser.parse(text, kbest=None)
        assert len(sentence.kbest) == 2
        assert "(NP-" in sentence.brackets == sentence.tree.brackets
        [sentence] = parser.parse(text, kbest=numpy.int64(3), substates=False)
        assert (len(sentence.kbest), sentence.phrases("NP")[0].substate) == (3, None)


def test_a_calls_language_takes_the_place_of_the_parsers(tiny):
    text = "It fell am 3. Mai."
    [german] = tiny.parse(text, language="de")
    assert "3." in words(german)
    assert list(tiny.parse_documents([text], language="de")) == [[german]]
    assert len(tiny.parse(text)) == 2


def test_constraints_are_met(tiny):
    constraints = {"require": [{"start": 1, "end": 3, "label": "NP"}]}
    [sentence] = tiny.parse(PLAIN, constraints=constraints)
    assert "old gardener" in [phrase.text for phrase in sentence.phrases("NP")]


def test_head_rules_come_from_a_file_and_warnings_name_the_caller(tmp_path):
    rules = tmp_path / "règles 1.txt"
    rules.write_bytes("# les règles de tête, écrites à côté\nNP left DT\n".encode("latin-1"))
    with espalier.Parser(TINY, head_rules=rules, heads=True) as parser:
        with pytest.warns(espalier.EspalierWarning, match="head rule") as caught:
            [sentence] = parser.parse(PLAIN)
        assert sentence.heads[1:3] == [1, 1]
        assert caught[0].filename == __file__


def test_the_typed_keywords_are_the_options_of_the_library(tiny):
    def offered(call):
        with pytest.raises(espalier.OptionError, match='no option "functionTags"') as caught:
            call(functionTags=True)
        return set(str(caught.value).partition("there are: ")[2].split(", "))

    assert offered(espalier.Parser) == {
        "model",
        "threads",
        *typing.get_type_hints(espalier.ParserOptions),
    }
    assert offered(lambda **options: tiny.parse_tokens([], **options)) == set(
        typing.get_type_hints(espalier.InferenceOptions)
    )


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (
            lambda p: p.parse(PLAIN, risk_samples=0),
            "OptionError",
            '^the option "risk_samples" must',
        ),
        (lambda p: p.parse(PLAIN, kbest=math.nan), "OptionError", '"kbest" cannot be nan'),
        (lambda p: p.parse(PLAIN, seed=print), "OptionError", '"seed" cannot be'),
        (lambda p: p.parse(PLAIN, input="prose"), "OptionError", "one of text, lines"),
        (
            lambda p: p.parse(PLAIN, empty_elements=True, substates=True),
            "OptionError",
            "^substates and",
        ),
        (lambda p: p.parse(PLAIN.encode()), "InputTypeError", "must be a string, not bytes"),
        (lambda p: p.parse(["a"]), "InputTypeError", "parse_tokens"),
        (lambda p: p.parse_tokens("a pear"), "InputTypeError", "a text goes to parse"),
        (lambda p: p.parse_tokens(["a", 5]), "InputTypeError", "token at index 1"),
        (lambda p: p.parse_tokens(["a", " "]), "InputError", "index 1 is empty or all space"),
        (lambda p: p.parse("x" * 1_000_001, input="lines"), "LimitError", "^input:1: .*1,000,000"),
        (lambda p: p.parse("\0" * 34_000_000), "LimitError", "200 MB"),
        (lambda p: p.parse_documents(PLAIN), "InputTypeError", "one text goes to parse"),
        (lambda p: p.parse_documents({"id": PLAIN}), "InputTypeError", "pass its values"),
        (lambda p: p.parse(PLAIN, language="German"), "OptionError", "BCP 47"),
        (lambda p: espalier.Parser(TINY, node=20), "OptionError", '"node" must be a path'),
        (lambda p: p.parse_documents([], errors="skip"), "OptionError", "raise, mark"),
        (lambda p: espalier.Parser(TINY, max_seconds=1), "OptionError", '"max_seconds" does not'),
        (lambda p: espalier.Parser("absent.espalier"), "FileError", "absent.espalier: no such"),
        (lambda p: espalier.Parser(__file__), "FileError", "test_parser.py: "),
    ],
)
def test_a_mistake_gets_a_typed_exception_and_harms_nothing(tiny, call, kind, message):
    pid = tiny.pid
    with pytest.raises(espalier.EspalierError, match=message) as caught:
        call(tiny)
    assert type(caught.value) is getattr(espalier, kind)
    assert (len(tiny.parse(PLAIN)), tiny.pid) == (1, pid)


def test_an_exception_has_its_place_even_after_pickling(tiny):
    with pytest.raises(espalier.InputError) as caught:
        tiny.parse("a/DT pear/NN\na/DT pear/ZZ\na/YY", input="tagged")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.code, error.line, error.index) == ("unknown-tag", 2, 1)
    assert str(error) == f"input:2: {error.reason}"


def test_the_package_has_the_version_and_the_models_of_the_checkout():
    assert espalier.__version__ == json.loads((CHECKOUT / "package.json").read_text())["version"]

    def sizes(root):
        return {path.name: path.stat().st_size for path in root.glob("models/*.espalier")}

    assert sizes(Path(BUNDLE)) == sizes(CHECKOUT) != {}
