"""Each link between two stages, on simulated data: every test here fails when its link is cut."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from newsforecast import Planner
from newsforecast.core.escaping import json_ready
from newsforecast.planner import direction
from newsforecast.planner.direction import DirectionStep

SETTINGS = """
[demand]
shortfall_cost = 3
parts = ["homes"]
[scenarios.recession]
growth = { 2020 = -6.0, 2021 = -2.0 }
"""
LOAD = pd.DataFrame({"name": ["mine"], "month": [pd.Period("2022-01")], "energy": [500.0], "peak": [0.0]})


def called(monkeypatch, probability):
    predict = DirectionStep.predict
    monkeypatch.setattr(
        DirectionStep, "predict", lambda step: replace(predict(step), probability_up=probability)
    )


def planned(run, name, scenario="blended"):
    return run.demand.query("target == @name and scenario == @scenario").set_index("month")["value"]


@pytest.fixture(scope="module")
def workspace(figures, stocked, reopened):
    workspace = stocked(figures)
    workspace.put_series("homes", figures.series["energy"] * 0.3, kind="driver")
    workspace.put_series("peak_north", figures.series["peak"] / 2, follows="energy")
    return reopened(workspace, SETTINGS)


@pytest.fixture(scope="module")
def run(workspace):
    return Planner(workspace).run()


def test_the_headlines_reach_the_call(figures, with_headlines, stocked):
    without, given = (Planner(stocked(data)).predict() for data in (figures, with_headlines))
    assert without.probability_text is None and given.probability_text is not None


def test_the_index_reaches_the_call(figures, stocked, run):
    index = figures.series["imacec"].copy()
    index.iloc[-3:] *= 1.05
    jumped = Planner(stocked(replace(figures, series={"imacec": index}))).predict()
    assert abs(jumped.probability_up - run.call.probability_up) > 0.005


def test_the_call_reaches_the_paths_and_demand(figures, stocked, monkeypatch):
    runs = []
    for probability in (0.02, 0.98):
        called(monkeypatch, probability)
        runs.append(Planner(stocked(figures.only(["imacec", "energy"]))).run())
    doubtful, sure = runs
    assert (sure.imacec["adjusted"] > doubtful.imacec["adjusted"]).all()
    assert sure.imacec["survey"].equals(doubtful.imacec["survey"])
    assert (planned(sure, "energy") > planned(doubtful, "energy"))["2020-06":].all()
    assert doubtful.call_effects["energy"] < 0 < sure.call_effects["energy"]
    gap = sure.outlooks["energy"].final() - doubtful.outlooks["energy"].final()
    assert sure.call_effects["energy"] - doubtful.call_effects["energy"] == pytest.approx(gap, rel=0.02)


def test_past_calls_reach_the_backtest_of_the_paths(figures, stocked, monkeypatch):
    means = []
    for probability in (0.02, 0.98):
        calls = {pd.Period("2017-12"): probability}
        monkeypatch.setattr(DirectionStep, "past_calls", lambda *_, calls=calls: calls)
        tested = Planner(stocked(figures)).backtest("imacec", ["2017-12"], models=["adjusted"], horizon=24)
        means.append(tested.forecasts["value"].mean())
    assert means[0] < means[1]


def test_each_path_reaches_energy_and_through_it_the_peaks(run):
    for name in ("energy", "peak", "peak_north"):
        recession, low, blended, high = (
            planned(run, name, each)["2021"] for each in ("recession", "low", "blended", "high")
        )
        assert len(blended) == 12
        assert (recession < blended).all() and (low < blended).all() and (blended < high).all()


def test_each_path_reaches_the_network(figures, stocked):
    workspace = stocked(figures.only(["imacec"]))
    workspace.put_network(
        figures.series["energy"].rename("energy").rename_axis("month").reset_index().assign(node="A")
    )
    years = Planner(workspace).network.forecast().annual("total").query("year == 2022").set_index("scenario")
    assert years["value"]["low"] < years["value"]["blended"] < years["value"]["high"]


def test_a_series_kind_decides_how_its_year_is_measured(run):
    years = run.forecasts["peak_north"].annual.query("scenario == 'blended'").set_index("year")
    assert years.loc[2022, "value"] == planned(run, "peak_north")["2022"].max()


def test_a_part_that_is_no_target_is_in_the_run(run):
    np.testing.assert_allclose(planned(run, "homes"), 0.3 * planned(run, "energy"), rtol=0.02)


def test_the_cost_of_a_shortfall_reaches_the_plan(run):
    years = run.forecasts["energy"].annual
    assert ((years["median"] < years["plan"]) & (years["plan"] < years["upper_80"])).all()


def test_stored_loads_reach_the_run(figures, stocked, reopened, run):
    workspace = reopened(stocked(figures.only(["imacec", "energy"])))
    workspace.put_loads(LOAD)
    added = planned(Planner(workspace).run(), "energy") - planned(run, "energy")
    assert added["2021-12":"2022-01"].tolist() == pytest.approx([0, 500], abs=1e-6)


def test_the_planning_scenario_reaches_the_report_and_the_backtest(figures, stocked, reopened, run):
    chosen = Planner(
        reopened(stocked(figures.only(["imacec", "energy"])), '[demand]\nscenario = "high"')
    ).run()
    assert chosen.summary["demand"]["energy"]["scenario"] == chosen.summary["imacec"]["scenario"] == "high"
    errors = [each.record.own["energy"]["models"]["default"]["mpe"] for each in (run, chosen)]
    assert abs(errors[0] - errors[1]) > 0.1


def test_a_publication_lag_reaches_the_paths(figures, stocked, reopened):
    late = Planner(reopened(stocked(figures), "[lags]\nimacec = 3")).paths()
    assert str(late.frame.index[0]) == "2019-10"


def test_the_runs_own_backtest_is_the_commands(workspace, run):
    own = run.record.own["energy"]
    assert (
        json_ready(Planner(workspace).backtest("energy", own["origins"]).summary["models"]) == own["models"]
    )


def test_a_saved_model_is_reused_only_while_all_it_rests_on_stands(figures, stocked, reopened, monkeypatch):
    workspace, trained, train = reopened(stocked(figures)), [], DirectionStep.train
    monkeypatch.setattr(DirectionStep, "train", lambda *arguments: trained.append(1) or train(*arguments))

    def retrains(workspace, seed=1):
        trained.clear()
        Planner(workspace, seed=seed).predict()
        return bool(trained)

    assert retrains(workspace) and not retrains(workspace)
    assert retrains(workspace, seed=2) and retrains(workspace)
    assert retrains(reopened(workspace, "topics = 2"))
    workspace = reopened(workspace)
    assert retrains(workspace)
    workspace.put_series("imacec", figures.series["imacec"].iloc[-3:] + 1)
    assert retrains(workspace) and not retrains(workspace)
    monkeypatch.setattr(direction, "code_fingerprint", lambda _: "edited")
    assert retrains(workspace)
