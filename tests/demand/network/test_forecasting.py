from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.network_data import planner_of, us_states
from benchmarks.network_scale import COINCIDENCE
from newsforecast import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from tests.demand.planning import said

TOTAL, F0 = ("total", "total"), ("feeder", "F0")


def values(made, measure="energy", scenario="trend"):
    return made.measures[measure].values[scenario]


def test_energy_adds_up_at_every_level(plain):
    energy = values(plain)
    np.testing.assert_allclose(energy["feeder"][["F0", "F1", "F2"]].sum(axis=1), energy["zone", "Z0"])
    np.testing.assert_allclose(energy["zone"].sum(axis=1), energy[TOTAL])


def test_a_sums_peak_keeps_its_measured_coincidence(plain):
    peak = values(plain, "peak")
    np.testing.assert_allclose(peak[TOTAL] / peak["feeder"].sum(axis=1), COINCIDENCE["total"], rtol=0.01)
    np.testing.assert_allclose(
        peak["zone"].sum(axis=1) / peak["feeder"].sum(axis=1), COINCIDENCE["zone"], rtol=0.01
    )
    assert "coincident" not in said(plain.notes)


def test_an_unmeasured_peak_is_its_parts_sum_and_says_so(changed):
    made = planner_of(changed(lambda _, table: table.drop(columns=TOTAL, errors="ignore"))).network.forecast()
    np.testing.assert_allclose(values(made, "peak")[TOTAL], values(made, "peak")["zone"].sum(axis=1))
    assert "No coincident peak was measured for total:" in said(made.notes)


def test_a_sum_that_has_peaked_below_a_part_may_do_so_again(changed):
    def offset(measure, table):
        if measure == "peak":
            table["zone", "Z0"] = 0.8 * table["feeder"][["F0", "F1", "F2"]].max(axis=1)
        return table

    peak = values(planner_of(changed(offset)).network.forecast(), "peak")
    np.testing.assert_allclose(
        peak["zone", "Z0"] / peak["feeder"][["F0", "F1", "F2"]].max(axis=1), 0.8, rtol=0.1
    )


@pytest.mark.parametrize("shares", [[1] * 3, [0.02, 0.3, 0.7, *[1] * 10]])
def test_a_new_nodes_intervals_are_wider_but_still_say_something(changed, plain, shares):
    def new(_, table):
        table[F0] *= np.pad(np.array(shares, float), (len(table) - len(shares), 0), constant_values=np.nan)
        return table

    def width(made):
        return (made.measures["peak"].limits("trend")["upper_80"] / values(made, "peak"))[F0].iloc[-1] - 1

    assert width(plain) < width(planner_of(changed(new)).network.forecast()) < 0.6


def test_the_table_has_every_node_and_month_with_nested_limits(plain):
    table = plain.frame()
    assert ",".join(table) == "level,node,measure,month,scenario,value,lower_80,upper_80,lower_95,upper_95"
    assert len(table) == 9 * 2 * 60
    assert (np.diff(table[["lower_95", "lower_80", "value", "upper_80", "upper_95"]], axis=1) > 0).all()
    row = table.query("node == 'F4' and measure == 'peak'").iloc[7]
    assert row["value"] == values(plain, "peak").loc[row["month"], ("feeder", "F4")]
    assert set(plain.frame("zone")["node"]) == {"Z0", "Z1"}
    with pytest.raises(InputError, match="Choose from: total, zone, feeder"):
        plain.frame("street")


def test_a_sums_interval_is_wider_when_its_parts_err_together(changed):
    def width(signs):
        def shake(measure, table):
            walk = np.random.default_rng(1).normal(0, 0.02, len(table)).cumsum()
            return 0 * table + 1000 * (1 + np.outer(walk, signs)) if measure == "energy" else None

        made = planner_of(changed(shake)).network.forecast()
        return (made.measures["energy"].limits("trend")["upper_80"] - values(made))[TOTAL].mean()

    assert width([1] * 6) > 2 * width([1, -1] * 3)


def test_every_node_answers_to_the_scenarios(with_index):
    step = with_index().network
    made = step.forecast(["low", "high"])
    assert (made.scenario, made.scenarios) == ("trend", ("low", "high"))
    for measure in ("energy", "peak"):
        assert (values(made, measure, "high") > values(made, measure, "low")).iloc[12:].all(axis=None)
    assert step.forecast([]).scenarios == ("trend",)
    with pytest.raises(InputError, match="no scenario 'boom'"):
        step.forecast(["boom"])


