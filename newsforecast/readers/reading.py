"""What a reader hands back: the values, and an account of how it got them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum
from pathlib import PurePath
from typing import Generic, TypeVar

from newsforecast.core.notes import Note
from newsforecast.errors import InputError

Values = TypeVar("Values")

FEW_ROWS = 5
MOST_KEPT = 100
MOST_SHOWN = 10


class Fault(Enum):
    """Why a row was rejected, in English and Spanish."""

    DATE = ("no readable date", "sin fecha legible")
    HOUR = ("no readable hour", "sin hora legible")
    NUMBER = ("not a number", "no es un número")
    HEADLINE = ("no headline", "sin titular")
    TARGET_YEAR = ("no target year near the survey", "sin año objetivo cercano a la encuesta")
    WIDTH = ("its cells do not line up with the header", "sus celdas no calzan con el encabezado")


@dataclass(frozen=True)
class Rejection:
    line: int
    fault: Fault
    text: str


@dataclass
class Account:
    """How a file was read, filled in as it is.

    Parameters
    ----------
    name : str
        The file, as messages call it.
    unit : str, default "line"
        What a place in the file counts: lines, rows or records.
    rows, rejected : int, default 0
        The rows of data, and those of them that could not be read.
    rejections : list of Rejection, default []
        The first 100 rejected rows, each with its `line`, `fault` and `text`.
    understood : dict, default {}
        The format, layout and columns that were found, worded for people.
    caveats : list of Note, default []
        The warnings.
    simulated : bool, default False
        Whether the file marks its data as simulated.
    assumptions : list of Note, default []
        Those of the caveats that every value rests on, which a forecast repeats.
    empty : list of str, default []
        The periods whose cell is empty in the column that was read.
    """

    name: str
    unit: str = "line"
    rows: int = 0
    rejected: int = 0
    rejections: list[Rejection] = field(default_factory=list)
    understood: dict[str, str] = field(default_factory=dict)
    caveats: list[Note] = field(default_factory=list)
    simulated: bool = False
    assumptions: list[Note] = field(default_factory=list)
    empty: list[str] = field(default_factory=list)

    def reject(self, line: int, fault: Fault, text: str) -> None:
        self.rejected += 1
        if len(self.rejections) < MOST_KEPT:
            self.rejections.append(Rejection(line, fault, text))

    def warn(self, en: str, es: str) -> None:
        if (note := Note(f"{self.name}: {en}", f"{self.name}: {es}")) not in self.caveats:
            self.caveats.append(note)

    def assume(self, en: str, es: str) -> None:
        self.warn(en, es)
        file = PurePath(self.name).name  # a report is shared, and the folder is nobody's business
        self.assumptions.append(Note(f"{file}: {en}", f"{file}: {es}"))

    def place(self, line: int) -> str:
        return f"{self.unit} {line}"

    def places(self, lines: Iterable[int]) -> str:
        distinct = sorted(set(lines))
        more = f" (+{len(distinct) - MOST_SHOWN})" if len(distinct) > MOST_SHOWN else ""
        return f"{self.unit} {', '.join(map(str, distinct[:MOST_SHOWN]))}{more}"

    def require_most_rows(self, what: str) -> None:
        """A file that mostly fails was misunderstood, so the rows that passed cannot be trusted either."""
        if self.rejected > max(self.rows / 2, min(FEW_ROWS, self.rows - 1), 0):
            raise InputError(
                f"{self.rejected} of its {self.rows} rows cannot be read, such as "
                f"{self._describe(self.rejections[0])}. Correct them, or name the right columns with "
                "--column and --date-column."
            )
        if not self.rows:
            raise InputError(f"it holds no {what}. Check that it is the right file, and was saved whole.")

    @property
    def notes(self) -> tuple[Note, ...]:
        if not self.rejected:
            return tuple(self.caveats)
        # A grid's row is rejected once for each of its months.
        shown = sorted(dict.fromkeys(self.rejections), key=lambda rejection: rejection.line)[:MOST_SHOWN]
        unshown = self.rejected - sum(map(shown.__contains__, self.rejections))
        more = f" (+{unshown})" if unshown else ""
        en = "; ".join(map(self._describe, shown))
        es = "; ".join(f"n.º {one.line}, {one.fault.value[1]} ({quoted(one.text)})" for one in shown)
        rejected = Note(
            f"{self.name}: {self.rejected} row(s) rejected: {en}{more}.",
            f"{self.name}: {self.rejected} fila(s) rechazada(s): {es}{more}.",
        )
        return (*self.caveats, rejected)

    @property
    def summary(self) -> dict[str, object]:
        rejections = [
            {"line": one.line, "reason": one.fault.value[0], "text": shortened(one.text)}
            for one in self.rejections
        ]
        counts = {"read": self.rows, "rejected": self.rejected}
        return {"file": self.name, **counts, "understood": self.understood, "rejections": rejections}

    def _describe(self, rejection: Rejection) -> str:
        return f"{self.place(rejection.line)}, {rejection.fault.value[0]} ({quoted(rejection.text)})"


@dataclass(frozen=True, eq=False)
class Reading(Generic[Values]):
    """What a reader returns.

    Parameters
    ----------
    values : Series, DataFrame or iterator of DataFrame
        What the file holds.
    account : Account
        How it was read. That of headlines is complete only once `values` has been consumed.
    """

    values: Values
    account: Account

    @property
    def notes(self) -> tuple[Note, ...]:
        return self.account.notes


@contextmanager
def blamed_on(name: str) -> Iterator[None]:
    """Put a file's name before any refusal, and turn an OSError into one.

    Parameters
    ----------
    name : str
        The file, as messages call it.
    """
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(
            f"{name}: {error.strerror or error}. Check the path and your access to it."
        ) from None


def shortened(text: str, most: int = 60) -> str:
    line = " ".join(text[: 4 * most].split()).encode(errors="replace").decode()
    return line if len(line) <= most else f"{line[: most - 1]}…"


def quoted(text: str) -> str:
    return f"'{shortened(text, 80)}'"
