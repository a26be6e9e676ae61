"""The level and the growth of seasonally adjusted series."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import lfilter

from newsforecast.core.months import YEAR
from newsforecast.demand.models.panel.arrays import TINY, by_year, deviation, mean, median
from newsforecast.demand.models.panel.pooling import Groups

LONG_HALF_LIFE_YEARS = 5.0
RECENT_HALF_LIFE_YEARS = 1.5
CLIP_DEVIATIONS = 4.0
# Added to the standard deviation of a series' yearly growth, divided by the years that it is measured on.
UNSEEN_DEVIATION = 0.03
# Growth differs between the members of a group by at least this much a year.
LEAST_DIVERSITY = 0.008
AMPLE_YEARS = 3
# Recent growth scales long-run growth, from nothing up to this.
MOST_ACCELERATION = 1.2
# The share of erratic growth that is carried forward. It is halfway to all of it when growth, squared,
# is STEADY times its variance from year to year.
LEAST_SHARE = 0.6
STEADY = 10.0
DAMPING = 0.997

SMOOTHING_WEIGHTS = (0.04, 0.08, 0.15, 0.3, 0.6, 0.95)
LEVEL_YEARS = 10
NEAR_MONTHS, FAR_MONTHS = (1, 3), (6, 12)
# A smoothing weight whose errors were 1% larger counts for about this many per cent less.
SHARPNESS = 25
NEAR_KEPT = 0.85


@dataclass(frozen=True, eq=False)
class Growth:
    """past: a year's growth over the long run. pace: the share of it that recent years bear out.
    share: how much of the resulting `current` growth to expect in future.
    """

    past: np.ndarray
    pace: np.ndarray
    share: np.ndarray

    @property
    def current(self) -> np.ndarray:
        return self.past * self.pace

    @property
    def lately(self) -> np.ndarray:
        """Over the years that the level is smoothed on."""
        return (self.past + self.current) / 2


@dataclass(frozen=True, eq=False)
class Trend:
    """The last level as best suits the next months and as best suits later years, and a year's growth."""

    near: np.ndarray
    far: np.ndarray
    growth: np.ndarray

    def project(self, months_ahead: np.ndarray) -> np.ndarray:
        years = DAMPING * (1 - DAMPING**months_ahead) / (1 - DAMPING) / YEAR
        change = np.outer(years, self.growth)
        # In logarithms, a rise that adds and does not compound, and a fall that never reaches zero.
        line = np.sign(change) * np.log1p(np.abs(change))
        return self.far + np.outer(NEAR_KEPT ** (months_ahead - 1), self.near - self.far) + line


def own_trend(adjusted: np.ndarray, groups: Groups, per_year: int) -> Trend:
    growth = fit_growth(adjusted, groups, per_year)
    return fit_trend(adjusted, growth.lately, growth.share * growth.current, per_year)


def fit_growth(adjusted: np.ndarray, groups: Groups, per_year: int) -> Growth:
    """From each year's change on the year before, shrunk to the group's by its own noise."""
    by_period = by_year(adjusted[per_year:] - adjusted[:-per_year], per_year).swapaxes(0, 1)
    covered = np.isfinite(by_period).mean(axis=0)
    changes = np.where(covered > 0, mean(by_period), np.nan)
    typical = median(changes)
    limit = CLIP_DEVIATIONS * deviation(changes - typical) + LEAST_DIVERSITY
    changes = changes.clip(typical - limit, typical + limit)
    ages = np.arange(len(changes))[::-1, None]
    long, recent = (covered * 0.5 ** (ages / half) for half in (LONG_HALF_LIFE_YEARS, RECENT_HALF_LIFE_YEARS))
    variance = mean((changes - mean(changes, long)) ** 2, long) + (UNSEEN_DEVIATION / _years(long)) ** 2
    past, lately = (_pooled(mean(changes, each), variance / _years(each), groups) for each in (long, recent))
    past *= np.minimum(groups.mean(covered.sum(axis=0), covered.sum(axis=0)) / AMPLE_YEARS, 1)
    pace = (lately * past / (past**2 + TINY)).clip(0, MOST_ACCELERATION)
    steadiness = (past * pace) ** 2 / ((past * pace) ** 2 + STEADY * variance)
    return Growth(past, pace, LEAST_SHARE + (1 - LEAST_SHARE) * steadiness)


def fit_trend(adjusted: np.ndarray, slope: np.ndarray, growth: np.ndarray, per_year: int) -> Trend:
    """Exponential smoothing along `slope`, averaged over smoothing weights by how well each has forecast.

    The weight that is best one month ahead would carry a hot summer or a strike through five years.
    """
    recent = adjusted[-LEVEL_YEARS * per_year :]
    flat = np.ascontiguousarray((recent - np.outer(np.arange(1 - len(recent), 1) / per_year, slope)).T)
    seen, figures = np.isfinite(flat), np.nan_to_num(flat)
    scored = {
        ahead: seen[:, ahead:] & seen[:, :-ahead] for ahead in _leads(NEAR_MONTHS + FAR_MONTHS, per_year)
    }
    levels, losses = [], []
    for weight in SMOOTHING_WEIGHTS:
        sums, counts = lfilter([1], [1, weight - 1], [figures, seen])
        smoothed = sums / np.maximum(counts, np.finfo(float).tiny)
        errors = {
            ahead: np.einsum("ij,ij->i", np.abs(figures[:, ahead:] - smoothed[:, :-ahead]), counted)
            for ahead, counted in scored.items()
        }
        levels.append(smoothed[:, -1])
        losses.append(
            [sum(errors[each] for each in _leads(months, per_year)) for months in (NEAR_MONTHS, FAR_MONTHS)]
        )
    loss = np.array(losses) + TINY
    weights = (loss.min(axis=0) / loss) ** SHARPNESS
    near, far = mean(np.array(levels)[:, None], weights)
    return Trend(near, far, growth)


def _leads(months: tuple[int, ...], per_year: int) -> set[int]:
    return {max(1, each * per_year // YEAR) for each in months}


def _years(weights: np.ndarray) -> np.ndarray:
    """How many equally weighted years these are worth."""
    total = weights.sum(axis=0)
    return np.minimum(total**2 / ((weights**2).sum(axis=0) + TINY), 2 * total) + TINY


def _pooled(own: np.ndarray, error_variance: np.ndarray, groups: Groups) -> np.ndarray:
    """Empirical Bayes: the more that well-measured series differ from their group, the less it counts."""
    trust = LEAST_DIVERSITY**2 / (LEAST_DIVERSITY**2 + error_variance)
    shared = groups.mean(own, trust / trust.max())
    known = error_variance < 1
    apart = (deviation((own - shared)[known]) ** 2 - median(error_variance[known])) if known.any() else 0.0
    diversity = max(float(apart), LEAST_DIVERSITY**2)
    return shared + diversity / (diversity + error_variance) * (own - shared)
