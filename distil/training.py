"""
Adam on weights that the workers share: each takes the next batch and applies its gradient when it
is ready (Recht et al. 2011). So only a run with one worker is repeatable to the bit.
"""

import gc
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor, nn
from tqdm import tqdm

from distil.data.lessons import GROUP_STEPS, Lessons
from distil.data.targets import Example
from distil.files import replacing
from distil.network.network import Network
from distil.workers import CONTEXT, Counter, run_workers

CHECKPOINT_SECONDS = 300
BETAS = (0.9, 0.98)
WARM_UP = 0.03
"""The share of the steps in which the rate rises. It then falls in a line to zero."""


@dataclass(frozen=True)
class Rates:
    encoder: float
    heads: float
    words: int
    """In a batch."""
    decay: float = 0.01


class SharedAdam:
    """A table whose gradient is sparse changes only in the rows that a batch uses."""

    def __init__(self, weights: dict[str, nn.Parameter], rates: Rates) -> None:
        self.weights, self.rates = weights, rates
        self.moments = {name: torch.zeros(2, *weight.shape) for name, weight in weights.items()}
        self.progress = torch.zeros(2, dtype=torch.float64)
        """The steps done, and a running mean of the loss for each word."""
        for tensor in self.state().values():
            tensor.share_memory_()

    def state(self) -> dict[str, Tensor]:
        moments = {f"moments.{name}": moment for name, moment in self.moments.items()}
        weights = {name: weight.data for name, weight in self.weights.items()}
        return {**weights, **moments, "progress": self.progress}

    def step(self, pace: float, loss: float) -> None:
        self.progress[0] += 1
        steps = float(self.progress[0])
        self.progress[1] += (loss - self.progress[1]) / min(steps, 200)
        gradients = {n: w.grad for n, w in self.weights.items() if w.grad is not None}
        norm = nn.utils.get_total_norm([g for g in gradients.values() if not g.is_sparse])
        if not norm.isfinite():
            return
        # Scaled to a norm of at most 1, by the same pass that applies it.
        scale = norm.clamp_min(1)
        for name, gradient in gradients.items():
            rate = pace * (self.rates.heads if name.startswith("heads.") else self.rates.encoder)
            weight, moments = self.weights[name].data, self.moments[name]
            if gradient.is_sparse:
                update_rows(weight, moments[1], gradient.coalesce(), rate)
                continue
            torch._fused_adamw_(
                [weight], [gradient.contiguous()], [moments[0]], [moments[1]], [],
                [torch.tensor(steps)], lr=rate, beta1=BETAS[0], beta2=BETAS[1], eps=1e-8,
                weight_decay=self.rates.decay if weight.dim() == 2 else 0.0,
                amsgrad=False, maximize=False, grad_scale=scale, found_inf=None,
            )  # fmt: skip


def update_rows(table: Tensor, squares: Tensor, gradient: Tensor, rate: float) -> None:
    """With no momentum, and no correction of the mean square, so a rare row takes larger steps."""
    rows, values = gradient.indices()[0], gradient.values()
    squares[rows] = mean = squares[rows].lerp_(values * values, 1 - BETAS[1])
    table.index_add_(0, rows, values / mean.sqrt_().add_(1e-8), alpha=-rate)


def train(
    network: Network,
    lessons: Lessons,
    rates: Rates,
    checkpoint: Path,
    workers: int,
    report: Callable[[], str],
) -> bool:
    """
    Goes on from the `checkpoint` if there is one, and returns whether anything was left to do.
    What `report` says is shown at each save.
    """
    adam = SharedAdam(network.learned(), rates)
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        for name, tensor in adam.state().items():
            tensor.copy_(saved[name])
    steps = len(lessons.groups) * GROUP_STEPS
    network.eval()
    if adam.progress[0] >= steps:
        return False
    adam.progress[0] -= adam.progress[0] % GROUP_STEPS
    counter = Counter(int(adam.progress[0]) // GROUP_STEPS, len(lessons.groups))
    lock = CONTEXT.Lock()

    def learn(examples: list[Example]) -> None:
        network.zero_grad()
        loss = network.loss(examples) if examples else torch.zeros((), requires_grad=True)
        torch.autograd.backward(loss / rates.words)
        with lock:
            step = float(adam.progress[0])
            pace = min((step + 1) / (WARM_UP * steps), 1) * (1 - step / steps)
            adam.step(pace, loss.item() / max(1, sum(len(example.forms) for example in examples)))

    def work() -> None:
        network.train()
        while (group := counter.take()) is not None:
            torch.manual_seed(group)
            for examples in lessons.batches(group, network.encoder.length):
                learn(examples)

    def save() -> None:
        # A worker that was killed may never give the lock back.
        if lock.acquire(timeout=60):
            state = {name: tensor.clone() for name, tensor in adam.state().items()}
            lock.release()
            with replacing(checkpoint) as path:
                torch.save(state, path)

    saved_at = time.monotonic()
    with tqdm(desc=checkpoint.stem, total=steps, initial=int(adam.progress[0])) as bar:

        def watch() -> None:
            nonlocal saved_at
            bar.set_postfix_str(f"loss {adam.progress[1]:.3f}", refresh=False)
            bar.update(int(adam.progress[0]) - bar.n)
            if time.monotonic() - saved_at > CHECKPOINT_SECONDS:
                save()
                bar.write(f"step {bar.n}: {report()}")
                saved_at = time.monotonic()

        # Without this the collector of each worker walks, and so copies, all the trees.
        gc.freeze()
        run_workers(workers, work, watch)
    save()
    return True
