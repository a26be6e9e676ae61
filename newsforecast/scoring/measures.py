"""Error measures for forecasts of a quantity."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

LEVELS = (80, 95)
# Each interval's columns, and the share of outcomes expected below them.
LIMITS = {"lower_80": 0.1, "upper_80": 0.9, "lower_95": 0.025, "upper_95": 0.975}


def error_measures(actual: ArrayLike, forecast: ArrayLike) -> dict[str, float]:
    """MAE, MAPE, MPE, MSE, RMSE and NRMSE (over the range).

    An error is actual minus forecast, so a positive MPE means forecasts that fall short.
    MAPE and MPE are in per cent and leave out outcomes of zero, where they are undefined.

    >>> error_measures([100, 200], [110, 180])["mape"]
    10.0
    """
    outcomes = np.asarray(actual, dtype=float).ravel()
    errors = outcomes - np.asarray(forecast, dtype=float).ravel()
    nonzero = outcomes != 0
    relative = 100 * errors[nonzero] / np.abs(outcomes[nonzero])
    mse = float(np.mean(errors**2))
    extent = float(np.ptp(outcomes))
    return {
        "mae": float(np.mean(np.abs(errors))),
        "mape": float(np.mean(np.abs(relative))) if relative.size else np.nan,
        "mpe": float(np.mean(relative)) if relative.size else np.nan,
        "mse": mse,
        "rmse": mse**0.5,
        "nrmse": mse**0.5 / extent if extent else np.nan,
    }


def bias(actual: ArrayLike, forecast: ArrayLike) -> float:
    """Total forecast over total outcome, less one, in per cent: above zero, forecasts ran high."""
    total = float(np.sum(np.asarray(actual, dtype=float)))
    return 100 * (float(np.sum(np.asarray(forecast, dtype=float))) / total - 1) if total else np.nan


def pinball_loss(actual: ArrayLike, quantiles: ArrayLike, levels: ArrayLike) -> float:
    """The mean quantile loss, in the outcomes' unit. `quantiles` has a column for each of `levels`.

    >>> pinball_loss([10], [[6, 14]], [0.25, 0.5])
    1.5
    """
    outcomes = np.asarray(actual, dtype=float).reshape(-1, 1)
    errors = outcomes - np.asarray(quantiles, dtype=float).reshape(len(outcomes), -1)
    return float(np.mean(errors * (np.asarray(levels) - (errors < 0))))


def coverage(actual: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> float:
    """The share of outcomes, from 0 to 1, inside their intervals."""
    outcomes = np.asarray(actual, dtype=float)
    return float(np.mean((np.asarray(lower) <= outcomes) & (outcomes <= np.asarray(upper))))


def coverages(forecasts: pd.DataFrame) -> dict[str, float]:
    """`coverage_80` and `coverage_95` of the rows that have `actual` and the LIMITS; nothing if none has."""
    bounded = forecasts.reindex(columns=["actual", *LIMITS]).dropna()
    return {
        f"coverage_{level}": coverage(bounded["actual"], bounded[f"lower_{level}"], bounded[f"upper_{level}"])
        for level in LEVELS
        if not bounded.empty
    }


def score(forecasts: pd.DataFrame) -> dict[str, float]:
    """Errors, bias and coverage of a table with `actual`, `value` and the LIMITS."""
    actual, forecast = forecasts["actual"], forecasts["value"]
    return {**error_measures(actual, forecast), "bias": bias(actual, forecast), **coverages(forecasts)}


def mape_by(forecasts: pd.DataFrame, groups: pd.Series) -> dict[Any, float]:
    return {
        key: error_measures(rows["actual"], rows["value"])["mape"] for key, rows in forecasts.groupby(groups)
    }


def score_table(models: Mapping[str, Mapping[str, Any]], extra: Sequence[str]) -> pd.DataFrame:
    """A row for each model, with the scores that fit in a terminal."""
    table = pd.DataFrame.from_dict(dict(models), orient="index").rename_axis("model")
    return table.reindex(columns=["mape", "bias", "mae", "coverage_80", "coverage_95", *extra]).reset_index()
