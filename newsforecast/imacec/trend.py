"""The index carried forward from its own past: the latest level, compounded at its trend rate."""

from dataclasses import dataclass

import numpy as np

from newsforecast.imacec.projection import LEVEL_MONTHS, Projector

TREND_YEARS = 20
HALF_LIFE_YEARS = 5
# The prior of an economy's trend rate, in per cent a year, and its variance.
PRIOR_RATE, PRIOR_VARIANCE = 2.0, 2.0
# An economy whose yearly growth varies this much, a deviation of two points, has recessions.
VOLATILE_VARIANCE = 4.0
# The share of its trend rate that the path of a volatile economy leaves out.
DAMPING = 0.25


@dataclass(frozen=True)
class Trend:
    """An economy's trend growth.

    Attributes
    ----------
    rate : float
        Growth in per cent a year.
    volatility : float
        From 0, for steady growth, to 1, for a standard deviation of two points or more.
    """

    rate: float
    volatility: float

    @property
    def damped_rate(self) -> float:
        return self.rate * (1 - DAMPING * self.volatility)


def fit_trend(yearly_growth: np.ndarray) -> Trend:
    """The weighted mean of `yearly_growth`, in per cent, shrunk towards the prior as far as it is noisy."""
    rates = yearly_growth[-TREND_YEARS:]
    variance = rates.var(ddof=1) if len(rates) > 1 else VOLATILE_VARIANCE
    weights = recency_weights(len(rates), HALF_LIFE_YEARS)
    credibility = PRIOR_VARIANCE / (PRIOR_VARIANCE + variance * weights @ weights)
    rate = PRIOR_RATE + credibility * (weights @ rates - PRIOR_RATE)
    return Trend(float(rate), float(min(1, variance / VOLATILE_VARIANCE)))


def recency_weights(count: int, half_life: float) -> np.ndarray:
    """`count` weights that sum to one, the oldest first, halving every `half_life` steps back."""
    weights = 0.5 ** (np.arange(count)[::-1] / half_life)
    return weights / weights.sum()


def trend_growth(projector: Projector) -> dict[int, float]:
    """Growth in per cent in each year of `projector`, with what the latest level carries over."""
    factor = 1 + fit_trend(projector.past_growth.to_numpy()).damped_rate / 100
    # The shape holds the growth within a year already, so the rate compounds over whole calendar years.
    latest = projector.index.iloc[-LEVEL_MONTHS:]
    years_since = np.subtract.outer(projector.years, latest.index.year.to_numpy())
    totals = projector.latest_level * np.average(factor**years_since, axis=1, weights=latest.to_numpy())
    return projector.growth_at_levels(np.outer(totals, projector.shape).ravel()[projector.published :])
