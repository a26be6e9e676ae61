import io
import json

import pandas as pd
import pytest

from newsforecast.core.snapshot import Snapshot


@pytest.fixture(scope="module")
def command(cli, economy, stocked):
    """Runs in a workspace with no survey, so that no classifier is trained."""
    folder = stocked(Snapshot(series=economy.as_of("2016-12").series)).folder
    return lambda *arguments, **options: cli("-w", folder, *arguments, **options)


def table(result):
    return pd.read_csv(io.StringIO(result.stdout))


def test_imacec_prints_a_column_for_each_path(command):
    result = command("imacec", "--as-of", "2016-05", "--growth", "2017=2,5")
    paths = table(result)
    assert list(paths) == ["month", "trend", "custom", "low", "high"]
    assert paths["month"].iloc[[0, -1]].tolist() == ["2016-05", "2021-05"]
    totals = paths.groupby(paths["month"].str[:4])["custom"].sum()
    assert totals["2018"] / totals["2017"] == pytest.approx(1.025, abs=1e-9)
    assert "no survey" in result.stderr


def test_forecast_prints_months_or_years_and_the_same_as_json(command):
    months = table(command("forecast", "peak", "--horizon", 24))
    assert ",".join(months) == "month,scenario,value,lower_80,upper_80,lower_95,upper_95"
    years = table(command("forecast", "peak", "--horizon", 24, "--annual"))
    assert years["value"].tolist() == months["value"].to_numpy().reshape(-1, 12).max(axis=1).tolist()
    summary = json.loads(command("forecast", "peak", "--horizon", 24, "--json").stdout)
    assert [row["value"] for row in summary["forecast"]] == pytest.approx(months["value"].tolist())
    assert (summary["model"], summary["annual_measure"]) == ("default", "maximum")


def test_backtest_sets_models_side_by_side(command):
    arguments = ["backtest", "energy", "--origins", "2014-12:2015-12", "--step", 6, "--horizon", 12]
    summary = json.loads(command(*arguments, "--json").stdout)
    assert summary["origins"] == ["2014-12", "2015-06", "2015-12"]
    assert summary["models"]["default"]["mape"] < summary["models"]["seasonal_naive"]["mape"]
    rows = table(command(*arguments, "--model", "naive", "--model", "ses:alpha=0.3"))
    assert rows["model"].tolist() == ["naive", "ses:alpha=0.3", "seasonal_naive"]


def test_backtest_of_imacec_scores_its_paths(command):
    summary = json.loads(command("backtest", "imacec", "--origins", "2014-12", "--json").stdout)
    assert list(summary["models"]) == ["trend", "low", "high"] and "ends in 2016-11" in summary["notes"][0]


def test_diagnose_explains_each_test(command):
    findings = table(command("diagnose", "energy", "--model", "seasonal_naive"))
    assert len(findings) > 4 and findings["meaning"].str.endswith(".").all()


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (["forecast", "gas"], "import series gas FILE"),
        (["forecast", "energy", "--model", "oracle"], "Choose from: default"),
        (["forecast", "energy", "--horizon", 0], "horizon"),
        (["forecast", "energy", "--as-of", "2011-02"], "needs 3 values"),
        (["imacec", "--growth", "2040=2"], "Give years from 2016 to 2021"),
        (["backtest", "energy", "--origins", "2015-12:2014-12"], "earlier month first"),
        (["backtest", "energy", "--origins", "2014:2015"], "YYYY-MM"),
    ],
)
def test_a_mistake_gets_its_remedy(command, arguments, remedy):
    result = command(*arguments, ok=False)
    assert remedy in result.stderr and not result.stdout
