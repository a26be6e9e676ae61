"""What the calendar says of each day: public holidays, special days and the days beside them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.holidays import (
    FRIDAY,
    MONDAY,
    SATURDAY,
    SUNDAY,
    WEEK,
    check_country,
    days_from_easter,
    holiday_names,
)
from newsforecast.errors import InputError

Day = str | date
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

ONE_DAY = pd.Timedelta(days=1)
DAY_TYPES = ("weekday", "saturday", "sunday_or_holiday")
SPECIAL = "special day"
# In days from Easter Sunday: Maundy Thursday to the Tuesday after.
EASTER_DAYS = range(-3, 3)
# The eves of Christmas and the New Year, as (month, day).
EVES = ((12, 24), (12, 31))
# A flag of one holiday alone is seen once a year, so it is shrunk more than the flags that all share.
OWN_FLAG_WEIGHT = 2 / 3


@dataclass(frozen=True, eq=False)
class Calendar:
    """A country's public holidays, and the special days that count as holidays too."""

    country: str
    special_days: pd.DatetimeIndex

    @classmethod
    def of(cls, country: str, special_days: Iterable[Day] | Day = ()) -> "Calendar":
        given = [special_days] if isinstance(special_days, Day) else special_days
        return cls(check_country(country), pd.DatetimeIndex([_date(day) for day in given]))

    def names(self, days: pd.DatetimeIndex) -> NDArray[np.str_]:
        """Each day's holiday, or an empty string."""
        public = holiday_names(days, self.country)
        return np.where((public == "") & days.isin(self.special_days), SPECIAL, public)

    def is_holiday(self, days: pd.DatetimeIndex) -> Flags:
        return self.names(days) != ""

    def is_bridge(self, days: pd.DatetimeIndex) -> Flags:
        """A working Monday or Friday caught between a holiday and the weekend."""
        monday = (days.day_of_week == MONDAY) & self.is_holiday(days + ONE_DAY)
        friday = (days.day_of_week == FRIDAY) & self.is_holiday(days - ONE_DAY)
        return np.asarray((monday | friday) & ~self.is_holiday(days))

    def weekdays(self, days: pd.DatetimeIndex) -> NDArray[np.int64]:
        """The day of the week, a holiday counting as Sunday."""
        return np.where(self.is_holiday(days), SUNDAY, days.day_of_week)

    def day_types(self, days: pd.DatetimeIndex) -> NDArray[np.int64]:
        """Positions in DAY_TYPES."""
        return np.maximum(self.weekdays(days) - FRIDAY, 0)

    def is_unusual(self, days: pd.DatetimeIndex) -> Flags:
        """Holidays, the days after them, bridge days and the year's last week, on which errors are larger."""
        near_holiday = self.is_holiday(days) | self.is_holiday(days - ONE_DAY)
        return near_holiday | self.is_bridge(days) | ((days.month == 12) & (days.day >= 24))

    def flags(self, days: pd.DatetimeIndex, shifts: Floats) -> Floats:
        """(days, flags). What each does to the load is learned, so one foreign to a country stays idle.

        `shifts` makes each of these consecutive days count as that much more of a holiday.
        """
        weekday, month_day = np.asarray(days.day_of_week), np.asarray(100 * days.month + days.day)
        tomorrow, today, yesterday, day_before = (self.is_holiday(days - n * ONE_DAY) for n in range(-1, 3))
        shifted = [np.pad(shifts, (n, 0))[: len(days)] for n in range(3)]
        names, easter = self.names(days), days_from_easter(days)
        eves = [month_day == 100 * month + day for month, day in EVES]
        flags = [
            *(weekday == number for number in range(WEEK)),
            (today + shifted[0]) * (weekday <= FRIDAY),
            (today + shifted[0]) * (weekday == SATURDAY),
            today & (weekday == SUNDAY),
            today & tomorrow,
            today & yesterday,
            (yesterday + shifted[1]) * ((weekday > MONDAY) & (weekday < SUNDAY)),
            yesterday & (weekday == MONDAY),
            (day_before + shifted[2]) * (weekday > MONDAY + 1),
            tomorrow & (weekday < FRIDAY),
            tomorrow & (weekday == FRIDAY),
            tomorrow & (weekday == SUNDAY),
            self.is_bridge(days),
            self.is_bridge(days - ONE_DAY),
            eves[0] | eves[1],
            *eves,
            np.isin(month_day, (1225, 101)),
            (month_day > 1225) | (month_day < 104),
            *(easter == offset for offset in EASTER_DAYS),
            *(OWN_FLAG_WEIGHT * (names == name) for name in dict.fromkeys(names[today])),
        ]
        return np.column_stack(flags).astype(float)


def _date(day: Day | pd.Period | np.datetime64) -> date:
    # pandas would read 03/04/2025 month first, and the number 20250403 as a moment of 1970.
    try:
        return date.fromisoformat(str(day).strip()[:10])
    except ValueError:
        raise InputError(
            f"The special day {day!r} is not a date. Write it as YYYY-MM-DD, such as 2025-12-24."
        ) from None
