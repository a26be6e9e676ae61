"""What a user can say about a file that could be read in more than one way."""

from dataclasses import dataclass
from typing import Literal

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal[".", ","]


@dataclass(frozen=True)
class Hints:
    """Answers to what a file leaves in doubt. Each is the command-line flag of the same name.

    Parameters
    ----------
    column : str, optional
        The column of figures or headlines: its name, or a unique part of it, in any case.
    date_column : str, optional
        The column of dates. For a year and a month in two columns, the month's.
    sheet : str, optional
        The workbook's sheet. By default the only visible one with data.
    where : tuple of (str, str), default ()
        Pairs of a column and a value, such as ``(("sistema", "SIC"),)``. Only the rows that match are read.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order in a date such as 03/04/05. By default what the column proves, else day first.
    decimal : {".", ","}, optional
        The decimal mark. By default what the column or its file proves.
    encoding : str, optional
        A codec's name, such as "cp850". By default the bytes decide.
    delimiter : str, optional
        One character, "tab" or "space". By default the one that fits the rows.
    date : str, optional
        The day, as YYYY-MM-DD, of headlines that have no column of dates. By default a date in the file's
        name.
    """

    column: str | None = None
    date_column: str | None = None
    sheet: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None
    delimiter: str | None = None
    date: str | None = None

    def for_companion(self) -> "Hints":
        """The hints that carry over to another file of the same user, such as the weather beside a load."""
        return Hints(date_order=self.date_order, decimal=self.decimal)


NO_HINTS = Hints()
