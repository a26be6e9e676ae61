"""Each calendar year's total or maximum, its growth and its distribution."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from newsforecast.demand.intervals import LEVELS, LIMITS, Spread, periods_a_year

MEASURES: dict[str, Callable[..., np.ndarray]] = {"total": np.sum, "maximum": np.max}
QUANTILES = [0.5, *(0.5 + side * level / 200 for level in LEVELS for side in (-1, 1))]


def annual_table(forecast: pd.Series, spread: Spread, measure: str, seed: int) -> pd.DataFrame:
    """A row for each year that the forecast has a share in and completes.

    The highest of twelve uncertain months tends to be above the highest of their forecasts, so the
    median and the limits come from whole futures drawn from `spread`.
    """
    history, combine = spread.history, MEASURES[measure]
    months = pd.concat([history, forecast])
    per_year = periods_a_year(history)
    values = {
        year: float(combine(group.to_numpy()))
        for year, group in months.iloc[-len(forecast) - 2 * per_year :].groupby(lambda period: period.year)
        if len(group) == per_year
    }
    draws, rows = spread.draws(forecast, seed), []
    for year in (year for year in values if year >= forecast.index[0].year):
        published = history.to_numpy()[history.index.year == year]
        outcomes = np.vstack(
            [np.tile(published[:, None], draws.shape[1]), draws[forecast.index.year == year]]
        )
        growth = 100 * (values[year] / before - 1) if (before := values.get(year - 1)) else np.nan
        rows.append([year, values[year], growth, *np.quantile(combine(outcomes, axis=0), QUANTILES)])
    return pd.DataFrame(rows, columns=["year", "value", "growth_pct", "median", *LIMITS])
