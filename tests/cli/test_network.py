import io
import json

import pandas as pd
import pytest

from benchmarks.network_scale import LEVELS, UNITS, simulate


@pytest.fixture
def stored(workspace):
    table = simulate(2, 2, years=5).replace({"feeder": {"F0": "=F0"}})
    workspace.put_network(
        table[(table["feeder"] != "F1") | (table["month"] != "2017-03")], LEVELS, units=UNITS
    )
    return workspace


def table_of(result):
    return pd.read_csv(io.StringIO(result.stdout))


def test_forecast_prints_months_years_or_treatments(cli, stored):
    months = table_of(result := cli("network", "forecast", "--level", "feeder", "--horizon", 12))
    assert ",".join(months) == "level,node,measure,month,scenario,value,lower_80,upper_80,lower_95,upper_95"
    assert months["node"].value_counts().to_dict() == dict.fromkeys(["'=F0", "F1", "F2", "F3"], 24)
    assert "--treatments" in result.stderr
    years = json.loads(cli("network", "forecast", "--annual", "--json").stdout)
    assert (years["units"], years["scenarios"], len(years["annual"])) == (UNITS, ["trend"], 7 * 2 * 5)
    treated = table_of(cli("network", "forecast", "--treatments"))
    assert ["F1", "gap", "2017-03"] in treated[["node", "kind", "first"]].to_numpy().tolist()
    assert table_of(cli("network", "forecast", "--treatments", "--level", "zone")).empty


def test_json_holds_the_tables_rows_however_many(cli, stored, monkeypatch):
    monkeypatch.setattr("newsforecast.cli.output.JSON_BLOCK_ROWS", 5)
    arguments = ["network", "forecast", "--level", "zone", "--horizon", 3]
    rows = json.loads(cli(*arguments, "--json").stdout)["forecast"]
    pd.testing.assert_frame_equal(pd.DataFrame(rows), table_of(cli(*arguments)))
    assert json.loads(cli(*arguments, "--annual", "--json").stdout)["annual"] == []


def test_a_wrong_level_or_scenario_is_answered_with_the_choices(cli, stored):
    assert "total, zone, feeder" in cli("network", "forecast", "--level", "street", ok=False).stderr
    assert "Choose from: trend" in cli("network", "overloads", "--scenario", "boom", ok=False).stderr


def test_overloads_ask_for_capacities_and_then_use_them(cli, stored):
    assert "import nodes" in cli("network", "overloads", ok=False).stderr
    stored.put_nodes(pd.DataFrame({"node": ["F2", "Z0"], "capacity": [0.01, 1e4]}))
    table = table_of(result := cli("network", "overloads"))
    assert "no capacity are not listed: Z1, =F0, F1, F3" in result.stderr
    assert ",".join(table) == "level,node,capacity,year,probability"
    assert table.groupby("node")["probability"].mean().to_dict() == {"F2": 1, "Z0": 0}


def test_backtest_scores_each_measure_level_and_model(cli, stored):
    arguments = ["--origins", "2017-12:2018-12", "--step", 6, "--horizon", 12, "--json"]
    summary = json.loads(cli("network", "backtest", *arguments).stdout)
    assert summary["origins"] == ["2017-12", "2018-06", "2018-12"]
    for model in ("default", "seasonal_naive"):
        assert {"mape", "mpe", "coverage_80", "coverage_95"} <= set(
            summary["measures"]["peak"]["zone"][model]
        )


def test_an_empty_network_is_explained(cli, workspace):
    workspace.put_series("energy", pd.Series(1.0, pd.period_range("2019-01", periods=3, freq="M")))
    assert "import network" in cli("network", "forecast", ok=False).stderr
