import io
import json
from pathlib import Path

import pandas as pd
import pytest

from tests.hourly.grid import PEAK_HOUR, simulate

LOAD, WEATHER = simulate(60, per_degree=0.01)  # to 2021-04-01


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    LOAD.round(1).rename_axis("time").to_csv("load.csv")
    WEATHER.round(1).to_csv("north.csv")
    WEATHER.round(1)[::-1].set_axis(WEATHER.index).to_csv("south.csv")
    return tmp_path


def as_json(cli, *arguments):
    return json.loads(cli("hourly", *arguments, "--json").stdout)


def test_a_forecast_prints_24_hours_and_marks_the_peak(cli, files):
    table = pd.read_csv(io.StringIO(cli("hourly", "forecast", "load.csv").stdout))
    assert ",".join(table) == "date,hour,value,lower_80,upper_80,lower_95,upper_95,peak"
    assert set(table["date"]) == {"2021-04-02"}
    assert table["peak"].tolist() == [hour == PEAK_HOUR for hour in range(1, 25)]


def test_a_spanish_file_with_hours_1_to_24_gives_the_same_forecast(cli, files):
    table = pd.DataFrame(
        {"Fecha": LOAD.index.strftime("%d/%m/%Y"), "Hora": LOAD.index.hour + 1, "Demanda": LOAD.round(1)}
    )
    table.to_csv("demanda.csv", sep=";", decimal=",", index=False)
    clean, spanish = (as_json(cli, "forecast", name) for name in ("load.csv", "demanda.csv"))
    assert spanish["forecast"] == clean["forecast"]
    assert clean["peak"]["hour"] == PEAK_HOUR
    assert clean["models"]["default"]["mape"] > 0


def test_station_weights_follow_the_order_of_the_files(cli, files):
    command = [
        "backtest",
        "load.csv",
        "--model",
        "default",
        "--weather",
        "north.csv",
        "--weather",
        "south.csv",
    ]
    north, south = (as_json(cli, *command, "--weight", a, "--weight", b) for a, b in ((9, 1), (1, 9)))
    assert north["models"]["default"]["mape"] < 0.6 * south["models"]["default"]["mape"]
    assert north["weather"] == "observed"


@pytest.mark.parametrize(
    "listed",
    ["2021-03-30", "fecha;motivo\n15/03/2022;paro\n30/03/2021;fiesta regional\n", "name,day\nx,2021-03-30"],
)
def test_a_special_day_by_flag_or_in_a_file_is_forecast_as_a_holiday(cli, files, listed):
    (files / "days.csv").write_text(listed, encoding="utf-8")
    plain, flagged, filed = (
        as_json(cli, "forecast", "load.csv", "--from", "2021-03-30", "--model", "last_week", *flag)
        for flag in ([], ["--special-day", "2021-03-30"], ["--special-days", "days.csv"])
    )
    assert plain["day_type"] == "weekday"
    assert flagged["day_type"] == filed["day_type"] == "sunday_or_holiday"


@pytest.mark.parametrize(
    ("listed", "words"),
    [
        ("2021-02-30\n2021-03-30\n", "line 1 does not hold exactly one date"),
        ("from,to\n2021-03-29,2021-03-31\n", "line 2 does not hold exactly one date"),
        ("day\nEaster\n", "no dates"),
    ],
)
def test_a_list_of_special_days_is_read_whole_or_refused(cli, files, listed, words):
    (files / "days.csv").write_text(listed, encoding="utf-8")
    assert words in cli("hourly", "backtest", "load.csv", "--special-days", "days.csv", ok=False).stderr


def test_a_meter_stuck_at_the_files_end_is_named_and_the_next_day_is_forecast(cli):
    result = as_json(cli, "forecast", Path(__file__).parents[1] / "readers/faults/stuck-meter.csv")
    assert result["date"] == "2024-05-29"
    assert result["peak"]["value"] == pytest.approx(10_187, rel=0.005)
    assert "48 hours repeat one value" in result["notes"][0]


def test_jobs_do_not_change_a_backtest(cli, files):
    command = ["backtest", "load.csv", "--model", "default", "--model", "arima"]
    assert as_json(cli, *command) == as_json(cli, *command, "--jobs", 2)


@pytest.mark.parametrize("command", [["forecast"], ["backtest", "--model", "default"]])
def test_plot_draws_a_chart(cli, files, command):
    cli("hourly", *command, "load.csv", "--plot", "chart.png")
    assert (files / "chart.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.csv"], "absent.csv"),
        (["load.csv", "--column", "price"], "load_mw"),
        (["load.csv", "--weight", "2"], "needs a --weather file"),
        (["load.csv", "--weather", "north.csv", "--weather", "north.csv"], "given twice"),
        (["load.csv", "--plot", "chart.txt"], ".png"),
        (["load.csv", "--from", "2021-06-01"], "earlier --from"),
    ],
)
def test_a_mistake_is_named_and_prints_no_result(cli, files, arguments, words):
    result = cli("hourly", "forecast", *arguments, ok=False)
    assert words in result.stderr
    assert not result.stdout


def test_the_default_is_within_its_limit_on_the_central_grid(cli, data):
    models = ["--model", "default", "--model", "last_week"]
    path = data / "energy/chile_sic_hourly.csv"
    result = as_json(cli, "backtest", path, "--column", "sic_generation_mw", "--from", "2017-10-01", *models)
    assert result["hours"] == 191 * 24
    assert result["models"]["default"]["mape"] <= 1.96
    assert result["models"]["default"]["coverage_95"] == pytest.approx(0.95, abs=0.02)
    assert result["models"]["last_week"]["mape"] == pytest.approx(3.90, abs=0.03)


def test_the_default_is_within_its_limit_on_spain_and_finds_maundy_thursday(cli, data):
    load = [data / "abroad/spain_hourly.csv.gz", "--column", "load", "--country", "ES"]
    result = as_json(
        cli, "backtest", *load, "--from", "2018-01-01", "--to", "2018-12-31", "--model", "default"
    )
    assert result["models"]["default"]["mape"] <= 1.15
    assert 0.3 < result["holiday_shifts"]["2018-03-29"] < 0.7


@pytest.mark.parametrize("step", ["daily", "monthly"])
def test_santiagos_weather_files_are_taken_as_they_are(cli, data, step):
    load = [data / "energy/chile_sic_hourly.csv", "--column", "sic_generation_mw"]
    result = as_json(cli, "forecast", *load, "--weather", data / f"energy/santiago_temperature_{step}.csv")
    assert (result["date"], result["weather"]) == ("2018-04-11", "given")


def test_the_national_grids_own_file_with_its_clock_changes_is_taken_as_it_is(cli, data):
    models = ["--model", "default", "--model", "last_week"]
    result = as_json(
        cli, "backtest", data / "raw/sen.csv", "--column", "SEN", "--from", "2024-03-15", *models
    )
    assert result["models"]["default"]["mape"] < 0.6 * result["models"]["last_week"]["mape"]
