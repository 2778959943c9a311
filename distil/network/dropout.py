"""Dropout that cuts its masks from a pool. Drawing them afresh takes a sixth of a step on a CPU."""

from functools import cache

import torch
from torch import Tensor, nn

POOL = 1 << 22


@cache
def mask_pool(rate: float) -> Tensor:
    generator = torch.Generator().manual_seed(0)
    return (torch.rand(POOL, generator=generator) >= rate) / (1 - rate)


class PooledDropout(nn.Module):
    def __init__(self, rate: float) -> None:
        super().__init__()
        self.p = rate

    def forward(self, values: Tensor) -> Tensor:
        size = values.numel()
        if not self.training or self.p == 0 or size > POOL // 2:
            return nn.functional.dropout(values, self.p, self.training)
        start = int(torch.randint(POOL - size, ()))
        return values * mask_pool(self.p)[start : start + size].view(values.shape)
