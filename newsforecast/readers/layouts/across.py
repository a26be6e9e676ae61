"""The layout with a series in each row and the dates across."""

import re

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import month_number, parse_date, year_number
from newsforecast.readers.cells.numbers import parse_number
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.formats.sheet import Row, cell_at
from newsforecast.readers.layouts.grids import FEWEST_MONTHS, holding_figures
from newsforecast.readers.layouts.headers import title_of
from newsforecast.readers.layouts.table import (
    Table,
    distinct_names,
    joined_months,
)

_NUMBERING = re.compile(r"[\d.]{1,3}|[\d.]+\.")


def dates_across(sample: list[Row], more_than: int, bare: bool = False) -> tuple[int, list[str]] | None:
    """The row that holds a date for each column, and those dates. Years may stand in the row above."""
    for at, (_, cells) in enumerate(sample):
        if sum(month_number(cell) is not None for cell in cells) >= FEWEST_MONTHS:
            first = next(place for place, cell in enumerate(cells) if month_number(cell))
            upper = [cell_at(sample[at - 1][1], place) if at else "" for place in range(len(cells))]
            if any(map(year_number, upper[first:])):
                return at, [
                    "" if place < first else day for place, day in enumerate(joined_months(upper, cells))
                ]
        if _is_run_of_dates(cells, max(more_than, 1), bare):
            return at, cells
    return None


def _is_run_of_dates(cells: list[str], more_than: int, bare: bool) -> bool:
    places = [
        place for place, cell in enumerate(cells) if (stamp := parse_date(cell)) and (bare or not stamp.bare)
    ]
    if len(places) <= more_than or (
        bare and len(places) < sum(parse_number(cell) is not None for cell in cells)
    ):
        return False
    return len(places) > 0.75 * (places[-1] - places[0] + 1)


def series_in_rows(rows: list[Row], at: int, dates: list[str]) -> Table | None:
    """A row with a label and no figures is a heading, and joins the names of those under it."""
    places = [place for place, cell in enumerate(dates) if parse_date(cell)]
    if not places:
        return None
    span = range(places[0], places[-1] + 1)
    heading, labels, kept = "", [], []
    for line, cells in rows[at + 1 :]:
        outside = (
            (cell for place, cell in enumerate(cells) if cell and place < span.start)
            if span.start
            else cells[span.stop :]
        )
        parts = list(outside)
        label = tidy(" ".join([cell for cell in parts if not _NUMBERING.fullmatch(cell)] or parts[-1:]))
        if _is_run_of_dates(cells, 1, bare=False):
            if cells == rows[at][1]:
                continue
            raise InputError(
                f"a second table starts in row {line}, with other dates. Give each its own file."
            )
        if any(cells[span.start : span.stop]):
            labels.append(names.LEVELS.join(filter(None, (heading, label))) or "value")
            kept.append((line, [cell_at(cells, place) for place in span]))
        else:
            heading = label
    named = dict(zip(distinct_names(labels), kept, strict=True))
    header, body = rows[at][1], rows[at + 1 :]
    # On the left, a column of numbers is a code unless its name is like a date.
    beside = [place for place in range(span.start) if re.search(r"\d", cell_at(header, place))]
    beside += range(span.stop, max((len(cells) for _, cells in body), default=0))
    return Table(
        "a series in each row, dates across",
        title_of(rows[:at]),
        "the header",
        [rows[at][0]] * len(span),
        [dates[place] for place in span],
        {name: cells for name, (_, cells) in named.items()},
        {name: line for name, (line, _) in named.items()},
        unplaced=tuple(holding_figures(header, body, beside)),
    )
