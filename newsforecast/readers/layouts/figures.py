"""A table of figures with its dates read: what the readers of series, hours and expectations share."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate

import numpy as np
import pandas as pd

from newsforecast.errors import InputError
from newsforecast.readers.cells import names, numbers
from newsforecast.readers.cells.dates import Stamp, parse_date
from newsforecast.readers.formats.containers import search_sheets
from newsforecast.readers.formats.sheet import Sheet
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import DecimalMark, Hints
from newsforecast.readers.layouts import grids
from newsforecast.readers.layouts.dating import check_no_rival, check_not_quarterly, dated_rows, frequency_of
from newsforecast.readers.layouts.filters import RowFilter
from newsforecast.readers.layouts.finding import find_table
from newsforecast.readers.layouts.table import Table
from newsforecast.readers.layouts.value_column import counts_rows, without_rival
from newsforecast.readers.reading import Account, Fault, quoted


@dataclass(frozen=True, eq=False)
class Figures:
    """`table` has only the rows with a date. `moments` and `stamps` hold one item for each."""

    table: Table
    moments: pd.DatetimeIndex
    stamps: list[Stamp]
    hints: Hints
    account: Account
    suggested_decimal: DecimalMark | None
    _rejected: set[int] = field(default_factory=set)

    @cached_property
    def numeric(self) -> list[str]:
        """The columns of numbers, other than row numbers and parts of the date."""
        found = [name for name, cells in self.table.columns.items() if numbers.is_numeric(cells)]
        kept = [
            name
            for name in found
            if names.spellings(name).isdisjoint(names.TIME)
            and not counts_rows(name, self.table.columns[name])
        ]
        return kept or found

    def frequency(self, usual: str | None = None) -> str:
        """D, M or Y. A date or two cannot show which; `usual` then decides."""
        check_not_quarterly(self.moments)
        frequency = frequency_of(self.moments, self.stamps, usual)
        if frequency == "Y" and names.find(list(self.table.columns), names.QUARTER) is not None:
            raise InputError("it is quarterly. Give a monthly or daily series.")
        return frequency

    def choose(self, among: Sequence[str]) -> str:
        """The column that was named, else the only one that could be the value."""
        if self.hints.column:
            every = list(self.table.columns)
            is_exact = names.fold(self.hints.column) in map(names.fold, every)
            pool = among if names.matching(among, self.hints.column) and not is_exact else every
            name = pool[names.choose(pool, self.hints.column)]
        else:
            name = among[0] if len(among) == 1 else without_rival(self.table, among)
            self.leave_out(other for other in among if other != name)
        self.account.understood["column"] = name
        return name

    def leave_out(self, columns: Iterable[str]) -> None:
        """Name columns of figures that are not read. Totals need no warning."""
        if unread := list(columns):
            self.account.understood["not read"] = names.listed(unread)
        if others := [name for name in unread if not names.is_aside(name)]:
            self.account.warn(
                f"the figures under {names.listed(others)} were not read.",
                f"no se leyeron las cifras de {names.listed(others)}.",
            )

    def values(self, name: str, in_per_cent: bool = False) -> list[float]:
        """NaN where a cell is missing, or is rejected.

        A workbook's 2.5% is 2.5 if the column is `in_per_cent` or has plain numbers too, and else 0.025.
        """
        columns, account = self.table.columns, self.account
        numbers.check_one_unit(name, columns[name])
        mark = self.hints.decimal or numbers.decimal_mark(name, columns, self.suggested_decimal, account)
        if mark:
            account.understood["decimal mark"] = mark
        kinds = {isinstance(cell, numbers.Percentage) for cell in columns[name] if numbers.parse_number(cell)}
        if len(kinds) > 1 and not in_per_cent:
            account.assume(
                f"only some cells of {quoted(name)} are percentages. All were read as shown: 2.5% as 2.5.",
                f"solo algunas celdas de {quoted(name)} son porcentajes. Se leyeron como se ven.",
            )
        values = []
        for row, cell in enumerate(columns[name]):
            figure = numbers.parse_number(cell)
            value = figure.under(mark) if figure else None
            if value is None and not numbers.is_missing(cell):
                self.reject(name, row, Fault.NUMBER)
            if value and isinstance(cell, numbers.Percentage) and (in_per_cent or len(kinds) > 1):
                value = round(100 * value, 10)
            values.append(math.nan if value is None else value)
        return numbers.without_fill_values(values)

    def reject(self, name: str, row: int, fault: Fault) -> None:
        if row not in self._rejected:
            self._rejected.add(row)
            self.account.reject(self.table.line(name, row), fault, self.table.columns[name][row])

    def check_one_series(self, keys: pd.Index, step: str) -> None:
        """Refuse a table that holds several series one under another, naming the column that parts them."""
        filled = (np.array(list(map(bool, self.table.columns[name]))) for name in self.numeric)
        repeats = max((keys[rows].duplicated().sum() for rows in filled if keys.has_duplicates), default=0)
        if repeats <= len(keys) / 10:
            return
        labels = {
            name: cells for name, cells in self.table.columns.items() if 1 < len(set(cells)) <= len(keys) / 2
        }
        spread = {name: len(set(zip(keys, cells, strict=True))) for name, cells in labels.items()}
        name = max(
            spread, key=lambda name: (spread[name], not numbers.is_numeric(labels[name])), default=None
        )
        if name is not None and spread[name] - keys.nunique() > repeats / 4:
            held = sorted(set(labels[name]) - {""})
            also = (
                ", and a column with --column"
                if len(set(self.numeric) - {name}) > 1 and not self.hints.column
                else ""
            )
            raise InputError(
                f"it has several rows for each {step}, by {quoted(name)}: {names.listed(held)}. "
                f"Choose which with --where {quoted(f'{name}={held[0]}')}{also}."
            )

    def one_value_each(self, name: str, values: pd.Series) -> pd.Series:
        """`values` has an item for each row. Missing ones and plain repeats go; a disagreement is refused."""
        first: dict[object, tuple[int, float]] = {}
        for row, (key, value) in enumerate(values.items()):
            if value == value and first.setdefault(key, (row, value))[1] != value:
                earlier, other = first[key]
                places = (self.account.place(self.table.line(name, at)) for at in (earlier, row))
                label = " for ".join(map(str, key)) if isinstance(key, tuple) else key
                raise InputError(
                    f"it has two values for {label}: {other:.10g} and {value:.10g} ({' and '.join(places)}). "
                    "Delete one, or keep one kind of row with --where."
                )
        if repeats := int(values.count()) - len(first):
            self.account.warn(
                f"{repeats} row(s) repeat an earlier date and value, and were read once.",
                f"{repeats} fila(s) repiten una fecha y un valor anteriores, y se leyeron una vez.",
            )
        return values.iloc[[row for row, _ in first.values()]].sort_index()


def read_figures(
    source: Source,
    hints: Hints,
    account: Account,
    carry_dates: bool = False,
    in_chile: bool = True,
    usual: str | None = None,
    find: Callable[[Sheet, str | None], Table] = find_table,
) -> Figures:
    """With `carry_dates`, where rows share a date, an empty date cell repeats the one above it.

    Times with an offset are turned to Santiago's clock; when not `in_chile`, they stay as written.
    `usual` is "M" or "D" where months or days are expected. `find` turns a sheet into a table.
    """
    table, suggested = search_sheets(
        source, hints, account, lambda sheet: (find(sheet, hints.date_column), sheet.decimal)
    )
    account.understood |= {"layout": table.layout, "dates": table.date_name}
    if table.layout == grids.WATER_YEAR_GRID:
        account.assume(
            "its rows run past December, and each was taken to start in the year that it names.",
            "sus filas pasan de diciembre, y se supuso que cada una empieza en el año que indica.",
        )
    if table.outside:
        places = account.places(table.outside)
        account.warn(
            f"figures outside its table were not read ({places}). Put any data under its header.",
            f"no se leyeron cifras ajenas a su tabla (n.º {places.partition(' ')[2]}). Ponga los datos "
            "bajo su encabezado.",
        )
    if not hints.decimal:
        for name, cells in table.columns.items():
            numbers.check_not_mangled(name, cells)
    if carry_dates:
        table = replace(table, dates=list(accumulate(table.dates, _or_above)))
    table = _filtered(_without_marker(table, account), hints)
    rows, moments, stamps = dated_rows(table, hints, account, in_chile, usual)
    if not rows:
        account.require_most_rows("dated figures")
    figures = Figures(table.take(rows), pd.DatetimeIndex(moments), stamps, hints, account, suggested)
    if not hints.date_column:
        check_no_rival(figures.table, figures.moments, stamps, in_chile)
    figures.leave_out(table.unplaced)
    return figures


def _or_above(above: str, cell: str) -> str:
    """A date with a time of day is one row's own."""
    return cell or ("" if (stamp := parse_date(above)) and stamp.seconds else above)


def _without_marker(table: Table, account: Account) -> Table:
    marker = next((name for name in table.columns if names.fold(name) == names.SIMULATED), None)
    account.simulated = marker is not None and any(map(names.is_true, table.columns[marker]))
    return replace(table, columns={name: cells for name, cells in table.columns.items() if name != marker})


def _filtered(table: Table, hints: Hints) -> Table:
    if not hints.where:
        return table
    wanted = RowFilter(list(table.columns), hints.where)
    rows = [
        row
        for row, cells in enumerate(zip(*table.columns.values(), strict=True))
        if wanted.keeps(list(cells))
    ]
    wanted.require_some()
    return table.take(rows)
