import numpy as np
import pytest
from scipy.signal import lfilter
from statsmodels.tsa.statespace.sarimax import SARIMAX

from newsforecast.corpora.ine import generation
from newsforecast.demand.models import sarima
from newsforecast.errors import ModelError
from tests.demand.models.simulated import demand_and_drivers, fit, forecast, monthly

AIRLINE = "sarima:order=0,1,1,seasonal_order=0,1,1"
INE = generation()


def test_given_orders_forecast_as_statsmodels_does_on_the_undifferenced_series():
    direct = SARIMAX(INE.to_numpy() / 100, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)).fit(disp=False)
    np.testing.assert_allclose(forecast(AIRLINE, INE, 60), 100 * direct.forecast(60), rtol=1e-3)


def test_the_search_finds_the_orders_of_a_simulated_process():
    shocks = np.random.default_rng(0).normal(size=300)
    model = fit("sarima", monthly(100 + lfilter([1], [1, -0.3, 0.5], shocks)))
    assert (model.order_, model.seasonal_order_) == ((2, 0, 0), (0, 0, 0))


def test_orders_in_the_name_come_before_those_in_the_settings():
    model = fit("sarima:order=1,1,0", INE, sarima_order=(0, 1, 1), sarima_seasonal_order=(1, 1, 0))
    assert (model.order_, model.seasonal_order_) == ((1, 1, 0), (1, 1, 0))


@pytest.mark.parametrize(
    ("name", "settings", "used"),
    [
        ("sarima", {}, set()),
        ("sarimax", {}, {"activity", "temperature"}),
        ("sarimax", {"forced_inputs": ("price",)}, {"activity", "temperature", "price"}),
    ],
)
def test_which_drivers_move_the_forecast(name, settings, used):
    demand, drivers = demand_and_drivers()
    model, future = fit(name, demand[:96], drivers, **settings), drivers[96:]
    moved = {each: model.predict(future.assign(**{each: 1.1 * future[each]})) for each in future}
    assert {each for each in future if not moved[each].equals(model.predict(future))} == used


@pytest.mark.parametrize(
    ("name", "cause"),
    [("sarima:order=0,3,0", "too high"), ("sarima:seasonal_order=2,2,2", "too few for its orders")],
)
def test_orders_that_the_series_cannot_bear_are_refused(name, cause):
    with pytest.raises(ModelError, match=cause):
        fit(name, INE[:40])


def test_a_fit_that_does_not_converge_names_its_orders(monkeypatch):
    monkeypatch.setattr(sarima, "MOST_ITERATIONS", 1)
    with pytest.raises(ModelError, match=r"\(0, 1, 1\)\(0, 1, 1\) did not converge"):
        fit(AIRLINE, INE)


def test_a_forced_input_that_it_cannot_take_is_named():
    with pytest.raises(ModelError, match="not 'temperature_lag1'"):
        fit("sarimax", *demand_and_drivers(), forced_inputs=("temperature_lag1",))
