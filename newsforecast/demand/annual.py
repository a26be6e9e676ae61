"""Each calendar year's total or maximum, its growth and its distribution."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from newsforecast.core.months import periods_a_year
from newsforecast.scoring.measures import LEVELS, LIMITS

MEASURES: dict[str, Callable[..., np.ndarray]] = {"total": np.sum, "maximum": np.max}
QUANTILES = [0.5, *(0.5 + side * level / 200 for level in LEVELS for side in (-1, 1))]


def whole_years(values: pd.Series, measure: str) -> pd.Series:
    """The total or the maximum of each calendar year that has all its periods."""
    years = values.groupby(values.index.year)
    combined = years.max() if measure == "maximum" else years.sum()
    return combined[years.count() == periods_a_year(values)]


def central_column(measure: str) -> str:
    """A year's maximum tends to exceed its highest forecast month, since any month's error can set it."""
    return "median" if measure == "maximum" else "value"


def annual_table(
    history: pd.Series, forecast: pd.Series, draws: np.ndarray, measure: str, plan_quantile: float = 0.5
) -> pd.DataFrame:
    """A row for each year that the forecast has a share in and completes.

    The median, the limits and the plan come from `draws`, whole futures with one to a column. The growth of
    a maximum is that of its median, which alone compares with a maximum that was observed.
    """
    values = whole_years(pd.concat([history, forecast]), measure).to_dict()
    central, rows = dict(values), []
    for year in (year for year in values if year >= forecast.index[0].year):
        published = np.tile(history.to_numpy()[history.index.year == year, None], draws.shape[1])
        outcomes = MEASURES[measure](np.vstack([published, draws[forecast.index.year == year]]), axis=0)
        median, *others = np.quantile(outcomes, [*QUANTILES, plan_quantile])
        if measure == "maximum":
            central[year] = median
        growth = 100 * (central[year] / before - 1) if (before := central.get(year - 1)) else np.nan
        rows.append([year, values[year], growth, median, *others])
    return pd.DataFrame(rows, columns=["year", "value", "growth_pct", "median", *LIMITS, "plan"])
