"""The default: an ensemble of two robust ridge regressions, each brought up to date every day.

Days are visited in order, and each is forecast before it is learned from.
"""

import numpy as np

from newsforecast.core.holidays import WEEK
from newsforecast.hourly.calendar import Floats
from newsforecast.hourly.features import Features, context, hour_by_hour, whole_curve
from newsforecast.hourly.history import History
from newsforecast.hourly.holiday_effects import expected_shifts
from newsforecast.hourly.profile import Profile, profile

PENALTY = 4.0
# A day counts half after 500 more, so last year's holidays are still known.
FADING = 0.5 ** (1 / 500)
# What was missed by more than this many typical errors counts for less (Huber's weights).
TYPICAL_ERRORS = 1.5
ERROR_MEMORY_DAYS = 60
# A member's weight is its typical error to this power: 7% more error halves it.
WEIGHT_POWER = -10
# A whole curve is learned from, its gaps bridged, if more than this share of it is known.
LEAST_KNOWN = 0.5


class _Regressions:
    """Normal equations in which old days fade. Inputs are (regressions, n), outcomes (regressions, hours)."""

    def __init__(self, inputs: Features, hours: int) -> None:
        self._is_load = inputs.is_load
        size = len(self._is_load)
        self._gram = np.zeros((inputs.regressions, size, size))
        self._moments = np.zeros((inputs.regressions, size, hours))
        self._pending: list[tuple[Floats, Floats, Floats]] = []

    def learn(self, inputs: Floats, outcomes: Floats, weights: Floats) -> None:
        self._pending.append((inputs, outcomes, weights))  # a week's product costs little more than a day's

    def solve(self, deviation: float) -> Floats:
        """The penalty follows the grid's own deviation, so one setting suits calm and wild grids."""
        if count := len(self._pending):
            inputs, outcomes, weights = (np.stack(part, axis=1) for part in zip(*self._pending, strict=True))
            weighted = inputs.mT * (weights * FADING ** np.arange(count)[::-1])[:, None]
            self._gram *= FADING**count
            self._gram += weighted @ inputs
            self._moments = FADING**count * self._moments + weighted @ outcomes
            self._pending.clear()
        penalty = np.diag(PENALTY * np.where(self._is_load, deviation**2, 1.0))
        return np.linalg.solve(self._gram + penalty, self._moments).astype(float, copy=False)


def regression(history: History, origin: int, _seed: int) -> Floats:
    shifts = expected_shifts(history)
    past, shared = profile(history, shifts), context(history, shifts)
    members = hour_by_hour(history, past, shared), whole_curve(history, past, shared)
    logs, errors = zip(*(_member(history, past, member, origin) for member in members), strict=True)
    weights = (errors / np.min(errors, axis=0))[..., None] ** WEIGHT_POWER
    return np.exp((weights * logs).sum(axis=0) / weights.sum(axis=0))


def _member(history: History, past: Profile, inputs: Features, origin: int) -> tuple[Floats, Floats]:
    """The log forecasts from `origin` on, and the typical error of the days before each."""
    shape = (len(history.days), inputs.regressions, -1)
    outcomes = (past.logs - inputs.base).reshape(shape)
    known = np.isfinite(history.load).reshape(shape).mean(axis=2) > LEAST_KNOWN
    model = _Regressions(inputs, outcomes.shape[2])
    forecasts, record = inputs.base.copy(), np.zeros(len(history.days))
    typical, seen = np.zeros(inputs.regressions), np.zeros(inputs.regressions)
    for day in range(WEEK, len(history.days)):
        row = inputs.of(day)
        # Errors come from weekly coefficients, so that the days before `origin` need few solutions.
        if day % WEEK == 0 or day >= origin:
            coefficients = model.solve(past.deviation[day])
        if day % WEEK == 0:
            weekly = coefficients
        if day >= origin:
            forecasts[day] += (row[:, None] @ coefficients).ravel()
            record[day] = typical.mean() + 1e-9
        errors = np.abs(outcomes[day] - (row[:, None] @ weekly)[:, 0]).mean(axis=1) + 1e-9
        seen = np.minimum(seen + known[day], ERROR_MEMORY_DAYS)
        typical += known[day] * (errors - typical) / np.maximum(seen, 1)
        model.learn(row, outcomes[day], known[day] * np.minimum(1, TYPICAL_ERRORS * typical / errors))
    return forecasts[origin:], record[origin:]
