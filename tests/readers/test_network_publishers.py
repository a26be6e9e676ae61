"""Simulated readings under the headers and conventions that system operators use."""

import pandas as pd
import pytest

from tests.readers.readings import assert_same, clock_ends, hours_across, load, numbers, read, timed


def long(table, name, value):
    return table.melt(
        [column for column in table if column not in ("Alfa", "Beta")], var_name=name, value_name=value
    )


def hour_ending(t):
    ends = t.index.strftime("%m/%d/%Y ") + (t.index.hour + 1).map("{:02}:00".format)
    ends += ["" if first else " DST" for first in ~ends.duplicated()]
    return timed(t.assign(GRID=t.sum(axis=1)), **{"Hour Ending": ends}), {}


def spans(t):
    form = "%d.%m.%Y %H:%M"
    times = t.index.strftime(form) + " - " + clock_ends(t).strftime(form)
    return timed(t.add_suffix(" [MW]"), **{"Time (CET/CEST)": times}), {}


def zone_names(t):
    table = timed(
        t, **{"Time Stamp": t.index.strftime("%m/%d/%Y %H:%M:%S"), "Time Zone": t.index.strftime("%Z")}
    )
    table = long(table, "Name", "Integrated Load")
    return table.assign(PTID=61757 + (table["Name"] == "Beta")), {"by": ("Name",)}


def twelve_hour_clock(t):
    form = "%m/%d/%Y %I:%M:%S %p"
    utc, local = t.index.tz_convert("UTC").strftime(form), t.index.strftime(form)
    table = timed(t, datetime_beginning_utc=utc, datetime_beginning_ept=local)
    return long(table, "zone", "mw").assign(is_verified=True), {"by": ("zone",)}


def settlement_dates(t):
    table = long(
        timed(t, SETTLEMENTDATE=clock_ends(t).strftime("%Y/%m/%d %H:%M:%S")), "REGION", "TOTALDEMAND"
    )
    return table.assign(RRP=55.25, PERIODTYPE="TRADE"), {"by": ("REGION",), "peak": "TOTALDEMAND"}


def settlement_periods(t):
    return timed(
        t, SETTLEMENT_DATE=t.index.strftime("%d-%b-%Y").str.upper(), SETTLEMENT_PERIOD=numbers(t)
    ), {}


def date_hour_and_both(t):
    columns = {
        "Date": t.index.date,
        "Heure": t.index.strftime("%H:%M"),
        "Date - Heure": t.index.map(pd.Timestamp.isoformat),
    }
    return long(timed(t, **columns), "Région", "Consommation (MW)"), {"by": ("Région",)}


def trading_periods(t):
    table = hours_across(t)
    return table.rename(columns=lambda name: f"TP{name}" if isinstance(name, int) else name), {
        "by": ("barra",)
    }


def year_month_day(t):
    table = hours_across(t).rename(columns=lambda name: f"h{name}" if isinstance(name, int) else name)
    days = pd.DatetimeIndex(table.pop("fecha"))
    table["barra"] = 1 + (table["barra"] == "Beta")
    return timed(table, year=days.year, month=days.month, day=days.day), {"by": ("barra",)}


def dated_as_the_next_day(t):
    ends = clock_ends(t)
    return timed(t, Data=ends.strftime("%d/%m/%Y"), Hora=ends.strftime("%H:%M")), {}


def hours_and_quarters(t):
    table = timed(t, fecha=t.index.date, hora=t.index.hour + 1, cuarto=t.index.minute // 15 + 1)
    return table, {}


def both_flags_on_power(t):
    return long(timed(t, time=t.index.tz_localize(None)), "node", "mw"), {"energy": "mw", "peak": "mw"}


@pytest.mark.parametrize(
    ("form", "month", "zone", "minutes"),
    [
        (hour_ending, "2023-11", "America/Chicago", 60),
        (hour_ending, "2023-03", "America/Chicago", 60),
        (spans, "2023-10", "Europe/Rome", 15),
        (zone_names, "2023-11", "America/New_York", 60),
        (twelve_hour_clock, "2023-11", "America/New_York", 60),
        (settlement_dates, "2023-06", "Australia/Brisbane", 30),
        (settlement_periods, "2023-03", "Europe/London", 30),
        (date_hour_and_both, "2023-10", "Europe/Paris", 30),
        (trading_periods, "2023-04", "Pacific/Auckland", 30),
        (trading_periods, "2023-09", "Pacific/Auckland", 30),
        (year_month_day, "2023-06", "UTC", 60),
        (dated_as_the_next_day, "2023-10", "Europe/Lisbon", 15),
        (hours_and_quarters, "2023-04", "America/Santiago", 15),
        (both_flags_on_power, "2023-06", "UTC", 15),
    ],
)
def test_the_month_is_whole(form, month, zone, minutes):
    expected = load(month, zone, minutes)
    table, stated = form(expected)
    assert_same(read(table, **stated), expected)
