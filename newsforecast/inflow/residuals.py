"""The default model's past errors, rescaled to the month to forecast and to the river's present state."""

import numpy as np

from newsforecast.core.months import YEAR
from newsforecast.inflow.seasons import Floats, Integers

# A month's error size starts from the whole year's, which counts as this many years of its own.
PRIOR_YEARS = 2
SLOPE_PENALTY = 20.0
# The errors' size follows the latest flow up to this many standard deviations from its normal.
LARGEST_ANOMALY = 2.0


def scaled_to_month(errors: Floats, calendar: Integers, month: int) -> Floats:
    """Other months lend the shape of their errors, not the size: a dry season is far surer than a wet one."""
    variances = (np.bincount(calendar, errors**2, YEAR + 1) + PRIOR_YEARS * np.mean(errors**2)) / (
        np.bincount(calendar, minlength=YEAR + 1) + PRIOR_YEARS
    )
    sizes = np.sqrt(variances) + 1e-12
    return errors * sizes[month] / sizes[calendar]


def scaled_to_flow(errors: Floats, anomalies: Floats, latest: float, weights: Floats) -> Floats:
    """A ridge regression of the errors' size on the flow before them, since a low river is often surer.

    `anomalies` are those of the flow before each error, and `latest` that before the month to forecast.
    """
    sizes = np.abs(errors) / (np.average(np.abs(errors), weights=weights) + 1e-12)
    centred = anomalies - np.average(anomalies, weights=weights)
    slope = (weights * centred) @ sizes / (weights @ centred**2 + SLOPE_PENALTY)
    now, then = (np.clip(values, -LARGEST_ANOMALY, LARGEST_ANOMALY) for values in (latest, anomalies))
    return errors * np.exp(slope * (now - then))
