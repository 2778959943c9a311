"""
The stages, from trees to a model file. Each keeps its result in the work folder, and training saves
a checkpoint there every few minutes, so the same command goes on from wherever it was stopped.
"""

import json
import sys
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import torch

from distil import parser
from distil.data.classes import Classes
from distil.data.forms import sentence_forms
from distil.data.lessons import GoldTrees, Lessons, Phase, Respelling, Restructuring, plan_groups
from distil.data.trees import Tree, read_lines
from distil.export import check_portable, export
from distil.files import replacing
from distil.labelling import LabelledTrees, cut_text, first_shards, label, unlabelled
from distil.network.lstm import LstmEncoder, LstmSettings, WordVectors
from distil.network.network import Encoder, Network
from distil.network.transformer import TransformerEncoder, TransformerSettings
from distil.scoring import report
from distil.training import Rates, train

SAMPLE = 40
"""So many sentences show an encoder's activations before it is put in integers."""
WATCHED_WORDS = 5000
"""So much of the development trees is scored at each checkpoint."""


@dataclass(frozen=True)
class Design:
    """A network, and how it learns."""

    encoder: TransformerSettings | LstmSettings
    span: int
    """The length of a span's hidden vector."""
    rates: Rates


def adapted(name: str, layers: int | None = None) -> Design:
    """For a base-sized encoder: adapters on all but its first two layers."""
    settings = TransformerSettings(name, layers, rank=32, frozen=2, dropout=0.05)
    return Design(settings, 384, Rates(encoder=1e-3, heads=1.5e-3, words=320))


def fine_tuned(name: str, layers: int | None = None) -> Design:
    """For a small encoder, all of whose layers learn."""
    settings = TransformerSettings(name, layers, dropout=0.03)
    return Design(settings, 256, Rates(encoder=2.5e-4, heads=1.5e-3, words=400))


LSTM = Design(LstmSettings(), 128, Rates(encoder=4e-3, heads=2.5e-3, words=640, decay=0.03))


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@dataclass
class Recipe:
    work: Path
    workers: int
    gold: GoldTrees
    """The main treebank, which decides the classes."""
    dev: list[Tree]
    respell: Respelling | None = None
    restructure: Restructuring | None = None
    """For the guides' trees only, so that a change of conventions needs no new labelling."""
    vectors: WordVectors | None = None
    shards: list[Path] = field(default_factory=list)
    """Of the text that the teacher has labelled."""
    other_shards: list[Path] = field(default_factory=list)

    def __post_init__(self) -> None:
        torch.set_num_threads(1)
        self.classes = Classes.of(self.gold.trees)
        self.check_same("classes", self.classes.names)

    def check_same(self, name: str, settings: object) -> None:
        """Refuses to go on from work that was done with other trees or options."""
        path, text = self.work / f"{name}.json", json.dumps(settings)
        if not path.exists():
            with replacing(path) as temporary:
                temporary.write_text(text)
        elif path.read_text() != text:
            raise ValueError(
                f"{path} is from a run with other trees or options; use another --work"
            )

    def restructured(self, trees: list[Tree]) -> list[Tree]:
        return list(map(self.restructure, trees)) if self.restructure else trees

    def sample(self) -> list[list[str]]:
        trees = self.gold.trees
        return [sentence_forms(tree.words()) for tree in trees[:: max(1, len(trees) // SAMPLE)]]

    def build(self, design: Design, is_guide: bool) -> Network:
        torch.manual_seed(1)
        encoder: Encoder
        if isinstance(design.encoder, LstmSettings):
            sentences = [tree.words() for tree in self.gold.trees]
            sentences += [
                line.rstrip("\n").split(" ") for s in self.shards for line in read_lines(s)
            ]
            forms = Counter(form for words in sentences for form in sentence_forms(words))
            encoder = LstmEncoder(design.encoder, forms, self.vectors)
        else:
            encoder = TransformerEncoder(design.encoder, self.sample(), is_guide)
            if is_guide:
                check_portable(encoder)
        return Network(encoder, self.classes, design.span, dropout=0.1)

    def train(
        self,
        name: str,
        design: Design,
        phases: list[Phase],
        is_guide: bool,
        earlier: Network | None = None,
    ) -> Network:
        """Trains a new network, or an `earlier` one further. A finished run is only loaded."""
        sizes = [[(sum(source.lengths), times) for source, times in phase] for phase in phases]
        self.check_same(name, [repr(design), sizes])
        network = earlier or self.build(design, is_guide)
        groups = plan_groups(phases, design.rates.words, 1)
        lessons = Lessons(
            groups, self.classes, self.respell, self.restructure if is_guide else None
        )
        dev = self.restructured(self.dev) if is_guide else self.dev
        watched = dev[:: max(1, sum(len(tree.words()) for tree in dev) // WATCHED_WORDS)]
        checkpoint = self.work / f"{name}.pt"
        if train(
            network,
            lessons,
            design.rates,
            checkpoint,
            self.workers,
            lambda: report(network, watched),
        ):
            say(f"{name}, alone on the development trees: {report(network, dev)}")
        return network

    def label(
        self, texts: dict[Path, float], words: float, design: Design, phases: list[Phase]
    ) -> LabelledTrees:
        """Trains the teacher, and has it label about so many words of the text."""
        self.check_same("texts", [(file.name, file.stat().st_size, w) for file, w in texts.items()])
        shards = cut_text(texts, self.work)
        self.shards = first_shards(shards, words)
        self.other_shards = shards[len(self.shards) :]
        if not self.shards:
            raise ValueError("the text has no sentences")
        if unlabelled(self.shards):
            label(self.train("teacher", design, phases, is_guide=False), self.shards, self.workers)
        return LabelledTrees(self.shards)

    def label_more(self, words: float, student: Callable[[], Network]) -> LabelledTrees:
        """Has a student label text that the teacher did not, for a smaller student to learn."""
        shards = first_shards(self.other_shards, words)
        if unlabelled(shards):
            network = student()
            if isinstance(network.encoder, TransformerEncoder):
                network.encoder.adapt(self.sample())
            label(network, shards, self.workers)
        return LabelledTrees(shards)

    def guide(self, name: str, network: Network) -> Path:
        path = self.work / f"{name}.guide.json"
        export(network, path)
        return path

    def write_trees(self, name: str, trees: list[Tree], roles: bool = False) -> Path:
        with replacing(self.work / name) as path:
            path.write_text("".join(f"{tree.write(roles)}\n" for tree in trees), encoding="utf-8")
        return self.work / name

    def grammar(self, trees: list[Tree], cycles: int) -> Path:
        """With no guide of its own. `espalier train` keeps its own checkpoint."""
        path = self.work / f"grammar-{cycles}.espalier"
        if not path.exists():
            train_file = self.write_trees("grammar-trees.mrg", trees)
            flags = ("--guide", "none", "--cycles", cycles, "--threads", self.workers)
            parser.run(parser.COMMAND, "train", train_file, *flags, "-o", path)
        return path

    def assemble(
        self, grammar: Path, guide: Path, model: Path, credits: list[str], licence: str | None
    ) -> None:
        """Tunes the guide's evidence, the beams and the confidence on the development trees."""
        flags = [flag for credit in credits for flag in ("--credit", credit)]
        flags += ["--licence", licence] if licence else []
        dev = self.write_trees("tuning-trees.mrg", self.restructured(self.dev))
        gold = self.write_trees("tagged-trees.mrg", self.restructured(self.gold.trees), roles=True)
        parser.run("distil/node/assemble.js", grammar, guide, gold, dev, *flags, "-o", model)
