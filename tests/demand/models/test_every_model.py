"""What holds for every named model."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec, fit_target
from newsforecast.demand.models.registry import MODELS
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import ModelError, NewsforecastError
from tests.demand.models.simulated import demand_and_drivers, fit, forecast, mape, monthly

NAMED = [name for name in MODELS if name != "default"]
BASELINES = ("naive", "seasonal_naive")
every_model = pytest.mark.parametrize("name", NAMED)
DEMAND, DRIVERS = demand_and_drivers()
PAST, FUTURE = DEMAND[:96], DRIVERS[96:]


@cache
def fitted(name):
    return fit(name, PAST, DRIVERS)


def fit_sales(name, series):
    known = Snapshot(series={"sales": series}).as_of()
    return fit_target(known, "sales", ModelSpec(name, DemandOptions(), 1), known.month + 12, None)


@every_model
def test_gwh_and_mwh_give_the_same_forecast(name):
    other_units = DRIVERS.assign(activity=1000 * DRIVERS["activity"], price=DRIVERS["price"] / 7)
    in_mwh = fit(name, 1000 * PAST, other_units).predict(other_units[96:])
    assert in_mwh.index.equals(FUTURE.index)
    np.testing.assert_allclose(in_mwh / 1000, fitted(name).predict(FUTURE), rtol=1e-6)


@every_model
def test_the_same_seed_gives_the_same_forecast(name):
    assert fit(name, PAST, DRIVERS).predict(FUTURE).equals(fitted(name).predict(FUTURE))


@every_model
def test_a_month_does_not_depend_on_the_horizon_or_on_earlier_scenarios(name):
    whole = fitted(name).predict(FUTURE)
    fitted(name).predict(FUTURE * 1.1)
    np.testing.assert_allclose(fitted(name).predict(FUTURE[:5]), whole[:5], rtol=1e-9)


@every_model
@pytest.mark.parametrize(
    ("series", "cause"),
    [
        (PAST[-1:], r"needs \d+ values and the series has 1"),
        (PAST * 0 + 5, "constant"),
    ],
    ids=["short", "constant"],
)
def test_an_unusable_series_gets_a_message_with_the_model_and_the_cause(name, series, cause):
    with pytest.raises(NewsforecastError, match=f"model {name} cannot forecast sales: .*{cause}") as refusal:
        fit_sales(name, series)
    assert refusal.value.es.startswith(f"El modelo {name} no puede pronosticar sales: ")
    assert "el detalle" not in refusal.value.es


@pytest.mark.parametrize("name", [name for name in NAMED if name not in BASELINES])
def test_a_gap_is_refused_with_a_remedy(name):
    with pytest.raises(NewsforecastError, match=r"gap, in 2008-03.*or use the model default"):
        fit_sales(name, PAST.drop(pd.Period("2008-03")))


def test_the_baselines_of_a_backtest_repeat_the_latest_figures_that_there_are():
    repeated = {name: fit_sales(name, PAST.drop(pd.Period("2012-03"))).predict(None) for name in BASELINES}
    np.testing.assert_allclose(repeated["naive"], PAST["2012-12"])
    np.testing.assert_allclose(repeated["seasonal_naive"][1:3], [PAST["2012-02"], PAST["2011-03"]])


@every_model
def test_the_shortest_series_that_a_model_asks_for_is_enough(name):
    shortest = PAST[-fitted(name).fewest_values() :]
    assert mape(DEMAND, fit(name, shortest, DRIVERS).predict(FUTURE[:1])) < 25


@pytest.mark.parametrize("name", ["ols", "mlp", "rnn", "svr", "sarima", "winters", "decomposition"])
def test_a_series_that_repeats_exactly_goes_on_repeating(name):
    year = 100 + 10 * np.sin(np.arange(12) * np.pi / 6)
    np.testing.assert_allclose(forecast(name, monthly(np.tile(year, 6)), 12), year, rtol=0.01)


@pytest.mark.parametrize("name", ["ols", "mlp", "rnn", "svr", "sarimax"])
def test_models_with_drivers_learn_them_and_answer_to_activity(name):
    predicted = fitted(name).predict(FUTURE)
    assert mape(DEMAND, predicted) < 0.5 * mape(DEMAND, fitted("seasonal_naive").predict(FUTURE))
    higher = fitted(name).predict(FUTURE.assign(activity=1.01 * FUTURE["activity"]))
    assert 100 * (higher.sum() / predicted.sum() - 1) == pytest.approx(0.8, abs=0.25)


@pytest.mark.parametrize("name", ["mlp", "rnn", "svr"])
def test_networks_and_kernels_follow_a_level_beyond_any_they_were_trained_on(name):
    noise = np.random.default_rng(0).normal(0, 0.005, 132)
    growing = monthly(100 * np.exp(0.005 * np.arange(132) + noise))
    assert mape(growing, forecast(name, growing[:72], 60)) < 3


def test_a_missing_month_of_a_driver_is_named():
    future = FUTURE.copy()
    future.loc["2013-04", "price"] = np.nan
    with pytest.raises(ModelError, match="price lacks 2013-04"):
        fitted("ols").predict(future)


def test_a_forecast_that_runs_away_is_refused():
    with pytest.raises(ModelError, match="runs away"):
        fitted("ols").predict(FUTURE.assign(activity=1e4 * FUTURE["activity"]))


def test_a_seasonal_model_refuses_an_annual_series():
    annual = PAST[:40].set_axis(pd.period_range("1980", periods=40, freq="Y"))
    with pytest.raises(ModelError, match="needs a monthly series"):
        fit("winters", annual)
