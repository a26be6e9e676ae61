"""The growth of the planning path: the survey's, less its optimism, and then the long run's."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.imacec.projection import Projector
from newsforecast.imacec.trend import TREND_YEARS, Trend, fit_trend, recency_weights, trend_growth

TESTED_YEARS = 5
YEARS_TO_LONG_RUN = 5
# The prior: surveys do not foresee recessions, so a volatile economy delivers this share of what they expect.
PRIOR_SHARE_DELIVERED = 0.5
# Errors come in runs as long as a business cycle. In a volatile economy this many years of them weigh as much
# as the prior; a steady one needs fewer.
PRIOR_YEARS = 12
BIAS_HALF_LIFE_YEARS = 8
# The part of the correction that a year is spared halves with each such span from the survey to its January.
HALF_LIFE_MONTHS = 3
# In points of growth. Keeps a slump or a rebound in the survey's farthest year from repeating for ever.
FARTHEST_FROM_TREND = 2.0


def blended_growth(
    projector: Projector, expectations: pd.DataFrame, expected: Mapping[int, float]
) -> dict[int, float]:
    """Growth in per cent by year: the survey's, corrected for its past bias.

    Parameters
    ----------
    projector : Projector
        The index and the years to project.
    expectations : DataFrame
        The surveys: `survey_month`, `target_year` and `growth_pct`.
    expected : mapping of int to float
        The growth now expected in each of those years, in per cent.
    """
    past = projector.past_growth
    trend = fit_trend(past.to_numpy())
    farthest, latest = expected[projector.years[-1]], expectations["survey_month"].max()
    optimism = farthest - _growth_delivered(farthest, trend, past, expectations)
    rates = {}
    for year, rate in expected.items():
        months_ahead = max(0, YEAR * (year - latest.year) + 1 - latest.month)
        rates[year] = rate - (1 - 0.5 ** (months_ahead / HALF_LIFE_MONTHS)) * optimism
    # Late in a year its published months say more of it than the survey does.
    first = projector.years[0]
    rates[first] += (projector.published / YEAR) ** 2 * (trend_growth(projector)[first] - rates[first])
    return rates


def towards_long_run(rates: Mapping[int, float], as_of: pd.Period, long_run: float) -> dict[int, float]:
    """After the fifth year, growth moves in equal steps to the long run's.

    Parameters
    ----------
    rates : mapping of int to float
        Per cent by year.
    as_of : Period
        The month from whose year the five are counted.
    long_run : float
        Per cent a year, from the tenth year on.
    """
    shares = {year: np.clip((year - as_of.year - TESTED_YEARS) / YEARS_TO_LONG_RUN, 0, 1) for year in rates}
    return {year: float(rate + shares[year] * (long_run - rate)) for year, rate in rates.items()}


def _growth_delivered(expected: float, trend: Trend, past: pd.Series, expectations: pd.DataFrame) -> float:
    """The yearly growth to plan on where the survey expects `expected` in its farthest year."""
    volatility = trend.volatility
    growth = (1 - volatility) * trend.rate + volatility * min(expected, PRIOR_SHARE_DELIVERED * expected)
    years, shortfall = _survey_bias(past.iloc[-TREND_YEARS:], expectations)
    if years:
        if shortfall < 0:  # where growth is volatile, years that beat the survey are a boom or a rebound
            shortfall *= 1 - volatility
        weight = years**2 / (years**2 + (PRIOR_YEARS * volatility) ** 2)
        growth += weight * (expected - shortfall * max(expected, 1) - growth)
    return float(np.clip(growth, trend.rate - FARTHEST_FROM_TREND, trend.rate + FARTHEST_FROM_TREND))


def _survey_bias(past: pd.Series, expectations: pd.DataFrame) -> tuple[int, float]:
    """How many years the survey forecast before they began, and the share of their growth that never came."""
    ahead = expectations[expectations["target_year"] > expectations["survey_month"].dt.year]
    expected = ahead.groupby("target_year")["growth_pct"].mean().reindex(past.index).dropna()
    if expected.empty:
        return 0, 0.0
    errors = (expected - past[expected.index]).to_numpy()
    # Winsorised, so that one crisis does not set the bias.
    median, deviation = np.median(errors), past.std() if len(past) > 1 else 0
    weights = recency_weights(len(errors), BIAS_HALF_LIFE_YEARS)
    error = weights @ errors.clip(median - deviation, median + deviation)
    return len(errors), float(error / max(weights @ expected.to_numpy(), 1))
