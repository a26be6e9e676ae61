"""The index carried forward from its own past."""

import numpy as np
import pandas as pd

from newsforecast.imacec.projection import YEAR, Projector, whole_years

TREND_YEARS = 20
SLOPE_KEPT = 0.5


def trend_growth(projector: Projector) -> dict[int, float]:
    totals = whole_years(projector.index)[-TREND_YEARS:].sum(axis=1)
    slope = SLOPE_KEPT * np.polyfit(np.arange(len(totals)), totals, 1)[0] / totals[-1] * 100
    growth = dict.fromkeys(projector.years, slope)
    growth[projector.years[0]] = projector.growth_at_pace(
        1 + slope / 100 * (YEAR - projector.published + 3) / 24
    )
    return growth
