import itertools
import os
import signal
import threading
import tracemalloc

import pytest
from support import ENDLESS, PLAIN, TINY, posix_only, words

import espalier


def numbered(count=None):
    return (f"The gardener saw pear{i}." for i in itertools.islice(itertools.count(), count))


def test_documents_come_in_order_as_parse_gives_them(tiny):
    texts = ["", f"😍 {PLAIN} {PLAIN}", PLAIN * 200, " ", *numbered(100)]
    assert list(tiny.parse_documents(texts, kbest=2)) == [tiny.parse(t, kbest=2) for t in texts]
    assert list(tiny.parse_documents([])) == []


def test_an_endless_source_is_read_a_little_ahead_on_the_callers_thread(tiny):
    readers = []

    def source():
        for text in numbered():
            readers.append(threading.get_ident())
            yield text

    stream = tiny.parse_documents(source())
    assert readers == []
    next(stream)
    assert len(readers) == 1
    for _ in range(499):
        next(stream)
    assert 500 <= len(readers) <= 500 + 128
    assert set(readers) == {threading.get_ident()}


def test_memory_does_not_grow_with_the_stream(tiny):
    stream = tiny.parse_sentences(["a", f"pear{i}"] for i in itertools.count())
    tracemalloc.start()
    try:
        for _ in range(1500):
            assert next(stream).tree.children
        held, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert held < 700_000


def test_an_abandoned_stream_leaves_the_parser_free_for_other_calls(tiny):
    stream = tiny.parse_documents([PLAIN, "Go.", ENDLESS])
    next(stream)
    next(stream)
    assert words(tiny.parse("A pear.")[0]) == ["A", "pear", "."]
    del stream
    assert tiny._connection.start().is_idle
    assert words(tiny.parse("A pear.")[0]) == ["A", "pear", "."]


def test_an_exception_of_the_source_comes_after_the_results_before_it(tiny):
    def source():
        yield from numbered(20)
        raise KeyError("text")

    results = []
    with pytest.raises(KeyError):
        results.extend(tiny.parse_documents(source()))
    assert len(results) == 20


def test_an_exception_of_lazy_tokens_comes_after_the_results_before_it(tiny):
    rows = [[{"form": "pear"}]] * 20 + [[{}]]
    results = []
    with pytest.raises(KeyError):
        results.extend(tiny.parse_sentences((word["form"] for word in row) for row in rows))
    assert len(results) == 20


def test_bad_input_is_raised_in_its_place_or_marked(tiny):
    sentences = [["a"], ["a"], ["a"], [("a", "ZZ")], None, ["pear"]]
    results = []
    with pytest.raises(espalier.InputError, match="ZZ") as caught:
        results.extend(tiny.parse_sentences(sentences))
    assert (len(results), caught.value.item) == (3, 3)
    marked = list(tiny.parse_sentences(sentences, errors="mark"))[2:]
    assert [s.error and s.error.code for s in marked] == [None, "unknown-tag", "bad-token", None]
    assert [words(s) for s in marked] == [["a"], [], [], ["pear"]]
    [lines] = tiny.parse_documents(["😍\na/ZZ\nb"], input="tagged", errors="mark")
    assert [(s.start, s.error and s.error.line) for s in lines] == [(0, None), (2, 2), (7, None)]
    with pytest.raises(espalier.OptionError):
        list(tiny.parse_documents([PLAIN], kbest=0, errors="mark"))


@posix_only
def test_a_stream_keeps_its_parser_and_loses_nothing_when_the_child_dies():
    parser = espalier.Parser(TINY)
    pid, stream = parser.pid, parser.parse_documents(numbered(300))
    del parser
    results = list(itertools.islice(stream, 50))
    os.kill(pid, signal.SIGKILL)
    with pytest.warns(espalier.EspalierWarning, match="killed by signal 9.* started again"):
        results += stream
    assert [sentence.text for [sentence] in results] == list(numbered(300))
