"""The command from end to end, at a toy size."""

import json
import subprocess
import sys

import pytest
import torch

from distil.data.trees import parse_tree, separate_roles
from distil.parser import CHECKOUT, COMMAND
from distil.tests.toys import save_toy_encoder, toy_treebank

TREE = "(ROOT (S (NP (DT The) (JJ old) (NN bird)) (VP (VBD saw) (NP (DT a) (NN pear))) (. .)))"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    save_toy_encoder(folder / "encoder")
    (folder / "train.mrg").write_text(toy_treebank(600, 1))
    (folder / "dev.mrg").write_text(toy_treebank(20, 2))
    trees = (separate_roles(parse_tree(line)) for line in toy_treebank(300, 3).splitlines())
    (folder / "text.txt").write_text(
        "".join(f"{' '.join(t.words()[:-1]).capitalize()}.\n" for t in trees)
    )
    return folder


def distil(folder, name, *flags):
    files = [folder / "train.mrg", "--dev", folder / "dev.mrg", "-o", folder / name]
    settings = [
        "--encoder",
        folder / "encoder",
        "--cycles",
        "1",
        "--epochs",
        "30",
        "--workers",
        "2",
    ]
    command = [sys.executable, "-m", "distil", *files, *settings, *flags]
    return subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True, check=False)


def espalier(*arguments):
    return subprocess.check_output(["node", CHECKOUT / COMMAND, *arguments], text=True)


def assert_parses(model):
    assert espalier("parse", "-m", model, "--text", "The old bird saw a pear.").strip() == TREE


def own_scores(messages, name):
    line = next(line for line in messages.splitlines() if line.startswith(f"{name}, alone"))
    return {
        part.rpartition(" ")[0]: float(part.split()[-1]) for part in line.split(": ")[1].split(", ")
    }


def test_an_encoder_becomes_the_guide_and_a_stopped_run_goes_on(folder):
    first = distil(folder, "own.espalier", "--credit", "Toy trees")
    assert first.returncode == 0, first.stderr
    assert own_scores(first.stderr, "encoder")["F1"] > 85
    assert_parses(folder / "own.espalier")
    facts = json.loads(espalier("inspect", "--output", "json", folder / "own.espalier"))
    assert (facts["formatVersion"], facts["credits"]) == (3, ["Toy trees"])

    checkpoint = folder / "own.espalier.work/encoder.pt"
    saved = torch.load(checkpoint)
    steps = int(saved["progress"][0])
    saved["progress"][0] -= 10
    torch.save(saved, checkpoint)
    second = distil(folder, "own.espalier")
    assert second.returncode == 0, second.stderr
    assert f" {steps - 64}/{steps} " in second.stderr
    assert f" 0/{steps} " not in second.stderr

    other = distil(folder, "own.espalier", "--layers", "1")
    assert other.returncode == 1
    assert "is from a run with other trees or options" in other.stderr


def test_a_student_learns_from_labelled_text(folder):
    run = distil(
        folder,
        "small.espalier",
        "--student",
        "lstm",
        "--text",
        folder / "text.txt",
        "--student-epochs",
        "12",
    )
    assert run.returncode == 0, run.stderr
    labelled = (folder / "small.espalier.work/text/00000.mrg").read_text()
    assert "(S (NP-SBJ (-NONE- *PRO*-#)) (VP (TO to)" in labelled
    scores = own_scores(run.stderr, "student")
    assert min(scores["F1"], scores["tags"], scores["function tags"]) > 80
    assert_parses(folder / "small.espalier")
