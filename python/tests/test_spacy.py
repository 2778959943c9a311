import pickle
import shutil
import subprocess
import sys

import nltk
import pytest
import spacy
from spacy.tokens import Doc, DocBin
from support import PLAIN, TINY, posix_only

import espalier

TEXT = "\n The old  gardener\nplanted a tree (a pear).\n\nShe likes it 😍. \n"


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("en")
    nlp.add_pipe("sentencizer")
    config = {"model": "benepar_en3", "subbatch_max_tokens": 500}
    with nlp.add_pipe("espalier", config=config).parser:
        yield nlp


def trees(doc):
    return [sentence._.parse_string for sentence in doc.sents]


def texts(spans):
    return [span.text for span in spans]


def test_the_attributes_mean_what_benepars_do(nlp):
    doc = nlp("The dog barked. She planted a tree.")
    first, second = doc.sents
    assert first._.parse_string == "(S (NP (DT The) (NN dog)) (VP (VBD barked)) (. .))"
    assert (first._.labels, first._.parent, second._.parent) == (("S",), None, None)
    assert texts(first._.children) == ["The dog", "barked", "."]
    assert texts(first._.constituents) == [first.text, "The dog", "The", "dog", "barked", "."]
    assert (doc[0]._.labels, doc[2]._.labels, doc[2:3]._.labels) == ((), ("VP",), ("VP",))
    assert (doc[0]._.parse_string, doc[2]._.parse_string) == ("(DT The)", "(VP (VBD barked))")
    assert (doc[0]._.parent, doc[2]._.parent) == (doc[0:2], first)
    assert list(doc[2:3]._.children) == []
    assert doc[6:8]._.parent._.labels == ("VP",)
    assert [token.tag_ for token in first] == ["DT", "NN", "VBD", "."]
    for span in (doc[1:3], doc[:]):
        with pytest.raises(espalier.NonConstituentError, match="is not a constituent"):
            _ = span._.labels


def test_benepars_models_of_other_languages_are_refused_at_once():
    with pytest.raises(espalier.FileError, match="only English ones are bundled"):
        spacy.blank("en").add_pipe("espalier", config={"model": "benepar_de2"})


def test_tokens_and_sentences_stay_as_they_are_with_their_white_space(nlp):
    before, doc = nlp(TEXT, disable=["espalier"]), nlp(TEXT)
    assert (texts(doc), texts(doc.sents)) == (texts(before), texts(before.sents))
    for sentence in doc.sents:
        real = [token.text for token in sentence if not token.is_space]
        written = [{"(": "-LRB-", ")": "-RRB-"}.get(word, word) for word in real]
        if real:
            assert nltk.Tree.fromstring(sentence._.parse_string).leaves() == written
            assert next(sentence._.constituents) == sentence
        assert sentence._.parent is None
        for span in sentence._.constituents:
            assert all(child._.parent == span for child in span._.children)
    assert doc[3].is_space
    assert (doc[3]._.labels, doc[3]._.parse_string, doc[3].tag_) == ((), "", "")
    assert doc[3]._.parent.text == "The old  gardener"
    assert doc[0]._.parent == next(doc.sents)


def test_a_stream_may_have_docs_with_no_words(nlp):
    docs = list(nlp.pipe(["", "\n", PLAIN, "\ufeff", "", "Hello\n"]))
    assert [len(trees(doc)) for doc in docs] == [0, 1, 1, 1, 0, 1]
    assert trees(docs[1]) == trees(docs[3]) == [""]
    assert trees(docs[2]) == trees(nlp(PLAIN))
    assert docs[5][0]._.parse_string == docs[5][:]._.parse_string != ""


def test_a_doc_survives_every_way_of_storing_it(nlp):
    doc, vocab = nlp(TEXT), spacy.Vocab
    copies = [
        *DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(vocab()),
        *DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(vocab()),
        Doc(vocab()).from_bytes(doc.to_bytes()),
        pickle.loads(pickle.dumps(doc)),
        doc.copy(),
    ]
    assert [trees(copy) for copy in copies] == [trees(doc)] * 5
    assert trees(Doc.from_docs([nlp(PLAIN), doc])) == trees(nlp(PLAIN)) + trees(doc)


def test_a_new_python_needs_no_import_to_read_a_doc_or_to_find_the_component(nlp, tmp_path):
    DocBin(docs=[nlp(PLAIN)]).to_disk(tmp_path / "docs.spacy")
    script = """
import spacy
nlp = spacy.blank("en")
[doc] = spacy.tokens.DocBin().from_disk("docs.spacy").get_docs(nlp.vocab)
print(nlp.has_factory("espalier"), doc[:]._.parse_string, end="")
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, timeout=100)
    assert printed.decode() == f"True {trees(nlp(PLAIN))[0]}"


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_saved_pipeline_holds_its_model_and_runs_in_several_processes(tmp_path):
    model = shutil.copy(TINY, tmp_path / "own.espalier")
    nlp = spacy.blank("en")
    nlp.add_pipe("espalier", config={"model": str(model), "disable_tagger": True})
    inputs = [f"The gardener saw 😍😍 pear{i}.\n\nShe saw Dr. Lee." for i in range(9)]
    docs = list(nlp.pipe(inputs))
    assert texts(docs[0].sents) == ["The gardener saw 😍😍 pear0.\n\n", "She saw Dr. Lee."]
    assert not docs[0].has_annotation("TAG")
    nlp.to_disk(tmp_path / "pipeline")
    model.unlink()

    loaded = spacy.load(tmp_path / "pipeline")
    loaded.to_disk(tmp_path / "pipeline")
    expected = [trees(doc) for doc in docs]
    assert trees(loaded(inputs[0])) == expected[0]
    assert [trees(doc) for doc in loaded.pipe(inputs, n_process=2, batch_size=2)] == expected
    # Where processes are spawned and not forked, spaCy pickles the components and the getters.
    state = pickle.dumps((loaded.get_pipe("espalier"), spacy.tokens.Span.get_extension("labels")))
    assert trees(pickle.loads(state)[0](nlp.make_doc(inputs[0]))) == expected[0]


def test_a_root_with_several_phrases_is_a_constituent(nlp):
    tokens = ["\n", ".", ".", "the", "the", "\n"]
    doc = Doc(nlp.vocab, tokens, sent_starts=[True] + [False] * 5)
    doc.spans["espalier"] = [
        spacy.tokens.Span(doc, *node)
        for node in [(0, 6, "ROOT"), (1, 2, "."), (2, 3, "."), (3, 4, "DT"), (4, 5, "DT")]
    ]
    assert (doc[:]._.labels, doc[1]._.parent) == (("ROOT",), doc[:])
    assert trees(doc) == ["(ROOT (. .) (. .) (DT the) (DT the))"]


def test_a_doc_that_was_not_parsed_or_was_changed_since_says_so(nlp):
    with pytest.raises(espalier.NonConstituentError, match="add_pipe"):
        _ = nlp.make_doc(PLAIN)[:]._.labels
    doc = nlp(PLAIN)
    assert doc[:]._.labels == ("S",)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    with pytest.raises(espalier.NonConstituentError, match="merged or split"):
        _ = doc[:]._.labels
    assert " old\xa0gardener)" in nlp.get_pipe("espalier")(doc)[1]._.parse_string
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[1], ["old ", "gardener"], heads=[doc[0], doc[0]])
    with pytest.raises(espalier.NonConstituentError, match="merged or split"):
        _ = doc[0]._.labels
