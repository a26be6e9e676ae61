"""The one shape that every layout of figures is brought to: a date for each row, and named columns."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from newsforecast.readers.cells.dates import month_number, parse_date, year_number


@dataclass(frozen=True)
class Table:
    """All still text.

    title: whatever stood above the table.
    lines: the line of each row; `column_lines` has that of each column, if the table was turned on its side.
    crooked: the lines whose cells do not line up with the header.
    main: the column that the layout is of, where others only stand beside it.
    unplaced: the columns of figures for which the layout has no date.
    outside: the lines that hold figures and are no part of the table.
    """

    layout: str
    title: str
    date_name: str
    lines: list[int]
    dates: list[str]
    columns: dict[str, list[str]]
    column_lines: dict[str, int] = field(default_factory=dict)
    crooked: frozenset[int] = frozenset()
    main: str | None = None
    unplaced: tuple[str, ...] = ()
    outside: tuple[int, ...] = ()

    def take(self, rows: Sequence[int]) -> "Table":
        return replace(
            self,
            lines=[self.lines[row] for row in rows],
            dates=[self.dates[row] for row in rows],
            columns={name: [cells[row] for row in rows] for name, cells in self.columns.items()},
        )

    def line(self, name: str, row: int) -> int:
        return self.column_lines.get(name, self.lines[row])


def distinct_names(names: Iterable[str]) -> list[str]:
    """
    >>> distinct_names(["GWh", "", "GWh"])
    ['GWh', 'column 2', 'GWh (2)']
    """
    seen: Counter[str] = Counter()
    distinct = []
    for place, name in enumerate(names, 1):
        seen[name] += 1
        distinct.append(
            f"column {place}" if not name else name if seen[name] == 1 else f"{name} ({seen[name]})"
        )
    return distinct


def small_number(cell: str, most: int) -> int | None:
    digits = cell.removesuffix(".0")
    return int(digits) if digits.isdecimal() and len(digits) <= 2 and 1 <= int(digits) <= most else None


def opens_like_data(cell: str) -> bool:
    """Whether a cell starts with a digit or a month's name, though the rest may be unreadable."""
    return cell[:1].isdigit() or bool(month_number(re.split(r"\W", cell, maxsplit=1)[0]))


def are_labels(figures: Sequence[str]) -> bool:
    """Whether a row's numbers, if it has any, are those of a header: years, or months or hours in order."""
    counted = [small_number(cell, 25) or 0 for cell in figures]
    in_order = len(counted) >= 12 and all(later == earlier + 1 for earlier, later in pairwise(counted))
    return in_order or all(map(year_number, figures))


def joined_months(years: Sequence[str], months: Sequence[str]) -> list[str]:
    """YYYY-MM for each month, though its year be written only once in twelve. Other cells stay as they are.

    >>> joined_months(["", "2024", "", ""], ["dic", "ene", "feb", "Total"])
    ['2023-12', '2024-01', '2024-02', 'Total']
    """
    numbers = {row: month for row, cell in enumerate(months) if (month := _month_in(cell))}
    written = _written_years(years, months, numbers)
    steps = Counter((later - earlier) % 12 for earlier, later in pairwise(numbers.values()))
    direction = -1 if steps[11] > steps[1] else 1
    known = dict(written)
    for rows, way in ((list(numbers), direction), (list(numbers)[::-1], -direction)):
        for before, row in pairwise(rows):
            # A year that is written but unreadable is not replaced by a guess.
            if row not in known and before in known and (not years[row] or years[row] == months[row]):
                known[row] = known[before] + way * (way * (numbers[row] - numbers[before]) < 0)
    return [
        f"{known[row]}-{numbers[row]:02}" if row in known else cell or years[row]
        for row, cell in enumerate(months)
    ]


def _month_in(cell: str) -> int | None:
    stamp = parse_date(cell)
    return (
        month_number(cell)
        or small_number(cell, 12)
        or (stamp.parts[1] if stamp and stamp.precision == "M" else None)
    )


def _written_years(years: Sequence[str], months: Sequence[str], numbers: dict[int, int]) -> dict[int, int]:
    """A year in a row of its own belongs to the month below it."""
    written: dict[int, int] = {}
    heading = None
    for row, cell in enumerate(years):
        stamp = parse_date(cell)
        year = stamp.parts[0] if stamp and stamp.precision != "D" else None
        if row not in numbers:
            heading = year if months[row] in ("", cell) else None
        elif year := year or (heading if cell in ("", months[row]) else None):
            written[row], heading = year, None
    return written
