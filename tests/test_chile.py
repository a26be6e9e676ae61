"""The monthly run on the real Chilean data, from its files."""

import io
import json

import pandas as pd
import pytest

from benchmarks.real_data import chile_commands


@pytest.fixture(scope="module")
def folder(cli, data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("chile")
    for command in chile_commands(data):
        cli("-w", folder, *command)
    return folder


@pytest.fixture(scope="module")
def reports(cli, folder):
    cli("-w", folder, "run", "--as-of", "2023-05")
    return folder / "reports/2023-05"


def test_202_months_are_labelled_and_69_rose(cli, folder):
    labels = pd.read_csv(io.StringIO(cli("-w", folder, "export", "labels").stdout), index_col="month")
    assert labels.loc["2010-01":"2026-10", "up"].agg(["size", "sum"]).tolist() == [202, 69]


def test_ingesting_again_adds_nothing(cli, folder, data):
    again = json.loads(cli("-w", folder, "ingest", data / "headlines", "--json").stdout)
    assert (again["read"], again["added"]) == (9486, 0)


def test_the_survey_path_grows_as_the_survey_expects(reports, chile):
    paths = pd.read_csv(reports / "imacec.csv")
    totals = paths.groupby(paths["month"].str[:4].astype(int))["survey"].sum()
    expected = chile.as_of("2023-05").expectations["growth_pct"].iloc[-1]
    assert (100 * totals.pct_change()).loc[2025:2027].tolist() == pytest.approx([expected] * 3, abs=1e-9)


def test_adjusted_lies_between_down_and_up_in_every_month(reports):
    demand = pd.read_csv(reports / "demand.csv")
    energy = demand[demand["target"] == "energy"].pivot(index="month", columns="scenario", values="value")
    for paths in (pd.read_csv(reports / "imacec.csv"), energy):
        assert ((paths["down"] < paths["adjusted"]) & (paths["adjusted"] < paths["up"])).all()


def test_a_run_on_stale_data_says_so(cli, folder):
    warnings = cli("-w", folder, "run").stderr
    assert (
        "Stale as of 2026-11" in warnings
        and "headlines (2024-10" in warnings
        and "energy (2025-12)" in warnings
    )
    energy = pd.read_csv(folder / "reports/2026-11/demand.csv").query("target == 'energy'")
    assert (energy["month"].min(), energy["month"].max()) == ("2026-01", "2031-11")
