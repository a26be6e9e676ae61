"""The rules against silent misreads, on other files than those of faults/."""

import json

import pandas as pd
import pytest

from newsforecast.errors import InputError
from newsforecast.readers import read_expectations, read_hourly, read_series
from tests.readers.samples import (
    MONTH_NAMES,
    expectations,
    headline_table,
    headlines,
    notes,
    refusal,
    series,
    source,
)

DATED_NAME = "export_2025-01-10.csv"
QUARTER_HOURS = pd.date_range("2024-05-01", periods=192, freq="15min")


def years_across(*years):
    return f"Mes;{';'.join(years)}\n" + "".join(f"{month}{';10' * len(years)}\n" for month in MONTH_NAMES)


def readings(header, form):
    step = pd.Timedelta("15min")
    rows = (form.format(t=t, end=t + step, hour=t.hour + 1, value=t.hour + 1) for t in QUARTER_HOURS)
    return read_hourly(source("\n".join([header, *rows]))).values.groupby(level=0).mean()


@pytest.mark.parametrize(
    "year", ["2024e", "2024/P", "2024*", "2024 1/", "Prel. 2024", "2024²", "2024.0", "2024 (hasta junio)"]
)
def test_a_marked_year_is_a_year(year):
    assert len(series(years_across("2023", year))) == 24


@pytest.mark.parametrize("year", ["2024 proy", "2024 ppto", "2024 YTD", "Var. 2024/2023", "Meta"])
def test_a_column_that_is_not_a_years_figures_is_named(year):
    reading = read_series(source(years_across("2022", "2023", year)))
    assert len(reading.values) == 24 and f"'{year}' were not read" in notes(reading)


def test_a_grids_row_with_no_year_is_counted_by_month_and_shown_once():
    reading = read_series(source("Año;ene;feb;mar\n2022;1;2;3\n2023;1;2;3\n2024 ppto;1;2;3\n"))
    assert notes(reading).endswith("3 row(s) rejected: line 4, no readable date ('2024 ppto').")


@pytest.mark.parametrize(
    "document",
    [
        [{"year": 2023, "months": [{"month": 12, "v": 1}]}, {"year": 2024, "months": [{"month": 1, "v": 2}]}],
        {"2023": [{"fecha": "2023-12", "v": 1}], "2024": [{"fecha": "2024-01", "v": 2}]},
        {"reply": {"total": 2, "data": [{"period": "2023-12", "v": "1"}, {"period": "2024-01", "v": "2"}]}},
        {"series": [{"data": [[1701388800000, 1], [1704067200000, 2]]}]},
    ],
)
def test_nested_json_is_read_whole(document):
    assert series(json.dumps(document)) == {"2023-12": 1, "2024-01": 2}


@pytest.mark.parametrize("mark", ["²", "₁", "ᵃ", " (1)", " 1/", "[2]", "<sup>1</sup>", " e", "*"])
def test_a_notes_mark_is_no_digit(mark):
    assert series(f"mes;gwh\n2024-11;6101\n2024-12;6810{mark}\n")["2024-12"] == 6810


@pytest.mark.parametrize(
    "rows",
    [
        "fecha;gwh\n1/1/2023;1\n4/1/2023;2\n7/1/2023;3\n10/1/2023;3\n1/1/2024;4",
        "fecha;gwh\nmar-23;1\njun-23;2\nsep-23;3",
        "fecha;gwh\nene-mar 2023;1\nabr-jun 2023;2",
        "Año;Mar;Jun;Sep;Dic\n2023;1;2;3;4\n2024;1;2;3;4",
        "Año;Trimestre;GWh\n2023;3;30\n2023;4;35\n2024;1;12",
    ],
)
def test_quarters_are_never_months(rows):
    with pytest.raises(InputError, match="quarterly"):
        read_series(source(rows), usual="M")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Fecha emisión;Periodo;GWh", "15/0{next}/2024;20240{month};{month}"),
        ("Fecha;Periodo;GWh", "15/0{next}/2024;2024-0{month};{month}"),
        ("Hasta;Periodo;GWh", "14/0{next}/2024;15/0{month}/2024;{month}"),
    ],
)
def test_dates_that_disagree_mean_a_question(header, row):
    content = "\n".join([header, *(row.format(month=month, next=month + 1) for month in (1, 2, 3))])
    assert "--date-column 'Periodo'" in refusal(series, content)
    assert series(content, date_column="Periodo") == {"2024-01": 1, "2024-02": 2, "2024-03": 3}


def test_the_two_ends_of_one_period_agree():
    content = "Desde;Hasta;GWh\n01/01/2024;31/01/2024;1\n01/02/2024;29/02/2024;2\n01/03/2024;31/03/2024;3\n"
    assert list(series(content)) == ["2024-01", "2024-02", "2024-03"]


@pytest.mark.parametrize(
    "name",
    ["IPC 2025", "PIB minero 2025", "PIB construcción 2025", "GDP excluding mining 2025", "Mediana 2025"],
)
def test_a_series_is_gdp_growth_only_if_it_says_so(name):
    assert "not GDP growth" in refusal(expectations, f"Fecha;{name}\n2025-01;3,5\n")


@pytest.mark.parametrize(
    "content",
    [
        "PIB del año siguiente\nFecha;Año;Mediana\n2024-12;2024;2,3\n",
        "fecha,horizonte,pib\n2024-12,próximo año,2.3\n",
        "fecha,variable,año,valor\n2024-12,PIB,2025,2.3\n2024-12,IPC,2025,4\n",
    ],
)
def test_the_target_year_is_found_wherever_it_is_said(content):
    assert expectations(content) == [("2024-12", 2025, 2.3)]


