"""An encoder with the guide's heads."""

from typing import Protocol

from torch import Tensor, nn

from distil.data.classes import Classes
from distil.data.targets import Example
from distil.network.dropout import PooledDropout
from distil.network.heads import Heads


class Encoder(Protocol):
    size: int
    """Of a word's state."""

    def length(self, forms: list[str]) -> int:
        """How many rows a sentence takes in a batch."""

    def __call__(self, sentences: list[list[str]]) -> Tensor:
        """[sentence, word, state], with zeros past each sentence's end."""


class Network(nn.Module):
    def __init__(self, encoder: Encoder, classes: Classes, span: int, dropout: float) -> None:
        super().__init__()
        self.classes = classes
        self.encoder = encoder
        self.dropout = PooledDropout(dropout)
        self.heads = Heads(classes, encoder.size, span, role=16 * -(-span // 32))

    def loss(self, examples: list[Example]) -> Tensor:
        states = self.encoder([example.forms for example in examples])
        return self.heads.loss(self.dropout(states), examples)

    def learned(self) -> dict[str, nn.Parameter]:
        return {name: value for name, value in self.named_parameters() if value.requires_grad}
