"""Calendar months, which are Santiago's."""

import re

import pandas as pd

from newsforecast.contents import santiago_day
from newsforecast.errors import InputError

YEAR = 12


def to_month(value: str | pd.Period) -> pd.Period:
    """Read a month given as an argument.

    >>> to_month("2023-05")
    Period('2023-05', 'M')
    """
    if isinstance(value, pd.Period):
        return value.asfreq("M")
    if not re.fullmatch(r"(19|20|21)\d\d-(0?[1-9]|1[0-2])", str(value).strip()):
        raise InputError(f"{value!r} is not a month. Write it as YYYY-MM, such as 2023-05.")
    return pd.Period(str(value).strip(), freq="M")


def months_between(earlier: pd.Period, later: pd.Period) -> int:
    return int(later.ordinal - earlier.ordinal)


def periods_a_year(series: pd.Series | pd.PeriodIndex) -> int:
    """Of a monthly or annual series."""
    periods = series.index if isinstance(series, pd.Series) else series
    return YEAR if periods.freqstr == "M" else 1


def missing_periods(series: pd.Series) -> pd.PeriodIndex:
    """The months, or days, between a series' first and last that hold no value."""
    known = series.dropna().index
    if known.empty:
        return known
    return pd.period_range(known.min(), known.max()).difference(known)


def name_periods(periods: pd.PeriodIndex, most: int = 3) -> str:
    """A short list for a message.

    >>> name_periods(pd.period_range("2023-01", periods=5, freq="M"))
    '2023-01, 2023-02, 2023-03 (+2)'
    """
    named = ", ".join(str(period) for period in periods[:most])
    return f"{named} (+{len(periods) - most})" if len(periods) > most else named


def today() -> pd.Period:
    return pd.Period(santiago_day(), freq="D")
