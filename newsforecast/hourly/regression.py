"""The default: a robust ridge regression for each hour, brought up to date every day.

Days are visited in order, and each is forecast before it is learned from.
"""

import numpy as np

from newsforecast.hourly.features import Features, features
from newsforecast.hourly.history import HOURS, WEEK, Floats, History
from newsforecast.hourly.profile import profile

PENALTY = 4.0
FADING = 0.5 ** (1 / 500)  # a day counts half after 500 more
# An hour that was missed by more than this many typical errors counts for less (Huber's weights).
TYPICAL_ERRORS = 1.5
ERROR_MEMORY_DAYS = 60


class _Regressions:
    """The 24 regressions' normal equations, in which old days fade."""

    def __init__(self, inputs: Features) -> None:
        self._is_load = inputs.is_load
        size = len(self._is_load)
        self._gram = np.zeros((HOURS, size, size))
        self._moments = np.zeros((HOURS, size))

    def learn(self, inputs: Floats, outcomes: Floats, weights: Floats) -> None:
        """Add one day: `inputs` is (24, n)."""
        weighted = inputs * weights[:, None]
        self._gram *= FADING
        self._gram += weighted[:, :, None] * inputs[:, None, :]
        self._moments = FADING * self._moments + weighted * outcomes[:, None]

    def solve(self, spread: float) -> Floats:
        """(24, n). The penalty follows the grid's own spread, so one setting suits calm and wild grids."""
        penalty = np.diag(PENALTY * np.where(self._is_load, spread**2, 1.0))
        return np.linalg.solve(self._gram + penalty, self._moments[:, :, None])[:, :, 0]


def regression(history: History, first: int, _seed: int) -> Floats:
    past = profile(history)
    inputs = features(history, past)
    known = np.isfinite(history.load)
    model = _Regressions(inputs)
    forecasts = past.usual.copy()
    typical, seen = np.zeros(HOURS), np.zeros(HOURS)
    for day in range(WEEK, len(history.days)):
        row = inputs.of(day)
        # Weights come from weekly coefficients, so that the days before `first` need few solutions.
        if day % WEEK == 0:
            weekly = model.solve(past.spread[day])
        if day >= first:
            forecasts[day] += (row * model.solve(past.spread[day])).sum(axis=1)
        errors = np.abs(past.departure[day] - (row * weekly).sum(axis=1)) + 1e-9
        seen = np.minimum(seen + known[day], ERROR_MEMORY_DAYS)
        typical += known[day] * (errors - typical) / np.maximum(seen, 1)
        weights = known[day] * np.minimum(1, TYPICAL_ERRORS * typical / errors)
        model.learn(row, past.departure[day], weights)
    return np.exp(forecasts[first:])
