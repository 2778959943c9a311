import multiprocessing
import os
import pickle
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ENDLESS, PLAIN, TINY, is_alive, posix_only, wait_until, words

import espalier

pytestmark = posix_only


def once_busy(parser, action):
    """Runs the action on another thread, when the parser has a call."""
    child = parser._connection.start()
    thread = threading.Thread(target=lambda: (wait_until(lambda: not child.is_idle), action()))
    thread.start()
    return thread


def test_threads_get_their_own_results(tiny):
    def work(i):
        [sentence] = tiny.parse(f"The gardener saw pear{i}.", kbest=1 + i % 2)
        [[streamed]] = tiny.parse_documents([f"A pear{i}."])
        return words(sentence)[3], sentence.grep("/^pear/")[0].text, words(streamed)[1]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(80))) == [(f"pear{i}",) * 3 for i in range(80)]


def test_a_dead_child_is_reported_and_started_again_until_the_parser_is_closed():
    parser = espalier.Parser(TINY)
    expected, pid = parser.parse(PLAIN), parser.pid
    once_busy(parser, lambda: os.kill(pid, signal.SIGKILL))
    with pytest.raises(espalier.ProcessError, match=r"killed by signal 9.*starts it again"):
        parser.parse(ENDLESS)
    assert parser.parse(PLAIN) == expected

    os.kill(parser.pid, signal.SIGTERM)
    wait_until(lambda: parser.pid is None)
    with pytest.warns(espalier.EspalierWarning, match="killed by signal 15"):
        assert parser.parse(PLAIN) == expected

    pid, stream = parser.pid, parser.parse_documents([PLAIN] * 3)
    next(stream)
    closer = once_busy(parser, parser.close)
    with pytest.raises(espalier.ClosedError):
        parser.parse(ENDLESS)
    closer.join()
    assert not is_alive(pid)
    parser.close()
    for call in (
        lambda: next(stream),
        lambda: parser.parse(PLAIN),
        lambda: parser.parse_documents([]),
    ):
        with pytest.raises(espalier.ClosedError, match="has been closed"):
            call()


def test_ctrl_c_stops_a_sentence_and_spares_the_calls_of_other_threads():
    tokens = "the gardener saw a pear in the garden to".split() * 10
    slow = {"objective": "rerank-f1", "candidates": 6000, "risk_samples": 6000}
    with espalier.Parser(TINY, threads=1) as parser, ThreadPoolExecutor(1) as pool:
        pid, others = parser.pid, []

        def interrupt():
            others.append(pool.submit(parser.parse, PLAIN))
            os.kill(os.getpid(), signal.SIGINT)

        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        with pytest.raises(KeyboardInterrupt):
            once_busy(parser, interrupt)
            parser.parse(f"{' '.join(tokens)}\n" * 1000, input="tokens", **slow)
        signal.signal(signal.SIGINT, previous)
        assert parser.parse(PLAIN) == others[0].result()
        assert parser.pid == pid
        assert os.getpgid(pid) != os.getpgid(0), "a terminal's Ctrl-C would reach the child"


def test_an_unpickled_parser_has_its_own_process_which_ends_with_its_last_reference(tiny):
    copy = pickle.loads(pickle.dumps(tiny))
    assert copy.parse(PLAIN) == tiny.parse(PLAIN)
    pid = copy.pid
    assert pid != tiny.pid
    del copy
    assert not is_alive(pid)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_starts_its_own_child_and_leaves_the_parents_alone(tiny):
    context = multiprocessing.get_context("fork")
    results, pid = context.SimpleQueue(), tiny.pid
    process = context.Process(target=lambda: results.put((tiny.parse(PLAIN), tiny.pid)))
    process.start()
    process.join()
    assert process.exitcode == 0
    sentences, other = results.get()
    assert (tiny.parse(PLAIN), tiny.pid) == (sentences, pid)
    assert other != pid
    wait_until(lambda: not is_alive(other))


SCRIPT = """
import os, sys, threading, espalier
parser = espalier.Parser(sys.argv[1])
stream = parser.parse_documents(["Go.", "Go.", "A pear fell. " * 1_000_000])
next(stream), next(stream)
if sys.argv[2] == "killed" and os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
print(parser.pid, flush=True)
if sys.argv[2] == "killed":
    os.kill(os.getpid(), 9)
"""


@pytest.mark.parametrize(("end", "status"), [("exits", 0), ("killed", -9)])
def test_no_child_outlives_python(end, status):
    args = [sys.executable, "-W", "error::ResourceWarning", "-c", SCRIPT, TINY, end]
    pipe = subprocess.PIPE
    with subprocess.Popen(args, stdin=pipe, stdout=pipe, stderr=pipe) as python:
        pid = int(python.stdout.readline())
        assert python.wait(60) == status
        wait_until(lambda: not is_alive(pid))
        assert python.communicate(timeout=60) == (b"", b"")


def fake_node(folder, script):
    path = folder / "my node"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def test_node_is_found_by_a_setting_or_the_error_says_how_to_get_it(tmp_path, monkeypatch):
    talkative = fake_node(tmp_path, f'echo "Now using Node"; exec "{shutil.which("node")}" "$@"')
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("ESPALIER_NODE", raising=False)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(espalier.NodeNotFoundError, match=r"no node on the PATH.*nodejs\.org"):
        espalier.Parser(TINY)
    monkeypatch.setenv("ESPALIER_NODE", str(talkative))
    with espalier.Parser(TINY) as parser:
        assert len(parser.parse(PLAIN)) == 1
    with pytest.raises(espalier.NodeNotFoundError, match="absent is not a program"):
        espalier.Parser(TINY, node=tmp_path / "absent")


@pytest.mark.parametrize(
    ("script", "kind", "message"),
    [
        ("echo v18.19.0", espalier.NodeNotFoundError, "is Node 18.19. Espalier needs Node 20.19"),
        ("echo v20.9.0", espalier.NodeNotFoundError, "is Node 20.9. Espalier needs Node 20.19"),
        ("echo Python 3.11", espalier.NodeNotFoundError, "does not tell a version"),
        (
            "echo v22.0.0; echo 'Error: no memory' >&2; echo '  at x' >&2; exit 3",
            espalier.ProcessError,
            r"ended with status 3 \(Error: no memory\)",
        ),
    ],
)
def test_a_node_that_cannot_serve_is_named(tmp_path, script, kind, message):
    with pytest.raises(kind, match=message):
        espalier.Parser(TINY, node=fake_node(tmp_path, script))
