"""The textbook models, against published figures for the INE table and cases worked by hand."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import OptimizeResult

from newsforecast.corpora.ine import generation
from newsforecast.errors import ModelError
from tests.demand.models.simulated import fit, forecast, mape, monthly

INE = generation()
TIME = np.arange(84)
SHAPE = np.cos(TIME * np.pi / 6)


def one_step_errors(name, series, first):
    return np.array(
        [series.iloc[n] - forecast(name, series[:n], 1).iloc[0] for n in range(first, len(series))]
    )


def test_the_shipped_table_is_the_published_one(data):
    published = pd.read_csv(data / "reference/chile_generation_ine_1997_2011.csv")
    assert INE.index.astype(str).tolist() == published.iloc[:, 0].tolist()
    assert INE.tolist() == published.iloc[:, 1].tolist()


@pytest.mark.parametrize(("alpha", "mse"), [(0.1, 76_068.14), (0.9, 67_408.76)])
def test_simple_smoothing_gives_the_published_error(alpha, mse):
    series = INE["2010-01":]
    # Smoothing starts at the first value, which is thus its forecast of the first two.
    errors = np.r_[0, series.iloc[1] - series.iloc[0], one_step_errors(f"ses:alpha={alpha}", series, 2)]
    assert np.mean(errors**2) == pytest.approx(mse, abs=0.01)


def test_the_double_moving_average_gives_the_published_error_and_forecast():
    name, series = "double_moving_average:order=3", INE["2009-01":]
    assert np.mean(one_step_errors(name, series, 5) ** 2) == pytest.approx(91_452.2, abs=0.05)
    assert forecast(name, series, 1)["2012-01"] == pytest.approx(5_641.44, abs=0.005)


def test_the_moving_average_gives_the_published_forecast():
    assert forecast("moving_average:order=3", INE, 1)["2012-01"] == pytest.approx(5_469.0)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("naive", [50, 50]),
        ("naive_trend", [60, 70]),
        ("naive_rate", [62.5, 78.125]),
        ("mean", [35, 35]),
        ("holt:alpha=1,beta=1", [60, 70]),
        ("double_moving_average:order=2", [60, 70]),
    ],
)
def test_a_simple_rule_gives_what_is_worked_by_hand(name, expected):
    np.testing.assert_allclose(forecast(name, monthly([20, 30, 40, 50]), 2), expected)


def test_seasonal_naive_repeats_the_last_twelve_months():
    np.testing.assert_allclose(forecast("seasonal_naive", INE[:-3], 24), np.tile(INE[-15:-3], 2))


@pytest.mark.parametrize(
    ("trend", "seasonal", "values"),
    [
        ("linear", "additive", 100 + 2 * TIME + 15 * SHAPE),
        ("linear", "multiplicative", (100 + 2 * TIME) * (1 + 0.15 * SHAPE)),
        ("exponential", "additive", 100 * 1.015**TIME + 15 * SHAPE),
        ("exponential", "multiplicative", 100 * 1.015**TIME * (1 + 0.15 * SHAPE)),
    ],
)
def test_decomposition_finds_the_form_of_trend_and_seasons(trend, seasonal, values):
    series = monthly(values, start="2005-04")
    model = fit("decomposition", series[:65])
    assert (model.trend_, model.seasonal_) == (trend, seasonal)
    assert mape(series, forecast("decomposition", series[:65], 19)) < 0.5


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("winters", (100 + TIME) * (1 + 0.15 * SHAPE)),
        ("winters:seasonal=additive", 100 + TIME + 15 * SHAPE),
        ("holt", 100 + TIME),
    ],
)
def test_smoothing_carries_on_trend_and_seasons(name, values):
    series = monthly(values)
    assert mape(series, forecast(name, series[:65], 19)) < 0.5


def test_theta_follows_half_the_trend():
    assert np.diff(forecast("theta", monthly(100 + 2 * TIME), 36)[::12]) == pytest.approx(12, rel=0.02)


def test_multiplicative_seasons_name_the_month_that_is_not_positive():
    with pytest.raises(ModelError, match="zero or less in 2003-05"):
        fit("winters", INE.mask(INE.index == "2003-05", 0))


def test_weights_that_leave_no_room_for_the_search_are_refused():
    with pytest.raises(ModelError, match="no room to search"):
        fit("winters:alpha=1", INE)


def test_a_search_for_weights_that_fails_is_reported(monkeypatch):
    def give_up(errors, start, **_):
        return OptimizeResult(x=start, success=False)

    monkeypatch.setattr("statsmodels.tsa.holtwinters.model.least_squares", give_up)
    with pytest.raises(ModelError, match="did not converge"):
        fit("holt", INE)
