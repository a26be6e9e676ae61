"""The default model's inputs. A day's row holds its calendar and weather, and load from earlier days only."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.holidays import FRIDAY, MONDAY, SATURDAY, SUNDAY, WEEK
from newsforecast.hourly.calendar import Floats
from newsforecast.hourly.history import HOURS, History, lag
from newsforecast.hourly.profile import HALF_LIFE_DAYS, Profile, recent_mean

# Inputs are multiplied by these, so under one ridge penalty a larger weight means less shrinkage.
WHOLE_DAY_WEIGHT = 0.7
CALENDAR_WEIGHT = 3.0
SEASON_WEIGHT = 0.5
WEIGHT_PER_DEGREE = 0.25
OTHER_WEATHER_WEIGHT = 0.3
CURVE_CONTEXT_WEIGHT = 2.0

# Degrees Celsius at which the response to temperature may bend.
HOT_AFTERNOONS = (20, 26, 32)
WARM_DAYS = (19,)
COLD_DAYS = (15, 8)


@dataclass(frozen=True, eq=False)
class Features:
    """The inputs of 24 regressions, one for each hour, or of one for the whole curve.

    base: (days, 24), the log load from which the departure is forecast.
    own: (days, regressions, n), past log load that each regression alone sees.
    whole_day: (days, n), past log load that all see.
    context: (days, n), calendar and weather, with no unit.
    """

    base: Floats
    own: Floats
    whole_day: Floats
    context: Floats

    @property
    def regressions(self) -> int:
        return self.own.shape[1]

    def of(self, day: int) -> Floats:
        """(regressions, inputs), load first."""
        shared = np.concatenate([self.whole_day[day], self.context[day]])
        return np.hstack([self.own[day], np.broadcast_to(shared, (self.regressions, len(shared)))])

    @property
    def is_load(self) -> NDArray[np.bool_]:
        count = self.own.shape[2] + self.whole_day.shape[1]
        return np.arange(count + self.context.shape[1]) < count


def hour_by_hour(history: History, past: Profile, shared: Floats) -> Features:
    """How far each hour will be from the usual curve of its day type."""
    kinds = history.day_types
    resting = (kinds > 0)[:, None]
    yesterday, day_before, last_week = (lag(past.departure, days) for days in (1, 2, WEEK))
    lately, long_run = (np.nan_to_num(past.recent_curve(kinds, days) - past.usual) for days in (2, 40))
    habit = np.nan_to_num(recent_mean(past.departure, history.calendar.weekdays(history.days), 5 * WEEK))
    new_type = (np.diff(kinds, prepend=kinds[0]) != 0)[:, None]
    own = [
        *(yesterday, day_before, last_week, lately, long_run, habit),
        *(yesterday * new_type, yesterday[:, -1:] * new_type),
        *(lag(habit, 1), lag(habit, 1)[:, -1:]),
        lag(past.logs, 1)[:, -1:] - past.usual[:, :1],  # the step across midnight
        lag(past.usual, 1) - past.usual,
    ]
    whole_day = [
        yesterday[:, :-3].reshape(len(kinds), -1, 3).mean(axis=2),
        yesterday[:, -3:],
        yesterday[:, -1:] * resting,
        *(part.mean(axis=1) for part in (day_before, last_week, lately)),
        day_before[:, -1],
        lately[:, [0, -1]],
    ]
    return Features(
        past.usual,
        np.stack(np.broadcast_arrays(*own), axis=2),
        WHOLE_DAY_WEIGHT * np.column_stack(whole_day),
        shared,
    )


def whole_curve(history: History, past: Profile, shared: Floats) -> Features:
    """How far the day's curve will be from yesterday's level, judged from earlier curves as they were."""
    kinds = history.day_types
    level = lag(past.logs, 1).mean(axis=1, keepdims=True)
    others = [lag(past.logs, 2)[:, 1::2], past.usual, past.recent_curve(kinds, 2)]
    return Features(
        ((level + lag(past.logs, 1)[:, -1:]) / 2).repeat(HOURS, axis=1),
        (lag(past.logs, 1) - level)[:, None],
        WHOLE_DAY_WEIGHT * np.nan_to_num(np.hstack(others) - level),
        CURVE_CONTEXT_WEIGHT * shared,
    )


def context(history: History, shifts: Floats) -> Floats:
    """The calendar, the season and the weather."""
    season, weekday = _season(history.days), history.days.day_of_week.to_numpy()[:, None]
    parts = [
        CALENDAR_WEIGHT * history.calendar.flags(history.days, shifts),
        SEASON_WEIGHT * season,
        *(SEASON_WEIGHT * season * (weekday == day) for day in (MONDAY, FRIDAY, SATURDAY, SUNDAY)),
        *_weather(history.weather, history.day_types),
    ]
    return np.hstack(parts)


def _season(days: pd.DatetimeIndex) -> Floats:
    angle = 2 * np.pi * days.day_of_year.to_numpy() / 365.25
    return np.column_stack([wave(n * angle) for n in (1, 2) for wave in (np.sin, np.cos)])


def _weather(weather: pd.DataFrame, kinds: NDArray[np.int64]) -> list[Floats]:
    """Departures from the days that made the usual curve, since that curve already holds their weather."""
    if weather.columns.empty:
        return []
    temperatures = weather.filter(regex="^temperature")
    others = weather.drop(columns=temperatures.columns)
    unit = others.expanding(WEEK).std()
    values = np.hstack([_degrees(temperatures), others.to_numpy()])
    weights = np.full(values.shape, WEIGHT_PER_DEGREE)
    weights[:, values.shape[1] - others.shape[1] :] = OTHER_WEATHER_WEIGHT / unit.where(unit > 1e-9)
    today, lately = (
        np.nan_to_num(weights * (values - recent_mean(values, kinds, days))) for days in (HALF_LIFE_DAYS, 2)
    )
    return [today, lag(today, 1), lately[:, :1], 0.5 * today * (kinds > 0)[:, None]]


def _degrees(temperatures: pd.DataFrame) -> Floats:
    if temperatures.columns.empty:
        return temperatures.to_numpy()
    values = temperatures.to_numpy()
    highest, mean = values.max(axis=1), values.mean(axis=1)
    bends = [
        *(highest - degrees for degrees in HOT_AFTERNOONS),
        *(mean - degrees for degrees in WARM_DAYS),
        *(degrees - mean for degrees in COLD_DAYS),
    ]
    return np.hstack([values, np.maximum(np.column_stack(bends), 0)])
