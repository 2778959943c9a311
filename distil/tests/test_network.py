from random import Random

import numpy as np
import pytest
import torch

from distil.data.spans import spans_of, tree_of
from distil.data.trees import parse_tree, separate_roles
from distil.decode import best_spans, best_splits
from distil.network.adapters import AdaptedLinear
from distil.tests.toys import toy_tree


def test_binarising_and_separating_roles_lose_nothing_but_indices():
    for seed in range(30):
        text = toy_tree(Random(seed))
        tree = separate_roles(parse_tree(text))
        assert tree.write(roles=True) == text.replace("*-1", "*-#").replace("-1", "")
        assert tree_of(spans_of(tree), tree.words()).write() == tree.write()


def every_tree(start, end):
    if end - start == 1:
        return [[(start, end)]]
    return [
        [*left, *right, (start, end)]
        for middle in range(start + 1, end)
        for left in every_tree(start, middle)
        for right in every_tree(middle, end)
    ]


def test_cky_finds_the_best_of_every_tree():
    scores = np.random.default_rng(1).random((7, 8, 8), np.float32)
    for s, splits in enumerate(best_splits(scores)):
        totals = {tuple(t): sum(scores[s][span] for span in t) for t in every_tree(0, s + 1)}
        assert tuple(best_spans(splits, s + 1)) == max(totals, key=totals.get)


def test_adapters_on_integers_follow_the_plain_product():
    torch.manual_seed(1)
    linear = torch.nn.Linear(48, 32)
    sizes = torch.ones(48).index_fill(0, torch.tensor([5]), 20)
    rows = (torch.randn(9, 48) * sizes).requires_grad_()
    adapted = AdaptedLinear(linear, 3 * sizes, rank=4)
    torch.nn.init.normal_(adapted.up, std=0.2)
    pull = torch.randn(9, 32)

    def results(product):
        return product, *torch.autograd.grad(
            (product * pull).sum(), (rows, adapted.down, adapted.up)
        )

    plain = results(linear(rows) + rows @ adapted.down.T @ adapted.up.T)
    for found, wanted in zip(results(adapted(rows)), plain, strict=True):
        assert ((found - wanted).norm() / wanted.norm()).item() == pytest.approx(0, abs=0.04)
