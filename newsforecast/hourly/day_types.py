"""What the calendar says of each day."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.holidays import FRIDAY, MONDAY, SATURDAY, SUNDAY, WEEK, is_bridge, is_holiday
from newsforecast.hourly.history import ONE_DAY, Floats

DAY_TYPES = ("weekday", "saturday", "sunday_or_holiday")


def weekdays(days: pd.DatetimeIndex, country: str) -> NDArray[np.int64]:
    """The day of the week, a holiday counting as Sunday."""
    return np.where(is_holiday(days, country), SUNDAY, days.day_of_week)


def day_types(days: pd.DatetimeIndex, country: str) -> NDArray[np.int64]:
    """Positions in DAY_TYPES."""
    return np.maximum(weekdays(days, country) - FRIDAY, 0)


def is_unusual(days: pd.DatetimeIndex, country: str) -> NDArray[np.bool_]:
    """Holidays, the days after them, bridge days and the year's last week: forecasts miss more on these."""
    near_holiday = is_holiday(days, country) | is_holiday(days - ONE_DAY, country)
    return near_holiday | is_bridge(days, country) | ((days.month == 12) & (days.day >= 24))


def calendar_flags(days: pd.DatetimeIndex, country: str) -> Floats:
    """(days, flags). What each does to the load is learned, so one foreign to a country stays idle."""
    weekday, date = np.asarray(days.day_of_week), np.asarray(100 * days.month + days.day)
    tomorrow, today, yesterday, day_before = (is_holiday(days - n * ONE_DAY, country) for n in range(-1, 3))
    flags = [
        *(weekday == number for number in range(WEEK)),
        today & (weekday <= FRIDAY),
        today & (weekday == SATURDAY),
        today & (weekday == SUNDAY),
        today & tomorrow,
        today & yesterday,
        yesterday & (weekday > MONDAY) & (weekday < SUNDAY),
        yesterday & (weekday == MONDAY),
        day_before & (weekday > MONDAY + 1),
        tomorrow & (weekday < FRIDAY),
        tomorrow & (weekday == FRIDAY),
        tomorrow & (weekday == SUNDAY),
        is_bridge(days, country),
        is_bridge(days - ONE_DAY, country),
        np.isin(date, (1224, 1231)),
        np.isin(date, (1225, 101)),
        (date > 1225) | (date < 104),
    ]
    return np.column_stack(flags).astype(float)
