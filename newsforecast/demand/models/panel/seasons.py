"""Seasonal indices: each series' own, shrunk towards its group's as far as they are noise."""

import numpy as np

from newsforecast.core.months import YEAR
from newsforecast.demand.models.panel.arrays import (
    TINY,
    by_year,
    deviation,
    interpolate,
    mean,
    median,
    without_slope,
)
from newsforecast.demand.models.panel.pooling import Groups

# Seasons move, with air conditioning and rooftop solar. Each series weighs these by how well they forecast.
HALF_LIVES_YEARS = (1.0, 3.0, 9.0)
SHARPNESS = 25
CLIP_DEVIATIONS = 4.0
AMPLE_YEARS = 3
SPIKE = np.log(1.5)
# A series whose seasons swing more than this many times the panel's median says little of the others'.
WIDEST_SWING, LEAST_SWING = 4.0, 0.01


def typical_indices(values: np.ndarray, groups: Groups, per_year: int) -> np.ndarray:
    """(periods a year, series), the last row for the last period: medians, which faults hardly move."""
    if per_year == 1:
        return np.zeros((1, values.shape[1]))
    years = _departures(values)
    own = median(years)
    # A median of one or two years is no guard against a false spike, so the months on either side are.
    beside = median(np.array([np.roll(own, 1, axis=0), own, np.roll(own, -1, axis=0)]))
    spikes = (np.isfinite(years).sum(axis=0) < AMPLE_YEARS) & (np.abs(own - beside) > SPIKE)
    return _pooled(np.where(spikes, beside, own), years, groups)


def seasonal_indices(values: np.ndarray, groups: Groups, per_year: int) -> np.ndarray:
    """The same from weighted means, in which recent years count for more."""
    if per_year == 1:
        return np.zeros((1, values.shape[1]))
    years = _departures(values)
    typical = median(years)
    limit = CLIP_DEVIATIONS * _noise(years - typical)
    years = years.clip(typical - limit, typical + limit)
    kept = 0.5 ** (1 / np.array(HALF_LIVES_YEARS))[:, None, None]
    sums, counts = np.zeros((2, len(kept), *typical.shape))
    loss = np.full((len(kept), values.shape[1]), TINY)
    for year in years:
        seen, figures = np.isfinite(year), np.nan_to_num(year)
        loss += (np.abs(figures - sums / (counts + TINY)) * (seen & (counts > 0))).sum(axis=1)
        sums, counts = kept * sums + figures, kept * counts + seen
    weights = (loss.min(axis=0) / loss) ** SHARPNESS
    return _pooled(mean(sums / (counts + TINY), weights[:, None]), years, groups)


def tiled(indices: np.ndarray, periods: int) -> np.ndarray:
    """The indices of each of the last `periods` periods."""
    return indices[np.arange(-periods, 0) % len(indices)]


def _pooled(own: np.ndarray, years: np.ndarray, groups: Groups) -> np.ndarray:
    """James and Stein's rule: a difference from the group that noise could explain is dropped."""
    count = np.isfinite(years).sum(axis=0)
    length, noise = count.mean(axis=0), _noise(np.where(count > 1, years - own, np.nan))
    own = np.where(count > 0, own, np.nan)
    own -= mean(own)
    evidence = (count > 0).all(axis=0) * np.minimum(length / AMPLE_YEARS, 1)
    swing = np.sqrt(mean(own**2)) + TINY
    evidence *= np.minimum(WIDEST_SWING * (median(swing[evidence > 0]) + LEAST_SWING) / swing, 1) ** 4
    shared = groups.mean(np.nan_to_num(own), evidence)
    noise = np.where(length < 2, np.maximum(noise, groups.mean(noise, evidence * (length >= 2))), noise)
    distance = own - shared
    kept = (1 - noise**2 / np.maximum(length, 1) / (mean(distance**2) + TINY)).clip(0, 1)
    indices = shared + kept * np.nan_to_num(distance)
    return indices - indices.mean(axis=0)


def _noise(errors: np.ndarray) -> np.ndarray:
    """The year that is itself the median has no error, and is left out."""
    return deviation(np.where(errors != 0, errors, np.nan).reshape(-1, errors.shape[-1]))


def _departures(values: np.ndarray) -> np.ndarray:
    """By year, from the 2 x 12 moving average, which is held at the ends. Under 12 months give none."""
    if len(values) < YEAR:
        return by_year(np.full_like(values, np.nan), YEAR)
    values = without_slope(values, YEAR)
    seen, rows = np.isfinite(values), np.arange(len(values))[:, None]
    first, last = seen.argmax(axis=0), len(values) - 1 - seen[::-1].argmax(axis=0)
    sums = np.pad(interpolate(values).cumsum(axis=0), ((1, 0), (0, 0)))
    yearly = (sums[YEAR:] - sums[:-YEAR]) / YEAR
    latest = np.maximum(last + 1 - YEAR, 0)
    starts = (np.minimum(np.maximum(rows - back, first), latest) for back in (YEAR // 2, YEAR // 2 - 1))
    average = sum(np.take_along_axis(yearly, start, axis=0) for start in starts) / 2
    return by_year(np.where(last - first + 1 >= YEAR, values - average, np.nan), YEAR)
