"""Whatever is written in a supported spelling reads back the same, and no bytes give a traceback."""

import csv
import gzip
import io
import json
from datetime import UTC, date, datetime, timedelta, timezone
from email.utils import format_datetime
from zoneinfo import ZoneInfo

import pandas as pd
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from newsforecast.core.escaping import write_csv
from newsforecast.errors import InputError
from newsforecast.readers import read_columns, read_expectations, read_headlines, read_hourly, read_series
from newsforecast.readers.cells.tidy import tidy
from tests.readers import test_expectations, test_feeds, test_headlines, test_hourly, test_layouts
from tests.readers.samples import MONTH_NAMES, headlines, series, source, workbook

DAYS = st.dates(date(1971, 1, 1), date(2045, 12, 31))
DAY_FORMS = [
    *(
        "{d:%Y-%m-%d}",
        "{d:%d/%m/%Y}",
        "{d.day}-{d.month}-{d:%y}",
        "{d:%d.%m.%Y} 23:59",
        "{d:%Y%m%d}",
        "{serial}",
    ),
    *("{d.day} de {name} de {d.year}", "{d:%d}-{name:.3}-{d:%y}", "{d:%a, %d %b %Y}", "{d:%B %d, %Y}"),
]
MONTH_FORMS = [
    *("{d:%Y-%m}", "{d:%Y%m}", "{d:%m/%Y}", "{name:.3}.{d.year}", "{name:.3}/{d:%y}", "{name} de {d.year}"),
    *("{d:%Y-%m-%d}", "{d:%d-%m-%Y}", "{serial}"),
]
CONVENTIONS = [("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("\xa0", ".")]
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
DELIMITERS = st.sampled_from(",;\t|")
# From -98, so that none is a fill value.
AMOUNTS = st.integers(-9_800, 10**11).map(lambda cents: cents / 100)
WORDS = st.text("abcdeñáéíóúÁÑ0123456789,;|\"'%$¿?=+-@“”", min_size=1, max_size=9)
TEXTS = st.lists(WORDS, min_size=1, max_size=8).map(" ".join).filter(lambda text: text[0] != "'")

SOUND_FILES = [
    content if isinstance(content, bytes) else content.encode()
    for forms in (test_layouts.LAYOUTS, test_headlines.FORMS, test_hourly.FORMS, test_expectations.FORMS)
    for content in (*forms.values(), test_feeds.rss(f"<title>Uno</title>{test_feeds.DATE}"))
]
PIECES = [
    *',;\t\n\n"{}[]:<> -',
    "fecha",
    "titular",
    "hora",
    "Año",
    "ene",
    "2024",
    "2024-03",
    "13/03/24",
    "5.037",
    "1",
    "é",
]


def spell(day, form):
    return form.format(d=day, name=MONTH_NAMES[day.month - 1], serial=(day - date(1899, 12, 30)).days)


def spell_number(value, convention):
    return f"{value:,.2f}".translate({ord(","): convention[0], ord("."): convention[1]})


def as_csv(rows, delimiter, encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def read_every_way(content):
    for read in (read_series, read_columns, read_hourly, read_expectations, read_headlines):
        try:
            reading = read(source(content))
            assert len(list(reading.values)) or read is read_headlines
        except InputError as error:
            assert str(error).startswith("file.csv: ") and len(str(error).encode()) < 3000


@given(st.lists(DAYS, min_size=1, max_size=20), st.sampled_from(DAY_FORMS))
def test_any_day_reads_back(days, form):
    content = as_csv([("fecha", "titular"), *((spell(day, form), "Uno") for day in days)], ";")
    assert [day for day, _ in headlines(content)] == list(map(str, days))


@given(
    DAYS, st.integers(0, 86_399), st.integers(-48, 56), st.sampled_from([datetime.isoformat, format_datetime])
)
def test_any_instant_falls_on_its_santiago_day(day, second, quarters, write):
    instant = datetime(day.year, day.month, day.day, tzinfo=UTC) + timedelta(seconds=second)
    written = write(instant.astimezone(timezone(timedelta(minutes=15 * quarters))))
    expected = instant.astimezone(ZoneInfo("America/Santiago")).date()
    assert headlines(f"date;title\n{written};Uno\n") == [(str(expected), "Uno")]


@settings(max_examples=150)
@given(
    st.integers(12, 800), st.lists(AMOUNTS, min_size=2, max_size=30), st.sampled_from(MONTH_FORMS),
    st.sampled_from(CONVENTIONS), DELIMITERS, ENCODINGS, st.booleans(), st.booleans(),
)  # fmt: skip
def test_any_monthly_table_reads_back(
    start, values, form, convention, delimiter, encoding, titled, backwards
):
    months = pd.period_range(pd.Period("1970-01") + start, periods=len(values))
    rows = [
        (spell(month.start_time.date(), form), spell_number(value, convention))
        for month, value in zip(months, values, strict=True)
    ]
    above = [("Ventas, según el Coordinador",), ()] if titled else []
    content = as_csv([*above, ("Período", "GWh"), *rows[:: -1 if backwards else 1]], delimiter, encoding)
    assert series(content) == dict(zip(map(str, months), values, strict=True))


@given(st.lists(st.tuples(DAYS.map(str), TEXTS), min_size=1, max_size=10), DELIMITERS, ENCODINGS)
def test_any_headlines_read_back_from_any_container(rows, delimiter, encoding):
    table = [("fecha", "titular"), *rows]
    records = json.dumps([{"date": day, "title": text} for day, text in rows])
    for content in (as_csv(table, delimiter, encoding), gzip.compress(records.encode()), workbook(a=table)):
        assert headlines(content) == rows


@given(st.lists(st.floats(-98, 1e18), min_size=1, max_size=20), st.sampled_from("DMY"))
def test_our_own_csv_of_any_floats_reads_back_exactly(values, frequency):
    periods = pd.period_range("2001-02-03", periods=len(values), freq=frequency)
    text = io.StringIO()
    write_csv(pd.DataFrame({"date": periods, "value": values}), text)
    assert series(text.getvalue()) == dict(zip(map(str, periods), values, strict=True))


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from(["&", "amp;", "lt;", "<", "b>", "Ã", "³", "\u200b", " ", "'", "="]) | st.text())
)
def test_tidy_text_survives_an_export(pieces):
    stored = tidy("".join(pieces).strip())
    text = io.StringIO()
    write_csv(pd.DataFrame({"date": ["2024-03-15"], "headline": [stored]}), text)
    assume(stored)
    assert headlines(text.getvalue()) == [("2024-03-15", stored)]


@settings(max_examples=150)
@given(st.binary(max_size=200) | st.lists(st.sampled_from(PIECES), max_size=60).map("".join))
def test_arbitrary_bytes_give_a_result_or_our_error(content):
    read_every_way(content)


@settings(max_examples=150)
@given(
    st.sampled_from(SOUND_FILES),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 12), st.sampled_from(PIECES)), min_size=1, max_size=4),
)
def test_a_damaged_file_gives_a_result_or_our_error(content, edits):
    for where, length, piece in edits:
        at = int(where * len(content))
        content = content[:at] + piece.encode() + content[at + length :]
    read_every_way(content)
