import numpy as np
import pandas as pd
import pytest

from benchmarks.network_data import planner_of
from newsforecast.core.catalogue import SeriesInfo
from newsforecast.errors import InputError
from newsforecast.scoring.measures import LIMITS
from tests.demand.planning import said

FIGURES = ["value", *LIMITS]
ABOVE_F0 = [("feeder", "F0"), ("zone", "Z0"), ("total", "total")]


def load(month, node, energy=100.0, peak=0.2, name="plant", scenario=""):
    return name, pd.Period(month, "M"), energy, peak, node, scenario


def forecast(snapshot, scenarios=None):
    return planner_of(snapshot).network.forecast(scenarios)


def added(made, plain):
    table = made.frame()
    return table.assign(**(table[FIGURES] - plain.frame()[FIGURES]))


def expected(table, nodes, since):
    applies = table["node"].isin(nodes) & (table["month"] >= since)
    return np.tile(applies * np.where(table["measure"] == "energy", 100, 0.2), (len(FIGURES), 1)).T


def test_a_future_load_adds_exactly_itself_at_its_node_and_above(changed, plain):
    made = forecast(changed(loads=[load("2022-01", "F0")]))
    table = added(made, plain)
    np.testing.assert_allclose(table[FIGURES], expected(table, ["F0", "Z0", "total"], "2022-01"), atol=1e-8)
    years = [
        each.annual().query("node == 'Z0' and year == 2023")[["median", *FIGURES]] for each in (made, plain)
    ]
    np.testing.assert_allclose(years[0] - years[1], [[1200] * 6, [0.2] * 6])


def test_a_sums_load_is_spread_over_its_leaves_pro_rata(changed, plain):
    made = forecast(changed(loads=[load("2020-01", "Z0")]))
    sums = added(made, plain).query("level != 'feeder'")
    np.testing.assert_allclose(sums[FIGURES], expected(sums, ["Z0", "total"], "2020-01"), atol=1e-8)
    ratio = made.measures["energy"].values["trend"] / plain.measures["energy"].values["trend"]
    np.testing.assert_allclose(ratio["feeder", "F0"], ratio["zone", "Z0"])


def test_a_declared_past_load_leaves_the_rest_as_it_would_have_been(changed, plain):
    def connect(measure, table):
        table.loc["2018-07":, table.columns.isin(ABOVE_F0)] += 100 if measure == "energy" else 0.2
        return table

    snapshot = changed(connect, [load("2018-07", "F0")])
    table = added(made := forecast(snapshot), plain)
    np.testing.assert_allclose(table[FIGURES], expected(table, ["F0", "Z0", "total"], "2020-01"), atol=1e-6)
    assert (
        made.measures["peak"].history[ABOVE_F0[0]].tolist()
        == snapshot.network.measured["peak"][ABOVE_F0[0]].tolist()
    )


def test_a_transfer_leaves_the_zone_alone(changed, plain):
    table = added(forecast(changed(loads=[load("2021-01", "F0"), load("2021-01", "F1", -100, -0.2)])), plain)
    moved = expected(table, ["F0"], "2021-01") - expected(table, ["F1"], "2021-01")
    np.testing.assert_allclose(table[FIGURES], moved, atol=1e-8)


@pytest.mark.parametrize("month", ["2021-01", "2019-01"])
def test_a_scenarios_load_applies_to_that_path_alone(with_index, month):
    own = {"name": "plant", "month": month, "energy": 100, "node": "F0", "scenario": "high"}
    made, plain = (with_index(**each).network.forecast(["trend", "high"]) for each in (own, {}))
    table = added(made, plain)
    np.testing.assert_allclose(table.query("scenario == 'trend'")[FIGURES], 0, atol=1e-8)
    assert table.query("scenario == 'high' and node == 'F0' and measure == 'energy'")["value"].any()
    for_all = with_index(**own | {"scenario": ""}).network.forecast(["high"])
    np.testing.assert_allclose(made.frame(scenarios=["high"])["value"], for_all.frame()["value"])


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (load("2023-01", "F0", -1e6), "takes the energy of F0 below zero in 2023-01"),
        (load("2019-12", "Z1", 1e6), "exceeds the energy of F3 measured in 2019-12"),
    ],
)
def test_a_load_that_takes_demand_below_zero_is_refused_by_name(changed, given, cause):
    with pytest.raises(InputError, match=f"The load 'plant' {cause}") as refusal:
        forecast(changed(loads=[load("2019-01", "F1", name="other"), given]))
    assert "La carga 'plant'" in refusal.value.es


