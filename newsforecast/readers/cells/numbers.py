"""Numbers in either convention. A column, and then its file, decides what 5.037 means."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from newsforecast.errors import InputError
from newsforecast.readers.cells.dates import PROVISIONAL
from newsforecast.readers.cells.tidy import without_note_marks
from newsforecast.readers.hints import DecimalMark
from newsforecast.readers.reading import Account, quoted

LONGEST_NUMBER = 60
FILL_VALUES = (-99.0, -99.9, -99.99, -999.0, -999.9, -999.99, -9999.0, -9999.9, -9999.99, -99999.0)

_MISSING = re.compile(
    r"nan|neun|nat|null|none|#?n[/.]?[acd]\.?|s[/.]?[id]\.?|sin (datos?|informaci[oó]n)|[-–—−.…*]*"
)
_DRESSED = re.compile(
    r"'?(?P<open>\()?(?P<sign>[-+])? ?(?P<currency>(?:us)?\$|€)? ?(?P<late_sign>-)?"
    r"(?P<digits>[\d.,][\d.,' ]*?)(?P<exponent>e[-+]?\d{1,3})?"
    r" ?(?P<unit>%|pct|[kmgt]wh?|[°o]c|mm|m3/s|clp|usd|uf|pts?)?(?(open)\))"
    rf"(?: ?(?:\*+|\((?:[a-z*\d]|(?:{PROVISIONAL})\.?)\)|/?[pe]))?"
)
_UNDER_POINT = re.compile(r"(?:\d+|[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*)(?:\.\d*)?|\.\d+")
_SWAP_MARKS = str.maketrans(".,", ",.")
_WITHOUT_GROUPS = str.maketrans("", "", ",' ")
_SEVERAL_POINTS = re.compile(r"\d{1,3}(\.\d{3}){2,}")


class Exact(str):
    """A cell that its file stored as a number, so that its point is surely a decimal point."""

    __slots__ = ()


class Percentage(Exact):
    """A workbook's number that is shown in per cent: 0.025 for 2.5%."""

    __slots__ = ()


