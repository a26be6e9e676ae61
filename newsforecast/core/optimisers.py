"""Optimisers for a stack of networks, one in each row of the weights. Each yields the weights by epoch."""

import math
from collections.abc import Callable, Iterator, Sequence

import torch
from torch import Tensor
from torch.optim.rprop import rprop as rprop_step

# From weights (networks, size) to each network's loss (networks,) and its gradient (networks, size).
Objective = Callable[[Tensor], tuple[Tensor, Tensor]]

RPROP_SETTINGS = {"etaminus": 0.5, "etaplus": 1.2, "step_size_min": 1e-6, "step_size_max": 1.0}
LBFGS_MEMORY = 6


def rprop(weights: Tensor, objective: Objective, rate: float) -> Iterator[Tensor]:
    """Resilient backpropagation, by torch's function: its class imports a compiler, for longer than a fit."""
    previous, sizes, epoch = torch.zeros_like(weights), torch.full_like(weights, rate), torch.zeros(())
    while True:
        weights = weights.clone()
        rprop_step([weights], [objective(weights)[1]], [previous], [sizes], [epoch], **RPROP_SETTINGS)
        yield weights


def lbfgs(weights: Tensor, objective: Objective, _rate: float) -> Iterator[Tensor]:
    """Limited-memory BFGS, with a step length and a curvature for each network.

    scipy's and torch's share both across the stack, and fit worse (`python -m benchmarks.optimisers`).
    There is one trial step an epoch: a network whose loss does not fall enough stays, and tries a shorter.
    """
    loss, gradient = objective(weights)
    length = torch.ones(len(weights), 1)
    memory: list[tuple[Tensor, Tensor]] = []
    while True:
        move = -length * _newton_step(gradient, memory)
        new_loss, new_gradient = objective(weights + move)
        accepted = (new_loss - loss)[:, None] <= 1e-4 * _dot(gradient, move)
        # A refused step has measured the curvature just as well.
        memory = [*memory, (move, (new_gradient - gradient).nan_to_num(0, 0, 0))][-LBFGS_MEMORY:]
        weights = torch.where(accepted, weights + move, weights)
        gradient = torch.where(accepted, new_gradient, gradient)
        loss = torch.where(accepted[:, 0], new_loss, loss)
        length = torch.where(accepted, 1.0, length / 4)
        yield weights


def _newton_step(gradient: Tensor, memory: Sequence[tuple[Tensor, Tensor]]) -> Tensor:
    """The two-loop recursion over past (move, change of gradient) pairs, skipping those that curve down."""
    step, scale, passes = gradient, torch.full((len(gradient), 1), math.nan), []
    for move, change in reversed(memory):
        curvature = _dot(move, change)
        usable = curvature > 1e-12
        inverse = torch.where(usable, 1 / curvature, 0)
        share = inverse * _dot(move, step)
        step = step - share * change
        scale = torch.where(usable & scale.isnan(), curvature / _dot(change, change), scale)
        passes.append((move, change, inverse, share))
    step = step * scale.nan_to_num(0.5)
    for move, change, inverse, share in reversed(passes):
        step = step + (share - inverse * _dot(change, step)) * move
    return step


def _dot(left: Tensor, right: Tensor) -> Tensor:
    return (left * right).sum(1, keepdim=True)


OPTIMISERS = {"rprop": rprop, "lbfgs": lbfgs}
