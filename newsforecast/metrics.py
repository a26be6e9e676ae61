"""Error measures for forecasts of a quantity."""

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
    spread = float(np.ptp(outcomes))
    return {
        "mae": float(np.mean(np.abs(errors))),
        "mape": float(np.mean(np.abs(relative))) if relative.size else np.nan,
        "mpe": float(np.mean(relative)) if relative.size else np.nan,
        "mse": mse,
        "rmse": mse**0.5,
        "nrmse": mse**0.5 / spread if spread else np.nan,
    }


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