class Figure(NamedTuple):
    """A cell's value if the point is its decimal mark, and if the comma is. None where that cannot be."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def proves(self) -> DecimalMark | None:
        return "." if self.comma is None else "," if self.point is None else None

    @property
    def ambiguous(self) -> bool:
        return not self.proves and self.point != self.comma

    def under(self, mark: DecimalMark | None) -> float | None:
        return self.comma if (mark or self.proves) == "," else self.point


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell.lower()))


def parse_number(cell: str) -> Figure | None:
    """
    >>> parse_number("6.543,2"), parse_number("−5.037 %")
    (Figure(point=None, comma=6543.2, unit=''), Figure(point=-5.037, comma=-5037.0, unit='%'))
    """
    if isinstance(cell, Exact):
        return Figure(value, value) if math.isfinite(value := float(cell)) else None
    return _parse_text(cell) if 0 < len(cell) <= LONGEST_NUMBER else None


@lru_cache(maxsize=65_536)
def _parse_text(cell: str) -> Figure | None:
    cell = without_note_marks(cell)
    plain = (
        cell
        if cell.isascii()
        else re.sub("[−–‐‑]", "-", unicodedata.normalize("NFKC", cell)).replace("’", "'")
    )
    found = _DRESSED.fullmatch(plain.lower())
    if not found:
        return None
    sign = "-" if found["open"] or "-" in (found["sign"], found["late_sign"]) else ""

    def value(digits: str) -> float | None:
        # Nobody groups thousands before an exponent, so the mark in 1.234E+03 is the decimal one.
        if not _UNDER_POINT.fullmatch(digits) or (found["exponent"] and "," in digits):
            return None
        number = float(sign + digits.translate(_WITHOUT_GROUPS) + (found["exponent"] or ""))
        return number if math.isfinite(number) else None

    point, comma = value(found["digits"]), value(found["digits"].translate(_SWAP_MARKS))
    return (
        None
        if point is None and comma is None
        else Figure(point, comma, found["unit"] or found["currency"] or "")
    )


def is_numeric(cells: Iterable[str]) -> bool:
    """Whether at least half of the cells that say anything are numbers."""
    numbers = [parse_number(cell) is not None for cell in cells if not is_missing(cell)]
    return 2 * sum(numbers) >= len(numbers) > 0


def decimal_mark(
    name: str, columns: Mapping[str, Sequence[str]], suggested: DecimalMark | None, account: Account
) -> DecimalMark | None:
    """The mark for one column. None if it does not matter, as no cell can be read in two ways."""
    figures = _figures(columns[name])
    doubtful = next((cell for cell, figure in figures if figure.ambiguous), None)
    proven = _proven(figures)
    if doubtful is None and not (
        len(proven) > 1 and any(_SEVERAL_POINTS.fullmatch(cell) for cell, _ in figures)
    ):
        return next(iter(proven)) if len(proven) == 1 else None
    proven = proven or _proven(
        _figures(cell for cells in columns.values() if is_numeric(cells) for cell in cells)
    )
    if len(proven) == 1:
        return next(iter(proven))
    if proven or doubtful is None:
        raise InputError(
            f"its numbers mix two conventions ({quoted(proven['.'])} and {quoted(proven[','])}), so those of "
            f"{quoted(name)} are in doubt. Correct them, or give the decimal mark with --decimal."
        )
    if not suggested or not _fits(suggested, figures):
        raise InputError(
            f"{quoted(doubtful)} in {quoted(name)} is ambiguous: its mark may part decimals or thousands, "
            "and nothing in the file says which. Give the decimal mark: --decimal . or --decimal ,"
        )
    other = suggested.translate(_SWAP_MARKS)
    account.assume(
        f"the mark in {quoted(doubtful)} was read as decimal. If it parts thousands, use --decimal {other} "
        f"(and --replace, if it is already stored). --decimal {suggested} confirms it.",
        f"el signo de {quoted(doubtful)} se leyó como decimal. Si separa miles, use --decimal {other} "
        f"(y --replace, si ya está guardado). --decimal {suggested} lo confirma.",
    )
    return suggested


def _figures(cells: Iterable[str]) -> list[tuple[str, Figure]]:
    return [(cell, figure) for cell in cells if (figure := parse_number(cell))]


def _proven(figures: list[tuple[str, Figure]]) -> dict[DecimalMark, str]:
    """Each mark that some cell proves, with that cell."""
    return {mark: cell for cell, figure in reversed(figures) if (mark := figure.proves)}


def _fits(mark: DecimalMark, figures: list[tuple[str, Figure]]) -> bool:
    """Whether the doubtful cells all hold this mark, and none is a 1.023 beside a 987."""
    doubtful = [(cell, abs(figure.under(mark) or 0)) for cell, figure in figures if figure.ambiguous]
    others = [abs(figure.under(mark) or 0) for _, figure in figures if not figure.ambiguous]
    smallest = min(size for _, size in doubtful)
    return all(mark in cell for cell, _ in doubtful) and max(others, default=0) < 20 * smallest


def check_one_unit(name: str, cells: Iterable[str]) -> None:
    units = sorted({figure.unit for _, figure in _figures(cells)} - {""})
    if len(units) > 1:
        raise InputError(f"{quoted(name)} mixes units ({', '.join(units)}). Convert its values to one.")


def without_fill_values(values: list[float]) -> list[float]:
    """NOAA's -99.99 and its kin become NaN, unless the other values come near them."""
    lowest = min((value for value in values if value not in FILL_VALUES and value == value), default=0.0)
    return [math.nan if value in FILL_VALUES and value < 2 * lowest else value for value in values]


def check_not_mangled(name: str, cells: Sequence[str]) -> None:
    """Excel, given 3175.58637 where the point parts thousands, saves 317.558.637: the decimal point is lost.

    Such numbers have as many digits as they had decimals, so they leap by powers of ten from row to row.
    """
    grouped = [cell for cell in cells if len(cell) <= LONGEST_NUMBER and _SEVERAL_POINTS.fullmatch(cell)]
    steps = np.diff(np.log10([max(float(cell.replace(".", "")), 1) for cell in grouped]))
    leaps = steps[np.abs(steps) > 0.7]
    tenfold = np.abs(leaps - leaps.round()) < 0.1
    if tenfold.sum() >= max(2, 0.05 * len(steps), 0.7 * len(leaps)):
        at = int(np.abs(steps).argmax())
        raise InputError(
            f"its numbers are mangled: in {quoted(name)}, {grouped[at]} is followed by {grouped[at + 1]}, "
            "as when a spreadsheet takes decimal points for thousands. Download the original again."
        )
