import io
import json

import pandas as pd
import pytest

from tests.inflow.basin import by_day, simulate

FLOW, CLIMATE = simulate(7)  # to 1987-12


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    FLOW.round(2).to_csv("flow.csv")
    by_day(FLOW)[:"1987-06-16"].round(2).to_csv("daily.csv")
    CLIMATE.round(2).to_csv("climate.csv")
    return tmp_path


def as_json(cli, *arguments):
    return json.loads(cli("inflow", *arguments, "--json").stdout)


def test_a_forecast_prints_the_month_and_both_totals(cli, files):
    table = pd.read_csv(io.StringIO(cli("inflow", "forecast", "flow.csv").stdout), index_col="period")
    assert ",".join(table) == (
        "first,last,value,lower_80,upper_80,lower_95,upper_95,median,mean,class,total,volume_hm3,cautious"
    )
    assert table["last"].to_dict() == {"month": "1988-01", "four_months": "1988-04", "snowmelt": "1988-03"}


def test_json_gives_the_class_the_tests_the_climate_and_the_models_record(cli, files):
    result = as_json(cli, "forecast", "flow.csv", "--climate", "climate.csv", "--from", "1987-07")
    assert result["month"] == "1987-07"
    assert result["forecast"]["class"] in ("low", "medium", "high")
    assert 0 < result["forecast"]["silhouette"] <= 1
    assert 0 < result["forecast"]["shapiro_wilk"]["p_value"] <= 1
    assert result["climate"]["series"] == ["nino34", "soi", "wind"]
    assert result["models"]["default"]["months"] == 18


def test_a_daily_file_updates_the_month_under_way(cli, files):
    updated, plain = (as_json(cli, "forecast", "daily.csv", *flag) for flag in ([], ["--weeks", 0]))
    assert (updated["month"], updated["weeks"], plain["weeks"]) == ("1987-06", 2, 0)
    assert updated["models"]["default"]["mape"] < plain["models"]["default"]["mape"]


def test_jobs_do_not_change_a_backtest(cli, files):
    command = ["backtest", "flow.csv", "--from", "1987-11", "--model", "default", "--model", "par"]
    assert as_json(cli, *command) == as_json(cli, *command, "--jobs", 2)


@pytest.mark.parametrize("command", [["forecast"], ["backtest", "--model", "default"]])
def test_plot_draws_a_chart(cli, files, command):
    cli("inflow", *command, "flow.csv", "--plot", "chart.svg")
    assert "flow_m3s" in (files / "chart.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--from", "June"], "YYYY-MM"),
        (["--snowmelt", "spring"], "such as 10:3"),
        (["--weeks", "1"], "daily file"),
        (["--climate", "absent.csv"], "absent.csv"),
    ],
)
def test_a_mistake_is_named_and_prints_no_result(cli, files, arguments, words):
    result = cli("inflow", "forecast", "flow.csv", *arguments, ok=False)
    assert words in result.stderr
    assert not result.stdout


def test_the_default_is_within_its_limit_on_the_biobio_with_the_climate_file_as_it_is(cli, data):
    result = as_json(
        cli,
        *("backtest", data / "water/chile_inflows_monthly.csv", "--column", "biobio_ralco_m3s"),
        *("--climate", data / "water/climate_indices_monthly.csv", "--from", "1995-01", "--to", "2024-12"),
        *("--model", "default", "--model", "plain_par", "--model", "median"),
    )
    assert result["months"] == 360
    default, plain = result["models"]["default"], result["models"]["plain_par"]
    assert abs(default["bias"]) < 5
    assert default["mape"] < plain["mape"]
    assert default["pinball_loss"] < plain["pinball_loss"]
    assert default["coverage_95"] == pytest.approx(0.95, abs=0.02)
    assert plain["mape"] == pytest.approx(26.4, abs=0.05)
    assert result["models"]["median"]["mape"] == pytest.approx(47.2, abs=0.5)
