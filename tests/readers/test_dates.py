from datetime import datetime

import pandas as pd
import pytest

from newsforecast.readers import read_series
from newsforecast.readers.cells.dates import parse_date
from tests.readers.samples import headline_table, headlines, notes, refusal, series, source, workbook


def days(*texts, **hints):
    rows = "".join(f"{text};Titular\n" for text in texts)
    return [day for day, _ in headlines(f"fecha;titular\n{rows}", **hints)]


@pytest.mark.parametrize(
    "text",
    [
        *("2024-03", "202403", "03/2024", "3-2024", "2024/3", "2024M03", "2024.03", "mar.2024", "mar/24"),
        *(
            "Mar-24",
            "marzo de 2024",
            "MARZO 2024",
            "2024 marzo",
            "2024-Mar",
            "March 2024",
            "mar2024",
            "45352",
        ),
        *("01-03-2024", "31/03/2024", "2024-03-01 00:00:00 UTC", "01.Mar.2024", "mar.2024 (p)", "202403.0"),
    ],
)
def test_a_month_in_any_spelling(text):
    assert series(f"periodo;valor\n{text};5,5\n") == {"2024-03": 5.5}


@pytest.mark.parametrize("text", ["sept. 2023", "setiembre 2023", "Set-23", "septiembre del 2023"])
def test_the_spellings_of_september(text):
    assert series(f"mes;valor\n{text};1\n") == {"2023-09": 1}


@pytest.mark.parametrize(
    "text",
    [
        *("2018-06-28", "28/06/2018", "28-6-18", "28.06.2018", "6/28/2018", "20180628", "43279", "43279,75"),
        *("28 de junio de 2018", "jueves, 28 de junio de 2018", "Jueves 28 junio, 2018 | 10:15", "28-jun-18"),
        *("June 28th, 2018", "28JUN2018", "2018-06-28 23:59:59.999", "28-06-2018 11:05 p. m.", "1530200000"),
        *("28 de junio de 2018 a las 10:00 hrs.", "Thu Jun 28 10:00:00 CLT 2018", "２０１８-０６-２８"),
        *("28/06/2018 - 10:00", "201806281030", "1530200000000", "28/06/2018, 10:00:05", "2018/6/28"),
    ],
)
def test_a_day_in_any_spelling(text):
    assert days(text) == ["2018-06-28"]


def test_mar_is_tuesday_before_a_date_and_march_before_a_day():
    texts = "Mar, 15 Ene 2019 10:00:00 -0300", "Mar 15, 2019", "mar 15/01/2019", "mar. 5 de marzo de 2019"
    assert days(*texts) == ["2019-01-15", "2019-03-15", "2019-01-15", "2019-03-05"]


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("2024-04-01T02:30:00Z", "2024-03-31"),
        ("2024-04-01T03:00:00Z", "2024-04-01"),
        ("2024-07-01T03:30:00Z", "2024-06-30"),
        ("20260201T013000Z", "2026-01-31"),
        ("Wed, 31 Jan 2024 23:30:00 -0300", "2024-01-31"),
        ("2024-02-01T01:00:00+01:00", "2024-01-31"),
        ("2024-02-01 01:00", "2024-02-01"),
    ],
)
def test_an_offset_is_turned_to_santiago_time(text, day):
    assert days(text) == [day]


def test_a_column_of_utc_midnights_is_plain_dates():
    assert days(*(f"2024-03-0{day}T00:00:00.000Z" for day in (1, 2, 3)))[0] == "2024-03-01"


def shown_in(zone, dates):
    """Plain dates as a database exports them, having stored each as midnight UTC."""
    return [moment.isoformat() for moment in pd.DatetimeIndex(dates).tz_localize("UTC").tz_convert(zone)]


def figures_at(texts):
    return "fecha;valor\n" + "".join(f"{text};{value}\n" for value, text in enumerate(texts, 10))


@pytest.mark.parametrize("zone", ["America/Santiago", "Etc/GMT+3", "America/Lima", "Asia/Kolkata"])
def test_months_stored_as_utc_midnights_keep_their_month_in_any_zone(zone):
    months = pd.period_range("2024-01", "2024-12", freq="M")
    reading = read_series(source(figures_at(shown_in(zone, months.to_timestamp()))))
    assert reading.values.index.equals(months) and "midnight in UTC" in notes(reading)


