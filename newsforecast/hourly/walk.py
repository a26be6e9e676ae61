"""Day-ahead forecasts over a run of days: the one loop behind both a forecast and a backtest."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from newsforecast.errors import InputError, ModelError
from newsforecast.hourly.baselines import arima, last_week
from newsforecast.hourly.day_types import DAY_TYPES, day_types, is_unusual
from newsforecast.hourly.history import HOURS, Floats, History
from newsforecast.hourly.intervals import ERROR_DAYS, error_quantiles
from newsforecast.hourly.regression import regression
from newsforecast.scoring.measures import LIMITS


def _networks(history: History, first: int, seed: int) -> Floats:
    from newsforecast.hourly.perceptrons import networks  # loads torch

    return networks(history, first, seed)


# From a history, a row and a seed to the (days, 24) forecasts of that row and all later ones.
MODELS: dict[str, Callable[[History, int, int], Floats]] = {
    "default": regression,
    "networks": _networks,
    "arima": arima,
    "last_week": last_week,
}
WEATHER_MODELS = ("default", "networks")


def walk(history: History, start: pd.Timestamp, model: str, seed: int) -> pd.DataFrame:
    """`date`, `hour`, `day_type`, `actual`, `value` and the bounds, from up to ERROR_DAYS before `start`.

    The days before `start` give its intervals and have none of their own. A day with no weather is forecast
    as if none had been given at all.
    """
    if model not in MODELS:
        raise InputError(f"No hourly model {model!r}. Choose from {', '.join(MODELS)}.")
    row = history.days.get_loc(start)
    informed = history.has_weather[row:] & (model in WEATHER_MODELS)
    if not informed.any():
        return _walk(history.without_weather(), row, model, seed)
    table = _walk(history, row, model, seed)
    if informed.all():
        return table
    blind = table["date"].isin(history.days[row:][~informed])
    table.loc[blind] = _walk(history.without_weather(), row, model, seed).loc[blind]
    return table


def _walk(history: History, row: int, model: str, seed: int) -> pd.DataFrame:
    first = max(row - ERROR_DAYS, history.first_forecast)
    values = MODELS[model](history, first, seed)
    if not np.isfinite(values).all():
        raise ModelError(f"The hourly model {model} gave no finite forecast. Try another with --model.")
    days, actual = history.days[first:], history.load[first:]
    errors, unusual = np.log(actual / values), is_unusual(days, history.country)
    bounds = np.full((len(days), HOURS, len(LIMITS)), np.nan)
    for day in range(row - first, len(days)):
        since = max(day - ERROR_DAYS, 0)
        bounds[day] = values[day, :, None] * np.exp(
            error_quantiles(errors[since:day], unusual[since : day + 1])
        )
    return pd.DataFrame(
        {
            "date": days.repeat(HOURS),
            "hour": np.tile(np.arange(1, HOURS + 1), len(days)),
            "day_type": np.array(DAY_TYPES)[day_types(days, history.country)].repeat(HOURS),
            "actual": actual.ravel(),
            "value": values.ravel(),
            **dict(zip(LIMITS, bounds.reshape(-1, len(LIMITS)).T, strict=True)),
        }
    )
