"""How far `low` and `high` stand from the planning path, from its errors at past origins."""

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.imacec.expectations import expected_rates
from newsforecast.imacec.planning import TESTED_YEARS, blended_growth
from newsforecast.imacec.projection import FEWEST_WHOLE_YEARS, Projector, whole_years
from newsforecast.imacec.trend import trend_growth

COVERAGE = 0.8
LOOK_BACK_YEARS = 20
# The error of a path t years past the last published month is in proportion to (t + OFFSET) ** POWER: shocks
# that add up would give a power of 1/2, and a wrong growth rate 1. The offset is a month's own noise.
OFFSET_YEARS, POWER = 0.25, 0.75
# The prior: four outcomes in five lie within this share of the path, where that factor is 1.
PRIOR_MARGIN = 0.03
PRIOR_YEARS = 5


def past_errors(index: pd.Series, expectations: pd.DataFrame, as_of: pd.Period) -> list[np.ndarray]:
    """The log errors, as far as they are known, of the planning path of this month in each earlier year.

    The paths are rebuilt without the shift for that month's news, which is small beside their errors.

    Parameters
    ----------
    index : Series
        The index as published by `as_of`.
    expectations : DataFrame
        The surveys: `survey_month`, `target_year` and `growth_pct`.
    as_of : Period
        The month whose anniversaries are the origins.
    """
    errors = []
    for months_back in range(YEAR, YEAR * LOOK_BACK_YEARS + 1, YEAR):
        known = index.iloc[:-months_back]
        if known.empty or len(whole_years(known)) < FEWEST_WHOLE_YEARS:
            break
        surveys = expectations[expectations["survey_month"] <= as_of - months_back]
        projector = Projector(known, known.index[-1].year + TESTED_YEARS + 1)
        rates = trend_growth(projector)
        if not surveys.empty:
            rates = blended_growth(projector, surveys, projector.feasible(expected_rates(surveys, rates)))
        actual = index.to_numpy()[-months_back:][: YEAR * TESTED_YEARS]
        errors.append(np.log(actual / projector.levels(rates)[: len(actual)]))
    return errors


def margins(errors: list[np.ndarray], months: int) -> np.ndarray:
    """The log distance from the planning path to `low` and to `high`, in each month.

    Parameters
    ----------
    errors : list of ndarray
        Each past path's log errors by month ahead, from `past_errors`. The fewer, the more the prior weighs.
    months : int
        The length of the path.
    """
    variance = PRIOR_MARGIN**2
    if errors:
        scaled = np.concatenate([np.abs(path) / _widening(len(path)) for path in errors])
        years = len(scaled) / (YEAR * TESTED_YEARS)
        variance += years / (years + PRIOR_YEARS) * (np.quantile(scaled, COVERAGE) ** 2 - variance)
    return np.sqrt(variance) * _widening(months)


def _widening(months: int) -> np.ndarray:
    return (np.arange(1, months + 1) / YEAR + OFFSET_YEARS) ** POWER
