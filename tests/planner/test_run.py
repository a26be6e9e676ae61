"""The monthly run through the commands, on simulated data."""

import io
import json
import shutil
from dataclasses import replace

import pandas as pd
import pytest

from newsforecast import Planner, Workspace
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction import training

MONTH = "2019-05"
FILES = {"imacec.csv", "demand.csv", "summary.json", "report.html", "forecast.xlsx"}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def table(result):
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.fixture(scope="module")
def ran(cli, economy, stocked):
    """A workspace with data past MONTH, after a run as of MONTH."""
    folder = stocked(economy).folder
    cli("-w", folder, "run", "--as-of", MONTH)
    return folder


@pytest.fixture
def copy(ran, tmp_path):
    return shutil.copytree(ran, tmp_path / "copy")


def test_a_run_writes_the_five_files_with_the_promised_columns(ran):
    reports = ran / "reports" / MONTH
    assert set(contents(reports)) == FILES
    paths, demand = pd.read_csv(reports / "imacec.csv"), pd.read_csv(reports / "demand.csv")
    assert list(paths) == ["month", "survey", "adjusted", "up", "down", "blended", "low", "high"]
    assert (paths["month"].iloc[0], paths["month"].iloc[-1]) == ("2019-05", "2024-05")
    assert ",".join(demand) == "target,month,scenario,value,lower_80,upper_80,lower_95,upper_95"
    assert demand.groupby(["target", "scenario"]).size().tolist() == [60] * 14
    ordered = demand[["lower_95", "lower_80", "value", "upper_80", "upper_95"]]
    assert (ordered.diff(axis="columns").iloc[:, 1:] > 0).all(axis=None)


def test_later_data_changes_no_byte_of_a_run(cli, ran, economy, stocked):
    folder = stocked(economy.as_of(MONTH)).folder
    cli("-w", folder, "run")
    assert contents(folder / "reports" / MONTH) == contents(ran / "reports" / MONTH)


def test_a_second_run_repeats_every_byte_from_the_saved_model(cli, ran, copy, tmp_path, monkeypatch):
    monkeypatch.delattr(training, "train")
    cli("-w", copy, "run", "--as-of", MONTH, "--out", tmp_path / "again")
    assert contents(tmp_path / "again") == contents(ran / "reports" / MONTH)


def test_the_single_commands_agree_with_the_run(cli, ran):
    reports, flags = ran / "reports" / MONTH, ("--as-of", MONTH)
    summary, demand = json.loads((reports / "summary.json").read_text()), pd.read_csv(reports / "demand.csv")
    call = json.loads(cli("-w", ran, "predict", *flags, "--json").stdout)
    assert (call["survey_month"], call["probability_up"]) == (
        "2019-06",
        summary["direction"]["probability_up"],
    )
    assert table(cli("-w", ran, "predict", *flags))["direction"][0] == call["direction"]
    assert cli("-w", ran, "imacec", *flags).stdout == (reports / "imacec.csv").read_text()
    peak = demand[demand.pop("target") == "peak"].reset_index(drop=True)
    assert table(cli("-w", ran, "forecast", "peak", *flags)).equals(peak)


def test_the_summary_says_how_to_repeat_the_run(ran, economy):
    summary = json.loads((ran / "reports" / MONTH / "summary.json").read_text())
    assert summary["version"] and summary["seed"] == 2023
    assert summary["settings"]["direction"]["population"] == 4
    assert "sources" not in summary["settings"]
    assert summary["inputs_digest"] == Workspace(ran).snapshot().as_of(MONTH).digest()


def test_the_model_is_retrained_for_new_headlines_and_not_for_new_demand(copy, economy):
    workspace, saved = Workspace(copy), copy / "models" / f"direction-{MONTH}.npz"
    before = saved.read_bytes()
    workspace.put_series("energy", economy.series["energy"] * 1.01)
    Planner(workspace, MONTH).predict()
    assert saved.read_bytes() == before
    workspace.add_headlines(
        [pd.DataFrame({"date": [pd.Timestamp("2019-05-02")], "headline": "Cae el cobre"})]
    )
    Planner(workspace, MONTH).predict()
    assert saved.read_bytes() != before


def test_a_damaged_model_is_named_and_train_replaces_it(cli, copy):
    (copy / "models" / f"direction-{MONTH}.npz").write_bytes(b"PK broken")
    assert "is damaged" in cli("-w", copy, "run", "--as-of", MONTH, ok=False).stderr
    assert json.loads(cli("-w", copy, "train", "--as-of", MONTH, "--json").stdout)["candidates"] > 0
    cli("-w", copy, "predict", "--as-of", MONTH)


def test_own_growth_gives_a_custom_path(cli, ran):
    paths = table(cli("-w", ran, "imacec", "--as-of", MONTH, "--growth", "2020=1,5", "--growth", "2021=-2"))
    totals = paths.groupby(paths["month"].str[:4])["custom"].sum()
    assert [totals["2021"] / totals["2020"], totals["2023"] / totals["2022"]] == pytest.approx([0.98, 0.98])


