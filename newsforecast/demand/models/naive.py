"""The naive family: the last value, change, rate or year carried forward."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.core.months import YEAR
from newsforecast.demand.models.base import Model, require_positive, steps_ahead


class Naive(Model):
    """The last value."""

    takes_gaps = True

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        return np.full(len(future), self.history_.iloc[-1])


class NaiveTrend(Model):
    """The last value, plus the last change each period."""

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        before, last = self.history_.iloc[-2:]
        return last + (last - before) * steps_ahead(future)


class NaiveRate(Model):
    """The last value, times the last ratio each period."""

    # Compounding one month's rate is this baseline's whole rule, and a backtest should show what it costs.
    runaway = 1e30

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        before, last = require_positive(target.iloc[-2:])
        self.rate_ = last / before

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        return self.history_.iloc[-1] * self.rate_ ** steps_ahead(future)


class SeasonalNaive(Model):
    """The last twelve months, repeated."""

    monthly_only = True
    takes_gaps = True

    def fewest_values(self) -> int:
        return YEAR

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        year = self.history_.to_numpy()[-YEAR:]
        if np.isnan(year).any():
            year = self.completed().to_numpy()[-YEAR:] / self.unit_
        return np.resize(year, len(future))
