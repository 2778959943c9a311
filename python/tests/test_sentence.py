import pickle
import sys
from xml.etree import ElementTree

import nltk
import pytest
from support import PLAIN, TINY, wait_until, words

import espalier
from espalier import _child, _connection


@pytest.fixture(scope="module")
def passive(english):
    [sentence] = english.parse(
        "The house was sold last year.", function_tags=True, empty_elements=True, ud=True
    )
    return sentence


def test_nltk_gets_one_leaf_for_each_token_unless_empty_elements_are_asked_for(passive):
    tree = passive.to_nltk()
    assert isinstance(tree, nltk.Tree)
    assert tree.pos() == [(token.text, token.tag) for token in passive.tokens]
    assert tree[0, 0].label() == "NP-SBJ"
    assert all(subtree.leaves() for subtree in tree.subtrees())
    whole = passive.to_nltk(empty_elements=True)
    assert whole == nltk.Tree.fromstring(passive.brackets)
    assert "*-1" in whole.leaves()


def test_without_nltk_the_error_says_how_to_get_it(passive, monkeypatch):
    monkeypatch.setitem(sys.modules, "nltk", None)
    with pytest.raises(ImportError, match="pip install nltk"):
        passive.to_nltk()


def test_phrases_are_found_by_label_and_function_tag(passive):
    def texts(label):
        return [phrase.text for phrase in passive.phrases(label)]

    assert texts("NP") == ["The house", "last year"]
    assert texts("NP-SBJ") == texts("NP-1") == ["The house"]
    assert texts("-TMP") == ["last year"]
    assert texts("VP-TMP") == texts("-NONE-") == texts("") == []
    assert passive.phrases("NP")[0].parent.label == "S"


def test_a_tree_deeper_than_the_stack_can_be_written():
    tree = espalier.Tree("NN", word="pear", span=(0, 1))
    for _ in range(5000):
        tree = espalier.Tree("NP", [tree], span=(0, 1))
    assert tree.brackets == "(NP " * 5000 + "(NN pear)" + ")" * 5000
    assert tree.to_nltk().label() == "NP"


def test_grep_gives_the_nodes_of_the_sentence(passive):
    [match] = passive.grep("S < (/^NP-SBJ/=subject <- /^(N)N/#1%kind=noun)")
    assert match.node is passive.tree.children[0]
    assert (match.text, match.sentence, match.is_word) == (passive.text, passive, False)
    assert {name: node.text for name, node in match.names.items()} == {
        "subject": "The house",
        "noun": "house",
    }
    assert match.variables == {"kind": "N"}
    assert [(m.text, m.is_word) for m in passive.grep("sold")] == [("sold", True)]
    assert len(passive.grep("S < __=child", all=True)) == 3


def test_grep_reads_a_stream_and_counts_its_sentences(tiny):
    lines = (["the", "😍" if i % 150 == 0 else "pear"] for i in range(400))
    matches = espalier.grep("😍", tiny.parse_sentences(lines))
    assert [(match.index, match.node.start) for match in matches] == [(0, 4), (150, 4), (300, 4)]


def test_grep_reads_a_stream_of_documents_and_passes_over_sentences_without_trees(tiny):
    documents = tiny.parse_documents(["a\n\nb/ZZ", "pear"], input="tagged", errors="mark")
    assert [(m.index, m.text) for m in espalier.grep("ROOT", documents)] == [(0, "a"), (3, "pear")]


def test_mistakes_in_a_search_are_named(passive):
    with pytest.raises(espalier.PatternError) as plain:
        passive.grep("x < (")
    with pytest.raises(espalier.PatternError) as astral:
        passive.grep("😍 < (")
    assert plain.value.index == astral.value.index > 0
    with pytest.raises(espalier.LimitError):
        passive.grep("__ << __", max_steps=1)
    with pytest.raises(espalier.InputTypeError, match="a parsed Sentence, not nltk's Tree"):
        espalier.grep("NP", [passive.to_nltk()])


def test_a_sentence_draws_itself_with_its_words_as_text(tiny, passive):
    sentence = tiny.parse_tokens(["<script>", "&", "😍", "\0\ud83d"])
    picture = ElementTree.fromstring(sentence._repr_svg_().encode())
    assert {"<script>", "&", "😍"} <= set(picture.itertext())
    assert "NP-SBJ" in passive.to_svg()
    assert "nsubj:pass" in passive.to_svg(ud=True)
    assert tiny.parse_tokens([])._repr_svg_() is None


def test_conllu_has_universal_dependencies_after_a_parse_with_them(passive):
    def relations(conllu):
        return [line.split("\t")[7] for line in conllu.splitlines() if line[:1].isdigit()]

    assert relations(passive.to_conllu()) == [word.relation for word in passive.ud]
    assert set(relations(passive.to_conllu(ud=False))) == {"dep", "root"}


def test_a_sentence_outlives_its_parser_and_its_spare_process_ends_by_itself(monkeypatch):
    monkeypatch.setattr(_child, "_IDLE_SECONDS", 1)
    monkeypatch.setattr(_connection, "_spares", {})
    with espalier.Parser(TINY) as parser:
        [sentence] = parser.parse(PLAIN)
    copy = pickle.loads(pickle.dumps(sentence))
    assert (copy, copy.tree, words(copy)) == (sentence, sentence.tree, words(sentence))
    assert "gardener" in sentence._repr_svg_()
    assert [match.text for match in copy.grep("pear")] == ["pear"]
    with pytest.raises(espalier.PatternError):
        espalier.grep("NP <", [])
    wait_until(lambda: _connection._spares[None].pid is None)
