"""How the day-ahead models would have done, each day forecast from the days before it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import NotEnoughDataError
from newsforecast.hourly.calendar import Calendar, Day
from newsforecast.hourly.history import FEWEST_DAYS, History, clock_hours, gap_notes, require_days_before
from newsforecast.hourly.holiday_effects import NOTABLE_SHIFT, expected_shifts
from newsforecast.hourly.options import MODEL_NAMES
from newsforecast.hourly.walk import WEATHER_MODELS, walk
from newsforecast.scoring.measures import error_measures, mape_by, score, score_table

USUAL_TEST_DAYS = 182


@dataclass(frozen=True, eq=False)
class HourlyBacktest:
    """Past forecasts beside their outcomes.

    forecasts: `model`, `date`, `hour`, `day_type`, `actual`, `value` and the limits of each hour scored.
    holiday_shifts: by date, the days that the default moved notably from their day type.
    """

    forecasts: pd.DataFrame
    weather_days: int
    notes: tuple[Note, ...]
    holiday_shifts: dict[str, float] = field(default_factory=dict)

    @property
    def scores(self) -> dict[str, dict[str, Any]]:
        return {str(name): _score(rows) for name, rows in self.forecasts.groupby("model", sort=False)}

    @property
    def table(self) -> pd.DataFrame:
        return score_table(self.scores, ["peak_mape"])

    @property
    def summary(self) -> dict[str, Any]:
        dates = self.forecasts["date"]
        return {
            "from": dates.min().date(),
            "to": dates.max().date(),
            "days": dates.nunique(),
            "hours": len(self.forecasts) // self.forecasts["model"].nunique(),
            "weather": "observed" if self.weather_days else "none",
            "weather_days": self.weather_days,
            "holiday_shifts": self.holiday_shifts,
            "models": self.scores,
            "notes": self.notes,
        }


def backtest_days(
    load: pd.Series,
    start: Day | None = None,
    end: Day | None = None,
    *,
    weather: pd.DataFrame | None = None,
    country: str = "CL",
    special_days: Iterable[Day] = (),
    models: Sequence[str] = MODEL_NAMES,
    seed: int = DEFAULT_SEED,
    runner: Runner = SERIAL,
) -> HourlyBacktest:
    """Score the day-ahead models, each day forecast as `forecast_day` would have on its eve.

    Parameters
    ----------
    load : pandas.Series
        Load by the start of each hour on the local clock, with a DatetimeIndex. Shorter steps and a repeated
        hour are averaged. It needs 21 days before the first day to forecast.
    start : date or str, optional
        The first day to test. By default the last 26 weeks are tested, or the later half of a short load.
    end : date or str, optional
        The last day to test. By default, the load's last.
    weather : pandas.DataFrame, optional
        A row a day, from `daily_weather`. A day's own weather is taken as known, which flatters.
    country : str, default "CL"
        The ISO code of the country whose public holidays apply.
    special_days : iterable of date or str, default ()
        Days to treat as holidays, past and future; text is YYYY-MM-DD. The past ones teach the default
        model how far such a day's load falls.
    models : sequence of str, default all
        Any of "default", "networks", "arima" and "last_week".
    seed : int, default 2023
        Draws the networks' first weights. The other models draw nothing.
    runner : Runner, default Runner()
        Where the fits run. The results are the same.

    Returns
    -------
    HourlyBacktest
        Its `table`, `summary` and `notes` are what `hourly backtest` prints; `forecasts` has every hour.

    References
    ----------
    docs/hourly.md gives each model and each score of this rolling-origin evaluation.
    """
    hours = clock_hours(load)
    days = _test_days(hours, start, end)
    hours = hours[hours.index.normalize() <= days[-1]]
    require_days_before(hours, days[0])
    history = History.through(days[-1], hours, weather, Calendar.of(country, special_days))
    shifts = expected_shifts(history)
    tables = walk(history, shifts, days[0], models, seed, runner)
    forecasts = pd.concat(tables, names=["model"]).reset_index(level="model")
    forecasts = forecasts[forecasts["date"] >= days[0]].dropna(subset="actual").reset_index(drop=True)
    notes, informed = gap_notes(hours), 0
    if weather is not None and set(models) & set(WEATHER_MODELS):
        informed = int(days.isin(history.days[history.has_weather]).sum())
        notes.append(_weather_note(informed, len(days)))
    notable = (abs(shifts) >= NOTABLE_SHIFT) & history.days.isin(days) & ("default" in models)
    moved = dict(zip(history.days[notable].strftime("%Y-%m-%d"), shifts[notable].tolist(), strict=True))
    return HourlyBacktest(forecasts, informed, tuple(notes), moved)


def _test_days(hours: pd.Series, start: Day | None, end: Day | None) -> pd.DatetimeIndex:
    held = hours.index[hours > 0].normalize().unique()
    days = held if end is None else held[held <= pd.Timestamp(end)]
    if start is None:
        days = days[-max(min(USUAL_TEST_DAYS, len(days) // 2, len(days) - FEWEST_DAYS), 1) :]
    else:
        days = days[days >= pd.Timestamp(start).normalize()]
    if days.empty:
        raise NotEnoughDataError(
            f"No load in the days asked for: it runs from {held[0]:%Y-%m-%d} to {held[-1]:%Y-%m-%d}. "
            "Change --from or --to.",
            f"No hay demanda en los días pedidos: va del {held[0]:%Y-%m-%d} al {held[-1]:%Y-%m-%d}. "
            "Cambie --from o --to.",
        )
    return days


def _score(rows: pd.DataFrame) -> dict[str, Any]:
    by_day = rows.groupby("date")
    actual, forecast = (rows.loc[by_day[column].idxmax()] for column in ("actual", "value"))
    hours_off = abs(actual["hour"].to_numpy() - forecast["hour"].to_numpy())
    return {
        **score(rows),
        "peak_mape": error_measures(actual["actual"], forecast["value"])["mape"],
        "peak_hour_accuracy": (hours_off == 0).mean(),
        "peak_within_one_hour": (hours_off <= 1).mean(),
        "by_day_type": mape_by(rows, rows["day_type"]),
        "by_hour": mape_by(rows, rows["hour"]),
    }


def _weather_note(informed: int, days: int) -> Note:
    if not informed:
        return Note(
            "The weather covers none of the days tested, so none was used.",
            "El tiempo no cubre ninguno de los días evaluados, así que no se usó.",
        )
    return Note(
        f"{informed} of {days} days were forecast with their observed weather. "
        "A real forecast has only a weather forecast, so expect larger errors.",
        f"{informed} de {days} días se pronosticaron con su tiempo observado. "
        "Un pronóstico real solo cuenta con el del tiempo: espere errores mayores.",
    )
