"""What any model has to beat."""

import numpy as np
import pandas as pd

from newsforecast.core.holidays import WEEK
from newsforecast.hourly.calendar import Floats
from newsforecast.hourly.history import HOURS, History, lag
from newsforecast.hourly.profile import profile

ARIMA_TRAINING_DAYS = 365


def last_week(history: History, origin: int, _seed: int) -> Floats:
    """The same hour a week before; where that is missing, the latest week that has it."""
    weekday = np.arange(len(history.days)) % WEEK
    latest = pd.DataFrame(history.load).groupby(weekday).ffill().to_numpy()
    return lag(np.where(np.isnan(latest), np.exp(profile(history).logs), latest), WEEK)[origin:]


def arima(history: History, origin: int, _seed: int) -> Floats:
    """ARIMA(1,1,2) on each hour's own series of days."""
    start = max(origin - ARIMA_TRAINING_DAYS, 0)
    logs, training = profile(history).logs[start:], origin - start
    return np.exp(np.column_stack([_one_step(logs[:, hour], training) for hour in range(HOURS)])[training:])


def _one_step(values: Floats, training: int) -> Floats:
    """Each value's forecast from those before it, with coefficients from the first `training`.

    They are fitted by conditional least squares: statsmodels' exact likelihood takes thirty times as long.
    """
    from scipy.optimize import least_squares
    from scipy.signal import lfilter

    def shocks(free: Floats, changes: Floats) -> Floats:
        # Any three numbers map to a stationary, invertible model.
        ar, first_ma, second_ma = np.tanh(free)
        return lfilter([1, -ar], [1, first_ma * (1 + second_ma), second_ma], changes)

    changes = np.diff(values, prepend=values[0])
    fitted = least_squares(shocks, [0.0, -0.5, 0.0], args=(changes[:training],), method="lm", ftol=1e-5)
    return values - shocks(fitted.x, changes)