@pytest.mark.parametrize("zone", ["America/Santiago", "America/New_York", "Asia/Kolkata"])
def test_headlines_stored_as_utc_midnights_keep_their_day_in_any_zone(zone):
    dates = ["2024-03-01", "2024-04-02", "2024-05-03"]
    rows = "".join(f"{text};Titular\n" for text in [*shown_in(zone, dates), "2024-06-06T02:00:00Z"])
    table, reading = headline_table(f"fecha;titular\n{rows}")
    assert table["date"].tolist() == [*dates, "2024-06-05"] and "midnight in UTC" in notes(reading)


def test_both_remedies_for_utc_midnights_end_the_doubt():
    dates = ["2024-04-06", "2024-04-07", "2024-04-08"]
    without_offsets = [text[:19] for text in shown_in("America/Santiago", dates)]
    for texts, first in ((dates, "2024-04-06"), (without_offsets, "2024-04-05")):
        reading = read_series(source(figures_at(texts)))
        assert (str(reading.values.index[0]), notes(reading)) == (first, "")


@pytest.mark.parametrize(
    "times",
    [
        ("21:00-03:00", "21:00-03:00", "21:00-03:00", "21:00-03:00"),
        ("21:00-03:00", "21:00-03:00", "20:00-04:00", "19:00-04:00"),
    ],
)
def test_evening_peaks_that_fall_on_utc_midnight_keep_their_day(times):
    reading = read_series(source(figures_at(f"2024-04-0{day}T{time}" for day, time in enumerate(times, 5))))
    assert (str(reading.values.index[0]), notes(reading)) == ("2024-04-05", "")


@pytest.mark.parametrize(
    "text",
    ["2023-02-29", "2024-13", "15 mar", "1.234.567", "12.5", "2024.1", "ayer", "2024-03-01 25:00", "1:30"],
)
def test_what_is_not_a_whole_date_is_not_guessed(text):
    assert parse_date(text) is None


def test_day_comes_first_with_a_warning_when_nothing_proves_it():
    table, reading = headline_table("fecha;titular\n03/04/2024;Uno\n")
    assert table["date"][0] == "2024-04-03" and "--date-order mdy" in notes(reading)
    assert days("03/04/2024", date_order="mdy") == ["2024-03-04"]


def test_the_last_row_of_a_long_file_can_prove_month_first():
    read = days(*["03/04/2024 10:00"] * 6000, "03/25/2024 10:00")
    assert (read[0], read[-1]) == ("2024-03-04", "2024-03-25")


@pytest.mark.parametrize("form", ["{month}/1/{year}", "01/{month:02}/{year}", "{short:02}-{month:02}-01"])
@pytest.mark.parametrize("first", [1990, 2001, 2023])
def test_a_run_of_months_proves_its_order(form, first):
    months = [(year, month) for year in range(first, 2025) for month in range(1, 13)]
    rows = "".join(f"{form.format(year=y, short=y % 100, month=m)},{m}\n" for y, m in months)
    reading = read_series(source(f"date,value\n{rows}"))
    assert list(map(str, reading.values.index)) == [f"{y}-{m:02}" for y, m in months] and not reading.notes


def test_a_column_that_proves_both_orders_is_refused():
    message = refusal(headlines, "fecha;titular\n25/03/2024;Uno\n03/26/2024;Dos\n")
    assert "line 2" in message and "line 3" in message and "--date-order" in message


def test_an_impossible_date_does_not_turn_the_column_to_year_first():
    assert days("15/03/24", "16/03/24", "31/02/24") == ["2024-03-15", "2024-03-16"]


def test_dates_that_a_spreadsheet_half_converted_are_refused():
    swapped = [[datetime(2024, day, 3), "Uno"] for day in (10, 11, 12)]
    left = [[f"{day}/03/2024", "Dos"] for day in (13, 14, 15)]
    assert "swapped" in refusal(headlines, workbook(a=[["fecha", "titular"], *swapped, *left]))
