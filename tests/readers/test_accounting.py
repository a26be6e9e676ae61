"""Every figure in a table is stored, or counted and named."""

import json
import re

from hypothesis import given, reject, settings
from hypothesis import strategies as st

from newsforecast.errors import InputError
from newsforecast.readers import read_expectations, read_headlines, read_series
from tests.readers.samples import MONTH_NAMES, source, workbook

# What people put beside a year, a month or a figure. Some can be read, and some cannot.
MARKS = st.sampled_from([""] * 16 + ["e", "/P", " (prel.)", "*", "¹", " proy.", " x", "?", " bis", "-b"])
YEARS, MONTHS = (2021, 2022, 2023), range(1, 7)
CONTAINERS = {
    "csv": lambda rows: "".join(";".join(row) + "\n" for row in rows),
    "xlsx": lambda rows: workbook(a=rows),
    "json": json.dumps,
}


@st.composite
def tables(draw):
    """Rows of cells in some layout. Each figure is unlike any other, and says which month it is of."""

    def marked(text):
        return f"{text}{draw(MARKS)}"

    def figure(year, month):
        return marked(f"{year % 100}{month:02}7")

    def name(month):
        return marked(MONTH_NAMES[month - 1])

    periods = [(year, month) for year in YEARS for month in MONTHS]
    layouts = (
        lambda: [["mes", "GWh"], *([marked(f"{y}-{m:02}"), figure(y, m)] for y, m in periods)],
        lambda: [["año", "mes", "GWh"], *([marked(y), name(m), figure(y, m)] for y, m in periods)],
        lambda: [["mes", *map(marked, YEARS)], *([name(m), *(figure(y, m) for y in YEARS)] for m in MONTHS)],
        lambda: [["año", *map(name, MONTHS)], *([marked(y), *(figure(y, m) for m in MONTHS)] for y in YEARS)],
        lambda: [
            ["serie", *(marked(f"{y}-{m:02}") for y, m in periods)],
            ["GWh", *(figure(y, m) for y, m in periods)],
        ],
    )
    return draw(st.sampled_from(layouts))()


def words(text):
    return re.findall(r"[a-z]+|\d+", text.lower())


def is_named(account, line, header, cell):
    """Whether the figure's line is among those rejected or warned of, or its column is in a warning."""
    warnings = " ".join(map(str, account.caveats))
    lines = {one.line for one in account.rejections}
    lines |= {int(number) for found in re.findall(r"\(\w+ ([\d, ]+)", warnings) for number in words(found)}
    texts = [*re.findall("'(.*?)'", warnings), *(one.text for one in account.rejections)]
    return line in lines or any(words(text) in (words(header), words(cell)) for text in texts)


@settings(max_examples=250)
@given(tables(), st.sampled_from(list(CONTAINERS)))
def test_each_figure_of_a_series_is_stored_in_its_month_or_named(rows, container):
    try:
        reading = read_series(source(CONTAINERS[container](rows)), usual="M")
    except InputError:
        reject()
    stored = {f"{value:.0f}": period for period, value in reading.values.items()}
    assert all(figure == period.strftime("%y%m7") for figure, period in stored.items())
    for line, cells in enumerate(rows, 1):
        for header, cell in zip(rows[0], cells, strict=True):
            if re.match(r"\d{4}7", cell) and cell[:5] not in stored:
                assert is_named(reading.account, line, header, cell), (line, cell, reading.notes)


@given(st.lists(st.tuples(MARKS, MARKS, MARKS), min_size=2, max_size=12))
def test_each_row_of_a_survey_is_stored_or_rejected(marks):
    rows = [f"2024-{n:02}{a};2025{b};2,{n:02}{c}" for n, (a, b, c) in enumerate(marks, 1)]
    try:
        reading = read_expectations(source("\n".join(["survey_month;target_year;growth_pct", *rows])))
    except InputError:
        reject()
    stored = {month.month + 1 for month in reading.values["survey_month"]}
    assert stored | {one.line for one in reading.account.rejections} == set(range(2, len(rows) + 2))


@settings(max_examples=150)
@given(
    st.lists(st.tuples(MARKS, *[st.sampled_from(["", "", '"', '""'])] * 2), min_size=1),
    st.sampled_from(",;\t"),
)
def test_each_line_of_headlines_is_stored_or_rejected_whatever_its_quotes(marks, delimiter):
    lines = [
        f"2024-03-15{mark}{delimiter}{opens}Titular {n}{closes}\n"
        for n, (mark, opens, closes) in enumerate(marks)
    ]
    try:
        reading = read_headlines(source("".join([f"fecha{delimiter}titular\n", *lines])))
        stored = sum(map(len, reading.values))
    except InputError:
        reject()
    assert stored + reading.account.rejected == len(lines) or "several lines" in str(reading.notes)
