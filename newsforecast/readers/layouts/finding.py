"""Finding the table of figures in a sheet, among its titles and notes, whichever way it is laid out."""

import re
from dataclasses import replace

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import month_number, parse_date
from newsforecast.readers.cells.numbers import is_numeric, parse_number
from newsforecast.readers.formats.containers import NoTableError
from newsforecast.readers.formats.sheet import Row, Sheet
from newsforecast.readers.layouts import grids
from newsforecast.readers.layouts.across import dates_across, series_in_rows
from newsforecast.readers.layouts.down import dates_down
from newsforecast.readers.layouts.table import Table, are_labels
from newsforecast.readers.layouts.timeline import (
    HEADER_ROWS,
    find_timeline,
    most_dates_down,
    named_timeline,
)
from newsforecast.readers.reading import quoted

SAMPLE_ROWS = 400
SAMPLE_CELLS = 50_000

_QUARTER = re.compile(
    r"\b[tq][1-4]\b|\d[tq][1-4]\b|\b(trim|quarter)|^(i{1,3}|iv)\W+\d{4}|^(ene|jan|abr|apr)\w*\W+(mar|jun)",
    re.IGNORECASE,
)


def find_table(sheet: Sheet, date_column: str | None) -> Table:
    rows, width = _load(sheet)
    sample = rows[: min(SAMPLE_ROWS, max(HEADER_ROWS, SAMPLE_CELLS // max(width, 1)))]
    table = None
    if rows and date_column:
        table = _if_figures(dates_down(rows, sheet, named_timeline(sample, date_column)))
    elif rows:
        table = _any_layout(rows, sample, sheet)
        if table:
            _check_one_timeline(table)
    if table is None:
        raise NoTableError(_why_not(sample, date_column))
    return replace(table, outside=_figures_outside(rows, table))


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
    across = dates_across(top, more_than=most_dates_down(sample))
    if across and (table := _if_figures(series_in_rows(rows, *across))):
        return table
    if grids.opens_grid(top):
        return _if_figures(grids.year_grid(rows, sheet.spaced))
    first = next((at for at, (_, cells) in enumerate(top) if _is_dated_figure(cells)), 0)
    # Dates among the details above a table may outnumber those of its few rows.
    below = [(line, ["" if _is_spelled(cell) else cell for cell in cells]) for line, cells in top[:first]]
    if table := _if_figures(dates_down(rows, sheet, find_timeline(below + sample[first:]))):
        return table
    across = dates_across(top, more_than=2, bare=True) or _dates_over_figures(top)
    return _if_figures(series_in_rows(rows, *across)) if across else None


def _is_spelled(cell: str) -> bool:
    return bool((stamp := parse_date(cell)) and not stamp.bare)


def _is_dated_figure(cells: list[str]) -> bool:
    return any(map(_is_spelled, cells)) and any(map(parse_number, cells))


def _dates_over_figures(top: list[Row]) -> tuple[int, list[str]] | None:
    """A date or two are a header only as the last dates above the figures, over labelled rows."""
    first = next((at for at, (_, cells) in enumerate(top) if any(map(parse_number, cells[1:]))), 0)
    at = next((at for at in reversed(range(first)) if any(map(_is_spelled, top[at][1][1:]))), None)
    if at is None or any(sum(map(bool, cells)) > 1 for _, cells in top[at + 1 : first]):
        return None
    return at, top[at][1]


def _figures_outside(rows: list[Row], table: Table) -> tuple[int, ...]:
    """The lines left out that look like data: several figures, or a dated one that is not a lone detail."""
    used = {*table.lines, *table.column_lines.values()}
    header = {part for name in table.columns for part in name.split(names.LEVELS)}
    several, dated = [], []
    for line, cells in (row for row in rows if row[0] not in used):
        figures = [cell for cell in cells if parse_number(cell) and cell not in header]
        if are_labels(figures):
            continue
        if len(figures) > 2:
            several.append(line)
        elif any(parse_date(cell) or month_number(cell) for cell in cells):
            dated.append(line)
    is_detail = len(dated) == 1 and dated[0] < table.lines[0]
    return tuple(sorted(several if is_detail else several + dated))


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


def _why_not(sample: list[Row], date_column: str | None) -> str:
    if not any(parse_number(cell) or parse_date(cell) for _, cells in sample for cell in cells):
        return "it holds no dated figures. Check that it is the right file, and was saved whole."
    if sum(any(map(_QUARTER.search, cells[:3])) for _, cells in sample) > 1:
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
