"""How fast each series grows, whether that has slowed, and how much of it to expect in future."""

from dataclasses import dataclass

import numpy as np

from newsforecast.demand.models.panel.arrays import TINY, by_year, deviation, mean, median
from newsforecast.demand.models.panel.pooling import Groups

LONG_HALF_LIFE_YEARS = 8.0
RECENT_HALF_LIFE_YEARS = 1.5
LATEST_YEARS = 3
CLIP_DEVIATIONS = 8.0
# Added to the standard deviation of a series' yearly growth, divided by the years that it is measured on.
UNSEEN_DEVIATION = 0.03
# Growth differs between the members of a group by at least this much a year.
LEAST_DIVERSITY = 0.008
AMPLE_YEARS = 3
LARGEST_RATIO = 1.2
# A ratio to long-run growth means little when that growth is near zero. It is halfway to 1, and halfway to
# its group's, when squared growth is so many times its own error variance.
SHRINK_TO_ONE, SHRINK_TO_GROUP = 0.5, 25.0
# The share of erratic growth that is carried forward. It is halfway to all of it when growth, squared,
# is STEADY times its variance from year to year.
LEAST_SHARE = 0.6
STEADY = 3.0


@dataclass(frozen=True, eq=False)
class Growth:
    """long_run: a year's growth, in logarithms. momentum: the multiple of it that recent years bear out.
    steadiness: from 0 to 1, how little that growth varies from year to year.
    """

    long_run: np.ndarray
    momentum: np.ndarray
    steadiness: np.ndarray

    @property
    def current(self) -> np.ndarray:
        return self.long_run * self.momentum

    def expected(self, is_ratio: np.ndarray | bool = False) -> np.ndarray:
        """The ratio of a peak to its energy is bounded, so only a steady drift in it is carried forward."""
        least = np.where(is_ratio, 0.0, LEAST_SHARE)
        return (least + (1 - least) * self.steadiness) * self.current


def fit_growth(adjusted: np.ndarray, groups: Groups, per_year: int) -> Growth:
    """From each year's change on the year before, shrunk to the group's by its own noise."""
    changes, covered = _yearly_changes(adjusted, per_year)
    ages = np.arange(len(changes))[::-1, None]
    long, recent = (covered * 0.5 ** (ages / half) for half in (LONG_HALF_LIFE_YEARS, RECENT_HALF_LIFE_YEARS))
    variance = mean((changes - mean(changes, long)) ** 2, long) + (UNSEEN_DEVIATION / _years(long)) ** 2
    long_run, lately, latest = (
        _pooled(mean(changes, weights), variance / _years(weights), groups)
        for weights in (long, recent, covered * (ages < LATEST_YEARS))
    )
    years = covered.sum(axis=0)
    long_run *= np.minimum(groups.mean(years, years) / AMPLE_YEARS, 1)
    momentum = _momentum(long_run, lately, latest, variance / _years(long), groups)
    # A noisy member of a steady group grows as surely as the group does.
    variance = np.minimum(variance, np.exp(groups.mean(np.log(variance), years / (years.max() + TINY))))
    signal = (long_run * momentum) ** 2
    return Growth(long_run, momentum, signal / (signal + STEADY * variance))


def _yearly_changes(adjusted: np.ndarray, per_year: int) -> tuple[np.ndarray, np.ndarray]:
    """(years, series): the mean change on the year before, winsorised, and the share of it with figures."""
    by_period = by_year(adjusted[per_year:] - adjusted[:-per_year], per_year).swapaxes(0, 1)
    covered = np.isfinite(by_period).mean(axis=0)
    changes = np.where(covered > 0, mean(by_period), np.nan)
    typical = median(changes)
    limit = CLIP_DEVIATIONS * deviation(changes - typical) + LEAST_DIVERSITY
    return changes.clip(typical - limit, typical + limit), covered


def _momentum(
    long_run: np.ndarray, lately: np.ndarray, latest: np.ndarray, error_variance: np.ndarray, groups: Groups
) -> np.ndarray:
    """0 where growth has stopped or turned, and 1 where it goes on as before."""
    signal = long_run**2
    # Squared, since growth that has halved is more often on its way to stopping than to recovering.
    ratio = (lately * long_run / (signal + TINY)).clip(0, LARGEST_RATIO) ** 2
    ratio = (ratio + (latest * long_run / (signal + TINY)).clip(0, ratio)) / 2
    own = 1 + (ratio - 1) * signal / (signal + SHRINK_TO_ONE * error_variance)
    weights = signal / (signal + SHRINK_TO_GROUP * error_variance)
    shared = groups.mean(own, weights)
    return (shared + weights * (own - shared)).clip(0)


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
