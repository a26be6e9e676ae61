"""Which of a table's columns of figures could be its value."""

import re
from collections.abc import Sequence
from itertools import pairwise

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.layouts.table import Table

_ROW_NUMBERS = re.compile(r"column 1|unnamed 0|index|id|n|no|nro|reg|x|row|fila|")
_USUAL_NAMES = ("value", "valor")
# Names of figures that describe a value and could not be it.
_ABOUT_A_VALUE = re.compile(
    r"\b(id|cod|codigo|code|status|estado|flag|decimals?|lower|upper|inferior|superior|error|"
    r"var|variacion|change|yoy)\b"
)


def without_rival(table: Table, among: Sequence[str]) -> str:
    """A column called `value` is the value only beside copies, constants, codes, limits and rates."""
    if table.main in among:
        return str(table.main)
    columns = table.columns
    name = next((name for name in among if names.fold(name) in _USUAL_NAMES), None)
    if name is None or not all(
        columns[other] == columns[name]
        or _ABOUT_A_VALUE.search(names.fold(other))
        or (len(set(columns[other])) == 1 and len(set(columns[name])) > 2)
        for other in among
    ):
        raise InputError(
            f"it has {len(among)} columns of figures: {names.listed(among)}. "
            "Choose one with --column and a unique part of its name."
        )
    return name


def counts_rows(name: str, cells: list[str]) -> bool:
    if not _ROW_NUMBERS.fullmatch(names.fold(name)) or not all(
        cell.isdecimal() and len(cell) < 10 for cell in cells
    ):
        return False
    steps = [int(later) - int(earlier) for earlier, later in pairwise(cells)]
    return name == "column 1" or all(step == 1 for step in steps) or all(step == -1 for step in steps)
