"""The index carried forward from its own past: the latest level, plus from half to all of its trend."""

import numpy as np
import pandas as pd

from newsforecast.imacec.projection import LEVEL_MONTHS, Projector, seasonal_shape, whole_years

TREND_YEARS = 20
FEWEST_RATES = 3
# Three quarters of the slope is kept when mean growth, squared, is this many times its variance.
STEADY_ENOUGH = 2
# A falling line would cross zero; a straight one is followed down to this share of the latest level.
LOWEST_SHARE = 0.25


def trend_growth(projector: Projector) -> dict[int, float]:
    """Growth in per cent, by year. It includes what the latest level carries over into the next year."""
    totals = whole_years(projector.index)[-TREND_YEARS:].sum(axis=1)
    slope = slope_kept(totals) * np.polyfit(np.arange(len(totals)), totals, 1)[0]
    months, level = projector.months, projector.latest_level
    # The shape holds the growth within a year already, so the slope counts whole calendar years.
    level_year = np.mean(projector.index.index[-LEVEL_MONTHS:].year)
    yearly = np.maximum(level + slope * (months.year - level_year), LOWEST_SHARE * level)
    path = pd.Series(yearly * seasonal_shape(projector.index)[months.month - 1], index=months)
    return dict(projector.growth_of(path).items())


def slope_kept(totals: np.ndarray) -> float:
    """Half for erratic growth, as in the Theta method, and up to all of it for steady growth."""
    rates = np.diff(np.log(totals))
    if len(rates) < FEWEST_RATES or not rates.any():
        return 0.5
    signal = rates.mean() ** 2
    return float(0.5 + 0.5 * signal / (signal + STEADY_ENOUGH * rates.var(ddof=1)))
