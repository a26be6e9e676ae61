"""What a user can say about a file that could be read in more than one way."""

from dataclasses import dataclass
from typing import Literal

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal[".", ","]


@dataclass(frozen=True)
class Hints:
    """Each field is the command-line flag of the same name. None means: find out from the file."""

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
