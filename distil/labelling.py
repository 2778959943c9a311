"""Raw text, cut into shards and labelled by the teacher. Any first few shards have every genre."""

from collections.abc import Sequence
from pathlib import Path
from random import Random

import numpy as np
from tqdm import tqdm

from distil import parser
from distil.data.targets import Distributions
from distil.data.trees import Tree, parse_tree, read_lines, separate_roles
from distil.decode import analyse_all
from distil.files import replacing
from distil.network.network import Network
from distil.workers import Counter, run_workers

SHARD_WORDS = 25_000
LONGEST = 80
"""Longer sentences are mostly lists, or badly cut."""


def cut_text(texts: dict[Path, float], work: Path) -> list[Path]:
    """
    Each file gives words at a rate of its weight times the root of its size, until it has no more.
    So the small genres count for more than their size. Each distinct sentence comes once.
    """
    folder = work / "text"
    if not folder.exists():
        timed: dict[str, float] = {}
        for number, (file, weight) in enumerate(texts.items()):
            tokens = parser.make(work / "tokens" / f"{number}.txt", "distil/node/tokens.js", file)
            lines = [line for line in read_lines(tokens) if line.count(" ") < LONGEST]
            Random(number).shuffle(lines)
            ends = np.cumsum([line.count(" ") + 1 for line in lines])
            for line, end in zip(lines, ends.tolist(), strict=True):
                timed.setdefault(line, end / (weight * ends[-1] ** 0.5))
        shards: list[list[str]] = []
        words = SHARD_WORDS
        for line in sorted(timed, key=timed.__getitem__):
            if words >= SHARD_WORDS:
                shards.append([])
                words = 0
            shards[-1].append(line)
            words += line.count(" ") + 1
        with replacing(folder) as temporary:
            temporary.mkdir(exist_ok=True)
            for number, shard in enumerate(shards):
                (temporary / f"{number:05}.txt").write_text("".join(shard), encoding="utf-8")
    return sorted(folder.glob("*.txt"))


def first_shards(shards: list[Path], words: float) -> list[Path]:
    """With about so many words in all."""
    return shards[: max(1, round(words / SHARD_WORDS))]


def label_shard(teacher: Network, shard: Path) -> None:
    """The trees go to SHARD.mrg, and then the distributions to SHARD.npz."""
    analyses = analyse_all(teacher, [line.rstrip("\n").split(" ") for line in read_lines(shard)])
    trees = "".join(f"{analysis.tree.write(roles=True)}\n" for analysis in analyses)
    shard.with_suffix(".mrg").write_text(trees, encoding="utf-8")
    found = [analysis.distributions for analysis in analyses]
    with replacing(shard.with_suffix(".npz")) as path:
        np.savez(
            path,
            tags=np.concatenate([each.tags for each in found]),
            spans=np.concatenate([each.spans for each in found]),
            sizes=[(len(each.tags), len(each.spans)) for each in found],
        )


def unlabelled(shards: list[Path]) -> list[Path]:
    return [shard for shard in shards if not shard.with_suffix(".npz").exists()]


def label(teacher: Network, shards: list[Path], workers: int) -> None:
    waiting = unlabelled(shards)
    counter = Counter(0, len(waiting))

    def work() -> None:
        while (number := counter.take()) is not None:
            label_shard(teacher, waiting[number])

    with tqdm(desc="labelling", total=len(shards), initial=len(shards) - len(waiting)) as bar:

        def watch() -> None:
            bar.update(len(shards) - len(unlabelled(waiting)) - bar.n)

        run_workers(workers, work, watch)


class LabelledTrees:
    """Model-labelled trees, with the teacher's distributions. A tree is read when it is wanted."""

    def __init__(self, shards: list[Path]) -> None:
        self.lines = [line for shard in shards for line in read_lines(shard.with_suffix(".mrg"))]
        stored = [dict(np.load(shard.with_suffix(".npz"))) for shard in shards]
        self.tags, self.spans, sizes = (
            np.concatenate([each[name] for each in stored]) for name in ("tags", "spans", "sizes")
        )
        self.lengths: Sequence[int] = sizes[:, 0].tolist()
        self.ends = sizes.cumsum(0)
        self.starts = self.ends - sizes

    def read(self, index: int) -> tuple[Tree, Distributions]:
        (tag, span), (tags_end, spans_end) = self.starts[index], self.ends[index]
        taught = Distributions(self.tags[tag:tags_end], self.spans[span:spans_end])
        return separate_roles(parse_tree(self.lines[index])), taught
