"""Statistics down the columns of a (periods, series) array in which NaN is a missing figure."""

import numpy as np
from scipy import ndimage

TINY = 1e-12
DEVIATION_PER_MEDIAN = 1.4826


def median(values: np.ndarray) -> np.ndarray:
    """Along the first axis; 0 where there is no figure. Many times faster than `np.nanmedian`."""
    if not len(values):
        return np.zeros(values.shape[1:])
    ordered = np.sort(values, axis=0)  # NaN goes last
    count = np.isfinite(values).sum(axis=0, keepdims=True)
    middle = np.take_along_axis(ordered, np.concatenate([np.maximum(count - 1, 0) // 2, count // 2]), axis=0)
    return np.where(count[0] > 0, middle.mean(axis=0), 0.0)


def deviation(errors: np.ndarray) -> np.ndarray:
    """The standard deviation about zero, from the median size, which outliers do not move."""
    return DEVIATION_PER_MEDIAN * median(np.abs(errors))


def mean(values: np.ndarray, weights: np.ndarray | float = 1.0) -> np.ndarray:
    """Weighted, along the first axis; 0 where there is no figure."""
    missing = np.isnan(values)
    counted = np.where(missing, 0.0, weights)
    return (np.where(missing, 0.0, values) * counted).sum(axis=0) / np.maximum(counted.sum(axis=0), TINY)


def interpolate(values: np.ndarray) -> np.ndarray:
    """A line across each gap, and the nearest figure beyond the ends; 0 for a column with none."""
    filled, rows = values.copy(), np.arange(len(values))[:, None]
    gapped = np.isnan(values).any(axis=0)
    part = values[:, gapped]
    seen = ~np.isnan(part)
    before = np.maximum.accumulate(np.where(seen, rows, -1), axis=0)
    after = np.minimum.accumulate(np.where(seen, rows, len(rows))[::-1], axis=0)[::-1]
    before, after = np.where(before < 0, after, before), np.where(after == len(rows), before, after)
    start, end = (np.take_along_axis(part, at.clip(0, len(rows) - 1), axis=0) for at in (before, after))
    filled[:, gapped] = np.nan_to_num(start + (end - start) * (rows - before) / np.maximum(after - before, 1))
    return filled


def running_median(values: np.ndarray, width: int) -> np.ndarray:
    """Centred, of an array without NaN, mirrored at its ends."""
    half = width // 2
    padded = np.pad(values.T, ((0, 0), (half, half)), mode="reflect")
    # SciPy's filter is far faster in one dimension, so the series are laid end to end.
    return ndimage.median_filter(padded.ravel(), width).reshape(padded.shape)[:, half:-half].T


def by_year(values: np.ndarray, per_year: int) -> np.ndarray:
    """(years, per_year, series), counted back from the last period and padded with NaN at the start."""
    padding = np.full((-len(values) % per_year, values.shape[1]), np.nan)
    return np.concatenate([padding, values]).reshape(-1, per_year, values.shape[1])


def without_slope(values: np.ndarray, per_year: int) -> np.ndarray:
    """Less the line of the median change on the year."""
    slope = median(values[per_year:] - values[:-per_year]) / per_year
    return values - np.outer(np.arange(len(values)), slope)
