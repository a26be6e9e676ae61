"""Hourly and finer readings: every way of writing the time gives the same months."""

import pandas as pd
import pytest

from newsforecast.errors import InputError
from tests.readers.readings import assert_same, clock_ends, hours_across, load, numbers, read, step, timed

FORMS = {
    "starts": lambda t: timed(t, time=t.index.strftime("%Y-%m-%d %H:%M")),
    "newest first": lambda t: timed(t, time=t.index.strftime("%d/%m/%Y %H:%M"))[::-1],
    "offsets": lambda t: timed(t, time=t.index.map(pd.Timestamp.isoformat)),
    "ends": lambda t: timed(t, time=clock_ends(t)),
    "ends with offsets": lambda t: timed(t, time=(t.index + step(t)).map(pd.Timestamp.isoformat)),
    "last minutes": lambda t: timed(t, time=clock_ends(t) - pd.Timedelta(minutes=1)),
    "start and end": lambda t: timed(t, start=t.index.tz_localize(None), end=clock_ends(t)),
    "UTC and local": lambda t: timed(t, utc=t.index.tz_convert("UTC"), local=t.index.tz_localize(None)),
    "numbered": lambda t: timed(t, fecha=t.index.date, periodo=numbers(t)),
    "to 24:00": lambda t: timed(
        t, date=t.index.date, time=clock_ends(t).strftime("%H:%M").str.replace("00:00", "24:00")
    ),
    "to 00:00": lambda t: timed(t, date=t.index.date, time=clock_ends(t).strftime("%H:%M")),
    "ranges": lambda t: timed(
        t, date=t.index.date, hours=t.index.strftime("%H:%M - ") + clock_ends(t).strftime("%H:%M")
    ),
    "in parts": lambda t: timed(
        t, año=t.index.year, mes=t.index.month, día=t.index.day, hora=t.index.hour, minuto=t.index.minute
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("month", "zone", "minutes"),
    [
        ("2023-03", "Europe/Madrid", 60),
        ("2023-10", "Europe/Madrid", 30),
        ("2023-04", "America/Santiago", 60),
        ("2023-09", "America/Santiago", 60),
    ],
)
def test_clock_changes_neither_add_nor_lose_an_hour(form, month, zone, minutes):
    expected = load(month, zone, minutes)
    assert_same(read(FORMS[form](expected)), expected)


@pytest.mark.parametrize("month", ["2023-03", "2023-11"])
def test_long_tables_and_hours_across(month):
    expected = load(month, "America/Toronto")
    long = FORMS["numbered"](expected).melt(["fecha", "periodo"], var_name="barra", value_name="MW")
    assert_same(read(long, by=("barra",)), expected)
    assert_same(read(hours_across(expected), by=("barra",)), expected)


def test_utc_is_turned_to_the_networks_clock():
    expected = load("2023-10")
    table = timed(expected, time=expected.index.tz_convert("UTC"))
    assert_same(read(table, timezone="Europe/Madrid"), expected)
    assert "--timezone" in str(read(table, country="ES").notes)
    expected = load("2023-04", "America/Santiago")
    assert_same(read(timed(expected, fecha_utc=expected.index.tz_convert(None))), expected)


def test_quarter_hours_of_energy_become_power():
    expected = load("2023-02", minutes=15)
    assert_same(read(FORMS["ends"]((250 * expected).add_suffix(" (kWh)"))), expected)
    assert_same(read(FORMS["numbered"](1000 * expected), units=("kW",)), expected)
    assert "taken as MW" in str(read(FORMS["starts"](expected)).notes)


def test_a_meter_may_change_to_quarter_hours_within_a_month():
    hourly = load("2023-02")
    quarters = hourly["2023-02-15":].reindex(load("2023-02", minutes=15)["2023-02-15":].index, method="ffill")
    assert_same(read(FORMS["starts"](pd.concat([hourly[:"2023-02-14"], quarters]))), hourly)


def test_repeated_rows_count_once_and_a_disagreement_is_refused():
    expected = load("2023-10")
    table = FORMS["starts"](expected)
    reading = read(pd.concat([table, table[:48]]))
    assert_same(reading, expected)
    assert "96 figure(s) repeat" in str(reading.notes)
    with pytest.raises(InputError, match=r"two values for 'Alfa' in 2023-10-01 10:00.*line 12"):
        read(pd.concat([table, table[10:11].assign(Alfa=1.5)]))


def test_a_register_and_an_unknown_zone_are_refused():
    with pytest.raises(InputError, match="only ever rise"):
        read(FORMS["starts"](load("2023-02").cumsum()))
    with pytest.raises(InputError, match="no time zone 'Madrid'"):
        read(FORMS["offsets"](load("2023-02")), timezone="Madrid")


def test_the_hour_of_a_months_peak_is_no_timeline():
    months = pd.date_range("2022-01", periods=12, freq="MS").date
    table = pd.DataFrame(
        [(day, node, 8 + (day.month + node) % 13, 5.5) for day in months for node in range(30)]
    )
    figures = read(table.set_axis(["fecha", "nodo", "hora", "MW"], axis=1), by=("nodo",)).values
    assert figures.monthly["peak"].shape == (12, 30)
