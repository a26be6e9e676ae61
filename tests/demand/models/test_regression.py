import numpy as np
import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec, fit_target
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import ModelError
from tests.demand.models.simulated import PER_DEGREE, demand_and_drivers, fit, forecast, mape, monthly

DEMAND, DRIVERS = demand_and_drivers(240)


def test_selection_keeps_the_true_drivers_and_month_dummies_and_drops_most_others():
    coefficients = fit("ols", DEMAND, DRIVERS).coefficients_
    assert coefficients["working_days"] == pytest.approx(1, abs=0.1)
    assert coefficients["temperature"] / DRIVERS["temperature"].mean() == pytest.approx(PER_DEGREE, rel=0.1)
    assert coefficients["month_6"] < -0.05
    assert sum(name.startswith("price") for name in coefficients.index) < 14 / 2


def test_a_driver_that_acts_thirteen_months_later_is_found():
    delayed = (DEMAND * DRIVERS["price"].shift(13) ** -0.5).dropna()
    assert fit("ols", delayed, DRIVERS).coefficients_["price_lag13"] == pytest.approx(-0.5, abs=0.05)


def test_forecasts_feed_back_as_own_lags():
    random, logs = np.random.default_rng(0), [0.0]
    for shock in [*random.normal(0, 0.01, 400), 0.2]:
        logs.append(0.7 * logs[-1] + shock)
    predicted = np.log(forecast("ols", monthly(np.exp(logs)), 3))
    np.testing.assert_allclose(predicted, logs[-1] * 0.7 ** np.arange(1, 4), atol=0.025)


@pytest.mark.parametrize("name", ["ols", "svr"])
def test_the_planner_can_force_inputs_in(name):
    wanted = {"price_lag5", "own_lag7", "activity_lag9", "month_2", "month_12"}
    assert not wanted <= set(fit(name, DEMAND, DRIVERS).inputs_.names)
    forced = ("price_lag5", "own_lag7", "imacec_lag9", "months")
    assert wanted <= set(fit(name, DEMAND, DRIVERS, forced_inputs=forced).inputs_.names)


def test_an_unknown_forced_input_is_refused_with_the_drivers_that_there_are():
    with pytest.raises(ModelError, match=r"'copper' is none of .*activity, working_days, temperature, price"):
        fit("ols", DEMAND, DRIVERS, forced_inputs=("copper",))


def test_a_series_that_goes_below_zero_is_fitted_without_logarithms():
    net = DEMAND - DEMAND.median()
    predicted = fit("ols", net[:216], DRIVERS).predict(DRIVERS[216:])
    assert (predicted - net[216:]).abs().mean() < 0.2 * net.std()


def test_an_annual_series_follows_population_and_gdp_per_head():
    random, years = np.random.default_rng(1), pd.period_range("1985", "2024", freq="Y")
    population = pd.Series(12 * np.exp(random.normal(0.012, 0.01, 40).cumsum()), years)
    income = pd.Series(5 * np.exp(random.normal(0.03, 0.04, 40).cumsum()), years)
    sales = population * income**0.7 * np.exp(random.normal(0, 0.003, 40))
    drivers = {"population": population, "gdp_per_head": income}
    known = Snapshot(series={"sales": sales, **drivers}).as_of("2019-12")
    spec = ModelSpec("ols", DemandOptions(drivers=tuple(drivers)), 1)
    fitted = fit_target(known, "sales", spec, known.month + 60, None, drivers)
    assert fitted.predict(None).index.equals(years[-5:])
    assert mape(sales, fitted.predict(None)) < 1
    assert fitted.model.coefficients_["gdp_per_head"] == pytest.approx(0.7, abs=0.05)
