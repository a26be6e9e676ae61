"""Calendar months, which are Santiago's.

pandas is imported only where it is used, because `status` must answer in less time than pandas takes to load.
"""

from __future__ import annotations

import re
from datetime import date, datetime
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from newsforecast.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

YEAR = 12
TIMEZONE = "America/Santiago"


def to_month(value: str | pd.Period) -> pd.Period:
    """Read a month given as an argument.

    >>> to_month("2023-05")
    Period('2023-05', 'M')
    """
    import pandas as pd

    if isinstance(value, pd.Period):
        return value.asfreq("M")
    if not re.fullmatch(r"(19|20|21)\d\d-(0?[1-9]|1[0-2])", str(value).strip()):
        raise InputError(f"{value!r} is not a month. Write it as YYYY-MM, such as 2023-05.")
    return pd.Period(str(value).strip(), freq="M")


def months_between(earlier: pd.Period, later: pd.Period) -> int:
    return int(later.ordinal - earlier.ordinal)


def periods_a_year(series: pd.Series | pd.PeriodIndex) -> int:
    """Of a monthly or annual series."""
    periods = getattr(series, "index", series)
    return YEAR if periods.freqstr == "M" else 1


def missing_periods(series: pd.Series) -> pd.PeriodIndex:
    """The months, or days, between a series' first and last that hold no value."""
    import pandas as pd

    known = series.dropna().index
    if known.empty:
        return known
    return pd.period_range(known.min(), known.max()).difference(known)


def name_periods(periods: pd.PeriodIndex, most: int = 3) -> str:
    """A short list for a message.

    >>> import pandas as pd
    >>> name_periods(pd.period_range("2023-01", periods=5, freq="M"))
    '2023-01, 2023-02, 2023-03 (+2)'
    """
    named = ", ".join(str(period) for period in periods[:most])
    return f"{named} (+{len(periods) - most})" if len(periods) > most else named


def today() -> pd.Period:
    import pandas as pd

    return pd.Period(santiago_day(), freq="D")


def last_month(period: str) -> int:
    """The last month of an ISO day, month or year, as a count of months.

    >>> month_label(last_month("2023-05-31") + 1), month_label(last_month("2023"))
    ('2023-06', '2023-12')
    """
    return 12 * int(period[:4]) + int(period[5:7] or 12) - 1


def month_label(number: int) -> str:
    return f"{number // 12}-{number % 12 + 1:02}"


def santiago_day() -> date:
    return datetime.now(ZoneInfo(TIMEZONE)).date()
