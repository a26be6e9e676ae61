"""The numbers of a network's columns, and the units that the file gives them."""

import re
from collections.abc import Sequence
from itertools import islice

import numpy as np

from newsforecast.core.catalogue import unit_in
from newsforecast.readers.cells import names, numbers
from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.hours import is_named_hours
from newsforecast.readers.layouts.lists import numbers_rows

SAMPLE_CELLS = 200
MOST_DAYS = 31

# By decimal mark: a column of plain numbers, one a line; and a number whose mark cannot part thousands.
_PLAIN = {
    mark: re.compile(rf"(?:(?:-?\d{{1,15}}+(?:[{mark}]\d{{1,20}}+)?+)?+\n)*+", re.ASCII) for mark in ".,"
}
_PROOF = re.compile(r"[.,](?:\d\d?\n|\d{4})|\d{4}[.,]")


def holds_numbers(cells: list[str]) -> bool:
    spread = cells[:: max(1, len(cells) // SAMPLE_CELLS)]
    return numbers.is_numeric([*spread, *islice(filter(None, cells), SAMPLE_CELLS)])


def column_values(figures: Figures, columns: Sequence[str]) -> list[np.ndarray]:
    """As `Figures.values` gives them. Plain numbers with one decimal mark are read all at once."""
    texts = ["\n".join(figures.table.columns[name]) + "\n" for name in columns]
    marks = [mark for mark in ".," if any(mark in text for text in texts)]
    is_sure = not marks or (
        [figures.hints.decimal] == marks
        if figures.hints.decimal
        else len(marks) == 1 and any(map(_PROOF.search, texts))
    )
    values = []
    for name, text in zip(columns, texts, strict=True):
        cells = figures.table.columns[name]
        is_plain = (
            is_sure and _PLAIN[marks[0] if marks else "."].fullmatch(text) and text.count("\n") == len(cells)
        )
        if is_plain and "-99" not in text and set(map(type, cells)) <= {str, numbers.Exact}:
            values.append(
                np.array([float(cell or "nan") for cell in text[:-1].replace(",", ".").split("\n")])
            )
        else:
            values.append(np.array(figures.values(name)))
    return values


def unit_of(name: str, cells: list[str]) -> str:
    """In the column's name, else in its first figure."""
    figure = next(filter(None, map(numbers.parse_number, cells)), None)
    return unit_in(name) or (unit_in(figure.unit) if figure else "")


def unit_column(figures: Figures) -> str | None:
    """A column that holds nothing but units."""
    for name, cells in figures.table.columns.items():
        if unit_in(next(filter(None, cells), "")) and all(
            names.fold(cell) == unit_in(cell).lower() for cell in set(cells)
        ):
            return name
    return None


def units_in_title(title: str) -> set[str]:
    return set(filter(None, map(unit_in, title.split())))


def is_bookkeeping(name: str, cells: list[str]) -> bool:
    """Row numbers, or a part of the time. The name alone does not show it: NO and HR are countries too."""
    if numbers_rows(name) and all(map(str.isdecimal, cells)):
        return len(name) > 2 or len(np.unique(np.diff(list(map(float, cells))))) <= 1
    if names.fold(name) not in names.TIME and not is_named_hours(name):
        return False
    if not holds_numbers(cells):
        return True
    distinct = set(cells) - {""}
    is_small = all(cell.isdecimal() and float(cell) <= MOST_DAYS for cell in distinct)
    return is_small or (len(name) > 2 and all(map(parse_date, distinct)))
