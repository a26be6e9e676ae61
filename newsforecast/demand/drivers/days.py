"""Kinds of day, and a daily series laid out as a row for each week."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from newsforecast.core.holidays import WEEK, is_bridge, is_holiday
from newsforecast.errors import InputError

# A day's kind is its weekday, from Monday's 0, or one of these.
HOLIDAY, BRIDGE = 7, 8
WEEKS_EITHER_SIDE = 2


@dataclass(frozen=True, eq=False)
class Weeks:
    """Arrays of (weeks, 7), from Monday to Sunday. A day without a positive value is NaN."""

    days: np.ndarray
    values: np.ndarray
    kinds: np.ndarray

    @classmethod
    def of(cls, series: pd.Series, name: str, country: str) -> "Weeks":
        if series.index.freqstr != "D":
            raise InputError(
                f"The series {name} must be daily. Import it again, with a date for each day and --replace.",
                f"La serie {name} debe ser diaria. Impórtela de nuevo, con una fecha por día y --replace.",
            )
        given = series.index.asi8.astype("datetime64[D]")
        monday = given[0] - weekdays(given[0])
        days = np.arange(monday, given[-1] + (WEEK - weekdays(given[-1])))
        values = np.full(len(days), np.nan)
        values[(given - monday).astype(int)] = series.to_numpy(dtype=float)
        values[values <= 0] = np.nan
        return cls(*(array.reshape(-1, WEEK) for array in (days, values, kinds_of(days, country))))

    @property
    def ordinary(self) -> np.ndarray:
        return (self.kinds < WEEK) & ~np.isnan(self.values)

    def neighbours(self, counted: np.ndarray) -> np.ndarray:
        """(4, weeks, 7): the same weekday in the two weeks either side, NaN where it is not `counted`."""
        margin, count = WEEKS_EITHER_SIDE, len(self.values)
        padded = np.full((count + 2 * margin, WEEK), np.nan)
        padded[margin:-margin] = np.where(counted, self.values, np.nan)
        return np.stack([padded[start : start + count] for start in range(2 * margin + 1) if start != margin])

    def false_days(self, tolerance: float) -> np.ndarray:
        """Days further than this share from the median of their neighbours, which one bad day cannot move.

        Holidays and bridge days may be as low as half of it.
        """
        around = np.sort(self.neighbours(self.ordinary), axis=0)  # NaN goes last
        count = (~np.isnan(around)).sum(axis=0, keepdims=True)
        middle = np.take_along_axis(around, np.concatenate([(count - 1) // 2, count // 2]), axis=0)
        ratios = self.values / middle.mean(axis=0)
        return (ratios > 1 + tolerance) | (ratios < np.where(self.kinds < WEEK, 1 - tolerance, 0.5))


def weekdays(days: np.ndarray) -> np.ndarray:
    return (days.astype(int) + 3) % WEEK  # day 0 was a Thursday


def month_numbers(days: np.ndarray) -> np.ndarray:
    """Months since January 1970, which is how a monthly PeriodIndex counts them."""
    return days.astype("datetime64[M]").astype(int)


def kinds_of(days: np.ndarray, country: str) -> np.ndarray:
    """The kind of each of a run of consecutive days."""
    first, last = days[[0, -1]].astype("datetime64[Y]")
    years = np.concatenate([_kinds_in(country, str(year)) for year in np.arange(first, last + 1)])
    return years[(days - first).astype(int)]


@cache
def _kinds_in(country: str, year: str) -> np.ndarray:
    days = np.arange(np.datetime64(year), np.datetime64(year) + 1, dtype="datetime64[D]")
    index, kinds = pd.DatetimeIndex(days), weekdays(days)
    return np.select([is_holiday(index, country), is_bridge(index, country)], [HOLIDAY, BRIDGE], kinds)
