"""Made-up files of ordinary kinds that are easily misread, each through the command that takes it."""

import io
from pathlib import Path

import pandas as pd
import pytest

FAULTS = Path(__file__).with_name("faults")
ENERGY = "import", "series", "energy"


def table(result):
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.mark.parametrize(
    ("file", "first", "last", "count"),
    [
        ("year-marked-preliminary.csv", ("2022-01", 6000), ("2024-12", 6211), 36),
        ("years-with-words.csv", ("2023-01", 6000), ("2024-12", 6111), 24),
        ("nested-points.json", ("2001-01", 1), ("2001-03", 3), 3),
        ("superscript-note.csv", ("2024-10", 6543), ("2024-12", 6810), 3),
        ("month-first-one-year.csv", ("2024-01", 6501), ("2024-12", 6512), 12),
    ],
)
def test_a_series_is_stored_whole(cli, workspace, file, first, last, count):
    assert cli(*ENERGY, FAULTS / file).stderr == ""
    stored = [(str(month), value) for month, value in workspace.series("energy").items()]
    assert (stored[0], stored[-1], len(stored)) == (first, last, count)


@pytest.mark.parametrize(
    ("file", "flag", "answer"),
    [("value-is-money.csv", "--column", "energia"), ("bill-date.csv", "--date-column", "Mes")],
)
def test_two_candidates_mean_a_question_that_its_flag_answers(cli, workspace, file, flag, answer):
    assert flag in cli(*ENERGY, FAULTS / file, ok=False).stderr and workspace.series("energy") is None
    cli(*ENERGY, FAULTS / file, flag, answer)
    assert cli("export", "series", "energy").stdout.startswith(
        "month,value\n2024-01,6543.0\n2024-02,6101.0\n"
    )


def test_quarter_ends_are_called_quarterly(cli, workspace):
    assert "quarterly" in cli(*ENERGY, FAULTS / "quarter-ends.csv", ok=False).stderr


@pytest.mark.parametrize(
    ("file", "years", "rates"),
    [
        ("old-bank-codes.csv", [2017, 2018, 2019] * 2, [1.4, 3.1, 3.4, 1.4, 3.2, 3.4]),
        ("next-year.csv", [2025, 2025, 2026], [2.1, 2.0, 2.2]),
        ("mixed-percent-cells.xlsx", [2025, 2026] * 2, [2.1, 2.2, 2.2, 2.3]),
        ("bank-one-month.xlsx", [2025, 2026], [2.4, 2.2]),
        ("survey-stacked.csv", [2025, 2026] * 2, [2.1, 2.2, 2.1, 2.2]),
    ],
)
def test_a_survey_is_stored_under_its_target_years(cli, workspace, file, years, rates):
    cli("import", "expectations", FAULTS / file)
    stored = workspace.snapshot().expectations
    assert (stored["target_year"].tolist(), stored["growth_pct"].tolist()) == (years, rates)


@pytest.mark.parametrize(
    ("file", "flags"), [("inflation-rows.xlsx", ["--column", "2025"]), ("non-mining-gdp.csv", [])]
)
def test_another_subject_is_refused_as_gdp_and_stored_as_a_series(cli, workspace, file, flags):
    refusal = cli("import", "expectations", FAULTS / file, ok=False).stderr
    assert "not GDP growth" in refusal and "import series" in refusal
    cli("import", "series", "other", FAULTS / file, *flags)
    assert workspace.snapshot().expectations.empty and len(workspace.series("other"))


@pytest.mark.parametrize(
    ("file", "days", "last"),
    [
        ("open-quote.tsv", ["03-06", "03-07", "03-08", "03-09"], "Cae el dólar"),
        ("joined-other-order.csv", ["03-05", "03-06"], "Cae el dólar"),
        ("export_2025-01-10.csv", ["03-05", "04-06"], "Cae el dólar"),
        ("weekday-after-date.csv", ["03-05", "03-06"], "Cae el dólar"),
        ("midnight-utc.csv", ["03-01", "04-01", "05-01", "06-05"], "Crece el empleo"),
    ],
)
def test_headlines_are_stored_on_their_own_days(cli, workspace, file, days, last):
    cli("ingest", FAULTS / file)
    stored = table(cli("export", "headlines"))
    assert stored["date"].tolist() == [f"2024-{day}" for day in days] and stored["headline"].iloc[-1] == last


def test_the_day_of_scraping_is_used_only_when_named(cli, workspace):
    file = FAULTS / "scrape-date.csv"
    assert "--date-column 'fecha_scraping'" in cli("ingest", file, ok=False).stderr
    assert "2 added" in cli("ingest", file, "--date-column", "fecha_scraping").stdout


@pytest.mark.parametrize(
    ("file", "warning"),
    [
        ("utc-and-local.csv", ""),
        ("hours-down-days-across.csv", ""),
        ("hour-25-zero.csv", "hour 25 were left out"),
        ("stuck-meter.csv", "48 hours repeat one value"),
    ],
)
def test_one_load_gives_one_curve_however_it_is_written(cli, file, warning):
    result = cli("hourly", "forecast", FAULTS / file)
    curve = table(result).set_index("hour")["value"]
    assert curve.idxmax() == 21 and curve[[21, 24]].tolist() == pytest.approx([10_187, 9_682], rel=0.005)
    assert warning in result.stderr and set(table(result)["date"]) == {"2024-05-29"}


def test_quarter_hours_of_energy_are_summed(cli):
    result = cli("hourly", "forecast", FAULTS / "quarter-hour-kwh.csv", "--model", "last_week")
    assert table(result)["value"].iloc[0] == 1000


def test_a_range_of_times_is_dated_by_its_start(cli):
    curve = table(cli("hourly", "forecast", FAULTS / "time-ranges.csv", "--model", "last_week"))
    week_before = pd.read_csv(FAULTS / "time-ranges.csv").iloc[-7 * 24 : -6 * 24, 1]
    assert set(curve["date"]) == {"2024-03-29"} and curve["value"].tolist() == week_before.tolist()


def test_totals_for_the_year_to_date_are_called_cumulative_twice(cli, workspace):
    assert "cumulative" in cli(*ENERGY, FAULTS / "year-to-date.csv").stderr
    assert "cumulative" in cli("forecast", "energy").stderr
    cli(*ENERGY, FAULTS / "zero-last-emptied.csv", "--replace")
    assert "cumulative" not in cli("forecast", "energy").stderr


def test_a_slipped_decimal_is_named_twice_and_discounted(cli, workspace):
    assert "2024-06" in cli(*ENERGY, FAULTS / "slipped-decimal.csv").stderr
    result = cli("forecast", "energy", "--annual")
    assert "jumps at 2024-06" in result.stderr
    assert table(result).set_index("year")["value"][2025] == pytest.approx(71_868, rel=0.01)


def test_emptying_a_zero_retires_it(cli, workspace):
    assert "corrected or empty" in cli(*ENERGY, FAULTS / "zero-last.csv").stderr
    assert "zero or negative in 2024-12" in cli("forecast", "energy").stderr
    cli(*ENERGY, FAULTS / "zero-last-emptied.csv")
    assert str(workspace.series("energy").index[-1]) == "2024-11"
    assert "zero" not in cli("forecast", "energy").stderr
