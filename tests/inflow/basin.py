"""A simulated river, with wet winters, a memory of one month and, if asked, a climate that leads it."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

CLIMATE_LAG = 3


def simulate(years=40, climate_effect=0.0):
    """Monthly flow from 1981, and three climate series, of which two measure the same ocean."""
    random = np.random.default_rng(0)
    months = pd.period_range("1981-01", periods=12 * years, freq="M", name="month")
    ocean, wind, error, shocks = random.normal(size=(4, len(months)))
    anomaly = lfilter([1], [1, -0.7], 0.2 * shocks + climate_effect * np.roll(ocean, CLIMATE_LAG))
    season = np.cos((months.month.to_numpy() - 7) * np.pi / 6)
    climate = {"nino34": 27 - season + ocean, "soi": 0.1 * error - ocean, "wind": wind}
    return pd.Series(100 * np.exp(season + anomaly), months, name="flow_m3s"), pd.DataFrame(climate, months)


def by_day(flow):
    days = pd.period_range(flow.index[0].start_time, flow.index[-1].end_time, freq="D", name="date")
    noise = np.exp(0.1 * np.random.default_rng(1).normal(size=len(days)))
    return flow.reindex(days.asfreq("M")).set_axis(days) * noise
