"""Finding the table of figures in a sheet, among its titles and notes, whichever way it is laid out."""

import re
from dataclasses import replace
from itertools import chain, pairwise

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import month_number, parse_date, year_number
from newsforecast.readers.cells.numbers import is_numeric, parse_number
from newsforecast.readers.formats.containers import NoTableError
from newsforecast.readers.formats.sheet import Row, Sheet, cell_at
from newsforecast.readers.layouts import grids
from newsforecast.readers.layouts.headers import split_header, title_of
from newsforecast.readers.layouts.table import Table, distinct_names, small_number
from newsforecast.readers.layouts.timeline import (
    HEADER_ROWS,
    Timeline,
    find_timeline,
    most_dates_down,
    named_timeline,
)
from newsforecast.readers.reading import quoted

SAMPLE_ROWS = 400
SAMPLE_CELLS = 50_000

_QUARTER = re.compile(r"(\b[tq][1-4]\b|\d[tq][1-4]\b|\b(trim|quarter)|^(i{1,3}|iv)\W+\d{4})", re.IGNORECASE)


def find_table(sheet: Sheet, date_column: str | None) -> Table:
    rows, width = _load(sheet)
    sample = rows[: min(SAMPLE_ROWS, max(HEADER_ROWS, SAMPLE_CELLS // max(width, 1)))]
    table = None
    if rows and date_column:
        table = _down(rows, sheet, named_timeline(sample, date_column))
    elif rows:
        table = _any_layout(rows, sample, sheet)
        if table:
            _check_one_timeline(table)
    if table is None:
        raise NoTableError(_why_not(sample, date_column))
    return table


def _load(sheet: Sheet) -> tuple[list[Row], int]:
    rows, width = [], 0
    for row in sheet.rows():
        rows.append(row)
        width = max(width, len(row[1]))
        limits.check_cells(width * len(rows))
    if width > limits.COLUMNS:
        raise limits.past_limit("its width", f"{limits.COLUMNS:,} columns")
    return rows, width


def _any_layout(rows: list[Row], sample: list[Row], sheet: Sheet) -> Table | None:
    top = sample[:HEADER_ROWS]
    across = grids.dates_across(top, more_than=most_dates_down(sample))
    if across and (table := _if_figures(grids.series_in_rows(rows, *across))):
        return table
    if grids.opens_grid(top):
        return _if_figures(grids.year_grid(rows, sheet.spaced))
    if table := _down(rows, sheet, find_timeline(sample)):
        return table
    across = grids.dates_across(top, more_than=2, bare=True)
    return _if_figures(grids.series_in_rows(rows, *across)) if across else None


def _check_one_timeline(table: Table) -> None:
    """Tables side by side each have their own dates, which need not agree."""
    stem = table.date_name.removesuffix(" (2)")
    for name in (stem, f"{stem} (2)"):
        if table.columns.get(name, table.dates) != table.dates:
            raise InputError(
                f"it has tables side by side, with different dates in {quoted(stem)} and "
                f"{quoted(f'{stem} (2)')}. Choose with --date-column and --column."
            )


def _if_figures(table: Table | None) -> Table | None:
    return table if table and any(map(is_numeric, table.columns.values())) else None


def _down(rows: list[Row], sheet: Sheet, timeline: Timeline | None) -> Table | None:
    """The usual layout: a date in each row."""
    span = _span(rows, timeline, sheet.records) if timeline else None
    if not timeline or not span:
        return None
    titles, header = split_header(rows[: span.start], timeline.places)
    headers = [cells for _, cells in rows[len(titles) : span.start]]
    body = [row for row in rows[span] if row[1] not in headers]
    _check_one_header(body, timeline, sheet.unit)
    width = len(header) or max(len(cells) for _, cells in body)
    named = distinct_names(cell_at(header, place) for place in range(width))
    columns = {
        name: [cell_at(cells, place) for _, cells in body]
        for place, name in enumerate(named)
        if place not in timeline.places
    }
    crooked = (line for line, cells in body if any(cells[width:]) or (sheet.spaced and len(cells) < width))
    table = Table(
        "a date in each row",
        title_of(titles),
        " and ".join(cell_at(named, place) for place in timeline.places),
        [line for line, _ in body],
        timeline.dates(body),
        {name: cells for name, cells in columns.items() if any(cells) or name in header},
        crooked=frozenset(crooked),
    )
    return _if_figures(_years_across(table) if timeline.of_months and timeline.year is None else table)


def _span(rows: list[Row], timeline: Timeline, records: bool) -> slice | None:
    """The rows of data. Those with a bad date at either end are inside it, so that they get reported."""

    def figures(at: int) -> list[str]:
        cells = rows[at][1]
        return [
            cell for place, cell in enumerate(cells) if place not in timeline.places and parse_number(cell)
        ]

    def is_data(at: int) -> bool:
        key = cell_at(rows[at][1], timeline.place)
        if timeline.marks(rows[at][1]):
            return True
        could_be_header = _names_time(rows[at], timeline) or (at == 0 and not re.search(r"\d", key))
        return not could_be_header and not _are_labels(figures(at))

    # Dates and figures among the details above a header are not data.
    named = next((at for at, row in enumerate(rows[:HEADER_ROWS]) if _names_time(row, timeline)), 0)
    order = chain(range(named, len(rows)), range(named))
    start = next((at for at in order if timeline.marks(rows[at][1]) and figures(at)), None)
    if start is None:
        return None
    if records and start:
        return slice(1, len(rows))
    while start and is_data(start - 1):
        start -= 1
    last = next(at for at in reversed(range(len(rows))) if timeline.marks(rows[at][1]) or figures(at))
    return slice(start, last + 1)


def _names_time(row: Row, timeline: Timeline) -> bool:
    key = cell_at(row[1], timeline.place)
    return key[:1].isalpha() and names.fold(key) in names.TIME


def _check_one_header(body: list[Row], timeline: Timeline, unit: str) -> None:
    for line, cells in body:
        if (
            _names_time((line, cells), timeline)
            and not any(map(parse_number, cells))
            and sum(map(bool, cells)) > 1
        ):
            raise InputError(
                f"{unit} {line}: a second table starts here, with other columns. Give each its own file."
            )


def _are_labels(figures: list[str]) -> bool:
    """Whether a row's numbers, if it has any, are those of a header: years, or hours in order."""
    hours = [small_number(cell, 25) or 0 for cell in figures]
    return all(map(year_number, figures)) or (len(hours) > 12 and all(b == a + 1 for a, b in pairwise(hours)))


def _years_across(table: Table) -> Table | None:
    """A month in each row, and a year in each column."""
    years = {name: year for name in table.columns if (year := year_number(name.rpartition(names.LEVELS)[2]))}
    if not years:
        return None
    months = [month_number(cell) or small_number(cell, 12) for cell in table.dates]
    dates = [
        f"{year}-{month:02}" if month else cell
        for year in years.values()
        for month, cell in zip(months, table.dates, strict=True)
    ]
    columns = {table.title or "value": [cell for name in years for cell in table.columns[name]]}
    layout = "a month in each row, years across"
    return replace(table, layout=layout, lines=table.lines * len(years), dates=dates, columns=columns)


def _why_not(sample: list[Row], date_column: str | None) -> str:
    if not any(parse_number(cell) or parse_date(cell) for _, cells in sample for cell in cells):
        return "it holds no dated figures. Check that it is the right file, and was saved whole."
    if sum(any(map(_QUARTER.search, cells[:3])) for _, cells in sample) > 3:
        return "it is quarterly. Give a monthly or daily series."
    timeline = None if date_column else find_timeline(sample)
    if (timeline and timeline.of_months and timeline.year is None) or grids.opens_grid(sample[:HEADER_ROWS]):
        return "it has months, but no year was found for them. Add a column of years."
    if timeline:
        return "it has dates but no figures beside them. Check that it was saved whole, and see --delimiter."
    widest = max(sample[:HEADER_ROWS], key=lambda row: sum(map(bool, row[1])))[1]
    if date_column:
        return (
            f"it has no column {quoted(date_column)} of dates beside figures. It has: {names.listed(widest)}."
        )
    return (
        f"no column of dates beside one of figures was found among {names.listed(widest)}. "
        "Name the dates with --date-column or the separator with --delimiter, or write months as 2024-03."
    )
