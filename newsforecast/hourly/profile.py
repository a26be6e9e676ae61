"""Log load as the usual curve of its day type, plus a departure from it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.hourly.day_types import DAY_TYPES, day_types
from newsforecast.hourly.history import HOURS, Floats, History

HALF_LIFE_DAYS = 14
SPREAD_HALF_LIFE_DAYS = 120
FIRST_SPREAD = 0.05
SMALLEST_SPREAD = 0.002
# A blackout or a slipped decimal point is cut to this many spreads, so that it spoils no later day.
MOST_SPREADS = 5
NEVER_CUT_BELOW = 0.25
CARRIED_OVER_A_MISSING_DAY = 0.8


@dataclass(frozen=True, eq=False)
class Profile:
    """`usual` (days, 24) and `spread` (days,) come from earlier days alone. `departure` has no gaps."""

    usual: Floats
    departure: Floats
    spread: Floats

    @property
    def logs(self) -> Floats:
        return self.usual + self.departure


def profile(history: History) -> Profile:
    logs = np.log(history.load)
    usual, departure, spread = np.zeros_like(logs), np.zeros_like(logs), np.zeros(len(logs))
    sums, weights = np.zeros((len(DAY_TYPES), HOURS)), np.zeros(len(DAY_TYPES))
    curves = np.full_like(sums, np.nan)
    variance, seen = FIRST_SPREAD**2, 1.0
    for day, kind in enumerate(day_types(history.days, history.country)):
        spread[day] = max(variance**0.5, SMALLEST_SPREAD)
        sums, weights = (0.5 ** (1 / HALF_LIFE_DAYS) * part for part in (sums, weights))
        known = np.isfinite(logs[day]).any()
        if np.isnan(curves).all():
            if known:
                curves[:] = usual[day] = _bridged(logs[day])
            continue
        usual[day] = curves[kind]
        if not known:
            departure[day] = CARRIED_OVER_A_MISSING_DAY * departure[day - 1]
            continue
        limit = max(MOST_SPREADS * spread[day], NEVER_CUT_BELOW)
        departure[day] = _bridged(logs[day] - usual[day]).clip(-limit, limit)
        sums[kind] += usual[day] + departure[day]
        weights[kind] += 1
        curves[kind] = sums[kind] / weights[kind]
        seen = 0.5 ** (1 / SPREAD_HALF_LIFE_DAYS) * seen + 1
        variance += (np.mean(departure[day] ** 2) - variance) / seen
    return Profile(usual, departure, spread)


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
