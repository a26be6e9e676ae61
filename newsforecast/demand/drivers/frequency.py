"""A daily, monthly or annual driver on the target's months or years."""

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.demand.drivers.days import month_numbers

FEWEST_DAYS_A_MONTH = 15


def on_frequency(series: pd.Series, periods: pd.PeriodIndex) -> pd.Series:
    """Means over longer periods; for shorter ones, a line through the middles of the years."""
    series = series.dropna().sort_index()
    if series.empty:
        return pd.Series(index=periods[:0], dtype=float)
    if series.index.freqstr == "D":
        months = month_numbers(series.index.asi8.astype("datetime64[D]"))
        series = _means(series, months, FEWEST_DAYS_A_MONTH, "M")
    if series.index.freqstr == periods.freqstr:
        return series
    if series.index.freqstr == "M":
        return _means(series, series.index.asi8 // YEAR, YEAR, periods.freqstr)
    return _to_months(series)


def _means(series: pd.Series, numbers: np.ndarray, fewest: int, frequency: str) -> pd.Series:
    groups, places, counts = np.unique(numbers, return_inverse=True, return_counts=True)
    means = np.bincount(places, series.to_numpy(dtype=float), len(groups)) / counts
    return pd.Series(means, pd.PeriodIndex.from_ordinals(groups, freq=frequency))[counts >= fewest]


def _to_months(annual: pd.Series) -> pd.Series:
    januaries = YEAR * annual.index.asi8
    months = (januaries[:, None] + np.arange(YEAR)).ravel()
    # A year is mirrored at each end, so that the line goes on through the outer half years.
    middles, values = (
        np.pad(array, 1, mode="reflect", reflect_type="odd")
        for array in (januaries + (YEAR - 1) / 2, annual.to_numpy(dtype=float))
    )
    return pd.Series(np.interp(months, middles, values), pd.PeriodIndex.from_ordinals(months, freq="M"))
