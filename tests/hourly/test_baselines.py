import numpy as np
import pandas as pd
from scipy.signal import lfilter
from statsmodels.tsa.arima.model import ARIMA

from newsforecast.hourly.baselines import arima, last_week
from newsforecast.hourly.calendar import Calendar
from newsforecast.hourly.history import History, clock_hours
from tests.hourly.grid import simulate


def history_of(load):
    return History.through(load.index[-1].normalize(), clock_hours(load), None, Calendar.of("CL"))


def test_arima_agrees_with_statsmodels():
    shocks = 0.01 * np.random.default_rng(1).normal(size=400)
    logs = 8 + lfilter([1, -0.2, -0.4], [1, -0.5], shocks).cumsum()
    load = pd.Series(np.exp(logs).repeat(24), pd.date_range("2021-01-01", periods=24 * 400, freq="h"))
    ours = np.log(arima(history_of(load), 370, 0)[:, 0])
    theirs = ARIMA(100 * logs[:370], order=(1, 1, 2)).fit().append(100 * logs[370:]).fittedvalues[370:] / 100
    assert np.abs(ours - theirs).mean() < 0.2 * np.abs(logs[369:-1] - theirs).mean()


def test_last_week_reaches_further_back_over_a_gap():
    load, _ = simulate(28)
    history = history_of(load.drop(load["2021-02-21"].index))
    assert np.array_equal(last_week(history, 27, 0)[0], load["2021-02-14"])
