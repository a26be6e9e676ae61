from dataclasses import replace

import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot
from newsforecast.scoring.past_run import PastRun, last_levels
from newsforecast.scoring.track_record import score_runs

ENERGY = pd.Series([80.0] * 12 + [100.0] * 2, pd.period_range("2023-01", "2024-02", freq="M"))
SURVEYS = pd.DataFrame(
    {
        "survey_month": pd.period_range("2023-10", "2024-02", freq="M"),
        "target_year": 2024,
        "growth_pct": [2.0, 2.0, 1.9, 2.1, 2.0],
    }
)


def run(as_of, probability_up, value):
    months = pd.period_range(pd.Period(as_of) + 1, periods=12)
    planned = pd.DataFrame({"target": "energy", "scenario": "blended", "month": months, "value": value})
    forecasts = pd.concat([planned, planned.assign(scenario="up", value=999.0)])
    summary = {
        "direction": {"probability_up": probability_up},
        "imacec": None,
        "demand": {"energy": {"scenario": "blended"}},
    }
    return PastRun(pd.Period(as_of), summary, forecasts.assign(lower_95=value - 5, upper_95=value + 5))


@pytest.fixture
def record():
    runs = [run("2023-12", 0.8, 110.0), run("2024-01", 0.6, 101.0), run("2024-02", 0.5, 1.0)]
    return score_runs(runs, Snapshot(expectations=SURVEYS, series={"energy": ENERGY}), {}, {})


def test_calls_are_scored_once_their_survey_is_out(record):
    assert record.calls["up"].tolist() == [1, 0]
    assert record.call_scores("probability_up") == pytest.approx(
        {"accuracy": 0.5, "brier": (0.04 + 0.36) / 2}
    )


def test_the_baseline_knows_only_earlier_revisions(record):
    assert record.calls["past_rate"].tolist() == pytest.approx([0, 1 / 3])


def test_the_planning_scenario_is_scored_beside_last_years_values(record):
    assert record.errors.iloc[0].tolist() == [
        "energy",
        2,
        3,
        pytest.approx(7),
        20,
        pytest.approx(1 / 3),
        False,
    ]


def test_a_month_that_was_run_again_counts_once_by_its_last_run(workspace):
    for past in (run("2023-12", 0.8, 110.0), run("2023-12", 0.7, 120.0), run("2024-01", 0.6, 101.0)):
        workspace.add_run(past)
    (kept,) = workspace.runs_before(pd.Period("2024-01"))
    assert (kept.summary["direction"]["probability_up"], kept.forecasts["value"].min()) == (0.7, 120)


def scored(runs, energy=ENERGY):
    return score_runs(runs, Snapshot(expectations=SURVEYS, series={"energy": energy}), {}, {})


def test_every_scenario_is_scored(record):
    errors = record.scenario_errors.set_index("scenario")["mape"]
    assert errors.to_dict() == pytest.approx({"blended": 7, "up": 899})


def test_a_replay_is_marked_and_never_pooled_with_live_runs():
    record = scored([run("2023-12", 0.8, 110.0), replace(run("2024-01", 0.6, 101.0), replay=True)])
    assert record.calls["replay"].tolist() == [False, True]
    assert record.summary["call_scores"]["probability_up"]["brier"] == pytest.approx(0.04)
    assert record.summary["replayed_call_scores"]["probability_up"]["brier"] == pytest.approx(0.36)
    assert record.errors.set_index("replay")["mape"].to_dict() == pytest.approx({False: 10, True: 1})


def test_a_replay_does_not_displace_the_live_run_of_its_month(workspace):
    for past in (run("2023-12", 0.8, 110.0), replace(run("2023-12", 0.1, 120.0), replay=True)):
        workspace.add_run(past)
    (kept,) = workspace.runs_before(pd.Period("2024-01"))
    assert (kept.summary["direction"]["probability_up"], kept.replay) == (0.8, False)


@pytest.mark.parametrize(("factor", "mape"), [(1000, 10), (1.13, 10), (1.01, 100 * (110 / 101 - 1))])
def test_a_new_unit_or_base_is_converted_and_a_revision_is_not(factor, mape):
    levels = last_levels(Snapshot(series={"energy": ENERGY[:"2023-12"]}))
    record = scored([replace(run("2023-12", 0.8, 110.0), levels=levels)], ENERGY * factor)
    assert record.errors["mape"].tolist() == pytest.approx([mape])


def test_a_run_that_kept_no_levels_is_still_converted_between_gwh_and_mwh():
    assert scored([run("2023-12", 0.8, 110.0)], ENERGY * 1000).errors["mape"].tolist() == pytest.approx([10])
