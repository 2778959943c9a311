"""The steps that are the parser's own, which run in Node from this checkout."""

import json
import subprocess
from pathlib import Path

import numpy as np

from distil.data.trees import Tree, read_trees
from distil.files import replacing
from distil.network.lstm import WordVectors

CHECKOUT = Path(__file__).parent.parent
COMMAND = "dist/cli/main.js"


def run(script: str, *arguments: object) -> None:
    """Its own messages go to standard error."""
    if subprocess.run(["node", CHECKOUT / script, *map(str, arguments)], check=False).returncode:
        raise ChildProcessError(f"{script} failed")


def make(result: Path, script: str, *arguments: object) -> Path:
    """Runs a script that writes its `-o`, unless that is there from an earlier run."""
    if not result.exists():
        with replacing(result) as path:
            run(script, *arguments, "-o", path)
    return result


def read_treebank(files: list[Path], work: Path, name: str) -> list[Tree]:
    """In any format that the parser reads. A tree keeps roles that are in Penn's notation."""
    clean = read_trees(make(work / f"{name}.mrg", COMMAND, "convert", *files), roles=False)
    flags = ("--keep-function-tags", "--keep-traces")
    whole = make(work / f"{name}-annotated.mrg", COMMAND, "convert", *flags, *files)
    annotated = {tree.write(): tree for tree in read_trees(whole, roles=True)}
    return [annotated.get(tree.write(), tree) for tree in clean]


def read_vectors(file: Path, work: Path) -> WordVectors:
    """From GloVe's text format."""
    coded = json.loads(make(work / "vectors.json", "distil/node/vectors.js", file).read_text())
    keys, values = (
        np.array(coded["keys"], np.uint32),
        np.frombuffer(bytes.fromhex(coded["values"]), np.uint8),
    )
    return WordVectors(keys, coded["dimensions"], values)
