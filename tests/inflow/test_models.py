import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.cluster import KMeans

from newsforecast.inflow import periodic
from newsforecast.inflow.classes import FlowClasses
from newsforecast.inflow.dataset import Dataset
from newsforecast.inflow.models import predict
from newsforecast.inflow.river import River
from tests.inflow.basin import CLIMATE_LAG, by_day, simulate

FLOW, CLIMATE = simulate(40)
NOW = pd.Period("2021-01", "M")


def january(flow, *climate):
    return Dataset.at(River.of(flow, *climate), NOW, NOW, NOW)


def test_plain_par_is_least_squares_on_logs_with_each_year_left_out_in_turn():
    logs = np.log(FLOW.to_numpy())
    decembers, januaries = logs[11::12], logs[12::12]
    prediction = predict(january(FLOW), "plain_par", 0)
    whole, without_first = (np.polyfit(decembers[n:-1], januaries[n:], 1) for n in (0, 1))
    assert prediction.median == pytest.approx(np.exp(np.polyval(whole, decembers[-1])))
    assert prediction.residuals[0] == pytest.approx(januaries[0] - np.polyval(without_first, decembers[0]))


def test_an_outlying_year_is_left_out_of_the_fit_but_its_error_counts():
    flood, deluge = FLOW.copy(), FLOW.copy()
    flood["1990-01"], deluge["1990-01"] = 2000.0, 4000.0
    first, second = (periodic.best_line(january(flow), 0) for flow in (flood, deluge))
    assert first.predict().median == pytest.approx(second.predict().median)
    assert first.error < second.error


def test_series_that_measure_one_thing_become_one_component():
    indices = january(FLOW, CLIMATE).indices
    assert indices.explained == pytest.approx((2 / 3, 1 / 3), abs=0.02)


@pytest.mark.parametrize("model", ["default", "parx", "selected"])
def test_the_lag_at_which_the_climate_leads_is_found(model):
    prediction = predict(january(*simulate(40, climate_effect=0.5)), model, 0)
    assert prediction.indices[0] == f"pc1_lag{CLIMATE_LAG}"
    assert len(prediction.indices) <= 2


def test_a_year_has_no_say_in_the_lags_that_forecast_it():
    data = january(FLOW, CLIMATE)
    *_, design = periodic.designs(data, True, 2, drop_outliers=False)
    data.target[12] *= 30
    *_, moved = periodic.designs(data, True, 2, drop_outliers=False)
    assert np.array_equal(design.inputs[0], moved.inputs[0])
    assert not np.array_equal(design.inputs[-1], moved.inputs[-1])


def test_leave_one_out_picks_the_network_for_a_bend_that_no_line_fits():
    flow = FLOW.copy()
    decembers = np.random.default_rng(0).uniform(20, 60, 40)
    flow.iloc[11::12], flow.iloc[12::12] = decembers, 50 + 30 * np.tanh((decembers[:-1] - 40) / 4)
    assert predict(january(flow), "selected", 0).form.startswith("network of")


def test_intervals_narrow_when_the_river_is_low_if_it_has_been_surer_then():
    anomaly = [0.0]
    for shock in np.random.default_rng(0).normal(size=len(FLOW) - 1):
        anomaly.append(0.7 * anomaly[-1] + shock * (0.3 if anomaly[-1] > 0 else 0.1))
    widths = []
    for latest in (-0.4, 0.4):
        lower, upper, *_ = predict(january(FLOW * 0 + np.exp([*anomaly[:-1], latest])), "default", 0).bounds
        widths.append(np.log(upper / lower))
    assert widths[1] > 2 * widths[0]


def test_a_month_with_too_few_days_is_missing():
    daily = by_day(FLOW[:3])
    river = River.of(daily.drop(daily["1981-02-01":"1981-02-10"].index))
    assert river.flow.tolist() == pytest.approx([daily[:31].mean(), daily[-31:].mean()])


def test_two_climate_files_may_share_a_column_name():
    assert list(River.of(FLOW, CLIMATE[["soi"]], CLIMATE[["soi"]]).climate) == ["soi", "soi (2)"]


@given(st.lists(st.integers(0, 500), min_size=4, max_size=30).filter(lambda flows: len(set(flows)) > 2))
def test_the_classes_are_at_least_as_tight_as_those_of_k_means(flows):
    history = np.array(flows, dtype=float)
    names = np.array([FlowClasses.of(history).name(flow) for flow in history])
    inertia = sum(history[names == name].var() * (names == name).sum() for name in ("low", "medium", "high"))
    assert inertia <= KMeans(3, n_init=1, random_state=0).fit(history[:, None]).inertia_ + 1e-6


def test_distinct_classes_have_a_high_silhouette():
    classes = FlowClasses.of(np.array([9.0, 11, 49, 51, 99, 101]))
    assert classes.limits == (30, 75)
    assert classes.silhouette > 0.9