def test_later_data_changes_nothing(changed, grid):
    def spoil(_, table):
        table.loc["2018-07":] *= 3
        return table

    first, second = (planner_of(each, "2018-06").network.forecast() for each in (grid, changed(spoil)))
    assert first.frame().equals(second.frame())
    assert first.annual().equals(second.annual())


def test_bad_nodes_stop_nothing_and_each_is_listed(changed):
    def spoil(measure, table):
        table.loc["2016-02":"2016-05", F0] = np.nan
        table.loc["2018-01":, ("feeder", "F1")] = np.nan
        table.loc[:"2019-10", ("feeder", "F2")] = np.nan
        table.loc["2017-03", ("feeder", "F3")] *= 9
        table["feeder", "F4"] = 0.0
        return table.drop(columns=("feeder", "F5")) if measure == "peak" else table

    made = planner_of(changed(spoil)).network.forecast()
    table = made.frame()
    assert table.notna().all(axis=None) and made.annual().drop(columns="growth_pct").notna().all(axis=None)
    assert table.groupby("measure")["node"].nunique().to_dict() == {"energy": 9, "peak": 8}
    assert not table.query("node == 'F1'")[["value", "upper_95"]].any(axis=None)
    listed = set(made.treatments[["node", "kind"]].itertuples(index=False, name=None))
    assert {("F0", "gap"), ("F1", "closed"), ("F2", "too short"), ("F3", "outlier")} <= listed
    assert "forecast as zero: F1" in said(made.notes)
    assert "no figures of peak, so it is neither forecast for them nor part of their sums: F5" in said(
        made.notes
    )


@pytest.mark.parametrize("kept", ["energy", "peak"])
def test_one_measure_is_enough(changed, kept):
    made = planner_of(changed(lambda measure, table: table if measure == kept else None)).network.forecast()
    assert set(made.frame()["measure"]) == {kept}


@pytest.mark.parametrize("behind", ["energy", "peak"])
def test_a_measure_that_ends_earlier_is_forecast_from_there(changed, plain, behind):
    snapshot = changed(lambda measure, table: table[:"2018-09"] if measure == behind else table)
    made = planner_of(snapshot).network.forecast()
    assert str(values(made, behind).index[0]) == "2018-10"
    assert f"{behind} is stale" in said(made.notes)
    np.testing.assert_allclose(values(made, "peak")["2020":"2020-12"], values(plain, "peak")[:12], rtol=0.15)


def test_a_few_months_of_history_are_forecast_with_a_warning(grid):
    made = planner_of(grid, "2013-04").network.forecast()
    assert made.frame().notna().all(axis=None)
    assert made.annual_history.empty
    assert "checked only 0 months ahead" in said(made.notes)


def test_intervals_past_the_tested_horizon_say_so(grid):
    longer = {
        name: table.iloc[np.arange(-108, 0) % 84].set_axis(
            pd.period_range(end="2019-12", periods=108, freq="M")
        )
        for name, table in grid.network.measured.items()
    }
    step = planner_of(replace(grid, network=replace(grid.network, measured=longer))).network
    assert "rough guide" not in said(step.forecast().notes)
    assert "tested 60 months ahead" in said(step.forecast(horizon=240).notes)


def test_a_named_model_is_not_used_and_a_note_says_so(grid, plain):
    made = planner_of(grid, model="ols").network.forecast()
    assert made.frame().equals(plain.frame())
    assert "apply to single series" in said(made.notes) and "single series" not in said(plain.notes)


def test_with_no_network_the_error_names_the_command(economy):
    with pytest.raises(NotEnoughDataError, match="import network"):
        planner_of(economy).network.forecast()


def test_processes_and_a_cluster_give_the_same_forecast(grid, plain):
    assert planner_of(grid, runner=Runner(jobs=2)).network.forecast().frame().equals(plain.frame())
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        made = planner_of(grid, runner=Runner(scheduler=cluster.scheduler_address)).network.forecast()
        assert cluster.scheduler.n_tasks > 1
    assert made.frame().equals(plain.frame())


def test_the_us_with_its_minor_sectors_adds_up_both_ways(data):
    made = planner_of(Snapshot(network=us_states(data, minor=True))).network.forecast()
    assert np.isfinite(made.frame().select_dtypes("number")).all(axis=None)
    for level in ("state", "sector", "state/sector"):
        np.testing.assert_allclose(values(made)[level].sum(axis=1), values(made)[TOTAL])
