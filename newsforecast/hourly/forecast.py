"""Tomorrow's load curve."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.holidays import WEEK
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL
from newsforecast.errors import NotEnoughDataError
from newsforecast.hourly.calendar import ONE_DAY, Calendar, Day
from newsforecast.hourly.history import HOURS, History, clock_hours, gap_notes, require_days_before
from newsforecast.hourly.holiday_effects import expected_shifts
from newsforecast.hourly.notes import SHORT_GAP_HOURS, day_notes, shift_notes, unfinished_note, weather_notes
from newsforecast.hourly.walk import WEATHER_MODELS, walk
from newsforecast.scoring.measures import score


@dataclass(frozen=True, eq=False)
class HourlyForecast:
    """One day's forecast.

    hours: `date`, `hour` (1 to 24), `value`, the limits, and `peak`, true in the highest hour.
    recent: the model's forecasts of the days before, with `actual`.
    holiday_shift: how far the model moved the day from its type, as a share of the way from work to rest.
    """

    date: pd.Timestamp
    model: str
    day_type: str
    used_weather: bool
    hours: pd.DataFrame
    recent: pd.DataFrame
    notes: tuple[Note, ...]
    holiday_shift: float = 0.0

    @property
    def peak(self) -> dict[str, Any]:
        return self.hours[self.hours["peak"]].drop(columns=["date", "peak"]).to_dict("records")[0]

    @property
    def table(self) -> pd.DataFrame:
        return self.hours.astype({"peak": int})

    @property
    def summary(self) -> dict[str, Any]:
        past = self.recent.dropna(subset="actual")
        return {
            "date": self.date.date(),
            "model": self.model,
            "day_type": self.day_type,
            "holiday_shift": self.holiday_shift,
            "weather": "given" if self.used_weather else "none",
            "peak": self.peak,
            "forecast": self.hours.drop(columns=["date", "peak"]).to_dict("records"),
            "models": {self.model: {**score(past), "days": past["date"].nunique()}} if len(past) else {},
            "notes": self.notes,
        }


def forecast_day(
    load: pd.Series,
    date: Day | None = None,
    *,
    weather: pd.DataFrame | None = None,
    country: str = "CL",
    special_days: Iterable[Day] = (),
    model: str = "default",
    seed: int = DEFAULT_SEED,
) -> HourlyForecast:
    """Forecast a day's 24 hours, with intervals, from the load before that day.

    Parameters
    ----------
    load : pandas.Series
        Load by the start of each hour on the local clock, with a DatetimeIndex. Shorter steps and a repeated
        hour are averaged. It needs 21 days before the first day to forecast.
    date : date or str, optional
        The day to forecast. By default, the one after the last whole day.
    weather : pandas.DataFrame, optional
        A row a day, from `daily_weather`. It is used only if it has a row for `date`.
    country : str, default "CL"
        The ISO code of the country whose public holidays apply.
    special_days : iterable of date or str, default ()
        Days to treat as holidays, past and future; text is YYYY-MM-DD. The past ones teach the default
        model how far such a day's load falls.
    model : {"default", "networks", "arima", "last_week"}, default "default"
        An ensemble of ridge regressions, a network for each hour, ARIMA(1,1,2), or last week's load.
    seed : int, default 2023
        Draws the networks' first weights. The other models draw nothing.

    Returns
    -------
    HourlyForecast
        Its `table`, `summary` and `notes` are what `hourly forecast` prints.

    References
    ----------
    docs/hourly.md gives each method. The networks follow a study of day-ahead load for Paraguay's ANDE.
    """
    hours = clock_hours(load)
    last = hours.index[hours > 0][-1]
    day = _day_after(last) if date is None else pd.Timestamp(date).normalize()
    if day > max(last.normalize() + ONE_DAY, day_after_gap(load) or last):
        raise NotEnoughDataError(
            f"The load ends on {last:%Y-%m-%d}, so {day:%Y-%m-%d} is more than a day ahead. "
            "Add the missing days, or give an earlier --from.",
            f"La demanda termina el {last:%Y-%m-%d}, así que falta más de un día para el {day:%Y-%m-%d}. "
            "Agregue los días que faltan, o use un --from anterior.",
        )
    known = hours[hours.index < day]
    require_days_before(known, day)
    history = History.through(day, known, weather, Calendar.of(country, special_days))
    shifts = expected_shifts(history)
    table = walk(history, shifts, day, [model], seed, SERIAL)[model]
    shift = float(shifts[-1]) if model == "default" else 0.0
    today = table[-HOURS:].reset_index(drop=True)
    used_weather = bool(history.has_weather[-1]) and model in WEATHER_MODELS
    notes = [*gap_notes(known), *day_notes(history), *shift_notes(history, shift)]
    if date is None and last >= day:
        notes.append(unfinished_note(last))
    if weather is not None and model in WEATHER_MODELS:
        notes += weather_notes(history)
    return HourlyForecast(
        date=day,
        model=model,
        day_type=today["day_type"].iloc[0],
        used_weather=used_weather,
        hours=today.drop(columns=["day_type", "actual"]).assign(peak=today.index == today["value"].idxmax()),
        recent=table[:-HOURS],
        notes=tuple(notes),
        holiday_shift=shift,
    )


def day_after_gap(load: pd.Series) -> pd.Timestamp | None:
    """The day to forecast if the load ends in up to a week of NaN, as a stuck meter's hours do."""
    hours = load.index.tz_localize(None)
    gap = hours.max() - hours[load.notna()].max()
    return _day_after(hours.max()) if pd.Timedelta(0) < gap <= WEEK * ONE_DAY else None


def _day_after(last: pd.Timestamp) -> pd.Timestamp:
    """The day after the last whole one, when `last` is the latest hour."""
    return (last + pd.Timedelta(hours=1 + SHORT_GAP_HOURS)).normalize()
