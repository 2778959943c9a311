"""A network's own trees, with no grammar: the binary tree with the most expected spans."""

from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from distil.data.batches import batches_by_length
from distil.data.classes import RARE, ROLES
from distil.data.forms import sentence_forms
from distil.data.spans import PARTIAL, Span, placed_nodes, tree_of
from distil.data.targets import CHOICE, KEPT_CLASSES, SPAN, SPAN_HEADS, Distributions, nodes_of
from distil.data.trees import Tree
from distil.network.network import Network

ROOT = "ROOT"
LEAST_PROBABILITY = 0.02
"""A student is told that less likely spans are not in the tree."""


class Analysis(NamedTuple):
    tree: Tree
    distributions: Distributions


def best_splits(probabilities: NDArray[np.float32]) -> NDArray[np.int64]:
    """CKY on [sentence, start, end]. By [sentence, start, width], the best left part's width."""
    sentences, posts, _ = probabilities.shape
    by_start, by_end = np.zeros((2, sentences, posts, posts), np.float32)
    splits = np.zeros((sentences, posts, posts), np.int64)
    for width in range(2, posts):
        sums = by_start[:, :-width, 1:width] + by_end[:, width:, width - 1 : 0 : -1]
        splits[:, :-width, width] = sums.argmax(2) + 1
        best = sums.max(2) + probabilities.diagonal(width, 1, 2)
        by_start[:, :-width, width] = by_end[:, width:, width] = best
    return splits


def best_spans(splits: NDArray[np.int64], words: int) -> list[tuple[int, int]]:
    """Children before their parents."""
    spans, pending = [], [(0, words)]
    while pending:
        start, end = pending.pop()
        spans.append((start, end))
        if end - start > 1:
            middle = start + int(splits[start, end - start])
            pending += [(start, middle), (middle, end)]
    return spans[::-1]


def choices_of(scores: Tensor) -> NDArray[np.void]:
    kept = min(KEPT_CLASSES, scores.shape[1])
    best, classes = scores.topk(kept, 1)
    choices = np.zeros(len(scores), CHOICE)
    choices["classes"][:, :kept] = classes.numpy()
    choices["weights"][:, :kept] = best.softmax(1).numpy()
    return choices


def label_spans(network: Network, posts: Tensor, probabilities: Tensor) -> NDArray[np.void]:
    """One sentence's spans that have any probability, as SPAN records."""
    starts, ends = probabilities.nonzero().unbind(1)
    spans = np.zeros(len(starts), SPAN)
    spans["start"], spans["end"] = starts.numpy(), ends.numpy()
    spans["probability"] = probabilities[starts, ends].numpy()
    hidden = network.heads.hidden(posts, torch.zeros_like(starts), starts, ends)
    for head in SPAN_HEADS:
        spans[head] = choices_of(network.heads.of_span[head](hidden))
    spans["labels"]["weights"][spans["end"] - spans["start"] == 1] = 0
    spans["inners"]["weights"][spans["unaries"]["classes"][:, 0] == 0] = 0
    return spans


def build_tree(
    network: Network, words: list[str], best: list[tuple[int, int]], found: Distributions
) -> Tree:
    names = network.classes.names
    rows = {place: row for row, place in enumerate(found.spans[["start", "end"]].tolist())}
    chosen = {head: found.spans[head]["classes"].tolist() for head in SPAN_HEADS}

    def pick(head: str, row: int) -> str:
        return next((names[head][c] for c in chosen[head][row] if names[head][c] != RARE), "X")

    spans = []
    for start, end in best:
        row, is_whole = rows[start, end], end - start == len(words)
        is_word = end - start == 1
        label = names["tags"][found.tags["classes"][start, 0]] if is_word else pick("labels", row)
        unary = pick("unaries", row)
        chain = [unary, *pick("inners", row).split()] if unary else []
        chain = [above for above in chain if above != ROOT]
        if is_whole:
            label = label if is_word else label.removeprefix(PARTIAL)
            chain = [] if label == ROOT else [ROOT, *chain]
        elif label == ROOT or (label.startswith(PARTIAL) and not is_word):
            label, chain = PARTIAL, []
        spans.append(Span(start, end, label, "".join(chain[:1]), " ".join(chain[1:])))
    return tree_of(spans, words)


def add_roles(network: Network, posts: Tensor, trees: list[Tree]) -> None:
    scores = network.heads.role_scores(posts, [nodes_of(tree, network.classes) for tree in trees])
    nodes = [placed.node for tree in trees for placed in placed_nodes(tree)]
    for role in ROLES:
        for node, chosen in zip(nodes, scores[role].argmax(1).tolist(), strict=True):
            setattr(node, role, network.classes.names[role][chosen])
    for tree in trees:
        tree.functions = tree.before = tree.after = ""


@torch.no_grad()
def analyse(network: Network, sentences: list[list[str]]) -> list[Analysis]:
    """One batch."""
    states = network.encoder(list(map(sentence_forms, sentences)))
    posts = network.heads.fenceposts(states)
    probabilities = network.heads.all_odds(posts, torch.tensor(list(map(len, sentences)))).sigmoid()
    splits = best_splits(probabilities.numpy())
    tags = network.heads.tags(states)
    analyses = []
    for s, words in enumerate(sentences):
        best = best_spans(splits[s], len(words))
        kept = probabilities[s] * (probabilities[s] >= LEAST_PROBABILITY)
        starts, ends = torch.tensor(best).T
        is_given = (ends - starts == 1) | (ends - starts == len(words))
        kept[starts, ends] = probabilities[s, starts, ends].clamp_min(1e-3).masked_fill(is_given, 1)
        spans = label_spans(network, posts[:, s : s + 1], kept)
        found = Distributions(choices_of(tags[s, : len(words)]), spans)
        analyses.append(Analysis(build_tree(network, words, best, found), found))
    add_roles(network, posts, [analysis.tree for analysis in analyses])
    return analyses


def analyse_all(network: Network, sentences: list[list[str]], rows: int = 1200) -> list[Analysis]:
    """In batches of about so many rows, of sentences of like length."""
    lengths = [network.encoder.length(sentence_forms(words)) for words in sentences]
    found: dict[int, Analysis] = {}
    for batch in batches_by_length(range(len(sentences)), lengths, rows):
        found.update(zip(batch, analyse(network, [sentences[s] for s in batch]), strict=True))
    return [found[s] for s in range(len(sentences))]
