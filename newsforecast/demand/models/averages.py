"""The average family: of the whole series, of its last values, and of those averages in turn."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pydantic import Field

from newsforecast.core.months import YEAR
from newsforecast.demand.models.base import Model, steps_ahead


class Mean(Model):
    """The mean of the whole history."""

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        return np.full(len(future), self.history_.mean())


@dataclass
class MovingAverage(Model):
    """The mean of the last values.

    Parameters
    ----------
    order : int, default 12
        How many values.
    """

    order: Annotated[int, Field(ge=1)] = YEAR

    def fewest_values(self) -> int:
        return max(self.order, 2)

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        return np.full(len(future), self.history_.iloc[-self.order :].mean())


@dataclass
class DoubleMovingAverage(Model):
    """A line from a moving average and its own moving average.

    An average trails a trend by as much as its own average trails it, which gives level and slope.

    Parameters
    ----------
    order : int, default 12
        How many values each average takes.
    """

    order: Annotated[int, Field(ge=2)] = YEAR

    def fewest_values(self) -> int:
        return 2 * self.order - 1

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        averages = self.history_.rolling(self.order).mean().iloc[-self.order :]
        lag = averages.iloc[-1] - averages.mean()
        return averages.iloc[-1] + lag + 2 * lag / (self.order - 1) * steps_ahead(future)
