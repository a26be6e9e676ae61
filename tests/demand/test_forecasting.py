from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.stages import paths_before, paths_of
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.forecasting import forecast_targets
from newsforecast.demand.models.default import DefaultForecaster
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError, ModelError, NewsforecastError
from newsforecast.scoring.measures import LIMITS
from tests.demand.planning import by_scenario, forecasts_of, said, with_series

AMOUNTS = ["value", *LIMITS]


@pytest.fixture(scope="module")
def made(economy):
    return forecasts_of(economy, "energy", "peak")


def width(forecast):
    return (by_scenario(forecast, "upper_95") - by_scenario(forecast, "lower_95"))["blended"]


def test_every_scenario_has_five_years_within_its_limits_and_no_warning(made):
    for forecast in made.values():
        frame = forecast.frame
        assert list(frame) == ["month", "scenario", *AMOUNTS]
        assert by_scenario(forecast).shape == (60, 7) and frame["month"].min() == pd.Period("2020-01")
        assert (np.diff(frame[["lower_95", "lower_80", "value", "upper_80", "upper_95"]], axis=1) > 0).all()
        assert not forecast.notes


def test_energy_is_totalled_and_peak_takes_each_years_maximum(made):
    for name, combine in {"energy": "sum", "peak": "max"}.items():
        months = by_scenario(made[name])
        years = made[name].annual.pivot(index="year", columns="scenario", values="value")
        np.testing.assert_allclose(years, months.groupby(months.index.year).agg(combine))
    assert (made["peak"].annual["median"] > made["peak"].annual["value"]).all()


def test_gwh_and_mwh_give_the_same_forecasts_and_limits(economy, made):
    in_mwh = forecasts_of(with_series(economy, energy=1000 * economy.series["energy"]), "energy", "peak")
    np.testing.assert_allclose(
        in_mwh["energy"].frame[AMOUNTS] / 1000, made["energy"].frame[AMOUNTS], rtol=1e-8
    )
    np.testing.assert_allclose(in_mwh["peak"].annual[AMOUNTS], made["peak"].annual[AMOUNTS], rtol=1e-8)


def test_a_shorter_horizon_changes_no_month(economy, made):
    short = forecasts_of(economy, "energy", horizon=7)["energy"]
    pd.testing.assert_frame_equal(by_scenario(short, "upper_95"), by_scenario(made["energy"], "upper_95")[:7])


def test_later_data_changes_no_forecast(economy):
    known = economy.as_of("2016-05")
    alone = Snapshot(expectations=known.expectations, series=known.series)
    first, second = (forecasts_of(each, "peak")["peak"] for each in (replace(economy, cut=known.cut), alone))
    assert first.frame.equals(second.frame) and first.annual.equals(second.annual)


def test_limits_include_the_error_of_past_paths(economy, made):
    options = DemandOptions()
    past = paths_before(economy, ["energy"], [ModelSpec("default", options, 1)], [economy.month])
    too_hopeful = {
        origin: paths.mul(1.004 ** np.arange(len(paths)), axis=0) for origin, paths in past.items()
    }
    misled = forecast_targets(economy, ["energy"], paths_of(economy), too_hopeful, options, 1)["energy"]
    assert misled.frame["value"].equals(made["energy"].frame["value"])
    assert width(misled).iloc[-1] > 1.5 * width(made["energy"]).iloc[-1]


def test_with_no_survey_demand_follows_the_trend_of_the_index(economy):
    forecast = forecasts_of(Snapshot(series=economy.series), "energy")["energy"]
    assert set(by_scenario(forecast)) == {"trend", "low", "high"} and forecast.scenario == "trend"
    assert forecast.sensitivities[0].change_pct > 0.5


def test_with_no_index_or_energy_peak_comes_from_its_own_past(economy, made):
    alone = forecasts_of(Snapshot(series={"peak": economy.series["peak"]}), "peak")["peak"]
    assert "no activity index" in said(alone.notes) and "no energy series" in said(alone.notes)
    np.testing.assert_allclose(by_scenario(alone)["trend"], by_scenario(made["peak"])["blended"], rtol=0.08)


