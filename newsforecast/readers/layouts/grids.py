"""The layout with a year in each row and the months across."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import month_number, parse_date, year_number
from newsforecast.readers.cells.numbers import is_missing, parse_number
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.formats.sheet import Row, cell_at
from newsforecast.readers.layouts.headers import title_of
from newsforecast.readers.layouts.table import (
    Table,
    opens_like_data,
    small_number,
)

FEWEST_MONTHS = 3
GRID = "a year in each row, months across"
WATER_YEAR_GRID = "a year in each row, months across, running into the next year"

_SPLIT_YEAR = re.compile(r"(\d{4}) ?[-/] ?(?:\d\d)?(\d\d)")


def months_across(cells: list[str]) -> dict[int, int]:
    """The month of each column, if this row is a header of months."""
    named = {place: month for place, cell in enumerate(cells) if (month := month_number(cell))}
    if len(named) >= FEWEST_MONTHS:
        return named
    numbered = {place: number for place, cell in enumerate(cells) if (number := small_number(cell, 99))}
    is_header = list(numbered.values()) == list(range(1, 13)) and not any(map(parse_date, cells))
    return numbered if is_header else {}


@dataclass
class _Block:
    title: str
    header: list[str]
    months: dict[int, int]
    rows: list[Row] = field(default_factory=list)

    def year_in(self, cells: list[str]) -> int | None:
        outside = (
            cell for place, cell in enumerate(cells) if place < min(self.months) or place in self._year_places
        )
        return next(filter(None, map(_starting_year, outside)), None)

    def holds_figures(self, cells: list[str]) -> bool:
        figures = [cells[place] for place in self.months if cell_at(cells, place)]
        numbers = sum(parse_number(cell) is not None or is_missing(cell) for cell in figures)
        return 2 * numbers > len(figures) or bool((numbers or not figures) and self.year_in(cells))

    @property
    def unplaced(self) -> list[str]:
        width = max((len(cells) for _, cells in self.rows), default=0)
        first = next(
            at for at, name in enumerate(self.header) if at in self.months or (at and opens_like_data(name))
        )
        places = set(range(first, width)) - {*self.months, *self._year_places}
        return holding_figures(self.header, self.rows, sorted(places))

    @property
    def _year_places(self) -> list[int]:
        return [
            place
            for place, name in enumerate(self.header)
            if name[:1] in "aAyY" and names.fold(name) in names.YEAR
        ]


def holding_figures(header: list[str], rows: list[Row], places: Iterable[int]) -> list[str]:
    return [
        cell_at(header, place) or f"column {place + 1}"
        for place in places
        if any(parse_number(cell := cell_at(cells, place)) or cell[:1].isdigit() for _, cells in rows)
    ]


def year_grid(rows: list[Row], spaced: bool) -> Table | None:
    """Grids one under another become columns named by their titles."""
    blocks = _blocks(rows, spaced)
    if not any(block.year_in(cells) for block in blocks for _, cells in block.rows):
        return None
    fills = {cells[0] for _, cells in rows if len(cells) == 1 and cells[0].startswith("-")}  # NOAA's footer
    lines, dates, records, crooked = [], [], [], set()
    for block in blocks:
        labels = {place: tidy(name) for place, name in enumerate(block.header[: min(block.months)]) if name}
        for line, cells in block.rows:
            year = block.year_in(cells)
            # Without delimiters, only the last row's missing cells are surely those at its end.
            if spaced and len(cells) != len(block.header) and (line, cells) != block.rows[-1]:
                crooked.add(line)
            kept = {
                name: cell_at(cells, place)
                for place, name in labels.items()
                if names.fold(name) not in names.YEAR
            }
            for place, (years_on, month) in _calendar(block.months).items():
                figure = cell_at(cells, place)
                lines.append(line)
                dates.append(f"{year + years_on}-{month:02}" if year else next(filter(None, cells)))
                records.append({**kept, block.title or "value": "" if figure in fills else figure})
    every_name = dict.fromkeys(name for record in records for name in record)
    columns = {name: [record.get(name, "") for record in records] for name in every_name}
    wraps = any(years_on for years_on, _ in _calendar(blocks[0].months).values())
    layout = WATER_YEAR_GRID if wraps else GRID
    table = Table(
        layout, blocks[0].title, "year and month", lines, dates, columns, crooked=frozenset(crooked)
    )
    return replace(table, unplaced=tuple(dict.fromkeys(name for block in blocks for name in block.unplaced)))


def _blocks(rows: list[Row], spaced: bool) -> list[_Block]:
    blocks: list[_Block] = []
    above: list[Row] = []
    for row in rows:
        cells = row[1]
        if months_across(cells):
            cells = (
                ["", *cells] if spaced and month_number(cells[0]) else cells
            )  # the years' column has no name
            months = months_across(cells)
            blocks.append(_Block(title_of(above) or (blocks[-1].title if blocks else ""), cells, months))
            above = []
        elif not blocks and _is_headless_year(cells, above):
            blocks.append(_Block("", [""] * 13, {month: month for month in range(1, 13)}, [row]))
        elif blocks and blocks[-1].holds_figures(cells):
            blocks[-1].rows.append(row)
            above = []
        else:
            above.append(row)
    return blocks


def opens_grid(sample: list[Row]) -> bool:
    return any(
        months_across(cells) or _is_headless_year(cells, sample[:at]) for at, (_, cells) in enumerate(sample)
    )


def _is_headless_year(cells: list[str], above: list[Row]) -> bool:
    """A year and twelve numbers, with no row above that could name twelve other things."""
    if len(cells) != 13 or not year_number(cells[0]) or not all(map(parse_number, cells)):
        return False
    return all(sum(map(bool, earlier)) < 12 for _, earlier in above)


def _starting_year(cell: str) -> int | None:
    split = _SPLIT_YEAR.fullmatch(cell)
    return int(split[1]) if split and (int(split[1]) + 1) % 100 == int(split[2]) else year_number(cell)


def _calendar(months: dict[int, int]) -> dict[int, tuple[int, int]]:
    """For each column, how many years past its row's it lies, and its month. April to March spans two."""
    order = list(months.values())
    rising = 2 * sum(later > earlier for earlier, later in pairwise(order)) >= len(order) - 1
    in_sequence = rising and all((later - earlier) % 12 == 1 for earlier, later in pairwise(order))
    return {place: (int(in_sequence and month < order[0]), month) for place, month in months.items()}
