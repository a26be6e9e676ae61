"""The index carried forward from its own past, by the Theta method: the latest level plus half the trend."""

import numpy as np
import pandas as pd

from newsforecast.imacec.projection import LEVEL_MONTHS, Projector, seasonal_shape, whole_years

TREND_YEARS = 20
SLOPE_KEPT = 0.5
# A falling line would cross zero; a straight one is followed down to this share of the latest level.
LOWEST_SHARE = 0.25


def trend_growth(projector: Projector) -> dict[int, float]:
    """Growth in per cent, by year. It includes what the latest level carries over into the next year."""
    totals = whole_years(projector.index)[-TREND_YEARS:].sum(axis=1)
    slope = SLOPE_KEPT * np.polyfit(np.arange(len(totals)), totals, 1)[0]
    months, level = projector.months, projector.latest_level
    # The shape holds the growth within a year already, so the slope counts whole calendar years.
    level_year = np.mean(projector.index.index[-LEVEL_MONTHS:].year)
    yearly = np.maximum(level + slope * (months.year - level_year), LOWEST_SHARE * level)
    path = pd.Series(yearly * seasonal_shape(projector.index)[months.month - 1], index=months)
    return dict(projector.growth_of(path).items())
