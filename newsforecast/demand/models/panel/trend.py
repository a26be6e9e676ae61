"""The level of seasonally adjusted series, and its projection along a damped trend."""

from dataclasses import dataclass

import numpy as np

from newsforecast.core.months import YEAR
from newsforecast.demand.models.panel.arrays import TINY, mean
from newsforecast.demand.models.panel.growth import fit_growth
from newsforecast.demand.models.panel.pooling import Groups

DAMPING = 0.997
SMOOTHING_WEIGHTS = (0.02, 0.04, 0.08, 0.15, 0.3, 0.6, 0.9)
LEVEL_YEARS = 10
NEAR_MONTHS, FAR_MONTHS = (1, 3), (6, 12, 24)
# A smoothing weight whose errors were 1% larger counts for about this many per cent less.
SHARPNESS = 12
NEAR_KEPT = 0.85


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


def own_trend(adjusted: np.ndarray, groups: Groups, per_year: int, is_ratio: np.ndarray) -> Trend:
    growth = fit_growth(adjusted, groups, per_year)
    return fit_trend(adjusted, growth.current, growth.expected(is_ratio), per_year)


def fit_trend(adjusted: np.ndarray, slope: np.ndarray, growth: np.ndarray, per_year: int) -> Trend:
    """Exponential smoothing along `slope`, averaged over smoothing weights by how well each has forecast.

    The weight that is best one month ahead would carry a hot summer or a strike through five years.
    """
    recent = adjusted[-LEVEL_YEARS * per_year :]
    flat = recent - np.outer(np.arange(1 - len(recent), 1) / per_year, slope)
    seen, figures = np.isfinite(flat), np.nan_to_num(flat)
    scored = {ahead: seen[ahead:] & seen[:-ahead] for ahead in _leads(NEAR_MONTHS + FAR_MONTHS, per_year)}
    ages = np.subtract.outer(np.arange(len(flat)), np.arange(len(flat)))
    levels, losses = [], []
    for weight in SMOOTHING_WEIGHTS:
        kernel = np.tril(((1 - weight) ** np.arange(len(flat)))[ages])
        smoothed = kernel @ figures / np.maximum(kernel @ seen, np.finfo(float).tiny)
        errors = {
            ahead: np.einsum("ij,ij->j", np.abs(figures[ahead:] - smoothed[:-ahead]), counted)
            for ahead, counted in scored.items()
        }
        levels.append(smoothed[-1])
        losses.append(
            [sum(errors[each] for each in _leads(months, per_year)) for months in (NEAR_MONTHS, FAR_MONTHS)]
        )
    loss = np.array(losses) + TINY
    weights = (loss.min(axis=0) / loss) ** SHARPNESS
    near, far = mean(np.array(levels)[:, None], weights)
    return Trend(near, far, growth)


def _leads(months: tuple[int, ...], per_year: int) -> set[int]:
    return {max(1, each * per_year // YEAR) for each in months}
