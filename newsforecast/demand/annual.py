"""Each calendar year's total or maximum, its growth and its distribution."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from newsforecast.core.months import periods_a_year
from newsforecast.scoring.intervals import ErrorModel
from newsforecast.scoring.measures import LEVELS, LIMITS

MEASURES: dict[str, Callable[..., np.ndarray]] = {"total": np.sum, "maximum": np.max}
QUANTILES = [0.5, *(0.5 + side * level / 200 for level in LEVELS for side in (-1, 1))]


def annual_table(forecast: pd.Series, error_model: ErrorModel, measure: str, seed: int) -> pd.DataFrame:
    """A row for each year that the forecast has a share in and completes.

    The highest of twelve uncertain months tends to be above the highest of their forecasts. So the median
    and the limits come from whole futures drawn from `error_model`, and the growth of a maximum is that
    of its median, which alone compares with a maximum that was observed.
    """
    history, combine = error_model.history, MEASURES[measure]
    months, per_year = pd.concat([history, forecast]), periods_a_year(history)
    values = {
        year: float(combine(group.to_numpy()))
        for year, group in months.iloc[-len(forecast) - 2 * per_year :].groupby(lambda period: period.year)
        if len(group) == per_year
    }
    draws, central, rows = error_model.draws(forecast, seed), dict(values), []
    for year in (year for year in values if year >= forecast.index[0].year):
        published = np.tile(history.to_numpy()[history.index.year == year, None], draws.shape[1])
        outcomes = combine(np.vstack([published, draws[forecast.index.year == year]]), axis=0)
        median, *limits = np.quantile(outcomes, QUANTILES)
        if measure == "maximum":
            central[year] = median
        growth = 100 * (central[year] / before - 1) if (before := central.get(year - 1)) else np.nan
        rows.append([year, values[year], growth, median, *limits])
    return pd.DataFrame(rows, columns=["year", "value", "growth_pct", "median", *LIMITS])
