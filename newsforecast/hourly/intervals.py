"""Intervals from the errors that the same model made on the days before."""

import numpy as np

from newsforecast.core.holidays import WEEK
from newsforecast.hourly.calendar import Flags, Floats
from newsforecast.hourly.history import HOURS
from newsforecast.scoring.measures import LIMITS

ERROR_DAYS = 91
HALF_LIFE_DAYS = 21
# Errors on holidays and the days beside them are about this many times those of other days.
UNUSUAL_DAY_FACTOR = 1.7
# Hours miss together, so a day's errors hold about this many independent ones.
INDEPENDENT_ERRORS_A_DAY = 3


def limits(actual: Floats, forecasts: Floats, unusual: Flags, first: int) -> Floats:
    """(days, 24, LIMITS), each day's from the errors before it; NaN before the row `first`."""
    errors = np.log(actual / forecasts)
    quantiles = np.full((*errors.shape, len(LIMITS)), np.nan)
    for day in range(first, len(errors)):
        since = max(day - ERROR_DAYS, 0)
        quantiles[day] = _error_quantiles(errors[since:day], unusual[since : day + 1])
    return forecasts[..., None] * np.exp(quantiles)


def _error_quantiles(errors: Floats, unusual: Flags) -> Floats:
    """(24, LIMITS) for the day after `errors`, which are (days, 24) in logs; NaN with under a week of them.

    `unusual` covers those days and the next. Each hour has its own width, and all share one shape.
    """
    factors = np.where(unusual, UNUSUAL_DAY_FACTOR, 1.0)
    sizes = np.abs(errors / factors[:-1, None])
    known = np.isfinite(sizes)
    days = int(known.any(axis=1).sum())
    if days < WEEK:
        return np.full((HOURS, len(LIMITS)), np.nan)
    filled = np.nan_to_num(sizes)
    # One day's worth of the overall mean steadies an hour with few errors.
    by_hour = (filled.sum(axis=0) + sizes[known].mean()) / (known.sum(axis=0) + 1) + 1e-12
    relative = filled / by_hour
    weights = known * 0.5 ** (np.arange(len(errors))[::-1, None] / HALF_LIFE_DAYS)
    lately = (relative * weights).sum() / weights.sum()
    levels = np.array(list(LIMITS.values()))
    shares = np.minimum(np.abs(2 * levels - 1) * (1 + 1 / (INDEPENDENT_ERRORS_A_DAY * days)), 1)
    shape = np.sign(levels - 0.5) * np.quantile(relative[known], shares)
    return factors[-1] * lately * np.outer(by_hour, shape)
