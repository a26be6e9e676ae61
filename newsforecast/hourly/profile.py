"""Log load as the usual curve of its day type, plus a departure from it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.holidays import SATURDAY
from newsforecast.hourly.calendar import DAY_TYPES, Floats
from newsforecast.hourly.history import HOURS, History

HALF_LIFE_DAYS = 14
DEVIATION_HALF_LIFE_DAYS = 120
FIRST_DEVIATION = 0.05
SMALLEST_DEVIATION = 0.002
# A blackout or a slipped decimal point is cut to this many deviations, so that it spoils no later day.
MOST_DEVIATIONS = 5
NEVER_CUT_BELOW = 0.25
CARRIED_OVER_A_MISSING_DAY = 0.8


@dataclass(frozen=True, eq=False)
class Profile:
    """`usual` (days, 24), `rest` and `deviation` (days,) come from earlier days alone.

    departure: from `usual`, with no gaps. deviation: its root mean square.
    rest: the usual curve of a Sunday, less that of a working day on the same day of the week.
    shifts: (days,), the share of `rest` that each day's `usual` includes.
    """

    usual: Floats
    departure: Floats
    deviation: Floats
    rest: Floats
    shifts: Floats

    @property
    def logs(self) -> Floats:
        return self.usual + self.departure

    def recent_curve(self, day_types: NDArray[np.int64], half_life: float) -> Floats:
        """As `usual`, with another half-life in days; NaN for the first day of each type."""
        shifted = self.shifts[:, None] * self.rest
        return recent_mean(self.logs - shifted, day_types, half_life) + shifted


def profile(history: History, shifts: Floats | None = None) -> Profile:
    shifts = np.zeros(len(history.days)) if shifts is None else shifts
    logs = np.log(history.load)
    usual, departure, rest = np.zeros((3, *logs.shape))
    deviation = np.zeros(len(logs))
    working = (history.days.day_of_week == SATURDAY).astype(int)
    sums, weights = np.zeros((len(DAY_TYPES), HOURS)), np.zeros(len(DAY_TYPES))
    curves = np.full_like(sums, np.nan)
    variance, seen = FIRST_DEVIATION**2, 1.0
    for day, kind in enumerate(history.day_types):
        deviation[day] = max(variance**0.5, SMALLEST_DEVIATION)
        sums, weights = (0.5 ** (1 / HALF_LIFE_DAYS) * part for part in (sums, weights))
        known = np.isfinite(logs[day]).any()
        if np.isnan(curves).all():
            if known:
                curves[:] = usual[day] = _bridged(logs[day])
            continue
        rest[day] = curves[-1] - curves[working[day]]
        usual[day] = curves[kind] + shifts[day] * rest[day]
        if not known:
            departure[day] = CARRIED_OVER_A_MISSING_DAY * departure[day - 1]
            continue
        limit = max(MOST_DEVIATIONS * deviation[day], NEVER_CUT_BELOW)
        departure[day] = _bridged(logs[day] - usual[day]).clip(-limit, limit)
        sums[kind] += curves[kind] + departure[day]
        weights[kind] += 1
        curves[kind] = sums[kind] / weights[kind]
        seen = 0.5 ** (1 / DEVIATION_HALF_LIFE_DAYS) * seen + 1
        variance += (np.mean(departure[day] ** 2) - variance) / seen
    return Profile(usual, departure, deviation, rest, shifts)


def _bridged(day: Floats) -> Floats:
    """Gaps are filled from the same day's hours, never from the next day's."""
    known = np.flatnonzero(np.isfinite(day))
    return np.interp(np.arange(HOURS), known, day[known])


def recent_mean(values: Floats, groups: NDArray[np.int64], half_life: float) -> Floats:
    """For each day, a fading mean over the earlier days of its group; NaN for the first."""
    means = np.full(values.shape, np.nan)
    for group in np.unique(groups):
        own = groups == group
        masked = pd.DataFrame(np.where(own[:, None], values, np.nan))
        means[own] = masked.ewm(halflife=half_life).mean().shift().to_numpy()[own]
    return means
