"""Monthly values set against their calendar month's normal."""

import numpy as np
from numpy.typing import NDArray

from newsforecast.core.months import YEAR

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# A month that hardly varies is not magnified past this share of the largest standard deviation.
SMALLEST_DEVIATION = 0.1
# In a month's smoothed deviation, those of the months beside it count as this many years of its own.
NEIGHBOUR_YEARS = 10


def normals(values: Floats, calendar: Integers) -> tuple[Floats, Floats]:
    """For each row, the mean and standard deviation of its calendar month (1 to 12). NaN is ignored."""
    known = np.isfinite(values)
    counts = np.maximum(np.bincount(calendar, known), 1)
    means = (np.bincount(calendar, np.where(known, values, 0)) / counts)[calendar]
    deviations = np.sqrt(np.bincount(calendar, np.where(known, values - means, 0) ** 2) / counts)
    return means, np.maximum(deviations, max(SMALLEST_DEVIATION * deviations.max(), 1e-6))[calendar]


def smoothed_normals(values: Floats, calendar: Integers) -> tuple[Floats, Floats]:
    """As `normals`, for a year or more of consecutive months, each deviation shrunk to its neighbours'."""
    means, deviations = normals(values, calendar)
    own = deviations[:YEAR]
    beside = np.sqrt(np.roll(own, 1) * np.roll(own, -1))
    share = NEIGHBOUR_YEARS / (NEIGHBOUR_YEARS + np.isfinite(values).sum() / YEAR)
    return means, np.resize(own ** (1 - share) * beside**share, len(values))


def anomalies(values: Floats, calendar: Integers) -> Floats:
    means, deviations = normals(values, calendar)
    return (values - means) / deviations


def shifted(values: Floats, months: int) -> Floats:
    """Each row holds the value of `months` earlier, or later if that is negative."""
    moved = np.roll(values, months)
    moved[slice(months) if months >= 0 else slice(months, None)] = np.nan
    return moved
