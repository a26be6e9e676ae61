import numpy as np
import pytest
from sklearn.metrics import mean_pinball_loss

from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.inflow.backtest import backtest_months
from newsforecast.inflow.forecast import forecast_month
from newsforecast.inflow.options import MODEL_NAMES
from newsforecast.inflow.river import River
from tests.inflow.basin import by_day, simulate

FLOW, CLIMATE = simulate(40)  # to 2020-12
FORECAST = ["value", "median", "mean", "cautious", "lower_80", "upper_80", "lower_95", "upper_95"]


def scores(river, start="2017-01", model="default", **options):
    return backtest_months(river, start, models=[model], **options).scores[model]


def said(result):
    return " ".join(map(str, result.notes))


def test_the_default_beats_the_calendar_with_fair_intervals_and_an_unbiased_mean():
    tested = backtest_months(River.of(FLOW), "2001-01", models=["default", "median"]).scores
    assert tested["default"]["mape"] < 0.8 * tested["median"]["mape"]
    assert tested["default"]["coverage_80"] == pytest.approx(0.8, abs=0.07)
    assert tested["default"]["coverage_95"] == pytest.approx(0.95, abs=0.04)
    assert abs(tested["default"]["bias_of_mean"]) < 4


def test_value_is_the_median_and_the_cautious_figure_trades_water_for_percentage_error():
    flashy = River.of(FLOW**2.5)
    tested = backtest_months(flashy, "2001-01", models=["default", "plain_par"])
    rows = tested.forecasts
    assert rows["value"].equals(rows["median"])
    assert ((rows["cautious"] < rows["value"]) & (rows["value"] < rows["mean"])).mean() > 0.95
    for score in tested.scores.values():
        assert score["share_below"] == pytest.approx(0.5, abs=0.06)
        assert score["mape_of_cautious"] < score["mape"]
        assert score["bias_of_cautious"] < score["bias"] - 10


def test_the_pinball_loss_is_the_mean_over_the_median_and_the_four_limits():
    tested = backtest_months(River.of(FLOW), "2020-01", models=["default"])
    levels = {"lower_95": 0.025, "lower_80": 0.1, "value": 0.5, "upper_80": 0.9, "upper_95": 0.975}
    rows = tested.forecasts
    losses = [mean_pinball_loss(rows["actual"], rows[name], alpha=level) for name, level in levels.items()]
    assert tested.table["pinball_loss"][0] == pytest.approx(np.mean(losses))


def test_forecasts_of_too_much_water_are_warned_of():
    drying = FLOW.copy()
    drying["2020-01":] *= 0.8 ** np.arange(1, 13)
    assert "more water than came" in said(backtest_months(River.of(drying), "2020-01", models=["default"]))


@pytest.mark.parametrize(
    ("options", "words"), [({"models": ["par", "oracle"]}, "oracle"), ({"span": 0}, "span")]
)
def test_an_unknown_model_or_an_empty_span_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        backtest_months(River.of(FLOW), "2020-12", **options)


def test_a_backtest_month_is_the_forecast_made_from_the_record_cut_before_it():
    tested = backtest_months(River.of(FLOW, CLIMATE), "1986-05", "1986-06").forecasts
    known = River.of(FLOW[:"1986-05"], CLIMATE[:"1986-05"])
    for model in MODEL_NAMES:
        row, live = (
            tested[tested["model"] == model].iloc[-1],
            forecast_month(known, model=model).table.iloc[0],
        )
        assert row[FORECAST].tolist() == live[FORECAST].tolist()


def test_an_outlier_stays_in_the_test_and_shows_in_its_month_and_in_the_bias():
    flow = FLOW.copy()
    flow["2020-12"] *= 100
    tested = backtest_months(River.of(flow), "2020-01", models=["default"])
    rows, score = tested.forecasts, tested.scores["default"]
    errors = 100 * abs(rows["value"] / flow["2020-01":].to_numpy() - 1)
    assert score["mape"] == pytest.approx(errors.mean())
    assert score["by_month"] == pytest.approx(dict(enumerate(errors, start=1)))
    assert score["bias"] == pytest.approx(100 * (rows["value"].sum() / flow["2020-01":].sum() - 1))
    assert "less water than came" in said(tested)


@pytest.mark.parametrize("model", ["default", "parx"])
def test_a_climate_that_leads_the_river_helps_and_an_idle_one_does_little_harm(model):
    flow, climate = simulate(40, climate_effect=0.4)
    led, unled, idle, alone = (
        scores(River.of(*given), model=model)["mape"]
        for given in ((flow, climate), (flow,), (FLOW, CLIMATE), (FLOW,))
    )
    assert led < 0.8 * unled
    assert idle < 1.15 * alone


@pytest.mark.parametrize("model", ["default", "par"])
def test_each_week_known_cuts_the_error(model):
    river = River.of(by_day(FLOW))
    none, one, two = (scores(river, model=model, weeks=weeks)["mape"] for weeks in range(3))
    assert two < one < 0.4 * none


def test_a_span_is_scored_against_the_mean_of_its_months():
    rows = backtest_months(River.of(FLOW), "2020-08", models=["default"], span=4).forecasts
    assert rows["actual"].tolist() == pytest.approx([FLOW[-5:-1].mean(), FLOW[-4:].mean()])


def test_zero_flows_and_missing_months_are_ordinary_input():
    flow = (FLOW - 45).clip(lower=0).drop(FLOW.index[3::7])
    flow["2020-06"] = -9999.0
    tested = backtest_months(River.of(flow, CLIMATE), "2020-01")
    actual = flow["2020-01":].drop("2020-06")
    assert not tested.failures
    assert tested.forecasts["actual"].tolist() == pytest.approx(actual.repeat(len(MODEL_NAMES)).tolist())
    assert (tested.forecasts[FORECAST] >= 0).all(axis=None)
    assert np.isfinite(tested.table["mape"]).all()
    for words in (f"Outcomes of zero: {(actual == 0).sum()}.", "taken as missing: 2020-06", "Missing months"):
        assert words in said(tested)


def test_a_model_that_fails_is_named_and_the_others_are_scored():
    flow = FLOW.drop(FLOW.index[:-12][FLOW.index[:-12].month == 5])  # no earlier June has its May
    tested = backtest_months(River.of(flow), "2020-06", "2020-06", models=["default", "par"])
    assert list(tested.scores) == ["default"]
    assert "par failed" in tested.failures["par"]


def test_months_with_too_little_before_them_are_named_and_not_tested():
    tested = backtest_months(River.of(FLOW[:62]), "1985-12", models=["default"])
    assert tested.summary["months"] == 2
    assert "fewer than 5 years before them: 1985-12" in said(tested)


def test_a_period_outside_the_record_or_backwards_is_refused():
    with pytest.raises(NotEnoughDataError, match="runs from 1981-01 to 2020-12"):
        backtest_months(River.of(FLOW), "2030-01")
    with pytest.raises(InputError, match="Swap them"):
        backtest_months(River.of(FLOW), "2010-01", "2009-01")
