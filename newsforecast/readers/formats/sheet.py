"""What every kind of file is turned into: numbered rows of text cells."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from decimal import Decimal

from newsforecast.readers import limits
from newsforecast.readers.cells.numbers import Exact
from newsforecast.readers.hints import DecimalMark

# A line number, and cells without outer spaces, at least one of which is filled.
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Sheet:
    """`rows` starts a new pass each time it is called.

    unit: what the rows' numbers count.
    records: the first row names the fields, and there are no titles or notes.
    spaced: cells are parted by spaces, so an empty one leaves no trace.
    decimal: the decimal mark that the format suggests.
    """

    rows: Callable[[], Iterator[Row]]
    understood: dict[str, str] = field(default_factory=dict)
    name: str = ""
    unit: str = "line"
    records: bool = False
    spaced: bool = False
    decimal: DecimalMark | None = None


def to_cell(value: object) -> str:
    """A typed value as a cell."""
    if isinstance(value, str):
        limits.check_field(len(value), "a field")
        return value if isinstance(value, Exact) else value.strip()
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, int | float | Decimal):
        return Exact(str(value).removesuffix(".0"))
    if isinstance(value, datetime) and value.year < datetime.max.year:
        # A workbook keeps time as a fraction of a day, so 01:00 may come back as 00:59:59.999.
        return (value + timedelta(milliseconds=500)).isoformat(timespec="seconds")
    if isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)


def cell_at(cells: list[str], position: int) -> str:
    return cells[position] if position < len(cells) else ""