@pytest.mark.parametrize("head", ["PIB del año siguiente\nFecha;Año;Mediana", "Fecha;Año;PIB año siguiente"])
@pytest.mark.parametrize("cell", ["", "n/a", "#REF!"])
def test_a_hole_in_the_surveys_own_years_does_not_make_them_the_targets(head, cell):
    read = expectations(f"{head}\n2024-11;2024;2,1\n2024-12;{cell};2,0\n2025-01;2025;2,2\n")
    assert read == [("2024-11", 2025, 2.1), ("2024-12", 2025, 2.0), ("2025-01", 2026, 2.2)]


@pytest.mark.parametrize(
    ("header", "row", "mended"),
    [
        ("fecha;año;PIB", "2024-12;2024;2,3", "fecha;target_year;PIB"),
        ("mes;2024", "2024-12;2,3", "mes;PIB 2024"),
    ],
)
def test_what_a_survey_leaves_unsaid_is_announced_until_its_header_says_it(header, row, mended):
    assert read_expectations(source(f"{header}\n{row}\n")).account.assumptions
    assert not read_expectations(source(f"{mended}\n{row}\n")).notes


def test_a_date_from_the_name_is_announced_and_never_overrides_a_column():
    table, reading = headline_table("titular\nSube el cobre\n", DATED_NAME)
    assert table["date"][0] == "2025-01-10" and "from its name" in notes(reading)
    assert headlines("titular\nSube el cobre\n", DATED_NAME, date="2024-03-05")[0][0] == "2024-03-05"
    assert headlines("title,ts\nSube,1709640000000\n", DATED_NAME) == [("2024-03-05", "Sube")]


@pytest.mark.parametrize(
    ("content", "column", "day"),
    [
        ("title,t\nSube,1709640000\n", "t", "2024-03-05"),
        ("title,f\nSube,45356\n", "f", "2024-03-05"),
        ("title,fecha_carga\nSube,2025-01-10\n", "fecha_carga", "2025-01-10"),
        ("title,fecha,otra\nSube,2025-01-10,2024-03-05\n", "otra", "2024-03-05"),
        ("title,fecha,cuando\nSube,2025-01-10,hace 3 meses\n", "fecha", "2025-01-10"),
    ],
)
def test_a_doubtful_column_of_days_means_a_question(content, column, day):
    with pytest.raises(InputError, match="--date-column"):
        headlines(content, DATED_NAME)
    assert headlines(content, DATED_NAME, date_column=column) == [(day, "Sube")]


@pytest.mark.parametrize("text", ["24 enero 2024 miércoles", "24.01.2024 / 10:32", "2024-01-24 (mié)"])
def test_a_weekday_or_a_time_may_follow_a_date(text):
    assert headlines(f"fecha;titular\n{text};Sube\n") == [("2024-01-24", "Sube")]


@pytest.mark.parametrize(
    "content",
    [
        'fecha,titular\n2024-03-06,"No hay\n2024-03-07,Sube\n2024-03-08,De 55"\n',
        'titular,fecha\n"No hay,2024-03-06\nSube,2024-03-07\nDe 55",2024-03-08\n',
        "fecha;titular;medio\n2024-03-06;Uno;A\nsource;date;title\nB;2024-03-07;Sube\nC;2024-03-08;Dos\n",
    ],
)
def test_neither_a_stray_quote_nor_a_second_header_hides_a_headline(content):
    read = headlines(content)
    assert len(read) == 3 and read[1] == ("2024-03-07", "Sube")


def test_a_total_under_timed_rows_does_not_borrow_the_last_time():
    rows = "".join(f"{t};5\n" for t in QUARTER_HOURS[::4])
    reading = read_hourly(source(f"fecha;mw\n{rows};240\n"))
    assert set(reading.values) == {5} and "line 50, no readable date" in notes(reading)


def test_a_row_of_units_may_stand_under_years_or_hours():
    assert len(series(years_across("2023", "2024").replace("\n", "\n;GWh;GWh\n", 1))) == 24
    hours = ";".join(f"Hora {hour}" for hour in range(1, 25))
    assert len(read_hourly(source(f"Fecha;{hours}\n{';MW' * 24}\n2024-05-01{';5' * 24}\n")).values) == 24


@pytest.mark.parametrize("line", [2, 5])
def test_a_row_with_neither_date_nor_figure_readable_is_rejected_at_either_end(line):
    rows = ["mes;gwh", "2024-01;1", "2024-02;2", "2024-03;3"]
    rows.insert(line - 1, "2024-04 proy.;4 aprox.")
    assert f"line {line}, no readable date" in notes(read_series(source("\n".join(rows))))


@pytest.mark.parametrize(
    ("header", "form", "times"),
    [
        ("fecha,MWh", "{t},{value}", 4),
        ("fecha,kWhD", "{t},{value}", 4),
        ("fin,kWh", "{end},{value}", 4),
        ("fecha,hora,minuto,kWh", "{t:%Y-%m-%d},{hour},{t.minute},{value}", 4),
        ("fecha,Demanda kW", "{t},{value}", 1),
        ("fecha,Consumo kW", "{t},{value}", 1),
        ("Hora GMT,Hora Chile,MW", "{end},{t},{value}", 1),
        ("MTU,MW", "{t:%Y/%m/%d %H:%M} - {end:%Y/%m/%d %H:%M},{value}", 1),
    ],
)
def test_within_an_hour_energy_is_summed_and_power_averaged(header, form, times):
    assert readings(header, form).to_dict() == {t: times * (t.hour + 1) for t in QUARTER_HOURS[::4]}
