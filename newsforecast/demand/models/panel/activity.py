"""How the series follow the activity index, and what it leaves unexplained."""

from dataclasses import dataclass

import numpy as np

from newsforecast.demand.forecaster import ACTIVITY
from newsforecast.demand.models.panel.arrays import TINY, mean
from newsforecast.demand.models.panel.effects import logarithms
from newsforecast.demand.models.panel.pooling import Groups
from newsforecast.demand.models.panel.seasons import spread_over, typical_indices
from newsforecast.demand.models.panel.trend import Trend, fit_growth, fit_trend

PRIOR_ELASTICITY = 0.7
# Demand does not fall because the economy grows, whatever the two trends have happened to do.
ELASTICITY_RANGE = (0.2, 1.5)
# The seasons of activity come from the years that shape its path, so that they cancel.
SEASON_YEARS = 6
# The share that is carried forward of the growth that the short-run elasticity leaves unexplained.
DRIFT_SHARE = 0.8
# The weight of the long-run relation, which it reaches as a series' history goes from few years to ample.
LONG_RUN_WEIGHT = 2 / 3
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
        return cls(logs - spread_over(seasons, len(logs)), seasons)

    def adjusted(self, path: np.ndarray) -> np.ndarray:
        return logarithms(ACTIVITY, path)[:, None] - np.resize(self.seasons, (len(path), 1))


def follow_index(
    adjusted: np.ndarray, index: Index, short_run: np.ndarray, groups: Groups, per_year: int
) -> tuple[np.ndarray, Trend]:
    """Each series' elasticity, and the trend of what that leaves: the mean of two accounts of its growth.

    In one, demand moves by its `short_run` elasticity and drifts besides, with efficiency or new uses.
    In the other it keeps the relation that its level has had to the index's. A `short_run` of 0 marks
    a series that does not follow the index.
    """
    own, economy = fit_growth(adjusted, groups, per_year), fit_growth(index.past, ALONE, per_year)
    drift = np.where(short_run > 0, DRIFT_SHARE, own.share) * (own.current - short_run * economy.current)

    seen = np.isfinite(adjusted)
    centred = index.past - mean(np.where(seen, index.past, np.nan))
    slope = mean(centred * (adjusted - mean(adjusted))) / (mean(centred**2, seen) + TINY)
    # The relation is kept while demand has slowed by less than half, or by no more than the economy.
    slope *= (2 * own.pace / economy.pace.clip(TINY, 1)).clip(0, 1)
    long_run = slope.clip(*ELASTICITY_RANGE)
    long_drift = (slope - long_run) * economy.past

    years = seen.sum(axis=0) / per_year
    weight = LONG_RUN_WEIGHT * ((years - FEW_YEARS) / (AMPLE_YEARS - FEW_YEARS)).clip(0, 1)
    # An index with no trend of its own cannot account for demand's.
    weight *= min(1.0, 2 * _explained_by_time(index.past[:, 0])) * (short_run > 0)
    elasticity = short_run + weight * (long_run - short_run)
    lately = own.lately - elasticity * economy.lately
    rest = adjusted - elasticity * index.past
    return elasticity, fit_trend(rest, lately, drift + weight * (long_drift - drift), per_year)


def _explained_by_time(values: np.ndarray) -> float:
    time, centred = np.arange(len(values)) - (len(values) - 1) / 2, values - values.mean()
    return float((time @ centred) ** 2 / ((time @ time) * (centred @ centred) + TINY))
