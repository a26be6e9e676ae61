"""How the series follow the activity index, and what it leaves unexplained."""

from dataclasses import dataclass

import numpy as np

from newsforecast.demand.forecaster import ACTIVITY
from newsforecast.demand.models.panel.arrays import TINY, mean
from newsforecast.demand.models.panel.effects import logarithms
from newsforecast.demand.models.panel.growth import fit_growth
from newsforecast.demand.models.panel.pooling import Groups
from newsforecast.demand.models.panel.seasons import tiled, typical_indices
from newsforecast.demand.models.panel.trend import Trend, fit_trend

PRIOR_ELASTICITY = 0.7
# Demand does not fall because the economy grows, whatever the two trends have happened to do.
ELASTICITY_RANGE = (0.2, 1.5)
# The seasons of activity come from the years that shape its path, so that they cancel.
SEASON_YEARS = 6
SLOPE_YEARS = 15
# Demand's momentum may fall short of the economy's by this factor before its growth is marked down.
TOLERANCE = 1.25
# The members' weights, which apply in full as a series' history goes from few years to ample. The first two
# share equally what the series' own trend leaves. Its weight is small because it ignores the scenarios.
LONG_RUN_WEIGHT, OWN_WEIGHT = 0.5, 0.1
FEW_YEARS, AMPLE_YEARS = 2, 5
ALONE = Groups((), np.zeros(1))


@dataclass(frozen=True, eq=False)
class Index:
    """past: the index's logarithm, seasonally adjusted, as a column."""

    past: np.ndarray
    seasons: np.ndarray

    @classmethod
    def of(cls, activity: np.ndarray, per_year: int) -> "Index":
        logs = logarithms(ACTIVITY, activity)[:, None]
        seasons = typical_indices(logs[-SEASON_YEARS * per_year :], ALONE, per_year)
        return cls(logs - tiled(seasons, len(logs)), seasons)

    def adjusted(self, path: np.ndarray) -> np.ndarray:
        return logarithms(ACTIVITY, path)[:, None] - np.resize(self.seasons, (len(path), 1))


def follow_index(
    adjusted: np.ndarray, index: Index, short_run: np.ndarray, groups: Groups, per_year: int
) -> tuple[np.ndarray, Trend]:
    """Each series' elasticity, and the trend of what that leaves, from an ensemble of three members.

    In one, demand moves by its `short_run` elasticity and drifts besides, with efficiency or new uses.
    In another it keeps the long-run relation of its level to the index's. The third is its own trend,
    a hedge against the path's errors. A `short_run` of 0 marks a series that does not follow the index.
    """
    own, economy = fit_growth(adjusted, groups, per_year), fit_growth(index.past, ALONE, per_year)
    # A slowdown that the economy shares is in the path already. Any other is the series' own.
    kept = (TOLERANCE * own.momentum / economy.momentum.clip(TINY, 1)).clip(0, 1)
    series = adjusted[-SLOPE_YEARS * per_year :]
    seen, time = np.isfinite(series), np.arange(len(series))[:, None] / per_year
    logs = np.where(seen, index.past[-len(series) :], np.nan)
    growth, index_growth = _slope(series, time), _slope(logs, time)
    ample = ((seen.sum(axis=0) / per_year - FEW_YEARS) / (AMPLE_YEARS - FEW_YEARS)).clip(0, 1)

    # A short series takes its group's drift, or alone little or none.
    borrowed = fit_growth(adjusted - short_run * index.past, groups, per_year).expected()
    drift = borrowed + ample * (kept * growth - short_run * index_growth - borrowed)

    relation = kept * _slope(series, logs)
    long_run = relation.clip(*ELASTICITY_RANGE)
    long_drift = (relation - long_run) * index_growth
    # An index with no trend of its own cannot account for demand's.
    trending = min(1.0, 2 * _explained_by_time(index.past[-len(series) :, 0]))
    weight = LONG_RUN_WEIGHT * ample * trending
    elasticity, drift = short_run + weight * (long_run - short_run), drift + weight * (long_drift - drift)

    # A series that the index explains almost wholly has no trend of its own to hedge with.
    hedge = OWN_WEIGHT * ample * np.minimum(2 * _unexplained(series, elasticity * logs, per_year), 1)
    elasticity *= 1 - hedge
    drift += hedge * (kept * growth - drift)

    follows = short_run > 0
    elasticity *= follows
    slope, drift = np.where(follows, drift, own.current), np.where(follows, drift, own.expected(True))
    return elasticity, fit_trend(adjusted - elasticity * index.past, slope, drift, per_year)


def _slope(values: np.ndarray, regressor: np.ndarray) -> np.ndarray:
    """By least squares, which an odd first or last year moves less than it does the mean change."""
    centred = np.where(np.isfinite(values), regressor, np.nan)
    centred -= mean(centred)
    return mean(centred * (values - mean(values))) / (mean(centred**2) + TINY)


def _unexplained(series: np.ndarray, explained: np.ndarray, per_year: int) -> np.ndarray:
    """The share of the variance of changes on the year that is left without `explained`."""
    changes = (each[per_year:] - each[:-per_year] for each in (series - explained, series))
    left, whole = (mean((each - mean(each)) ** 2) for each in changes)
    return left / (whole + TINY)


def _explained_by_time(values: np.ndarray) -> float:
    time, centred = np.arange(len(values)) - (len(values) - 1) / 2, values - values.mean()
    return float((time @ centred) ** 2 / ((time @ time) * (centred @ centred) + TINY))
