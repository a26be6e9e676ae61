"""A simulated demand series whose law is known, for the tests of the named models."""

import numpy as np
import pandas as pd

from newsforecast.demand.models.registry import make_model
from newsforecast.demand.options import DemandOptions

ELASTICITY, PER_DEGREE = 0.8, 0.02


def monthly(values, start="2005-01"):
    return pd.Series(values, pd.period_range(start, periods=len(values), freq="M"), dtype=float)


def demand_and_drivers(months=120, seed=0):
    """Demand follows activity, working days, temperature and its seasons. It ignores `price`."""
    random = np.random.default_rng(seed)
    activity = monthly(100 * np.exp(random.normal(0.003, 0.012, months).cumsum()))
    drivers = pd.DataFrame(
        {
            "activity": activity,
            "working_days": activity.index.days_in_month - random.uniform(1, 2, months),
            "temperature": random.uniform(0, 5, months),
            "price": random.uniform(90, 110, months),
        }
    )
    seasons = 0.06 * np.cos(np.pi * activity.index.month.to_numpy() / 6)
    shocks = PER_DEGREE * drivers["temperature"] + random.normal(0, 0.004, months)
    return 4 * activity**ELASTICITY * drivers["working_days"] * np.exp(seasons + shocks), drivers


def fit(name, target, drivers=None, seed=1, **settings):
    drivers = pd.DataFrame(index=target.index) if drivers is None else drivers.loc[target.index]
    return make_model(name, DemandOptions(**settings), seed).fit(target, drivers)


def forecast(name, target, steps):
    """From the series alone."""
    return fit(name, target).predict(pd.DataFrame(index=pd.period_range(target.index[-1] + 1, periods=steps)))


def mape(actual, predicted):
    return 100 * (predicted / actual[predicted.index] - 1).abs().mean()
