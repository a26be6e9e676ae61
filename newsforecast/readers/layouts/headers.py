"""Column names, from one header row or several."""

from itertools import zip_longest

from newsforecast.readers.cells import names
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.formats.sheet import Row, cell_at

MOST_HEADER_ROWS = 3


def split_header(above: list[Row], time_places: list[int]) -> tuple[list[Row], list[str]]:
    """The title rows and the column names, from all that stands above the first row of data."""
    if not above or (_filled(above[-1]) < 2 and not _is_header(above, time_places)):
        return above, []
    depth = 1
    while depth < min(MOST_HEADER_ROWS, len(above)) and _continues_up(above[-depth - 1 :], time_places):
        depth += 1
    return above[:-depth], _joined([cells for _, cells in above[-depth:]])


def title_of(rows: list[Row]) -> str:
    return tidy(" ".join(cell[: names.LONGEST_NAME] for _, cells in rows[:50] for cell in cells if cell))


def _filled(row: Row) -> int:
    return sum(map(bool, row[1]))


def _is_header(above: list[Row], time_places: list[int]) -> bool:
    """Whether a row with one filled cell belongs to the header, as a lone name or unit does."""
    cells = above[-1][1]
    in_time_column = any(cell_at(cells, place) for place in time_places)
    return not in_time_column or (
        len(above) > 1 and _names_time(above[-2][1], time_places) and _filled(above[-2]) > 1
    )


def _names_time(cells: list[str], time_places: list[int]) -> bool:
    return any(names.fold(cell_at(cells, place)) in names.TIME for place in time_places)


def _continues_up(rows: list[Row], time_places: list[int]) -> bool:
    """Whether the first of these rows belongs to the header that the others make."""
    (upper_line, upper), (lower_line, lower) = rows[:2]
    if lower_line - upper_line > 1 + "".join(upper).count("\n"):
        return False
    if not any(cell for place, cell in enumerate(upper) if place not in time_places):
        return _names_time(upper, time_places) and not _names_time(lower, time_places)
    if not any(cell_at(upper, place) for place in time_places):
        return _filled(rows[0]) > 1 or not upper[0]
    filled = [name for name in _joined([cells for _, cells in rows[1:]]) if name]
    unnamed_time = not any(cell_at(lower, place) for place in time_places)
    return (
        len(set(filled)) < len(filled)
        or unnamed_time
        or (_names_time(upper, time_places) and not _names_time(lower, time_places))
    )


def _joined(rows: list[list[str]]) -> list[str]:
    """A merged cell holds its text on the left only, and covers the names below and to the right of it."""
    joined: list[str] = []
    previous: list[str] = [""] * len(rows)
    for cells in zip_longest(*rows, fillvalue=""):
        first = next((level for level, cell in enumerate(cells) if cell), 0)
        previous = [*previous[:first], *(tidy(cell[: names.LONGEST_NAME]) for cell in cells[first:])]
        joined.append(names.LEVELS.join(dict.fromkeys(filter(None, previous))))
    return joined
