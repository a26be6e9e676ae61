import numpy as np
import pytest

from benchmarks.network import cases
from benchmarks.network_data import planner_of
from newsforecast import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import NotEnoughDataError
from newsforecast.scoring.measures import LIMITS
from tests.demand.planning import said


@pytest.fixture(scope="module")
def result(grid):
    return planner_of(grid).network.backtest(["2016-12", "2017-12"], 24)


def test_it_scores_what_a_forecast_as_of_the_origin_said(grid, result):
    then = planner_of(grid, "2017-12").network.forecast(horizon=24).frame()
    scored = result.forecasts[
        (result.forecasts["origin"] == "2017-12") & (result.forecasts["model"] == "default")
    ]
    both = scored.merge(then, on=["level", "node", "measure", "month"], suffixes=("", "_then"))
    assert len(both) == len(then)
    for name in ("value", *LIMITS):
        np.testing.assert_allclose(both[name], both[f"{name}_then"])


def test_the_baseline_repeats_each_nodes_last_year(grid, result):
    feeders = grid.network.measured["energy"].to_numpy()
    errors = [
        1 - np.tile(feeders[start - 12 : start], (2, 1)) / feeders[start : start + 24] for start in (48, 60)
    ]
    scores = result.summary["measures"]["energy"]["feeder"]["seasonal_naive"]
    assert scores["mape"] == pytest.approx(100 * np.abs(errors).mean())
    assert scores["mpe"] == pytest.approx(100 * np.mean(errors))
    outcomes = np.array([feeders[48:72], feeders[60:84]])
    assert scores["wape"] == pytest.approx(100 * np.average(np.abs(errors), weights=outcomes))
    assert 0 < scores["coverage_80"] < scores["coverage_95"] <= 1


def test_the_table_runs_from_the_total_down(result):
    assert result.table["level"].unique().tolist() == ["total", "zone", "feeder"]
    assert len(result.table) == 2 * 3 * 2


def test_default_origins_reuse_the_forecasts_that_sized_the_intervals(grid):
    labels = []
    step = planner_of(grid, runner=Runner(progress=lambda label, *_: labels.append(label))).network
    step.forecast()
    labels.clear()
    assert step.backtest(horizon=12).summary["origins"] == ["2015-12", "2016-12", "2017-12", "2018-12"]
    assert set(labels) == {"Backtesting"}


def test_a_node_that_starts_late_is_named_and_counts_in_its_sums(changed, grid):
    def late(_, table):
        table.loc[:"2017-06", ("feeder", "F0")] = np.nan
        return table

    result = planner_of(changed(late)).network.backtest(["2016-12"], 12)
    assert "F0" in said(result.notes) and "F0" not in set(result.forecasts["node"])
    total = result.forecasts.query("node == 'total' and measure == 'energy'")["actual"]
    assert total.iloc[-1] == pytest.approx(grid.network.measured["energy"].loc["2017-12"].sum())


def test_origins_outside_the_history_are_left_out_or_refused(grid):
    step = planner_of(grid).network
    assert "left out: 2001-12, 2019-12" in said(step.backtest(["2001-12", "2013-02", "2019-12"], 3).notes)
    with pytest.raises(NotEnoughDataError, match="runs from 2013-01 to 2019-12"):
        step.backtest(["2019-12"])
    with pytest.raises(NotEnoughDataError, match="too short to backtest"):
        planner_of(grid, "2015-06").network.backtest()


@pytest.mark.parametrize("name", ["US states", "Ontario"])
def test_intervals_hold_real_outcomes(data, name):
    case = cases(data)[name]
    table = planner_of(Snapshot(network=case.network)).network.backtest(case.origins).table
    held = table.query("model == 'default'").set_index("level")["coverage_95"]
    assert (held >= 0.88).all()
    assert held.loc[[case.network.leaf_level]].between(0.92, 0.98).all()
