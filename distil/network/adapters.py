"""
Low-rank adapters (Hu et al. 2021) on frozen weights in integers. A frozen matrix needs no gradient
of its own and its two other products run in 8 bits, so a step takes under half the usual time.
"""

import warnings
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor, nn

WEIGHT_RANGE = 63
"""Seven bits: AVX2 adds pairs of products in 16 bits, which eight would overflow."""


class IntegerMatrix:
    """
    Multiplies rows by a matrix's transpose, each row in 8 bits of its own scale. `balance` moves
    size from the inputs' columns to the weights', as a few inputs are huge (Xiao et al. 2023).
    """

    def __init__(self, weight: Tensor, balance: Tensor | None = None) -> None:
        self.shrink = None if balance is None else 1 / balance
        if balance is not None:
            weight = weight * balance
        scales = weight.abs().amax(1).clamp_min(1e-12) / WEIGHT_RANGE
        zeros = torch.zeros(len(weight), dtype=torch.long)
        torch.backends.quantized.engine = "fbgemm"
        with warnings.catch_warnings(action="ignore"):
            coded = torch.quantize_per_channel(weight.contiguous(), scales, zeros, 0, torch.qint8)
        self.weight = coded.dequantize() if balance is None else coded.dequantize() / balance
        """What the integers stand for."""
        self.packed = torch.ops.quantized.linear_prepack(coded, None)

    def __call__(self, rows: Tensor) -> Tensor:
        rows = rows.clone() if self.shrink is None else rows * self.shrink
        reach = torch.maximum(rows.amax(1), -rows.amin(1)).clamp_min_(1e-30)[:, None]
        multiply = torch.ops.quantized.linear_with_input_q_dq_qweight_dq_output_fp32
        product: Tensor = multiply(rows.mul_(1 / reach), 1 / 127, 128, self.packed)
        return product.mul_(reach)


def frozen_matrix(weight: Tensor, balance: Tensor | None = None) -> Callable[[Tensor], Tensor]:
    """In floats where PyTorch has no such integer kernels, as on Arm."""
    if "fbgemm" in torch.backends.quantized.supported_engines:
        return IntegerMatrix(weight, balance)
    return lambda rows: rows @ weight.T


class AdaptedProduct(torch.autograd.Function):
    """One function for both terms, so that no pass makes a second array as wide as the layer."""

    @staticmethod
    def forward(context: Any, rows: Tensor, down: Tensor, up: Tensor, layer: Any) -> Tensor:
        low = rows @ down.T
        context.layer = layer
        context.save_for_backward(rows, low, down, up)
        product: Tensor = layer.forth(rows)
        return product.add_(layer.bias).addmm_(low, up.T)

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor | None, Tensor, Tensor, None]:
        rows, low, down, up = context.saved_tensors
        gradient = gradients[0].contiguous()
        of_low = gradient @ up
        is_wanted = context.needs_input_grad[0]
        of_rows = context.layer.back(gradient).addmm_(of_low, down) if is_wanted else None
        return of_rows, of_low.T @ rows, gradient.T @ low, None


class AdaptedLinear(nn.Module):
    """With a `rank` of 0 it is only frozen. `reach` is the largest size of each of its inputs."""

    def __init__(self, linear: nn.Linear, reach: Tensor, rank: int) -> None:
        super().__init__()
        weight = linear.weight.detach()
        self.bias = torch.zeros(len(weight)) if linear.bias is None else linear.bias.detach()
        balance = (reach.clamp_min(0.1) / weight.abs().amax(0).clamp_min(1e-3)).sqrt()
        self.forth = frozen_matrix(weight, balance)
        self.weight: Tensor = getattr(self.forth, "weight", weight)
        self.rank = rank
        if rank > 0:
            self.back = frozen_matrix(self.weight.T)
            bound = linear.in_features**-0.5
            self.down = nn.Parameter(torch.empty(rank, linear.in_features).uniform_(-bound, bound))
            self.up = nn.Parameter(torch.zeros(linear.out_features, rank))

    def merge(self) -> None:
        """For export, after which it cannot run: the adapter becomes part of `weight`."""
        if self.rank > 0:
            self.weight = self.weight + (self.up @ self.down).detach()
            del self.forth

    def forward(self, values: Tensor) -> Tensor:
        rows = values.reshape(-1, values.shape[-1])
        if self.rank > 0:
            apply: Callable[..., Tensor] = AdaptedProduct.apply
            product = apply(rows, self.down, self.up, self)
        else:
            product = self.forth(rows).add_(self.bias)
        return product.view(*values.shape[:-1], -1)


def input_reaches(linears: list[nn.Linear], run: Callable[[], object]) -> dict[nn.Module, Tensor]:
    """The largest size of each input of each layer that `run` calls."""
    reaches: dict[nn.Module, Tensor] = {}

    def note(linear: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        reach = inputs[0].flatten(0, -2).abs().amax(0)
        reaches[linear] = torch.maximum(reach, reaches.get(linear, reach))

    hooks = [linear.register_forward_pre_hook(note) for linear in linears]
    with torch.no_grad():
        run()
    for hook in hooks:
        hook.remove()
    return reaches
