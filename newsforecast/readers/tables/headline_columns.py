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

SAMPLE_ROWS = 260
FEWEST_WORDS = 3

_KNOWN = frozenset(names.HEADLINE + names.DATE).union(*names.BESIDE_HEADLINE.values())
_HEADLINE_WORD = re.compile(r"\b(headline|titular|titulo|title)\b")
_DATE_WORD = re.compile(r"\b(fecha|date|published|publicado|publicacion)\b")
_OTHER_DATE = re.compile(r"scrap|descarga|download|extrac|captura|crawl|modif|updated|actualiz")
_DATE_IN_NAME = re.compile(
    r"(?<!\d)(?:(\d{4})[-_.]?(\d\d)[-_.]?(\d\d)|(\d\d)[-_.]?(\d\d)[-_.]?(\d{4})|(\d{4})[-_.](\d\d)(?![-_.]?\d))(?!\d)"
)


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
        """The rows under the header, none shorter than it."""
        header, width = self.header, len(self.header)
        for row in islice(self.sheet.rows(), self.skip, None):
            if len(row[1]) < width:
                row[1].extend([""] * (width - len(row[1])))
            if row[1] != header:  # files that were joined repeat it
                yield row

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
    date = _date_places(header, sample[at + 1 :], hints, headline)
    texts = {"headline": headline}
    for role, known in names.BESIDE_HEADLINE.items():
        if (place := names.find(header, known, taken=(*texts.values(), *date))) is not None:
            texts[role] = place
    return HeadlineColumns(sheet, at + 1, header, texts, date)


def date_in_name(name: str) -> str | None:
    """
    >>> date_in_name("2024/latercera_2025-01-27_16-39.csv")
    '2025-01-27'
    """
    for found in _DATE_IN_NAME.finditer(re.split(r"[/\\]", name)[-1]):
        spelled = ["-".join(filter(None, found.groups()))]
        if found[0].isdigit():
            spelled.append(f"{found[0][:2]}-{found[0][2:4]}-{found[0][4:]}")
        for text in spelled:
            if (stamp := parse_date(text)) and not (stamp.loose and min(stamp.parts[:2]) > 12):
                return text
    return None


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


def _date_places(header: list[str], body: list[Row], hints: Hints, headline: int) -> tuple[int, ...]:
    if hints.date_column:
        return (names.choose(header, hints.date_column),)
    dated = [
        place
        for place in range(len(header))
        if place != headline and _holds_dates(body, place, header[place])
    ]
    named = names.find(header, names.DATE, taken=set(range(len(header))) - set(dated))
    if named is not None:
        return (named,)
    parts = [names.find(header, known) for known in (names.YEAR, names.MONTH, names.DAY)]
    if parts[0] is not None and parts[1] is not None and parts[1] not in dated:
        return tuple(place for place in parts if place is not None)
    dated = [place for place in dated if not _OTHER_DATE.search(names.fold(header[place]))] or dated
    if len(dated) > 1:
        several = names.listed(header[place] for place in dated)
        raise InputError(f"it has several columns of dates: {several}. Choose one with --date-column.")
    # A column called `fecha` in which nothing is a date is still the one meant; its rows will say why not.
    unreadable = None if hints.date else names.find(header, names.DATE[:2])
    return tuple(dated) or (() if unreadable is None else (unreadable,))


def _holds_dates(body: list[Row], place: int, name: str) -> bool:
    stamps = [parse_date(cell) for _, cells in body if (cell := cell_at(cells, place))]
    is_named = names.fold(name) in names.DATE or bool(_DATE_WORD.search(names.fold(name)))
    dates = sum(stamp.precision != "Y" and (is_named or not stamp.bare) for stamp in stamps if stamp)
    return 2 * dates >= len(stamps) > 0


def _without_header(sheet: Sheet, sample: list[Row], hints: Hints, may_be_bare_list: bool) -> HeadlineColumns:
    """Rows of a date and a sentence need no names; nor does a dated list of sentences."""
    first = sample[0][1] if sample else []
    prose = [place for place in range(len(first)) if _holds_prose(sample, place)]
    dates = tuple(
        place for place, cell in enumerate(first) if parse_date(cell) and _holds_dates(sample, place, "")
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
