import numpy as np
import pandas as pd
import pytest

from newsforecast.errors import NotEnoughDataError
from newsforecast.hourly.backtest import backtest_days
from newsforecast.hourly.forecast import forecast_day
from newsforecast.hourly.options import MODEL_NAMES
from tests.hourly.grid import simulate

LOAD, WEATHER = simulate(200, per_degree=0.01)  # to 2021-08-19
FORECAST = ["value", "lower_80", "upper_80", "lower_95", "upper_95"]


def default(load, start="2021-05-01", **options):
    return backtest_days(load, start, models=["default"], **options)


@pytest.fixture(scope="module")
def informed():
    return backtest_days(LOAD, "2021-05-01", weather=WEATHER)


def test_the_default_and_the_networks_beat_both_baselines(informed):
    mape = {name: scores["mape"] for name, scores in informed.scores.items()}
    assert mape["default"] < 1
    assert mape["networks"] < 0.6 * min(mape["arima"], mape["last_week"])


def test_intervals_hold_about_their_share(informed):
    assert informed.scores["default"]["coverage_80"] == pytest.approx(0.8, abs=0.08)
    assert informed.scores["default"]["coverage_95"] == pytest.approx(0.95, abs=0.04)


@pytest.mark.parametrize("model", MODEL_NAMES)
def test_a_backtest_day_is_the_forecast_made_from_the_file_cut_before_it(informed, model):
    live = forecast_day(LOAD[:"2021-05-09"], weather=WEATHER[:"2021-05-10"], model=model)
    tested = informed.forecasts.groupby(["model", "date"]).get_group((model, live.date))
    assert np.allclose(tested[FORECAST], live.hours[FORECAST], rtol=1e-6)


def test_last_week_is_the_same_hour_seven_days_before():
    load, _ = simulate(40)
    tested = backtest_days(load, "2021-03-06", models=["last_week"])
    before, actual = load[-2 * 168 : -168].to_numpy(), load[-168:].to_numpy()
    peaks = [week.reshape(7, 24).max(axis=1) for week in (before, actual)]
    scores = tested.scores["last_week"]
    assert scores["mape"] == pytest.approx(100 * np.mean(abs(before / actual - 1)))
    assert scores["bias"] == pytest.approx(100 * (before.sum() / actual.sum() - 1))
    assert scores["peak_mape"] == pytest.approx(100 * np.mean(abs(peaks[0] / peaks[1] - 1)))
    assert scores["peak_hour_accuracy"] == 1


def test_observed_weather_helps_and_is_declared(informed):
    blind = default(LOAD)
    assert informed.scores["default"]["mape"] < 0.4 * blind.scores["default"]["mape"]
    assert (informed.summary["weather"], blind.summary["weather"]) == ("observed", "none")
    assert "111 of 111 days were forecast with their observed weather" in str(informed.notes[0])


def test_days_past_the_weathers_end_are_forecast_without_it():
    partly, blind = (default(LOAD, "2021-08-01", weather=table) for table in (WEATHER[:"2021-08-10"], None))
    same = np.isclose(partly.forecasts["value"], blind.forecasts["value"], rtol=1e-12)
    assert (same == (partly.forecasts["date"] > "2021-08-10")).all()
    assert partly.weather_days == 10


def test_gaps_and_zeros_are_named_never_scored_and_cost_little(informed):
    load = LOAD.drop(LOAD["2021-06-09"].index).drop(LOAD.index[5::29], errors="ignore")
    load["2021-07-01 03:00"] = 0.0
    tested = default(load, weather=WEATHER)
    assert tested.summary["hours"] == (load["2021-05-01":] > 0).sum()
    assert tested.scores["default"]["mape"] < 1.1 * informed.scores["default"]["mape"]
    assert f"no load above zero: {len(LOAD) - len(load) + 1}," in str(tested.notes[0])


def test_days_of_23_and_25_hours_are_ordinary_input():
    load, _ = simulate(200, "2021-03-01")
    instants = pd.date_range("2021-03-01", "2021-09-16 23:00", freq="h", tz="America/Santiago")
    clocked = load.reindex(instants.tz_localize(None)).set_axis(instants)
    clocked[instants.tz_localize(None).duplicated()] += 100
    assert sorted(set(clocked.groupby(instants.date).size())) == [23, 24, 25]
    tested = default(clocked, "2021-04-01")
    actual = tested.forecasts.set_index(["date", "hour"])["actual"]
    assert actual["2021-04-03", 24] == pytest.approx(load["2021-04-03 23:00"] + 50)
    assert actual["2021-09-05"].index.tolist() == list(range(2, 25))
    assert tested.scores["default"]["mape"] < 1


def test_the_default_catches_up_with_a_grid_that_grows_by_a_third():
    load, _ = simulate(150)
    load["2021-05-03":] *= 1.33
    assert default(load, "2021-05-24").scores["default"]["mape"] < 2


def test_a_short_file_is_tested_on_its_later_half():
    assert default(LOAD[: 24 * 50], None).summary["days"] == 25


@pytest.mark.parametrize(
    ("start", "words"), [("2022-01-01", "runs from 2021-02-01"), ("2021-02-10", "9 days")]
)
def test_a_start_outside_the_load_is_refused(start, words):
    with pytest.raises(NotEnoughDataError, match=words):
        default(LOAD, start)
