"""
The guide's heads, on any encoder's word states. A fencepost sees the words on both sides of it, and
a span's hidden vector is relu(start of its first fencepost + end of its last + its width's vector).
The role heads see a node of a finished tree: its span, its parent's, and both their labels.
"""

from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from distil.data.classes import ROLES, Classes
from distil.data.targets import NODE_COLUMNS, SPAN_HEADS, Example

WIDTHS = 16
LONGEST = 4096
TOLERANCE = 2e-3
"""Spans that are already right to within this are not learned from, which is most of them."""
ROLE_WEIGHT = 0.5


def width_row(width: int) -> int:
    """Widths 1 to 8 have a row each, and wider ones two rows for each doubling."""
    if width <= 8:
        return max(0, width - 1)
    doublings = width.bit_length() - 1
    return min(WIDTHS - 1, 2 * doublings + 2 + ((width >> (doublings - 1)) & 1))


WIDTH_ROWS = torch.tensor([width_row(width) for width in range(LONGEST)])


def integers(values: NDArray[Any]) -> Tensor:
    return torch.from_numpy(values.astype(np.int64))


def reals(values: NDArray[Any]) -> Tensor:
    return torch.from_numpy(values.astype(np.float32))


def owners(parts: list[NDArray[Any]]) -> Tensor:
    """For each row of the parts laid end to end, the part that it is from."""
    return integers(np.repeat(np.arange(len(parts)), [len(part) for part in parts]))


def choice_loss(scores: Tensor, choices: NDArray[np.void]) -> Tensor:
    """Each row's cross entropy."""
    chosen = scores.log_softmax(1).gather(1, integers(choices["classes"]))
    return -(chosen * reals(choices["weights"])).sum(1)


class Heads(nn.Module):
    def __init__(self, classes: Classes, state: int, span: int, role: int) -> None:
        super().__init__()
        self.tags = nn.Linear(state, classes.count("tags"))
        self.posts = nn.Linear(2 * state, 2 * span)
        self.widths = nn.Parameter(torch.zeros(WIDTHS, span))
        self.odds = nn.Linear(span, 1)
        nn.init.constant_(self.odds.bias, -2.0)
        self.of_span = nn.ModuleDict({h: nn.Linear(span, classes.count(h)) for h in SPAN_HEADS})
        self.node_span = nn.Linear(2 * span, role)
        self.node_labels = nn.Parameter(0.3 * torch.randn(2, classes.count("nodes"), role))
        self.of_node = nn.ModuleDict({h: nn.Linear(role, classes.count(h)) for h in ROLES})

    def fenceposts(self, states: Tensor) -> Tensor:
        """From [sentence, word, state] to [start or end, sentence, post, span]."""
        padded = functional.pad(states, (0, 0, 1, 1))
        posts = self.posts(torch.cat([padded[:, :-1], padded[:, 1:]], 2))
        return torch.stack(posts.chunk(2, 2))

    def hidden(self, posts: Tensor, sentences: Tensor, starts: Tensor, ends: Tensor) -> Tensor:
        first = sentences * posts.shape[2]
        rows = torch.stack([first + starts, first + ends + posts.shape[1] * posts.shape[2]], 1)
        both = functional.embedding_bag(rows, posts.flatten(0, 2), mode="sum")
        return (both + self.widths.index_select(0, WIDTH_ROWS[ends - starts])).relu_()

    @torch.no_grad()
    def all_odds(self, posts: Tensor, lengths: Tensor) -> Tensor:
        """[sentence, start, end]. It is -inf for words, whole sentences, and what is no span."""
        _, sentences, count, _ = posts.shape
        odds = torch.full((sentences, count, count), -torch.inf)
        for width in range(2, count - 1):
            hidden = posts[0, :, :-width] + posts[1, :, width:]
            hidden.add_(self.widths[width_row(width)]).relu_()
            odds.diagonal(width, 1, 2).copy_(self.odds(hidden)[..., 0])
        odds.masked_fill_(torch.arange(count) > lengths[:, None, None], -torch.inf)
        odds[torch.arange(sentences), 0, lengths] = -torch.inf
        return odds

    def role_scores(self, posts: Tensor, trees: list[NDArray[np.int64]]) -> dict[str, Tensor]:
        """For the rows of NODE_COLUMNS of each sentence's tree, laid end to end."""
        sentences = owners(trees)
        starts, ends, labels, parents = integers(np.concatenate(trees)).T[:4]
        parents = parents + integers(np.cumsum([0, *map(len, trees)]))[sentences]
        own = self.hidden(posts, sentences, starts, ends)
        hidden = self.node_span(torch.cat([own, own.index_select(0, parents)], 1))
        for table, rows in zip(self.node_labels, (labels, labels[parents]), strict=True):
            hidden = hidden + table.index_select(0, rows)
        hidden = hidden.relu()
        return {role: self.of_node[role](hidden) for role in ROLES}

    def loss(self, states: Tensor, examples: list[Example]) -> Tensor:
        """Summed over the examples."""
        lengths = torch.tensor([len(example.forms) for example in examples])
        words = states[torch.arange(states.shape[1]) < lengths[:, None]]
        tags = np.concatenate([example.distributions.tags for example in examples])
        posts = self.fenceposts(states)
        spans = self.span_loss(posts, lengths, [e.distributions.spans for e in examples])
        roles = self.role_loss(posts, [example.nodes for example in examples])
        return choice_loss(self.tags(words), tags).sum() + spans + ROLE_WEIGHT * roles

    def span_loss(self, posts: Tensor, lengths: Tensor, parts: list[NDArray[np.void]]) -> Tensor:
        spans = np.concatenate(parts)
        places = (owners(parts), integers(spans["start"]), integers(spans["end"]))
        probabilities = reals(spans["probability"])
        odds = self.all_odds(posts, lengths)
        wanted = torch.zeros_like(odds).index_put_(places, probabilities)
        wrong = (
            (((odds.sigmoid() - wanted).abs() > TOLERANCE) & odds.isfinite()).nonzero().unbind(1)
        )
        scores = self.odds(self.hidden(posts, *wrong))[:, 0]
        loss = functional.binary_cross_entropy_with_logits(scores, wanted[wrong], reduction="sum")
        hidden = self.hidden(posts, *places)
        for head in SPAN_HEADS:
            loss = loss + choice_loss(self.of_span[head](hidden), spans[head]) @ probabilities
        return loss

    def role_loss(self, posts: Tensor, trees: list[NDArray[np.int64]]) -> Tensor:
        columns = dict(zip(NODE_COLUMNS, integers(np.concatenate(trees)).T, strict=True))
        losses = [
            functional.cross_entropy(scores, columns[role], ignore_index=-1, reduction="sum")
            for role, scores in self.role_scores(posts, trees).items()
        ]
        return torch.stack(losses).sum()