def test_a_drivers_future_comes_from_a_file_and_a_missing_month_is_named(cli, copy, tmp_path):
    months = pd.period_range("2019-06", periods=12, freq="M")
    arguments = "-w", copy, "forecast", "energy", "--as-of", MONTH, "--horizon", 12, "--model", "ols"
    pd.DataFrame({"month": months, "value": 30.5}).to_csv(tmp_path / "hot.csv", index=False)
    hot = table(cli(*arguments, "--future", f"temperature={tmp_path / 'hot.csv'}"))
    assert hot["value"].sum() > table(cli(*arguments))["value"].sum()
    pd.DataFrame({"month": months.delete(3), "value": 30.5}).to_csv(tmp_path / "gap.csv", index=False)
    assert "2019-09" in cli(*arguments, "--future", f"temperature={tmp_path / 'gap.csv'}", ok=False).stderr


def test_a_later_run_scores_this_one_beside_the_latest_tests(cli, copy):
    cli("-w", copy, "evaluate", "--from", "2018-01", "--to", "2019-06")
    cli("-w", copy, "backtest", "energy", "--origins", "2016-12:2017-12", "--horizon", 12)
    record = json.loads(cli("-w", copy, "run", "--json").stdout)["track_record"]
    assert (record["previous_run"], len(record["calls"]), record["evaluation"]["months"]) == (MONTH, 1, 18)
    assert {row["target"]: row["forecasts"] for row in record["errors"]} == {
        "energy": 7,
        "imacec": 7,
        "peak": 7,
    }
    assert {"default", "seasonal_naive"} <= set(record["backtests"]["energy"]["models"])
    earlier = json.loads(cli("-w", copy, "run", "--as-of", MONTH, "--json").stdout)["track_record"]
    assert earlier["evaluation"] == earlier["this_run"]["evaluation"], "the other's outcomes came later"
    assert earlier["evaluation"]["last"] < MONTH


def test_the_paths_are_backtested_by_scenario(cli, copy):
    result = cli("-w", copy, "backtest", "imacec", "--origins", "2017-12", "--horizon", 12, "--json")
    models = json.loads(result.stdout)["models"]
    assert set(models) == {"survey", "adjusted", "up", "down", "blended", "low", "high"}
    assert models["adjusted"]["mape"] != models["survey"]["mape"]


@pytest.mark.parametrize(
    ("kept", "scenarios", "said"),
    [
        (["imacec", "energy"], {"trend", "low", "high"}, "No survey"),
        (["energy"], {"trend"}, "No IMACEC"),
        (
            ["expectations", "imacec", "energy"],
            {"survey", "adjusted", "up", "down", "blended", "low", "high"},
            "No headlines",
        ),
        (["expectations", "imacec"], set(), "No demand"),
    ],
)
def test_a_run_does_what_its_data_allows_and_says_what_it_lacks(cli, economy, stocked, kept, scenarios, said):
    data = Snapshot(series={name: values for name, values in economy.series.items() if name in kept})
    folder = stocked(
        replace(data, expectations=economy.expectations) if "expectations" in kept else data
    ).folder
    assert said in cli("-w", folder, "run").stderr
    assert set(contents(folder / "reports/2019-12")) == FILES
    assert set(pd.read_csv(folder / "reports/2019-12/demand.csv")["scenario"]) == scenarios


def test_a_target_that_fails_is_named_and_the_others_go_on(cli, economy, stocked):
    energy = economy.series["energy"]
    folder = stocked(Snapshot(series={"energy": energy, "residential": energy.iloc[-2:]})).folder
    assert "Left out residential" in cli("-w", folder, "run").stderr
    assert set(pd.read_csv(folder / "reports/2019-12/demand.csv")["target"]) == {"energy"}


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["run", "--as-of", "2011-02"], "import more"),
        (["run", "--as-of", "2001-03"], "newsforecast import"),
        (["run", "--as-of", "mayo"], "YYYY-MM"),
        (["train", "--as-of", "2012-02"], "expectations"),
        (["forecast", "gas"], "import series gas"),
        (["diagnose", "imacec"], "backtest imacec"),
        (["forecast", "energy", "--as-of", MONTH, "--model", "oracle"], "sarimax"),
        (["forecast", "energy", "--horizon", "0"], "horizon"),
        (["imacec", "--growth", "2021"], "YEAR=PCT"),
        (["imacec", "--growth", "1990=2"], "Give years from"),
        (["backtest", "energy", "--origins", "2018-12:2016-12"], "earlier month first"),
        (["import", "series", "gas", "absent.csv"], "absent.csv"),
    ],
)
def test_a_mistake_gets_its_remedy_and_leaves_the_store_as_it_was(cli, copy, arguments, remedy):
    before = (copy / "newsforecast.db").read_bytes(), list(copy.glob("reports/*"))
    assert remedy in cli("-w", copy, *arguments, ok=False).stderr
    assert ((copy / "newsforecast.db").read_bytes(), list(copy.glob("reports/*"))) == before


@pytest.mark.parametrize("command", [["run"], ["train"], ["predict"], ["imacec"], ["forecast", "energy"]])
def test_an_empty_workspace_says_how_to_fill_it(cli, workspace, command):
    assert "newsforecast import" in cli(*command, ok=False).stderr


def test_a_folder_that_is_no_workspace_says_how_to_make_one(cli, tmp_path):
    assert "newsforecast init" in cli("-w", tmp_path, "run", ok=False).stderr
    assert not list(tmp_path.iterdir())
