from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.stages import paths_of
from newsforecast.core.catalogue import SeriesInfo
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand import diagnostics
from newsforecast.demand.diagnostics import diagnose
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.models.naive import Naive
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import ModelError
from newsforecast.imacec.backtest import past_paths
from tests.demand.models.simulated import demand_and_drivers
from tests.demand.test_loads import stepped, with_loads

DEMAND, DRIVERS = demand_and_drivers(120)
SERIES = {"sales": DEMAND, "imacec": DRIVERS["activity"]}


def run(model, snapshot=None, name="sales", **series):
    known = (snapshot or Snapshot(series=series)).as_of()
    paths = paths_of(known, 60) if "imacec" in known.series else None
    options = DemandOptions(model=model)
    past = past_paths(known, diagnostics.tested_origins(known, name, ModelSpec(model, options, 1)), 60)
    return diagnose(known, name, paths, past, options, seed=1)


def said(diagnosis):
    return " ".join(note.en for note in diagnosis.notes)


def test_the_errors_are_those_of_forecasts_one_step_ahead():
    errors = run("naive", **SERIES).summary["errors"]
    assert (errors["count"], errors["last"]) == (60, "2014-12")
    assert errors["mae"] == pytest.approx(DEMAND.diff()[-60:].abs().mean())


def test_a_series_that_is_published_late_is_still_forecast_one_step_ahead():
    errors = run("naive", Snapshot(series=SERIES, lags={"sales": 2}, cut=pd.Period("2015-02"))).summary[
        "errors"
    ]
    assert errors["mae"] == pytest.approx(DEMAND.diff()[-60:].abs().mean())


def test_seasons_that_a_model_ignores_show_at_lag_twelve():
    assert "autocorrelation_lag12" in run("naive", **SERIES).table["test"].tolist()


def test_the_sensitivity_is_the_elasticity_that_the_series_was_made_with():
    noise = np.exp(np.random.default_rng(0).normal(0, 0.001, 48))
    activity = DRIVERS["activity"][:48]
    table = run("ols", sales=activity**0.8 * noise, imacec=activity).table.set_index("test")
    assert table.loc["sensitivity_imacec", "statistic"] == pytest.approx(0.8, abs=0.05)
    assert "With imacec 1% higher throughout" in table.loc["sensitivity_imacec", "meaning"]


def test_data_after_the_as_of_month_changes_nothing():
    cut = Snapshot(series=SERIES, cut=pd.Period("2012-12"))
    later = {name: values.mask(values.index.year > 2012, 1.0) for name, values in SERIES.items()}
    assert run("naive", cut).table.equals(run("naive", replace(cut, series=later)).table)


def test_what_the_data_cannot_bear_is_left_out_with_the_reason():
    diagnosis = run("seasonal_naive", sales=DEMAND[:20])
    assert diagnosis.table.empty
    assert "need 12 errors that are not all equal, and there are 8" in said(diagnosis)
    assert "Granger and Hausman tests: No series 'imacec'" in said(diagnosis)
    assert "no sensitivities" in said(diagnosis)


def test_a_month_that_could_not_be_forecast_is_named_and_breaks_the_run_of_errors(monkeypatch):
    def fail_once(self, target, drivers):
        if str(target.index[-1]) == "2012-05":
            raise ModelError("the fit did not converge")

    monkeypatch.setattr(Naive, "_fit", fail_once)
    diagnosis = run("naive", sales=DEMAND)
    assert diagnosis.summary["errors"]["first"] == "2012-07"
    assert "naive could not forecast 2012-06" in said(diagnosis)


def test_an_annual_series_is_tested_on_its_years():
    annual = DEMAND[:30].set_axis(pd.period_range("1990", periods=30, freq="Y"))
    errors = run("naive", sales=annual).summary["errors"]
    assert errors["mae"] == pytest.approx(annual.diff()[2:].abs().mean())


def test_a_declared_load_is_no_error_of_the_model():
    declared = with_loads(
        Snapshot(series={**SERIES, "sales": stepped(DEMAND, "2013-03", 500)}),
        ("mine", "2013-03", 500, 0, "sales"),
    )
    declared = replace(declared, catalogue={"sales": SeriesInfo("energy")})
    pd.testing.assert_frame_equal(run("naive", declared).table, run("naive", **SERIES).table)
