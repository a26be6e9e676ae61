"""A list with a header and no timeline, such as of nodes or of planned loads."""

import re
from collections.abc import Collection, Iterable, Sequence

from newsforecast.readers import limits
from newsforecast.readers.cells import names
from newsforecast.readers.cells.numbers import parse_number
from newsforecast.readers.formats.containers import NoTableError
from newsforecast.readers.formats.sheet import Row, Sheet, cell_at
from newsforecast.readers.layouts.headers import title_of
from newsforecast.readers.layouts.table import Table, distinct_names
from newsforecast.readers.layouts.timeline import HEADER_ROWS

_UNIT = re.compile(r"\b(?:(?:en|in) )?[kmgt](?:wh?|va)\b(?: (?:al |por |per |a )?(?:mes|month)\b)?")
_ROW_NUMBERS = ("column 1", "unnamed 0", "index", "n", "no", "nro")


def bare(name: str) -> str:
    """A column's name folded, without its unit.

    >>> bare("Energía (MWh/mes)")
    'energia'
    """
    return " ".join(_UNIT.sub("", names.fold(name)).split())


def column_named(columns: Iterable[str], known: Sequence[str]) -> str | None:
    """The column whose bare name comes first in `known`."""
    ranked = [(known.index(bare(name)), name) for name in columns if bare(name) in known]
    return min(ranked, key=lambda pair: pair[0])[1] if ranked else None


def numbers_rows(name: str) -> bool:
    return names.fold(name) in _ROW_NUMBERS


def find_list(sheet: Sheet, known: Collection[str], wanted: str) -> Table:
    """The rows under the header, which is the row with most of the `known` names. `dates` are empty."""
    rows: list[Row] = []
    for row in sheet.rows():
        rows.append(row)
        limits.check_cells(len(rows) * len(row[1]))
    scores = [
        (min(2, sum(map(bool, cells))) * sum(bare(cell) in known for cell in cells if cell))
        for _, cells in rows[:HEADER_ROWS]
    ]
    if not any(scores):
        widest = max((cells for _, cells in rows[:HEADER_ROWS]), key=len, default=[])
        raise NoTableError(f"it needs a header with {wanted}. It has: {names.listed(widest)}.")
    at = scores.index(max(scores))
    header, body = rows[at][1], [row for row in rows[at + 1 :] if row[1] != rows[at][1]]
    if body and all(_is_unit(cell) for cell in body[0][1] if cell):
        units = body.pop(0)[1]
        header = [f"{name} {cell_at(units, place)}".strip() for place, name in enumerate(header)]
    while body and len(header) > 1 and _is_footnote(body[-1][1]):
        body.pop()
    columns = {
        name: [cell_at(cells, place) for _, cells in body]
        for place, name in enumerate(distinct_names(header))
    }
    return Table(
        "a list",
        title_of(rows[:at]),
        "",
        [line for line, _ in body],
        [""] * len(body),
        {name: cells for name, cells in columns.items() if any(cells) or name in header},
        crooked=frozenset(line for line, cells in body if any(cells[len(header) :])),
    )


def _is_unit(cell: str) -> bool:
    return not bare(cell)


def _is_footnote(cells: list[str]) -> bool:
    first, *others = filter(None, cells)
    is_prose = len(first.split()) > 4 or first[0] in "*(" or ": " in first
    return names.is_note(first) or (not others and is_prose and not parse_number(first))
