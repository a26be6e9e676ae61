"""Tomorrow's load curve."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.holidays import WEEK
from newsforecast.core.months import TIMEZONE
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.errors import NotEnoughDataError
from newsforecast.hourly.history import (
    HOURS,
    ONE_DAY,
    Day,
    History,
    clock_hours,
    gap_notes,
    require_days_before,
)
from newsforecast.hourly.walk import WEATHER_MODELS, walk
from newsforecast.scoring.measures import score

# A last day that lacks no more than this many closing hours counts as over.
SHORT_GAP_HOURS = 3


@dataclass(frozen=True, eq=False)
class HourlyForecast:
    """hours: `date`, `hour` (1 to 24), `value`, the bounds, and `peak`, true in the highest hour.
    recent: the model's forecasts of the days before, with `actual`.
    """

    date: pd.Timestamp
    model: str
    day_type: str
    used_weather: bool
    hours: pd.DataFrame
    recent: pd.DataFrame
    notes: tuple[Note, ...]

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
    model: str = "default",
    seed: int = DEFAULT_SEED,
) -> HourlyForecast:
    """Forecast `date`, by default the day after the last whole one, from the load before it.

    `load` is indexed by the start of each hour on the local clock. `weather` comes from `daily_weather`.
    """
    hours = clock_hours(load)
    last = hours.index[hours > 0][-1]
    following = (last + pd.Timedelta(hours=1 + SHORT_GAP_HOURS)).normalize()
    day = following if date is None else pd.Timestamp(date).normalize()
    if day > last.normalize() + ONE_DAY:
        raise NotEnoughDataError(
            f"The load ends on {last:%Y-%m-%d}, so {day:%Y-%m-%d} is more than a day ahead. "
            "Add the missing days, or give an earlier --from."
        )
    known = hours[hours.index < day]
    require_days_before(known, day, "Give a longer history or a later --from.")
    history = History.through(day, known, weather, country)
    table = walk(history, day, model, seed)
    today = table[-HOURS:].reset_index(drop=True)
    used_weather = bool(history.has_weather[-1]) and model in WEATHER_MODELS
    notes = [*gap_notes(known), *_evening_notes(history), *_clock_notes(day, history.country)]
    if date is None and last >= day:
        notes.append(_unfinished_note(last))
    if weather is not None and model in WEATHER_MODELS:
        notes += _weather_notes(history)
    return HourlyForecast(
        date=day,
        model=model,
        day_type=today["day_type"].iloc[0],
        used_weather=used_weather,
        hours=today.drop(columns=["day_type", "actual"]).assign(peak=today.index == today["value"].idxmax()),
        recent=table[:-HOURS],
        notes=tuple(notes),
    )


def _unfinished_note(last: pd.Timestamp) -> Note:
    day, after = f"{last:%Y-%m-%d}", f"{last + ONE_DAY:%Y-%m-%d}"
    return Note(
        f"The load stops at hour {last.hour + 1} of {day}, so that day is forecast, from the days before it. "
        f"For the next, give --from {after}.",
        f"La demanda termina en la hora {last.hour + 1} del {day}, así que se pronostica ese día con los "
        f"anteriores. Para el siguiente, use --from {after}.",
    )


def _evening_notes(history: History) -> list[Note]:
    if pd.notna(history.load[-2, -1 - SHORT_GAP_HOURS :]).any():
        return []
    return [
        Note(
            "The previous evening's load is missing, so expect larger errors than the intervals show.",
            "Falta la demanda de la noche anterior: espere errores mayores que los de los intervalos.",
        )
    ]


def _weather_notes(history: History) -> list[Note]:
    day = f"{history.days[-1]:%Y-%m-%d}"
    if not history.has_weather[-1]:
        return [
            Note(
                f"The weather has no row for {day}, so none was used. Add that day's weather forecast to it.",
                f"El tiempo no tiene fila para el {day}, así que no se usó. Agregue su pronóstico.",
            )
        ]
    notes = [
        Note(
            f"The weather given for {day} is taken as exact; any error in it adds to the intervals.",
            f"El tiempo dado para el {day} se toma como exacto; su error se suma a los intervalos.",
        )
    ]
    if not history.has_weather[-1 - WEEK : -1].all():
        notes.append(
            Note(
                f"The weather has gaps in the week before {day}, which weakens its effect.",
                f"El tiempo tiene vacíos en la semana anterior al {day}, lo que debilita su efecto.",
            )
        )
    return notes


def _clock_notes(day: pd.Timestamp, country: str) -> list[Note]:
    if country != "CL":
        return []
    start, end = (t.tz_localize(TIMEZONE, nonexistent="shift_forward") for t in (day, day + ONE_DAY))
    length = (end - start) // pd.Timedelta(hours=1)
    if length == HOURS:
        return []
    en, es = ("hour 1 is skipped", "se omite la hora 1")
    if length > HOURS:
        en, es = ("hour 24 comes twice", "la hora 24 se repite")
    return [
        Note(
            f"Santiago's clock changes: this day has {length} hours, and {en}. All 24 are listed.",
            f"Cambia la hora en Santiago: el día tiene {length} horas y {es}. Se listan las 24.",
        )
    ]
