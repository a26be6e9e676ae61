"""Which columns of a sheet say when each row is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile, zip_longest
from statistics import median_low

from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import Stamp, calendar_day, month_number, parse_date, year_number
from newsforecast.readers.formats.sheet import Row, cell_at
from newsforecast.readers.layouts.table import distinct_names, joined_months, small_number

HEADER_ROWS = 60
_STEPS_IN_DAYS = (1, 28, 29, 30, 31, 365, 366)
_DATE_WORDS = frozenset({"fecha", "date", "periodo", "period", "mes", "month"})


@dataclass(frozen=True)
class Timeline:
    """A column of dates; or a column of months, with those of their years and days where there are any."""

    place: int
    year: int | None = None
    day: int | None = None
    of_months: bool = False

    @property
    def places(self) -> list[int]:
        return list(dict.fromkeys(place for place in (self.year, self.place, self.day) if place is not None))

    def marks(self, cells: list[str]) -> bool:
        cell = cell_at(cells, self.place)
        if not self.of_months:
            return parse_date(cell) is not None
        heading = self.year is not None and not cell and year_number(cell_at(cells, self.year))
        return bool(month_number(cell) or small_number(cell, 12) or parse_date(cell) or heading)

    def dates(self, rows: list[Row]) -> list[str]:
        def column(place: int) -> list[str]:
            return [cell_at(cells, place) for _, cells in rows]

        if self.year is None:
            return column(self.place)
        months = joined_months(column(self.year), column(self.place))
        if self.day is None:
            return months
        return [
            f"{month}-{day.removesuffix('.0')}" for month, day in zip(months, column(self.day), strict=True)
        ]


@dataclass(frozen=True)
class _Column:
    place: int
    cells: tuple[str, ...]

    @cached_property
    def labels(self) -> set[str]:
        return {names.fold(cell) for cell in self.cells[:HEADER_ROWS] if cell[:1] and not cell[0].isdigit()}

    @cached_property
    def rank(self) -> int:
        above = takewhile(lambda cell: not parse_date(cell), self.cells)
        return names.date_rank(next(filter(None, reversed(list(above))), ""))

    @cached_property
    def stamps(self) -> list[Stamp]:
        return [stamp for cell in self.cells if (stamp := parse_date(cell))]

    @cached_property
    def spelled(self) -> int:
        return sum(not stamp.bare for stamp in self.stamps)

    @cached_property
    def with_digits(self) -> int:
        return sum(cell[:1].isdigit() for cell in self.cells)

    @cached_property
    def names_months(self) -> bool:
        return 2 * self.count(month_number) > self.spelled

    def count(self, test: Callable[[str], object]) -> int:
        return sum(bool(test(cell)) for cell in self.cells)

    def is_named(self, known: tuple[str, ...]) -> bool:
        return not self.labels.isdisjoint(known)

    def is_mostly(self, test: Callable[[str], object]) -> bool:
        return 2 * self.count(test) > self.with_digits > 0


def most_dates_down(sample: list[Row]) -> int:
    return max(column.spelled for column in _columns(sample))


def named_timeline(sample: list[Row], wanted: str) -> Timeline | None:
    for _, cells in sample[:HEADER_ROWS]:
        for place in names.matching(distinct_names(cells), wanted):
            columns = _columns(sample)
            if months := _months([columns[place]], columns):
                return months
            if columns[place].stamps:
                return Timeline(place)
    return None


def find_timeline(sample: list[Row]) -> Timeline | None:
    """Names are trusted first, then dates that are spelled out, and numbers that may be dates last."""
    columns = _columns(sample)
    most = max(column.spelled for column in columns)
    spelled = [column for column in columns if 2 * column.spelled > most and not column.names_months]
    spelled = [column for column in spelled if column.rank == min(other.rank for other in spelled)]
    named = [column for column in spelled if column.is_named(names.DATE + names.MONTH + names.DAY)]
    if named:
        return Timeline(max(named, key=lambda column: len(set(column.stamps))).place)
    months = _months(columns, columns)
    if months and (months.year is not None or most <= 3):
        return months
    numbered = _numbered(columns)
    # A few dates among the details above a table are not a column of dates.
    if spelled and not (numbered and len(numbered.stamps) > 2 * most):
        return Timeline(spelled[0].place)
    return Timeline(numbered.place) if numbered else None


def _columns(sample: list[Row]) -> list[_Column]:
    turned = zip_longest(*(cells for _, cells in sample), fillvalue="")
    return [_Column(place, cells) for place, cells in enumerate(turned)]


def _months(candidates: list[_Column], columns: list[_Column]) -> Timeline | None:
    def holds_months(column: _Column) -> bool:
        before = columns[column.place - 1]
        follows_years = (
            column.place == 1
            and before.is_mostly(year_number)
            and len(before.stamps) > 2 * len(set(before.stamps))
        )
        numbered = (
            column.is_named(names.MONTH) or (follows_years and not column.labels)
        ) and column.is_mostly(lambda cell: small_number(cell, 12))
        return numbered or column.names_months

    month = max(filter(holds_months, candidates), key=lambda column: column.count(bool), default=None)
    if month is None:
        return None
    years = [column for column in columns if column is not month and column.is_mostly(year_number)]
    sources = (
        *(column.place for column in years if column.is_named(names.YEAR)),
        *(column.place for column in reversed(years) if column.place < month.place),
        month.place if month.stamps else None,
    )
    days = (column for column in columns if column.is_named(names.DAY))
    day = next(
        (column.place for column in days if column.is_mostly(lambda cell: small_number(cell, 31))), None
    )
    return Timeline(month.place, sources[0], day, of_months=True)


def _numbered(columns: list[_Column]) -> _Column | None:
    """A column of 202403, 2024 or serial numbers: one named as time, or a first one that steps like time."""
    dated = [
        column
        for column in columns
        if column.is_mostly(parse_date) and 2 * column.spelled < len(column.stamps)
    ]
    finer = [column for column in dated if not column.is_mostly(year_number) and _usual_step(column) <= 366]
    first = next(column for column in columns if any(column.cells))
    choices = (
        *(column for column in finer if column.is_named(tuple(names.TIME))),
        *(column for column in finer if any(_DATE_WORDS & set(label.split()) for label in column.labels)),
        *(column for column in finer if column is first and _usual_step(column) in _STEPS_IN_DAYS),
        *(column for column in dated if column.is_named(names.YEAR + names.DATE)),
        *(column for column in dated if column is first and _usual_step(column) in _STEPS_IN_DAYS),
    )
    return choices[0] if choices else None


def _usual_step(column: _Column) -> int:
    days = [day for stamp in dict.fromkeys(column.stamps) if (day := calendar_day(*stamp.parts))]
    return median_low([abs(later - earlier).days for earlier, later in pairwise(days)] or [1])
