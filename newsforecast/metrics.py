"""Error measures for forecasts of a quantity."""

import numpy as np
from numpy.typing import ArrayLike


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
