"""Hourly load laid out as one row a day, with the day's weather beside it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.holidays import WEEK
from newsforecast.core.months import name_periods
from newsforecast.core.notes import Note
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.hourly.calendar import Calendar, Floats

HOURS = 24
# Models start after two weeks, and a third week of their errors gives the first intervals.
WARM_UP_DAYS = 14
FEWEST_DAYS = WARM_UP_DAYS + WEEK
MOST_NOT_POSITIVE = 0.2


@dataclass(frozen=True, eq=False)
class History:
    """`load` is (days, 24) by clock hour, NaN where unknown. `weather` has a row for each of `days`."""

    days: pd.DatetimeIndex
    load: Floats
    weather: pd.DataFrame
    calendar: Calendar

    @classmethod
    def through(
        cls, last: pd.Timestamp, load: pd.Series, weather: pd.DataFrame | None, calendar: Calendar
    ) -> "History":
        """Every day from the first of a `clock_hours` series to `last`."""
        days = pd.date_range(load.index[0].normalize(), last, name="date")
        hours = pd.date_range(days[0], periods=HOURS * len(days), freq="h")
        table = load.where(load > 0).reindex(hours).to_numpy().reshape(-1, HOURS)
        daily = pd.DataFrame(index=days) if weather is None else weather.reindex(days)
        return cls(days, table, daily, calendar)

    def on_the_eve_of(self, row: int) -> "History":
        """What is known when that day is forecast: its calendar and weather, and the load before it."""
        load = np.vstack([self.load[:row], np.full(HOURS, np.nan)])
        return replace(self, days=self.days[: row + 1], load=load, weather=self.weather.iloc[: row + 1])

    def without_weather(self) -> "History":
        return replace(self, weather=self.weather.iloc[:, :0])

    @property
    def day_types(self) -> NDArray[np.int64]:
        return self.calendar.day_types(self.days)

    @property
    def has_weather(self) -> NDArray[np.bool_]:
        return self.weather.notna().any(axis=1).to_numpy()

    @property
    def days_known(self) -> NDArray[np.int64]:
        """For each day, how many earlier days hold any load."""
        known = np.isfinite(self.load).any(axis=1)
        return np.cumsum(known) - known

    @property
    def first_forecast(self) -> int:
        """The first row with enough load before it for a model to start."""
        return int(np.searchsorted(self.days_known, WARM_UP_DAYS))


def clock_hours(load: pd.Series) -> pd.Series:
    """One value for each hour of the local clock: a repeated hour, or shorter steps, are averaged."""
    if not isinstance(load.index, pd.DatetimeIndex):
        raise InputError("Hourly load needs a DatetimeIndex that holds the start of each hour.")
    known = load[np.isfinite(load.astype(float))].astype(float)
    hours = known.groupby(known.index.tz_localize(None).floor("h")).mean()
    if hours.index.hour.nunique() < HOURS:
        raise InputError("The load does not cover all 24 hours of the day. Give hourly values.")
    if (hours <= 0).mean() > MOST_NOT_POSITIVE:
        raise InputError(
            f"{(hours <= 0).mean():.0%} of the hours are zero or negative, and the models work on the "
            "logarithm of load. Give gross load, or pick another column with --column."
        )
    return hours


def require_days_before(load: pd.Series, day: pd.Timestamp) -> None:
    count = load.index[(load.index < day) & (load > 0)].normalize().nunique()
    if count < FEWEST_DAYS:
        raise NotEnoughDataError(
            f"There are {count} days of load before {day:%Y-%m-%d}, and {FEWEST_DAYS} are needed. "
            "Give a longer history or a later --from.",
            f"Hay {count} días de demanda antes del {day:%Y-%m-%d}, y se necesitan {FEWEST_DAYS}. "
            "Entregue una historia más larga o un --from posterior.",
        )


def gap_notes(load: pd.Series) -> list[Note]:
    """Hours that a `clock_hours` series lacks, or that no load can have."""
    missing = pd.date_range(load.index[0], load.index[-1], freq="h").difference(load.index[load > 0])
    if missing.empty:
        return []
    days = name_periods(missing.normalize().unique().to_period("D"))
    return [
        Note(
            f"Hours with no load above zero: {len(missing)}, on {days}. "
            "They are estimated from the load around them, and never scored.",
            f"Horas sin demanda mayor que cero: {len(missing)}, en {days}. "
            "Se estiman con la demanda que las rodea, y nunca se evalúan.",
        )
    ]


def lag(values: Floats, days: int) -> Floats:
    """Each day's row becomes that of `days` earlier; the first rows are zero."""
    return np.concatenate([np.zeros_like(values[:days]), values[:-days]])
