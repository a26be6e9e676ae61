import numpy as np
import pytest

from benchmarks.network_data import planner_of
from newsforecast.demand.annual import annual_table
from newsforecast.errors import NotEnoughDataError
from newsforecast.scoring.measures import LIMITS

F0 = ("feeder", "F0")


def years_of(table, node, measure):
    return table.query("node == @node and measure == @measure").set_index("year")


@pytest.mark.parametrize(("measure", "combined"), [("energy", "total"), ("peak", "maximum")])
def test_a_nodes_years_are_those_of_a_single_series_with_its_errors(grid, measure, combined):
    made = planner_of(grid, "2019-08").network.forecast()
    own, column = made.measures[measure], made.nodes["node"].tolist().index("F0")
    forecast = own.values["trend"]
    errors = own.errors.loadings(forecast.to_numpy())[:, [column]] @ own.errors.shocks(60, 20_000, seed=1)
    draws = forecast[[F0]].to_numpy() + errors[:, 0]
    single = annual_table(own.history[F0], forecast[F0], draws, combined).set_index("year")
    ours = years_of(made.annual(), "F0", measure)
    assert ours.index.tolist() == [2019, 2020, 2021, 2022, 2023]
    np.testing.assert_allclose(ours["value"], single["value"])
    np.testing.assert_allclose(ours[["median", *LIMITS]], single[["median", *LIMITS]], rtol=0.02)
    np.testing.assert_allclose(ours["growth_pct"], single["growth_pct"], atol=0.4)


def test_a_sums_median_maximum_stays_within_its_parts_and_agrees_with_its_chance(changed):
    def unmetered(_, table):
        table.loc[:"2018-05", F0] = np.nan
        return table[["feeder"]]

    years = planner_of(changed(unmetered)).network.forecast().annual().query("measure == 'peak'")
    sums = years.pivot_table("median", "year", "level", "sum")
    assert (np.diff(sums[["total", "zone", "feeder"]], axis=1) > -1e-9).all()
    capacity = {("zone", "Z0"): years_of(years, "Z0", "peak")["median"].iloc[-1]}
    chances = planner_of(changed(unmetered, capacity=capacity)).network.overloads()["probability"]
    assert chances.iloc[-1] == pytest.approx(0.5, abs=0.002)


def test_the_plan_is_the_quantile_of_the_shortfall_cost(grid, plain):
    costly = planner_of(grid, shortfall_cost=9).network.forecast().annual()
    np.testing.assert_allclose(costly["plan"], costly["upper_80"])
    assert plain.annual()["plan"].equals(plain.annual()["median"])


def test_past_years_are_whole_and_leave_out_one_with_a_long_gap(changed, grid):
    def gap(_, table):
        table.loc["2016-02":"2016-08", F0] = np.nan
        return table

    past = planner_of(changed(gap), "2019-08").network.forecast().annual_history
    assert years_of(past, "F0", "energy").index.tolist() == [2013, 2014, 2015, 2017, 2018]
    measured = grid.network.measured
    assert (
        years_of(past, "F0", "peak").loc[2018, "value"] == measured["peak"].loc["2018-01":"2018-12", F0].max()
    )
    total = measured["energy"].loc["2018-01":"2018-12"].sum(axis=None)
    assert years_of(past, "total", "energy").loc[2018, "value"] == pytest.approx(total)


def test_an_overloads_chance_is_the_share_of_maxima_above_capacity(changed, plain):
    year = plain.annual().query("measure == 'peak' and year == 2023").set_index("node")
    capacity = {
        F0: year.loc["F0", "upper_80"],
        ("zone", "Z1"): year.loc["Z1", "median"],
        ("feeder", "F1"): 1e6,
    }
    table = planner_of(changed(capacity=capacity)).network.overloads()
    assert list(table) == ["level", "node", "capacity", "year", "probability"]
    chances = table.query("year == 2023").set_index("node")["probability"].to_dict()
    assert chances == pytest.approx({"Z1": 0.5, "F0": 0.1, "F1": 0}, abs=0.002)


def test_a_capacity_already_passed_this_year_is_passed_for_certain(changed, grid):
    capacity = {F0: 0.999 * grid.network.measured["peak"].loc["2019-01":"2019-11", F0].max()}
    assert planner_of(changed(capacity=capacity), "2019-11").network.overloads().loc[0, "probability"] == 1


def test_overloads_need_peaks(changed):
    with pytest.raises(NotEnoughDataError, match="--peak"):
        planner_of(changed(lambda measure, table: table if measure == "energy" else None)).network.overloads()


def test_a_horizon_that_completes_no_year_gives_no_rows(grid):
    made = planner_of(grid).network.forecast(horizon=3)
    assert made.annual().empty and made.overloads().empty
