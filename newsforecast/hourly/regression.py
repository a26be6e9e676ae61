"""The default: the mean of three robust ridge regressions, each brought up to date every day.

Days are visited in order, and each is forecast before it is learned from.
"""

import numpy as np

from newsforecast.core.holidays import WEEK
from newsforecast.hourly.features import Features, hour_by_hour, whole_curve
from newsforecast.hourly.history import Floats, History
from newsforecast.hourly.profile import Profile, profile

PENALTY = 4.0
# A day counts half after this many more. The long memory knows the holidays; the short one follows the
# season, and a grid that has changed.
LONG_MEMORY_DAYS = 500
SHORT_MEMORY_DAYS = 60
# What was missed by more than this many typical errors counts for less (Huber's weights).
TYPICAL_ERRORS = 1.5
ERROR_MEMORY_DAYS = 60
# A whole curve is learned from, its gaps bridged, if more than this share of it is known.
LEAST_KNOWN = 0.5


class _Regressions:
    """Normal equations in which old days fade. Inputs are (regressions, n), outcomes (regressions, hours)."""

    def __init__(self, inputs: Features, hours: int, half_life: float) -> None:
        self._is_load = inputs.is_load
        self._fading = 0.5 ** (1 / half_life)
        size = len(self._is_load)
        self._gram = np.zeros((inputs.regressions, size, size))
        self._moments = np.zeros((inputs.regressions, size, hours))

    def learn(self, inputs: Floats, outcomes: Floats, weights: Floats) -> None:
        weighted = (inputs * weights[:, None])[:, :, None]
        self._gram *= self._fading
        self._gram += weighted * inputs[:, None, :]
        self._moments = self._fading * self._moments + weighted * outcomes[:, None, :]

    def solve(self, spread: float) -> Floats:
        """The penalty follows the grid's own spread, so one setting suits calm and wild grids."""
        penalty = np.diag(PENALTY * np.where(self._is_load, spread**2, 1.0))
        return np.linalg.solve(self._gram + penalty, self._moments).astype(float, copy=False)


def regression(history: History, first: int, _seed: int) -> Floats:
    past = profile(history)
    hours, curve = hour_by_hour(history, past), whole_curve(history, past)
    views = [(hours, LONG_MEMORY_DAYS), (hours, SHORT_MEMORY_DAYS), (curve, LONG_MEMORY_DAYS)]
    return np.exp(np.mean([_logs(history, past, inputs, memory, first) for inputs, memory in views], axis=0))


def _logs(history: History, past: Profile, inputs: Features, half_life: float, first: int) -> Floats:
    shape = (len(history.days), inputs.regressions, -1)
    outcomes = (past.logs - inputs.base).reshape(shape)
    known = np.isfinite(history.load).reshape(shape).mean(axis=2) > LEAST_KNOWN
    model = _Regressions(inputs, outcomes.shape[2], half_life)
    forecasts = inputs.base.copy()
    typical, seen = np.zeros(inputs.regressions), np.zeros(inputs.regressions)
    for day in range(WEEK, len(history.days)):
        row = inputs.of(day)
        # Weights come from weekly coefficients, so that the days before `first` need few solutions.
        if day % WEEK == 0:
            weekly = model.solve(past.spread[day])
        if day >= first:
            forecasts[day] += (row[:, None] @ model.solve(past.spread[day])).ravel()
        errors = np.abs(outcomes[day] - (row[:, None] @ weekly)[:, 0]).mean(axis=1) + 1e-9
        seen = np.minimum(seen + known[day], ERROR_MEMORY_DAYS)
        typical += known[day] * (errors - typical) / np.maximum(seen, 1)
        model.learn(row, outcomes[day], known[day] * np.minimum(1, TYPICAL_ERRORS * typical / errors))
    return forecasts[first:]