def test_a_stale_series_is_forecast_from_its_end_to_the_horizon(economy):
    stale = forecasts_of(with_series(economy, energy=economy.series["energy"][:"2019-03"]), "energy")[
        "energy"
    ]
    assert by_scenario(stale).index.equals(pd.period_range("2019-04", "2024-12", freq="M"))
    assert "stale: it ends in 2019-03" in said(stale.notes)


def test_two_years_are_enough_and_their_limits_are_called_rough(economy):
    short = forecasts_of(with_series(economy, energy=economy.series["energy"][-24:]), "energy")["energy"]
    assert np.isfinite(short.frame[AMOUNTS]).all(axis=None)
    assert short.past_errors.origins == 0 and "rough guide" in said(short.notes)


def test_a_model_that_ignores_the_economy_says_so(economy):
    forecast = forecasts_of(economy, "energy", model="seasonal_naive")["energy"]
    assert "does not rise with IMACEC" in said(forecast.notes)
    assert forecast.past_errors.mape == pytest.approx(forecast.past_errors.seasonal_naive_mape)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda series: series[-10:], "needs 24 values"),
        (lambda series: series * 0 + 7, "constant"),
        (lambda series: series.drop(pd.Period("2015-03")), "gap, in 2015-03"),
    ],
    ids=["short", "constant", "gapped"],
)
def test_an_unusable_series_is_named_with_its_model_and_the_others_go_on(economy, spoil, cause):
    stored = with_series(economy, sales=spoil(economy.series["energy"])).as_of("2019-12")
    stored = with_series(stored, energy=economy.series["energy"][-30:])
    forecasts = forecasts_of(stored, "sales", "energy", model="theta")
    assert list(forecasts) == ["energy"]
    with pytest.raises(NewsforecastError, match=f"model theta cannot forecast sales: .*{cause}"):
        forecasts["sales"]


def test_a_fit_that_does_not_converge_is_named_and_not_replaced(economy, monkeypatch):
    def diverge(*_):
        raise np.linalg.LinAlgError("SVD did not converge")

    monkeypatch.setattr(DefaultForecaster, "_fit", diverge)
    with pytest.raises(ModelError, match="model default cannot forecast energy: the fit did not converge"):
        forecasts_of(economy, "energy")["energy"]


def test_planned_values_move_the_forecast_or_are_said_to_be_ignored(economy, made):
    future = {"temperature": pd.Series(30.0, pd.period_range("2020-01", periods=60, freq="M"))}
    heeded, ignored = (
        forecasts_of(economy, "energy", future=future, model=model)["energy"]
        for model in ("default", "naive")
    )
    assert (heeded.frame["value"] > made["energy"].frame["value"]).all() and not heeded.notes
    assert "future values of temperature change nothing" in said(ignored.notes)


def test_an_unknown_model_lists_the_known_ones(economy):
    with pytest.raises(InputError, match="Choose from: default"):
        forecasts_of(economy, "energy", model="oracle")


def test_an_index_that_starts_too_late_is_done_without(economy):
    energy = economy.series["energy"][:"2018-06"]
    late = with_series(economy, energy=energy, imacec=economy.series["imacec"]["2017-01":])
    made = forecasts_of(late, "energy")["energy"]
    assert "without imacec, which starts too late" in said(made.notes)
    assert (by_scenario(made).nunique(axis="columns") == 1).all()


def test_the_index_is_forecast_as_its_paths_with_intervals(economy):
    made = forecasts_of(economy, "imacec")["imacec"]
    paths = paths_of(economy, 60)
    np.testing.assert_allclose(by_scenario(made)[paths.columns], paths)
    assert (made.frame["lower_95"] < made.frame["value"]).all() and not made.notes


def test_an_incomplete_last_month_is_named(economy):
    energy = economy.series["energy"].copy()
    energy.iloc[-1] *= 0.3
    made = forecasts_of(with_series(economy, energy=energy), "energy")["energy"]
    assert "jumps in its last period, 2019-12" in said(made.notes)
