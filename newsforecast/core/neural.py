"""Stacks of small independent networks, trained together as batched tensors.

A network this small spends its time in torch's overhead, so a hundred cost little more than one. Each is a
row of one weight matrix, with its own samples, loss, steps and stopping point: none learns from another.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Literal, Protocol

import numpy as np
import torch
from numpy.typing import ArrayLike, NDArray
from torch import Tensor

from newsforecast.core.optimisers import OPTIMISERS, Objective

Floats = NDArray[np.float64]

ACTIVATIONS = {"tanh": torch.tanh, "logistic": torch.sigmoid}


@dataclass(frozen=True)
class RangeScaler:
    """Maps the range that each column had in training onto [-limit, limit]. A constant column becomes 0.

    >>> RangeScaler.fit([10.0, 30.0]).scale([10.0, 20.0]).tolist()
    [-0.6, 0.0]
    """

    centre: Floats
    unit: Floats

    @classmethod
    def fit(cls, values: ArrayLike, limit: float = 0.6) -> "RangeScaler":
        """Samples run along the first axis; NaN is ignored."""
        samples = np.asarray(values, dtype=float)
        low, high = np.nanmin(samples, axis=0), np.nanmax(samples, axis=0)
        return cls((low + high) / 2, np.where(high > low, (high - low) / (2 * limit), 1.0))

    def scale(self, values: ArrayLike) -> Floats:
        return (np.asarray(values, dtype=float) - self.centre) / self.unit

    def unscale(self, values: ArrayLike) -> Floats:
        return np.asarray(values, dtype=float) * self.unit + self.centre


class Architecture(Protocol):
    """What `train` needs to know of a stack. `draw_weights` and `unpack` do the bookkeeping."""

    def initial_weights(self, generator: torch.Generator) -> Tensor:
        """(networks, size)."""

    def forward(self, weights: Tensor, inputs: Tensor) -> Tensor:
        """(networks, samples)."""


def draw_weights(networks: int, shapes: Sequence[tuple[int, int]], generator: torch.Generator) -> Tensor:
    """A row for each network, holding one (fan-in, fan-out) matrix after another."""
    blocks = [
        (2 * torch.rand(networks, rows * columns, generator=generator) - 1) / math.sqrt(max(rows, columns))
        for rows, columns in shapes
    ]
    return torch.cat(blocks, dim=1)


def unpack(weights: Tensor, shapes: Sequence[tuple[int, int]]) -> list[Tensor]:
    """The matrices that `draw_weights` laid out, each (networks, fan-in, fan-out)."""
    blocks = weights.split([rows * columns for rows, columns in shapes], dim=1)
    return [block.reshape(-1, *shape) for block, shape in zip(blocks, shapes, strict=True)]


class Perceptrons:
    """One hidden layer and a linear output; `hidden` lists each network's units.

    Inputs are (samples, features), shared by all, or (networks, samples, features).
    """

    def __init__(
        self, features: int, hidden: Sequence[int], activation: Literal["tanh", "logistic"] = "tanh"
    ) -> None:
        widest = max(hidden)
        self._shapes = [(features, widest), (1, widest), (widest, 1), (1, 1)]
        self._in_use = (torch.arange(widest) < torch.tensor(hidden)[:, None]).unsqueeze(2)
        self._activation = ACTIVATIONS[activation]

    def initial_weights(self, generator: torch.Generator) -> Tensor:
        return draw_weights(len(self._in_use), self._shapes, generator)

    def forward(self, weights: Tensor, inputs: Tensor) -> Tensor:
        first, first_bias, second, second_bias = unpack(weights, self._shapes)
        # Samples go last: products of matrices this narrow are several times faster that way round.
        units = self._activation(first.mT @ inputs.mT + first_bias.mT)
        return ((second * self._in_use).mT @ units + second_bias).squeeze(1)


@dataclass(frozen=True)
class Training:
    """Full-batch training on the mean squared error plus `weight_decay` times the sum of squared weights.

    validation: the share of each network's samples, taken from the end, that is held out. Above zero, a
        network keeps the weights that did best on them and stops after `patience` epochs without a gain.
    learning_rate: Rprop's first step.
    """

    optimiser: Literal["rprop", "lbfgs"] = "lbfgs"
    epochs: int = 300
    learning_rate: float = 0.02
    weight_decay: float = 0.0
    validation: float = 0.0
    patience: int = 30


@dataclass(frozen=True, eq=False)
class TrainedStack:
    """A stack of networks with its fitted weights."""

    architecture: Architecture
    weights: Tensor

    def predict(self, inputs: ArrayLike) -> Floats:
        """(networks, samples)."""
        with _one_thread():
            return self.architecture.forward(self.weights, _tensor(inputs)).double().numpy()


def train(
    architecture: Architecture,
    inputs: ArrayLike,
    targets: ArrayLike,
    training: Training,
    seed: int,
    mask: ArrayLike = True,
) -> TrainedStack:
    """Fit every network of a stack. Samples are in time order, and inputs hold no NaN.

    `targets` and `mask` are (samples,) or (networks, samples). A network ignores a sample where its mask is
    false or its target is NaN.
    """
    with _one_thread():
        weights = architecture.initial_weights(torch.Generator().manual_seed(seed))
        features, wanted = _tensor(inputs), _tensor(targets)
        usable = (wanted.isfinite() & _tensor(mask).bool()).expand(len(weights), -1)
        held_out = _tail(usable, training.validation)
        fit_error = _squared_error(architecture, features, wanted, usable & ~held_out)
        optimiser = OPTIMISERS[training.optimiser]
        steps = optimiser(weights, _objective(fit_error, training.weight_decay), training.learning_rate)
        steps = islice(steps, training.epochs)
        if not training.validation:
            *_, last = steps
            return TrainedStack(architecture, last)
        # A network with too few samples to spare any is judged on those that it learns from.
        judged_on = torch.where(held_out.any(1, keepdim=True), held_out, usable)
        held_error = _squared_error(architecture, features, wanted, judged_on)
        return TrainedStack(architecture, _stop_early(weights, steps, held_error, training.patience))


@contextmanager
def _one_thread() -> Iterator[None]:
    # Threads change the order of sums, and so the result, from one machine to the next.
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)


def _tensor(values: ArrayLike) -> Tensor:
    return torch.from_numpy(np.array(values, dtype=np.float32, order="C"))


def _tail(usable: Tensor, share: float) -> Tensor:
    count = usable.sum(1, keepdim=True)
    return usable & (usable.cumsum(1) > count - (share * count).floor())


def _squared_error(
    architecture: Architecture, inputs: Tensor, targets: Tensor, chosen: Tensor
) -> Callable[[Tensor], Tensor]:
    shares = chosen / chosen.sum(1, keepdim=True).clamp(min=1)
    known = targets.nan_to_num()
    return lambda weights: (shares * (architecture.forward(weights, inputs) - known).square()).sum(1)


def _objective(error: Callable[[Tensor], Tensor], weight_decay: float) -> Objective:
    def loss_and_gradient(weights: Tensor) -> tuple[Tensor, Tensor]:
        with torch.enable_grad():
            leaf = weights.detach().requires_grad_()
            loss = error(leaf) + weight_decay * leaf.square().sum(1)
            return loss.detach(), torch.autograd.grad(loss.sum(), leaf)[0]

    return loss_and_gradient


def _stop_early(
    best: Tensor, steps: Iterator[Tensor], error: Callable[[Tensor], Tensor], patience: int
) -> Tensor:
    lowest = torch.full((len(best),), math.inf)
    waited = torch.zeros(len(best))
    for weights in steps:
        current = error(weights)
        gained = (current < lowest) & (waited < patience)
        best = torch.where(gained[:, None], weights, best)
        lowest = torch.where(gained, current, lowest)
        waited = torch.where(gained, 0, waited + 1)
        if (waited >= patience).all():
            break
    return best
