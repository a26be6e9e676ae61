"""Day-ahead forecasts and their intervals over a run of days, for both a forecast and a backtest."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from newsforecast.core.holidays import WEEK
from newsforecast.core.runner import Runner
from newsforecast.errors import InputError, ModelError
from newsforecast.hourly.baselines import arima, last_week
from newsforecast.hourly.calendar import DAY_TYPES, Flags, Floats
from newsforecast.hourly.history import HOURS, History
from newsforecast.hourly.holiday_effects import NOTABLE_SHIFT
from newsforecast.hourly.intervals import ERROR_DAYS, limits
from newsforecast.hourly.regression import regression
from newsforecast.scoring.measures import LIMITS
from newsforecast.scoring.rolling import roll


def _networks(history: History, origin: int, seed: int) -> Floats:
    from newsforecast.hourly.perceptrons import networks  # loads torch

    return networks(history, origin, seed)


# From a history, an origin's row and a seed to the (days, 24) forecasts of that row and all later ones.
# Each is fitted on the days before the origin, and takes in each later day once it has forecast it.
MODELS: dict[str, Callable[[History, int, int], Floats]] = {
    "default": regression,
    "networks": _networks,
    "arima": arima,
    "last_week": last_week,
}
WEATHER_MODELS = ("default", "networks")
# The others are recursive: each day that they take in leaves them as a new fit would, so one origin serves.
REFIT_DAYS = {"networks": 56, "arima": 56}


class _Variant(NamedTuple):
    model: str
    with_weather: bool


class _Origin(NamedTuple):
    """A fit on the rows before `row`, which serves until the row `end`."""

    variant: _Variant
    row: int
    end: int


def walk(
    history: History, shifts: Floats, start: pd.Timestamp, models: Sequence[str], seed: int, runner: Runner
) -> dict[str, pd.DataFrame]:
    """By model: `date`, `hour`, `day_type`, `actual`, `value` and the limits.

    Up to ERROR_DAYS before `start` are included: they give its intervals and have none of their own. A day
    with no weather is forecast as if none had been given at all.
    """
    if unknown := [model for model in models if model not in MODELS]:
        raise InputError(f"No hourly model {unknown[0]!r}. Choose from {', '.join(MODELS)}.")
    row = history.days.get_loc(start)
    first = max(row - ERROR_DAYS, history.first_forecast)
    informed = {model: history.has_weather[row:] & (model in WEATHER_MODELS) for model in models}
    variants = [_Variant(model, bool(used)) for model in informed for used in np.unique(informed[model])]
    origins = [origin for variant in variants for origin in _origins(history, first, variant)]
    rolled = roll(origins, partial(_known_at, history), partial(_forecast, seed), runner, "Fits")
    unusual = history.calendar.is_unusual(history.days) | (np.abs(shifts) >= NOTABLE_SHIFT)
    tables: dict[str, pd.DataFrame] = {}
    for (model, with_weather), by_origin in rolled.items():
        values = np.vstack(list(by_origin.values()))[first - len(history.days) :]
        table = _table(history, values, unusual[first:], row - first)
        if with_weather and model in tables:
            blind = table["date"].isin(history.days[row:][~informed[model]])
            table.loc[blind] = tables[model].loc[blind]
        tables[model] = table
    return tables


def _origins(history: History, first: int, variant: _Variant) -> list[_Origin]:
    """Refits fall on fixed dates, so a day's forecast is the same wherever a backtest starts."""
    rows = np.array([first])
    if every := REFIT_DAYS.get(variant.model):
        days = np.arange(first, len(history.days))
        rows = days - history.days[first:].to_period("D").asi8 % every
        short = history.days_known[rows.clip(min=0)] < 2 * every  # a short history is refitted more often
        rows = np.unique(np.where(short, np.maximum(days - days % (2 * WEEK), history.first_forecast), rows))
    ends = [*rows[1:], len(history.days)]
    return [_Origin(variant, int(row), int(end)) for row, end in zip(rows, ends, strict=True)]


def _known_at(history: History, origin: _Origin) -> tuple[_Origin, History]:
    known = history.on_the_eve_of(origin.end - 1)
    return origin, known if origin.variant.with_weather else known.without_weather()


def _forecast(seed: int, known: tuple[_Origin, History]) -> dict[_Variant, Floats]:
    origin, history = known
    model = origin.variant.model
    values = MODELS[model](history, origin.row, seed)
    if not np.isfinite(values).all():
        raise ModelError(
            f"The hourly model {model} gave no finite forecast. Try another with --model.",
            f"El modelo horario {model} no dio un pronóstico finito. Pruebe otro con --model.",
        )
    return {origin.variant: values}


def _table(history: History, values: Floats, unusual: Flags, first_bounded: int) -> pd.DataFrame:
    days, actual = history.days[-len(values) :], history.load[-len(values) :]
    bounds = limits(actual, values, unusual, first_bounded)
    return pd.DataFrame(
        {
            "date": days.repeat(HOURS),
            "hour": np.tile(np.arange(1, HOURS + 1), len(days)),
            "day_type": np.array(DAY_TYPES)[history.calendar.day_types(days)].repeat(HOURS),
            "actual": actual.ravel(),
            "value": values.ravel(),
            **dict(zip(LIMITS, bounds.reshape(-1, len(LIMITS)).T, strict=True)),
        }
    )
