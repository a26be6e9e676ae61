import numpy as np
import pandas as pd
import pytest

from newsforecast.demand.models.default import DefaultForecaster
from tests.demand.models.simulated import (
    ELASTICITY,
    PER_DEGREE,
    demand_and_drivers,
    fit,
    forecast,
    mape,
    monthly,
)

DEMAND, DRIVERS = demand_and_drivers(months=180)
PAST, FUTURE = DEMAND[:120], DRIVERS[120:]


def response(model, **changed):
    return float(np.log(model.predict(FUTURE.assign(**changed)) / model.predict(FUTURE)).mean())


def test_it_recovers_a_known_law_five_years_ahead():
    assert mape(DEMAND, fit("default", PAST, DRIVERS).predict(FUTURE)) < 1


def test_it_answers_to_each_driver_as_the_law_does():
    model = fit("default", PAST, DRIVERS)
    assert response(model, activity=FUTURE["activity"] * np.e) == pytest.approx(ELASTICITY, abs=0.08)
    assert response(model, temperature=FUTURE["temperature"] + 1) == pytest.approx(PER_DEGREE, abs=0.002)
    assert response(model, price=FUTURE["price"] * np.e) == pytest.approx(0, abs=0.03)


def test_demand_that_fell_while_the_economy_grew_still_rises_with_it():
    falling = PAST / DRIVERS["activity"][:120] ** 1.5
    assert response(fit("default", falling, DRIVERS), activity=FUTURE["activity"] * 1.01) > 0


def test_an_earthquake_in_the_past_hardly_moves_the_forecast():
    shaken = PAST.copy()
    shaken["2011-03"] *= 0.7
    calm, after = (fit("default", past, DRIVERS).predict(FUTURE) for past in (PAST, shaken))
    assert mape(calm, after) < 0.5


def test_alone_it_continues_seasons_and_most_of_a_steady_trend():
    months = np.arange(180)
    steady = monthly((1000 + 3 * months) * (1 + 0.1 * np.sin(np.pi * months / 6)))
    predicted = forecast("default", steady[:120], 60)
    assert mape(steady, predicted[:12]) < 0.5
    assert 0.7 < (predicted[-12:].sum() - steady[108:120].sum()) / (12 * 3 * 60) < 1


def test_a_steep_decline_stays_above_zero():
    assert forecast("default", monthly(np.linspace(1000, 50, 120)), 240).min() > 0


def test_peak_follows_a_working_days_energy():
    drivers = pd.DataFrame({"activity": DEMAND, "working_days": DRIVERS["working_days"]})
    peak = 50 * DEMAND / DRIVERS["working_days"]
    model = DefaultForecaster(follows_energy=True).fit(peak[:120], drivers[:120])
    np.testing.assert_allclose(model.predict(drivers[120:]), peak[120:], rtol=1e-6)
