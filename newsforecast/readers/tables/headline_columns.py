"""Finding the header of a table of headlines, and what each of its columns holds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.formats.containers import NoTableError
from newsforecast.readers.formats.sheet import Row, Sheet, cell_at
from newsforecast.readers.hints import Hints
from newsforecast.readers.layouts.timeline import HEADER_ROWS
from newsforecast.readers.reading import quoted
from newsforecast.readers.tables.headline_dates import date_places, holds_dates

SAMPLE_ROWS = 260
FEWEST_WORDS = 3
LONGEST_HEADER = 60

_KNOWN = frozenset(names.HEADLINE + names.DATE).union(*names.BESIDE_HEADLINE.values())
_SYNONYMS = {"headline": names.HEADLINE, **names.BESIDE_HEADLINE}
_HEADLINE_WORD = re.compile(r"\b(headline|titular|titulo|title)\b")


@dataclass(frozen=True)
class HeadlineColumns:
    """skip: the rows down to the header.
    texts: the position of `headline`, and of those of `source`, `section`, `url` and `body` that are there.
    date: the position of the dates, or those of year, month and day; empty if the file has none.
    file_date: the date of all rows in that case.
    """

    sheet: Sheet
    skip: int
    header: list[str]
    texts: dict[str, int]
    date: tuple[int, ...]
    file_date: str = ""

    def rows(self) -> Iterator[Row]:
        """The rows under the header, none shorter than it. Files that were joined repeat it, in any order."""
        width, key = len(self.header), (*self.date, self.texts["headline"])[0]
        known = _KNOWN.union(map(names.fold, self.header)) - {""}
        places: list[int | None] = []
        last = width
        for line, cells in islice(self.sheet.rows(), self.skip, None):
            if len(cells) < width:
                cells.extend([""] * (width - len(cells)))
            # Most rows are told from a header by one cell: a date has a year, and a headline is long.
            may_be_header = len(cells[key]) < LONGEST_HEADER and not cells[key][:1].isdigit()
            if may_be_header and not self.sheet.records and _is_header(cells, known):
                places, last = self._places_under(cells, line), len(cells)
            elif places:
                yield line, [*("" if at is None else cell_at(cells, at) for at in places), *cells[last:]]
            else:
                yield line, cells

    def _places_under(self, header: list[str], line: int) -> list[int | None]:
        """Where each of the first header's columns stands under a later one."""
        synonyms = {place: _SYNONYMS[role] for role, place in self.texts.items()}
        synonyms |= {self.date[0]: names.DATE} if len(self.date) == 1 else {}
        places = [names.find(header, [names.fold(name)]) for name in self.header]
        for place, known in synonyms.items():
            if places[place] is None:
                places[place] = names.find(header, known, taken=places)
        if lacking := [self.header[at] for at in (self.texts["headline"], *self.date) if places[at] is None]:
            raise InputError(
                f"{self.sheet.unit} {line}: a second table starts here, without {names.listed(lacking)}. "
                "Give each its own file."
            )
        return places

    def describe(self) -> dict[str, str]:
        dates = {"dates": " and ".join(self.header[place] for place in self.date)} if self.date else {}
        return dates | {role: self.header[place] for role, place in self.texts.items()}


def find_columns(sheet: Sheet, hints: Hints, may_be_bare_list: bool) -> HeadlineColumns | None:
    """None for a feed or a reply that has no items."""
    sample = list(islice(sheet.rows(), SAMPLE_ROWS))
    if not sample and sheet.records:
        return None
    top = [cells for _, cells in sample[: 1 if sheet.records else HEADER_ROWS]]
    headers = [at for at, cells in enumerate(top) if _headline_place(cells, hints) is not None]
    if not headers:
        return _without_header(sheet, sample, hints, may_be_bare_list)
    at = max(
        headers, key=lambda at: (sum(names.fold(cell) in _KNOWN for cell in top[at]), _width(top[at]), -at)
    )
    header = top[at]
    headline = names.choose(header, hints.column) if hints.column else _headline_place(header, hints) or 0
    date = date_places(header, sample[at + 1 :], hints, headline)
    texts = {"headline": headline}
    for role, known in names.BESIDE_HEADLINE.items():
        if (place := names.find(header, known, taken=(*texts.values(), *date))) is not None:
            texts[role] = place
    return HeadlineColumns(sheet, at + 1, header, texts, date)


def _is_header(cells: list[str], known: frozenset[str]) -> bool:
    if any(len(cell) >= LONGEST_HEADER for cell in cells):
        return False
    named = {names.fold(cell) for cell in cells} & known
    return len(named) >= min(2, len(cells)) and not any(map(parse_date, cells))


def _width(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _headline_place(cells: list[str], hints: Hints) -> int | None:
    if any(stamp and not stamp.bare for stamp in map(parse_date, cells)):
        return None
    if hints.column:
        return next(iter(names.matching(cells, hints.column)), None)
    partly = [
        place
        for place, cell in enumerate(cells)
        if len(cell) < 30 and _HEADLINE_WORD.search(names.fold(cell))
    ]
    exact = names.find(cells, names.HEADLINE)
    is_vague = exact is None or names.fold(cells[exact]) in names.TEXT
    return partly[0] if is_vague and len(partly) == 1 and _width(cells) > 1 else exact


def _without_header(sheet: Sheet, sample: list[Row], hints: Hints, may_be_bare_list: bool) -> HeadlineColumns:
    """Rows of a date and a sentence need no names; nor does a dated list of sentences."""
    first = sample[0][1] if sample else []
    prose = [place for place in range(len(first)) if _holds_prose(sample, place)]
    dates = tuple(
        place for place, cell in enumerate(first) if parse_date(cell) and holds_dates(sample, place, "")
    )
    if not hints.column and len(prose) == 1 and (len(dates) == 1 or (may_be_bare_list and len(first) == 1)):
        header = [f"column {place}" for place in range(1, len(first) + 1)]
        return HeadlineColumns(sheet, 0, header, {"headline": prose[0]}, dates)
    widest = max((cells for _, cells in sample[:HEADER_ROWS]), key=_width, default=[])
    wanted = quoted(hints.column) if hints.column else "of headlines (headline, titular, título, title)"
    raise NoTableError(f"it has no column {wanted}. Name one of these with --column: {names.listed(widest)}.")


def _holds_prose(sample: list[Row], place: int) -> bool:
    words = (re.findall(r"[^\W\d]+(?: |$)", cell_at(cells, place)[:200]) for _, cells in sample)
    return 2 * sum(len(found) >= FEWEST_WORDS for found in words) > len(sample)
