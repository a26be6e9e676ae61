"""Public holidays and the bridge days beside them."""

from collections import Counter, defaultdict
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
def _holidays_in(country: str, year: int) -> dict[date, str]:
    return dict(holidays.country_holidays(check_country(country), years=year))


@cache
def regional_holidays(country: str, year: int) -> dict[date, tuple[str, float]]:
    """The days that only some regions keep: each one's commonest name, and the share of regions."""
    regions = holidays.country_holidays(country).subdivisions
    names: dict[date, Counter[str]] = defaultdict(Counter)
    for region in regions:
        for day, name in holidays.country_holidays(country, region, years=year).items():
            if day not in _holidays_in(country, year):
                names[day][name] += 1
    return {day: (kept.most_common(1)[0][0], kept.total() / len(regions)) for day, kept in names.items()}


@cache
def _with_sundays(country: str, year: int) -> pd.Series:
    """Some calendars leave out a holiday of fixed date in the years when it falls on a Sunday."""
    before, after = (
        {(day.month, day.day, name) for day, name in _holidays_in(country, other).items()}
        for other in (year - 1, year + 1)
    )
    fixed = {date(year, month, day): name for month, day, name in before & after}
    names = {day: name for day, name in fixed.items() if day.weekday() == SUNDAY} | _holidays_in(
        country, year
    )
    return pd.Series(list(names.values()), pd.DatetimeIndex(list(names)), dtype=object)


def holiday_names(days: pd.DatetimeIndex, country: str) -> NDArray[np.str_]:
    """Each day's public holiday, or an empty string."""
    names = pd.concat([_with_sundays(country, int(year)) for year in days.year.unique()])
    return names.reindex(days, fill_value="").to_numpy(dtype=str)


def days_from_easter(days: pd.DatetimeIndex) -> NDArray[np.int64]:
    sundays = {year: pd.Timestamp(year, 1, 1) + pd.offsets.Easter() for year in days.year.unique()}
    return np.asarray((days - days.year.map(sundays)).days)


def is_holiday(days: pd.DatetimeIndex, country: str) -> NDArray[np.bool_]:
    dates = [day for year in days.year.unique() for day in _holidays_in(country, int(year))]
    return np.asarray(days.normalize().isin(pd.DatetimeIndex(dates)))


def is_bridge(days: pd.DatetimeIndex, country: str) -> NDArray[np.bool_]:
    """A working Monday or Friday caught between a holiday and the weekend."""
    one_day = pd.Timedelta(days=1)
    monday = (days.day_of_week == MONDAY) & is_holiday(days + one_day, country)
    friday = (days.day_of_week == FRIDAY) & is_holiday(days - one_day, country)
    return np.asarray((monday | friday) & ~is_holiday(days, country))
