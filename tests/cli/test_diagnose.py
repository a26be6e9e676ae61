import io
import json

import pandas as pd
import pytest

from tests.demand.models.simulated import demand_and_drivers

TESTS = {
    "cox_stuart",
    "autocorrelation",
    "partial_autocorrelation",
    "granger_activity_to_demand",
    "granger_demand_to_activity",
    "hausman",
}


@pytest.fixture(autouse=True)
def stored(workspace):
    demand, drivers = demand_and_drivers(66)
    series = {"energy": demand, "imacec": drivers["activity"], "temperature": 15 + drivers["temperature"]}
    for name, values in series.items():
        workspace.put_series(name, values)


def test_every_test_comes_with_a_line_on_what_it_means(cli):
    table = pd.read_csv(io.StringIO(cli("diagnose", "energy").stdout))
    assert table.columns.tolist() == ["test", "statistic", "p_value", "meaning"]
    assert TESTS | {"sensitivity_imacec", "sensitivity_temperature"} <= set(table["test"])
    assert table["meaning"].str.fullmatch(r"[A-Z].{20,}\.").all()
    assert table.set_index("test").loc[sorted(TESTS), "p_value"].between(0, 1).all()


def test_json_adds_every_error_measure_and_every_lag(cli):
    summary = json.loads(cli("diagnose", "energy", "--model", "naive", "--as-of", "2010-04", "--json").stdout)
    assert (summary["model"], summary["errors"]["last"]) == ("naive", "2010-04")
    assert {"mae", "mape", "mpe", "mse", "rmse", "nrmse"} <= set(summary["errors"])
    assert [row["lag"] for row in summary["autocorrelations"]] == list(range(1, 13))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["peak"], "No series 'peak'"),
        (["energy", "--model", "arima"], "no model 'arima'"),
        (
            ["energy", "--model", "ols", "--as-of", "2007-06"],
            "ols cannot forecast energy: it needs 36 values",
        ),
    ],
)
def test_a_mistake_gets_a_message(cli, arguments, message):
    assert message in cli("diagnose", *arguments, ok=False).stderr
