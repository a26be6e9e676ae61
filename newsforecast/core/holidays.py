"""Public holidays and the bridge days beside them."""

from datetime import date
from functools import cache

import holidays
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.errors import InputError

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY, SUNDAY = range(7)
WEEK = 7


def check_country(country: str) -> str:
    """The country's code in capitals, if it has a holiday calendar."""
    code = country.strip().upper()
    if code not in holidays.list_supported_countries():
        raise InputError(f"No holiday calendar for {country!r}. Give an ISO code such as CL, BR or ES.")
    return code


@cache
def _holidays_in(country: str, year: int) -> frozenset[date]:
    return frozenset(holidays.country_holidays(check_country(country), years=year))


def is_holiday(days: pd.DatetimeIndex, country: str) -> NDArray[np.bool_]:
    dates = [day for year in days.year.unique() for day in _holidays_in(country, int(year))]
    return np.asarray(days.normalize().isin(pd.DatetimeIndex(dates)))


def is_bridge(days: pd.DatetimeIndex, country: str) -> NDArray[np.bool_]:
    """A working Monday or Friday caught between a holiday and the weekend."""
    one_day = pd.Timedelta(days=1)
    monday = (days.day_of_week == MONDAY) & is_holiday(days + one_day, country)
    friday = (days.day_of_week == FRIDAY) & is_holiday(days - one_day, country)
    return np.asarray((monday | friday) & ~is_holiday(days, country))
