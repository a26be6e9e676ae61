"""What a run makes of the one before it and of stored tests, on simulated data."""

import shutil

import pandas as pd
import pytest

from newsforecast import Planner, Workspace
from newsforecast.planner import run_backtests, scores
from newsforecast.report.files import render_files

BEFORE = "2019-10"


@pytest.fixture(scope="module")
def last_month(figures, stocked, reopened):
    workspace = reopened(stocked(figures.as_of(BEFORE)))
    Planner(workspace).run()
    return workspace.folder


@pytest.fixture
def workspace(last_month, tmp_path):
    return Workspace(shutil.copytree(last_month, tmp_path / "copy"))


def next_run(workspace):
    return Planner(workspace, "2019-11").run()


def causes(run, name="energy"):
    (change,) = (each for each in run.changes if each.series == name)
    assert sum(change.causes.values()) == pytest.approx(change.now - change.before, abs=1e-6)
    assert change.now == run.outlooks[name].by_year()[change.year]
    return {cause: effect for cause, effect in change.causes.items() if abs(effect) > 1e-6 * change.now}


def test_a_new_load_is_credited_with_itself(workspace):
    load = {"name": ["mine"], "month": [pd.Period("2021-01")], "energy": [100.0], "peak": [40.0]}
    workspace.put_loads(pd.DataFrame(load))
    run = next_run(workspace)
    assert (causes(run)["loads"], causes(run, "peak")["loads"]) == pytest.approx((1200, 40))
    assert not {"demand_data", "method"} & set(causes(run))


def test_new_demand_is_credited_apart_from_the_survey(workspace, figures):
    workspace.put_series("energy", figures.series["energy"]["2019-11":"2019-11"] * 1.02)
    survey = figures.as_of(BEFORE).expectations.query("survey_month == @pd.Period(@BEFORE)")
    workspace.put_expectations(
        survey.assign(survey_month=pd.Period("2019-11"), growth_pct=survey["growth_pct"] - 1)
    )
    found = causes(next_run(workspace))
    assert found["imacec_and_survey"] < -100 and {"demand_data", "call"} < set(found)
    assert not {"loads", "method"} & set(found)


def test_another_model_is_not_passed_off_as_new_data(workspace, reopened):
    found = causes(next_run(reopened(workspace, '[demand]\nmodel = "seasonal_naive"')))
    assert list(found) == ["method"]


def test_another_planning_path_is_not_passed_off_as_news(workspace, reopened):
    found = causes(next_run(reopened(workspace, '[demand]\nscenario = "high"')))
    assert found.pop("method") > 5 * sum(map(abs, found.values()))


def test_a_change_of_unit_is_converted_and_said(workspace, figures):
    workspace.put_series("energy", figures.as_of(BEFORE).series["energy"] * 1000, replace=True, unit="MWh")
    run = next_run(workspace)
    energy, peak = run.changes
    assert energy.converted and not peak.converted and abs(energy.change_pct) < 1
    assert "converted to today" in render_files(run, "en")["report.html"].decode()


def test_a_run_of_an_earlier_month_is_kept_as_a_replay(workspace):
    Planner(workspace, "2019-08").run()
    assert [run.replay for run in workspace.runs_before(pd.Period("2019-11"))] == [True, False]


def test_a_stored_test_is_current_until_what_it_rests_on_changes(workspace, figures, reopened, monkeypatch):
    def changed(workspace):
        stored = scores.stored_scores(Planner(workspace)._context)
        assert all(each["current"] == (not each["changed"]) for each in stored.values())
        return [stored[subject]["changed"] for subject in ("energy", "direction evaluation")]

    Planner(workspace).backtest("energy", ["2016-12"], horizon=12)
    Planner(workspace).evaluate("2018-01", "2018-12")
    workspace.put_series("energy", figures.series["energy"])
    assert changed(workspace) == changed(reopened(workspace, "[demand]\nshortfall_cost = 2")) == [[], []]
    assert changed(reopened(workspace, "topics = 2")) == [[], ["settings"]]
    other = reopened(workspace, '[demand]\nscenario = "survey"')
    assert changed(other) == [["settings"], []]
    assert (
        "Out of date; changed since: settings" in render_files(next_run(other), "en")["report.html"].decode()
    )
    workspace.put_series("energy", figures.series["energy"]["2015":"2015"] * 1.01)
    workspace = reopened(workspace)
    assert changed(workspace) == [["data"], []]
    monkeypatch.setattr(scores, "code_fingerprint", lambda _: "edited")
    assert changed(workspace) == [["code", "data"], ["code"]]


def test_a_runs_backtests_are_reused_until_a_past_figure_is_revised(workspace, figures, monkeypatch):
    made, summaries = [], run_backtests._summaries
    monkeypatch.setattr(run_backtests, "_summaries", lambda *given: made.append(1) or summaries(*given))
    workspace.put_series("energy", figures.series["energy"][:"2019-11"])
    before = next_run(workspace).record.own["energy"]
    assert not made
    workspace.put_series("energy", figures.series["energy"]["2018":"2018"] * 1.01)
    assert next_run(workspace).record.own["energy"] != before
