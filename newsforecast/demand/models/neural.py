"""The perceptron and the recurrent network. Each forecast is the mean of several, trained as one stack."""

from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
import torch
from pydantic import Field
from torch import Tensor

from newsforecast.core.neural import (
    Architecture,
    Perceptrons,
    RangeScaler,
    Training,
    draw_weights,
    train,
    unpack,
)
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.demand.models.growth import GrowthModel
from newsforecast.demand.models.inputs import OWN, Columns, Input, Inputs
from newsforecast.errors import ModelError

HIDDEN_UNITS = (6, 7, 8)
PERCEPTRONS = 12
WEIGHT_DECAY = 0.1  # against the sum of squared errors, so that it fades as the history grows
RECURRENT_LAGS = (3, 4, 6, 12)
RECURRENT_UNITS = 10
RECURRENT_SEEDS = 5
HELD_OUT = 0.2


@dataclass
class Network(GrowthModel):
    seed: int = DEFAULT_SEED

    def _train(
        self, stack: Architecture, training: Training, inputs: np.ndarray, changes: np.ndarray
    ) -> None:
        self.input_range_, self.output_range_ = RangeScaler.fit(inputs), RangeScaler.fit(changes)
        scaled = self.input_range_.scale(inputs), self.output_range_.scale(changes)
        self.stack_ = train(stack, *scaled, training, self.seed)
        self.errors_ = self._each_output(inputs) - changes
        self.members_ = np.ones(len(self.errors_), dtype=bool)
        if not np.isfinite(self.errors_).all():
            raise ModelError(
                "its training did not converge; try another seed",
                "su entrenamiento no convergió; pruebe otra semilla",
            )

    def _each_output(self, inputs: np.ndarray) -> np.ndarray:
        return self.output_range_.unscale(self.stack_.predict(self.input_range_.scale(inputs)))

    def _outputs(self, inputs: np.ndarray) -> np.ndarray:
        return self._each_output(inputs)[self.members_].mean(axis=0)


@dataclass
class Perceptron(Network):
    """Without `units`, the networks have 6, 7 and 8 in turn."""

    units: Annotated[int, Field(ge=1, le=100)] | None = None
    activation: Literal["tanh", "logistic"] = "tanh"

    def _learn(self, inputs: np.ndarray, changes: np.ndarray) -> None:
        hidden = np.resize(self.units or HIDDEN_UNITS, PERCEPTRONS).tolist()
        training = Training("lbfgs", epochs=80, weight_decay=WEIGHT_DECAY / len(changes))
        self._train(Perceptrons(inputs.shape[1], hidden, self.activation), training, inputs, changes)


@dataclass
class Recurrent(Network):
    """Without `lags`, the window is the one whose networks do best on the last fifth of the history."""

    lags: Annotated[int, Field(ge=1, le=13)] | None = None

    def _choose_inputs(self, columns: Columns) -> Inputs:
        outside = [each for each in super()._choose_inputs(columns).chosen if each.source != OWN]
        window = [Input(OWN, lag) for lag in range(max(self._windows()), 0, -1)]
        return Inputs((*window, *outside))

    def _learn(self, inputs: np.ndarray, changes: np.ndarray) -> None:
        windows = np.repeat(self._windows(), RECURRENT_SEEDS)
        training = Training("rprop", epochs=150, learning_rate=0.02, validation=HELD_OUT, patience=20)
        self._train(ElmanNetworks(inputs.shape[1], windows.tolist()), training, inputs, changes)
        held_out = self.errors_[:, -int(HELD_OUT * len(changes)) :]
        self.lags_ = min(self._windows(), key=lambda lags: (held_out[windows == lags].mean(0) ** 2).sum())
        self.members_ = windows == self.lags_

    def _windows(self) -> tuple[int, ...]:
        return (self.lags,) if self.lags else RECURRENT_LAGS


class ElmanNetworks:
    """Sigmoid units that read the window month by month, with their own last state, and a linear output.

    A sample is the longest window, oldest first, and then the other inputs, which join at the last month.
    """

    def __init__(self, features: int, windows: list[int]) -> None:
        self._longest, units = max(windows), RECURRENT_UNITS
        present = features - self._longest + 1
        self._shapes = [(present, units), (units, units), (1, units), (units, 1), (1, 1)]
        # (months, networks, 1, 1): a network with a shorter window stays at rest until that begins.
        self._awake = (torch.arange(self._longest, 0, -1)[:, None] <= torch.tensor(windows))[..., None, None]

    def initial_weights(self, generator: torch.Generator) -> Tensor:
        return draw_weights(self._awake.shape[1], self._shapes, generator)

    def forward(self, weights: Tensor, inputs: Tensor) -> Tensor:
        reading, memory, bias, output, offset = (part.mT for part in unpack(weights, self._shapes))
        earlier, present = inputs.T[: self._longest - 1], inputs.T[self._longest - 1 :]
        state, own = torch.zeros(len(weights), RECURRENT_UNITS, len(inputs)), reading[..., :1]
        for value, awake in zip(earlier, self._awake, strict=False):
            state = awake * torch.sigmoid(torch.baddbmm(torch.addcmul(bias, own, value), memory, state))
        state = torch.sigmoid(torch.baddbmm(bias + reading @ present, memory, state))
        return (output @ state + offset).squeeze(1)
