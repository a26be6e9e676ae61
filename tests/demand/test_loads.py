"""Planned loads on single series, on simulated data."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks.stages import backtest_series
from newsforecast.core.catalogue import SeriesInfo
from newsforecast.core.loads import LOAD_TYPES, Loads
from newsforecast.core.network import Network
from newsforecast.demand.loads import SeriesLoads, unused_loads
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError
from newsforecast.scoring.measures import LIMITS
from tests.demand.planning import by_scenario, forecasts_of, said, with_series

FIGURES = ["value", *LIMITS]
MONTHS = pd.period_range("2020-01", "2020-03", freq="M")


def with_loads(snapshot, *rows):
    """A row is name, month, energy, peak, and optionally node and scenario."""
    table = pd.DataFrame([(*row, "", "")[:6] for row in rows], columns=list(LOAD_TYPES))
    return replace(snapshot, loads=Loads(table.astype(LOAD_TYPES)))


def stepped(values, month, size):
    return values + size * (values.index >= month)


@pytest.fixture(scope="module")
def small(economy):
    return economy.only(["imacec", "energy", "peak"])


@pytest.fixture(scope="module")
def plain(small):
    return forecasts_of(small, "energy", "peak")


def test_a_future_load_adds_exactly_itself_and_peak_does_not_follow_its_energy(small, plain):
    loads = ("centre", "2021-01", 100, 0), ("centre", "2021-05", 300, 0), ("buses", "2022-01", 0, 50)
    loaded = forecasts_of(with_loads(small, *loads), "energy", "peak")
    months = pd.PeriodIndex(plain["energy"].frame["month"]).asi8 - pd.Period("2021-01").ordinal
    sizes = {"energy": np.interp(months, [0, 4], [100, 300], left=0), "peak": 50 * (months >= 12)}
    for name, size in sizes.items():
        added = loaded[name].frame[FIGURES] - plain[name].frame[FIGURES]
        np.testing.assert_allclose(added, np.tile(size[:, None], 5), atol=1e-8)
    years = loaded["energy"].annual.set_index("year"), plain["energy"].annual.set_index("year")
    for column in ("value", "plan", "upper_95"):
        np.testing.assert_allclose((years[0][column] - years[1][column])[2023], 3600)


def test_a_past_load_leaves_the_rest_as_it_would_have_been(small, plain):
    series = {"energy": stepped(small.series["energy"], "2017-03", 900)}
    series["peak"] = stepped(small.series["peak"], "2017-03", 1200)
    declared = with_loads(with_series(small, **series), ("mine", "2017-03", 900, 1200))
    loaded = forecasts_of(declared, "energy", "peak")
    for name, size in (("energy", 900), ("peak", 1200)):
        np.testing.assert_allclose(loaded[name].frame[FIGURES], plain[name].frame[FIGURES] + size, rtol=1e-7)
        assert loaded[name].history.equals(series[name])


def test_a_scenarios_load_is_on_that_path_alone(small, plain):
    loaded = forecasts_of(with_loads(small, ("mine", "2020-01", 70, 0, "", "up")), "energy")["energy"]
    added = (by_scenario(loaded) - by_scenario(plain["energy"])).round(6)
    assert set(added.pop("up")) == {70} and not added.any(axis=None)


def test_a_scenarios_load_that_has_begun_is_not_counted_twice(small, plain):
    energy = stepped(small.series["energy"], "2018-01", 400)
    declared = with_loads(with_series(small, energy=energy), ("mine", "2018-01", 400, 0, "", "up"))
    loaded = by_scenario(forecasts_of(declared, "energy")["energy"])
    np.testing.assert_allclose(loaded["up"], by_scenario(plain["energy"])["up"] + 400, rtol=1e-7)


def test_a_backtest_holds_a_load_where_it_stood_at_the_origin(small):
    def forecasts(snapshot):
        options, origins = DemandOptions(horizon=12), [pd.Period("2016-12")]
        made = backtest_series(snapshot, "energy", origins, ["default"], options).forecasts
        return made.loc[made["model"] == "default", "value"]

    energy = small.series["energy"]
    ramp = np.interp(energy.index.asi8 - pd.Period("2016-06").ordinal, [0, 12], [0, 240])
    rows = ("ramp", "2016-06", 0, 0), ("ramp", "2017-06", 240, 0), ("later", "2017-02", 55, 0)
    declared = with_loads(with_series(small, energy=stepped(energy + ramp, "2017-02", 55)), *rows)
    np.testing.assert_allclose(forecasts(declared), forecasts(small) + 120, rtol=1e-7)


def test_a_load_that_takes_demand_below_zero_is_refused_by_name(small):
    rows = ("small", "2021-01", -1, 0), ("exodus", "2021-01", -1e6, 0)
    with pytest.raises(InputError, match=r"load exodus takes more than all of energy in 2021-01"):
        forecasts_of(with_loads(small, *rows), "energy")["energy"]
    with pytest.raises(InputError, match=r"load giant is larger than all of energy in 2015-01"):
        forecasts_of(with_loads(small, ("giant", "2015-01", 1e6, 0)), "energy")


def test_a_load_on_a_series_reaches_its_peak_and_the_total_of_which_it_is_a_part(small):
    energy, peak = small.series["energy"], small.series["peak"]
    known = with_series(small, energy_north=energy / 3, peak_north=peak / 3)
    known = with_loads(known, ("mine", "2020-01", 5, 7, "energy_north"))
    for parts, on_system in (((), [0, 0]), (("energy_north",), [5, 7])):
        loads = SeriesLoads(known, "blended", parts)
        added = [
            loads.added(name, MONTHS).iloc[0] for name in ("energy_north", "peak_north", "energy", "peak")
        ]
        assert added == [5, 7, *on_system]


def test_a_substations_load_reaches_the_system_in_its_unit_or_is_named(small):
    hierarchy = pd.DataFrame({"total": ["total"], "node": ["Lo Boza"]})
    known = replace(small, network=Network(hierarchy, {}, units={"energy": "MWh"}))
    known = with_loads(known, ("centre", "2020-01", 4000, 0, "Lo Boza"))
    assert "centre is in the network but not in the series energy" in said(unused_loads(known, ["blended"]))
    known = replace(known, catalogue={"energy": SeriesInfo("energy", "GWh")})
    assert SeriesLoads(known, "blended").added("energy", MONTHS).tolist() == [4, 4, 4]
    assert unused_loads(known, ["blended"]) == []


def test_a_load_with_no_path_or_no_place_is_named(small):
    known = with_loads(small, ("a", "2020-01", 1, 0, "", "recession"), ("b", "2020-01", 1, 0, "gone"))
    notes = said(unused_loads(known, ["blended"]))
    assert "a is left out: there is no path recession" in notes and "no figures for gone" in notes


def test_intervals_past_five_years_say_that_they_are_untested(small, plain):
    assert "untested" not in said(plain["energy"].notes)
    assert "after 2024-12 are untested" in said(forecasts_of(small, "energy", horizon=240)["energy"].notes)


def test_a_load_on_the_system_is_shared_among_its_parts_as_they_stood_before_it(small):
    energy = small.series["energy"]
    homes = (0.25 * energy).mask(energy.index >= "2018-01", 0.5 * energy)
    known = with_series(small, energy_homes=homes, energy_mines=energy - homes)
    loads = SeriesLoads(
        with_loads(known, ("centre", "2018-01", 100, 7)), "", ("energy_homes", "energy_mines")
    )
    assert [loads.added(name, MONTHS).iloc[0] for name in loads.parts] == pytest.approx([25, 75])
