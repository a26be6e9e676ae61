"""A simulated grid, whose load answers to the hour, the calendar and the heat."""

import numpy as np
import pandas as pd

from newsforecast.core.holidays import is_holiday

PEAK_HOUR = 20


def simulate(days=200, start="2021-02-01", country="CL", per_degree=0.0):
    """The hourly load, and the daily weather."""
    random = np.random.default_rng(0)
    dates = pd.date_range(start, periods=days, name="date")
    heat = 24 + 4 * random.normal(size=days)
    resting = is_holiday(dates, country) | (dates.day_of_week == 6)
    level = np.where(resting, -0.2, np.where(dates.day_of_week == 5, -0.1, 0.0))
    level += per_degree * (heat - 24) + 0.003 * random.normal(size=days).cumsum()
    hours = np.arange(1, 25)
    curve = 0.15 * np.sin((hours - 9) * np.pi / 12) + 0.2 * np.exp(-((hours - PEAK_HOUR) ** 2) / 2)
    load = 5000 * np.exp(level[:, None] + curve + 0.005 * random.normal(size=(days, 24)))
    return (
        pd.Series(load.ravel(), pd.date_range(start, periods=24 * days, freq="h"), name="load_mw"),
        pd.DataFrame({"temperature_max": heat}, dates),
    )
