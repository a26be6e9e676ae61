"""[lags] in the settings, from the file to what the commands print."""

import json
from dataclasses import replace

import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot

LAGS = "[lags]\nimacec = 3\nenergy = 2\n"
AS_OF = ("--as-of", "2018-06")


@pytest.fixture(scope="module")
def figures(economy):
    series = {name: economy.series[name] for name in ("imacec", "imacec_sa", "energy")}
    return Snapshot(expectations=economy.expectations, series=series)


@pytest.fixture(scope="module")
def ask(cli, stocked):
    def run(snapshot, settings, *command):
        return json.loads(cli("-w", stocked(snapshot, settings).folder, *command, "--json").stdout)

    return run


def tampered(snapshot, **since):
    """Each named series is a tenth higher from the given month on."""
    changed = {
        name: values.where(values.index < pd.Period(since[name]), 1.1 * values) if name in since else values
        for name, values in snapshot.series.items()
    }
    return replace(snapshot, series=changed)


@pytest.mark.parametrize(("settings", "first"), [("", "2018-06"), (LAGS, "2018-04")])
def test_the_paths_start_at_the_first_unpublished_month(ask, figures, settings, first):
    result = ask(figures, settings, "imacec", *AS_OF)
    assert (result["paths"][0]["month"], result["paths"][-1]["month"]) == (first, "2023-06")
    assert not any("IMACEC ends" in note for note in result["notes"])


def test_figures_not_yet_published_change_neither_the_call_nor_demand(ask, figures):
    command = ("forecast", "energy", "--horizon", 12, *AS_OF)
    made = ask(figures, LAGS, *command)
    assert made["forecast"][0]["month"] == "2018-05"
    unpublished = tampered(figures, imacec="2018-04", imacec_sa="2018-04", energy="2018-05")
    assert ask(unpublished, LAGS, *command) == made
    assert ask(tampered(figures, imacec="2018-03"), LAGS, *command)["forecast"] != made["forecast"]


def test_a_backtest_waits_for_the_index_too(stocked, figures):
    from newsforecast import Planner

    def forecasts(snapshot, settings):
        result = Planner(stocked(snapshot, settings)).backtest("imacec", ["2018-06"], models=["survey"])
        return result.forecasts["value"].tolist()

    late = tampered(figures, imacec="2018-04")
    assert forecasts(late, LAGS) == forecasts(figures, LAGS)
    assert forecasts(late, "") != forecasts(figures, "")


def test_a_lag_for_no_stored_series_is_pointed_out(ask, figures):
    notes = ask(figures, "[lags]\nimasec = 2\nenergy = 1", "imacec")["notes"]
    assert [note.split(",")[0] for note in notes if "[lags]" in note] == [
        "[lags] in the settings names imasec"
    ]