def test_a_node_opened_by_a_flat_transfer_keeps_its_seasons(changed, grid):
    def opened(_, table):
        table.loc[:"2016-12", ABOVE_F0[0]] = np.nan
        return table

    past = {name: table.loc["2017":, ABOVE_F0[0]] for name, table in grid.network.measured.items()}
    made = forecast(changed(opened, [load("2017-01", "F0", past["energy"].mean(), past["peak"].mean())]))
    table = made.frame().query("node == 'F0' and measure == 'energy'")[:12]
    np.testing.assert_allclose(table["value"], past["energy"][-12:], rtol=0.1)
    assert table["lower_95"].min() < table["value"].min() < past["energy"].mean()


def test_a_node_closed_by_a_past_transfer_stays_at_zero(changed):
    def closed(_, table):
        table.loc["2018-01":, ABOVE_F0[0]] = np.nan
        return table

    made = forecast(changed(closed, [load("2018-01", "F0", -100, -0.2), load("2018-01", "F1")]))
    assert not made.frame().query("node == 'F0'")[FIGURES].any(axis=None)


def test_a_node_still_to_be_built_is_its_loads(changed):
    def planned(_, table):
        table[ABOVE_F0[0]] = [np.nan] * (len(table) - 1) + [0.0]
        return table

    snapshot = changed(planned, [load("2022-01", "F0")], capacity={ABOVE_F0[0]: 0.1})
    assert forecast(snapshot).overloads()["probability"].tolist() == [0, 0, 1, 1, 1]


def test_one_faulty_month_under_a_load_is_no_refusal(changed):
    def outage(_, table):
        table.loc["2018-03", ABOVE_F0[0]] *= 0.001
        return table

    assert forecast(changed(outage, [load("2017-01", "F0")])).frame().notna().all(axis=None)


@pytest.mark.parametrize(("unit", "reaches"), [(None, 100), ("GWh", 100_000), ("", 0)])
def test_a_load_with_no_node_reaches_the_total_in_its_unit(changed, plain, unit, reaches):
    system = {}
    if unit is not None:
        energy = plain.measures["energy"].history["total", "total"]
        system = {"series": {"energy": energy}, "catalogue": {"energy": SeriesInfo("energy", unit)}}
    made = forecast(changed(loads=[load("2020-01", "")], **system))
    np.testing.assert_allclose(
        added(made, plain).query("node == 'total' and measure == 'energy'")["value"], reaches
    )
    assert ("cannot be converted" in said(made.notes)) == (not reaches)


def test_a_load_whose_node_has_no_figures_yet_is_named(changed):
    assert "'plant' is left out of the network" in said(
        forecast(changed(loads=[load("2021-01", "F9")])).notes
    )


def test_a_load_whose_path_cannot_be_made_is_named(changed):
    made = forecast(changed(loads=[load("2021-01", "F0", scenario="high")]))
    assert "plant is left out: there is no path high" in said(made.notes)


def test_a_backtest_holds_a_load_at_its_origin(changed):
    def scored(*loads):
        return planner_of(changed(loads=loads)).network.backtest(["2017-12"], 24).forecasts

    held = scored(load("2017-06", "F0"))
    assert scored(load("2017-06", "F0"), load("2017-12", "F0"), load("2018-06", "F0", 200, 0.4)).equals(held)
    assert not scored().equals(held)
