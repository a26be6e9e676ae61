"""Layouts with time down the rows: a date in each, or a month in each and the years across."""

import re
from dataclasses import replace
from itertools import chain

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import PROVISIONAL, month_number
from newsforecast.readers.cells.numbers import is_numeric, parse_number
from newsforecast.readers.cells.tidy import without_note_marks
from newsforecast.readers.formats.sheet import Row, Sheet, cell_at
from newsforecast.readers.layouts.headers import split_header, title_of
from newsforecast.readers.layouts.table import (
    Table,
    are_labels,
    distinct_names,
    opens_like_data,
    small_number,
)
from newsforecast.readers.layouts.timeline import HEADER_ROWS, Timeline

_YEAR = re.compile(r"(?<![\d.,])(?:18|19|20|21)\d\d(?!\d| ?= ?100)")
_NOTE_NUMBER = re.compile(r"\(\w\)|\b\d/|\.0$")
# What a header may say beside a year and still name the same series.
_BESIDE_YEAR = re.compile(rf"(?:anos?|years?|fy|cy|real|actual|datos?|cifras?|{PROVISIONAL})")
# What makes a year's column something other than its measured figures.
_NOT_MEASURED = re.compile(
    r"[%$]|\b(proy|proj|pron|fore|f\b|ppto|presup|budget|plan|meta|target|var|dif|crec|grow|chang|acum|cumul|ytd)"
)


def dates_down(rows: list[Row], sheet: Sheet, timeline: Timeline | None) -> Table | None:
    """The usual layout: a date in each row."""
    span = _span(rows, timeline, sheet.records) if timeline else None
    if not timeline or not span:
        return None
    titles, header = split_header(rows[: span.start], timeline.places)
    headers = [cells for _, cells in rows[len(titles) : span.start]]
    body = [row for row in rows[span] if row[1] not in headers]
    _check_one_header(body, headers, timeline, sheet.unit)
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
    return _years_across(table) if timeline.of_months and timeline.year is None else table


def _span(rows: list[Row], timeline: Timeline, records: bool) -> slice | None:
    """The rows of data. Those with a bad date at either end are inside it, so that they get reported."""

    def figures(at: int) -> list[str]:
        cells = rows[at][1]
        return [
            cell for place, cell in enumerate(cells) if place not in timeline.places and parse_number(cell)
        ]

    def is_garbled(at: int) -> bool:
        """Neither its date nor its figure can be read, but both start as they should."""
        are_time = {
            place in timeline.places for place, cell in enumerate(rows[at][1]) if opens_like_data(cell)
        }
        return are_time == {True, False} and not figures(at)

    def is_data(at: int) -> bool:
        key = cell_at(rows[at][1], timeline.place)
        is_under_header = at > named and _names_time(rows[named], timeline)
        if timeline.marks(rows[at][1]) or (is_under_header and is_garbled(at)):
            return True
        could_be_header = _names_time(rows[at], timeline) or (at == 0 and not re.search(r"\d", key))
        return not could_be_header and not are_labels(figures(at))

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
    while last + 1 < len(rows) and is_garbled(last + 1):
        last += 1
    return slice(start, last + 1)


def _names_time(row: Row, timeline: Timeline) -> bool:
    key = cell_at(row[1], timeline.place)
    return key[:1].isalpha() and names.fold(key) in names.TIME


def _check_one_header(body: list[Row], headers: list[list[str]], timeline: Timeline, unit: str) -> None:
    """A row that names the time, or moves the header's names about, changes what the columns below hold."""
    named = {cell for cells in headers for cell in cells if cell and not parse_number(cell)}
    for line, cells in body:
        is_header = _names_time((line, cells), timeline) or len(named.intersection(cells)) > 1
        if (
            is_header
            and sum(map(bool, cells)) > 1
            and are_labels(list(filter(parse_number, cells)))
            and not timeline.marks(cells)
        ):
            raise InputError(
                f"{unit} {line}: a second table starts here, with other columns. Give each its own file."
            )


def _years_across(table: Table) -> Table | None:
    """A month in each row, and a year in each column. What else a name says parts one series from another."""
    series: dict[str, dict[int, list[str]]] = {}
    labels, unplaced = {}, []
    for name, (year, subject) in _years_and_subjects(table).items():
        cells = table.columns[name]
        if year:
            series.setdefault(name if year in series.get(subject, ()) else subject, {})[year] = cells
        elif is_numeric(cells):
            unplaced.append(name)
        else:
            labels[name] = cells
    years = sorted({year for by_year in series.values() for year in by_year})
    if not years:
        return None
    months = [month_number(cell) or small_number(cell, 12) for cell in table.dates]
    dates = [
        f"{year}-{month:02}" if month else cell
        for year in years
        for month, cell in zip(months, table.dates, strict=True)
    ]
    empty, title = [""] * len(months), table.title or "value"
    columns = {
        _series_name(subject, list(by_year), table.title, len(series) == 1): [
            cell for year in years for cell in by_year.get(year, empty)
        ]
        for subject, by_year in series.items()
    }
    return replace(
        table,
        layout="a month in each row, years across",
        lines=table.lines * len(years),
        dates=dates,
        columns={name: cells * len(years) for name, cells in labels.items()} | columns,
        main=title if "" in series and all(map(_is_not_measured, series.keys() - {""})) else None,
        unplaced=tuple(unplaced),
    )


def _series_name(subject: str, years: list[int], title: str, is_alone: bool) -> str:
    if is_alone or not subject:
        return f"{title} {subject}".strip() or "value"
    return f"{years[0]} {subject}" if len(years) == 1 and not _YEAR.search(subject) else subject


def _years_and_subjects(table: Table) -> dict[str, tuple[int | None, str]]:
    """Words on only some years, as in `2023` and `2024 hasta junio`, do not make another series."""
    found = {name: _year_and_subject(name) for name in table.columns}
    measured = {name: one for name, one in found.items() if one[0] and not _is_not_measured(one[1])}
    subjects = {subject for _, subject in measured.values()}
    if "" in subjects and len(subjects) == 2 and len(dict(measured.values())) == len(measured):
        found |= {name: (year, "") for name, (year, _) in measured.items()}
    return found


def _is_not_measured(subject: str) -> bool:
    return bool(_NOT_MEASURED.search(subject.lower()))


def _year_and_subject(name: str) -> tuple[int | None, str]:
    """
    >>> _year_and_subject("Año 2024 (prel.)"), _year_and_subject("SIC / 2023 (GWh)")
    ((2024, ''), (2023, 'SIC GWh'))
    """
    parts = without_note_marks(name).split(names.LEVELS)
    own = next(filter(_YEAR.search, reversed(parts)), "")
    if len(found := _YEAR.findall(own)) != 1:
        return None, name
    parts[parts.index(own)] = _NOTE_NUMBER.sub("", _YEAR.sub(" ", own))
    words = re.findall(r"[^\W_]+|[%$]", " ".join(parts))
    plain = [word for word in words if not _BESIDE_YEAR.fullmatch(names.fold(word))]
    return int(found[0]), " ".join(plain)
