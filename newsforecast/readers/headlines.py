"""Headlines from any file, streamed in chunks so that an archive of any size takes little memory."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from functools import cached_property, partial
from itertools import chain, islice
from operator import itemgetter

import numpy as np
import pandas as pd

from newsforecast.errors import InputError
from newsforecast.months import today
from newsforecast.readers import names
from newsforecast.readers.containers import search_sheets
from newsforecast.readers.date_columns import day_of, moment_of, only_midnights, settle_order
from newsforecast.readers.dates import Stamp, month_number, parse_date
from newsforecast.readers.filters import RowFilter
from newsforecast.readers.headline_columns import HeadlineColumns, date_in_name, find_columns
from newsforecast.readers.hints import NO_HINTS, DateOrder, Hints
from newsforecast.readers.reading import Account, Fault, Reading, Rejection, blamed_on, quoted, shortened
from newsforecast.readers.sheet import Row
from newsforecast.readers.source import Source
from newsforecast.readers.tidy import tidy, tidy_address, tidy_paragraphs

BATCH_ROWS = 50
CHUNK_ROWS = 5_000
CHUNK_CHARACTERS = 8_000_000
FEWEST_MIDNIGHTS = 3
MOST_NOTES = 20
# A stray number in a column of dates would otherwise be a serial date long before any news archive.
EARLIEST_SERIAL_YEAR = 1970

_TIDIERS: dict[str, Callable[[str], str]] = {"url": tidy_address, "body": tidy_paragraphs}
# The dates of GDELT and of feeds are instants, even at midnight.
_ALWAYS_TIMED = frozenset({"seendate", "pubDate"})
_DAY_AND_LOCAL_TIME = re.compile(r"([\d/.-]{6,10})[T ](?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?")
_EPOCH = date(1970, 1, 1).toordinal()


def read_headlines(source: Source, hints: Hints = NO_HINTS) -> Reading[Iterator[pd.DataFrame]]:
    """Frames with `date`, `headline` and any of `source`, `section`, `url` and `body`.

    A refusal may come after the last frame, so store them in one transaction.
    """
    account = Account(source.name)
    with blamed_on(source.name):
        file_date = hints.date or date_in_name(source.name)
        if hints.date and not parse_date(hints.date):
            raise InputError(f"--date {quoted(hints.date)} is not a date. Write it as YYYY-MM-DD.")
        find = partial(find_columns, hints=hints, may_be_bare_list=bool(file_date))
        columns = search_sheets(source, hints, account, find)
        if columns is None:
            return Reading(iter(()), account)
        if not columns.date:
            if not file_date:
                raise InputError(
                    f"none of its columns ({names.listed(columns.header)}) holds dates, nor does its name. "
                    "Name the column with --date-column, or the day with --date."
                )
            account.understood["dates"] = f"{file_date}, from {'--date' if hints.date else 'its name'}"
        account.understood |= columns.describe()
    return Reading(_Stream(columns, hints, file_date or "", account).frames(), account)


class _Stream:
    def __init__(self, columns: HeadlineColumns, hints: Hints, file_date: str, account: Account) -> None:
        self._columns = columns
        self._hints = hints
        self._file_date = file_date
        self._account = account
        self._marker = names.find(columns.header, (names.SIMULATED,))
        self._zoned: bool | None = None
        self._by_month = False
        self._last_lines: list[Rejection] = []
        self._span: list[pd.Timestamp] = []

    def frames(self) -> Iterator[pd.DataFrame]:
        with blamed_on(self._account.name):
            wanted = RowFilter(self._columns.header, self._hints.where)
            rows = (
                (row for row in self._rows() if wanted.keeps(row[1])) if self._hints.where else self._rows()
            )
            for chunk in _chunks(rows):
                if len(frame := self._frame(chunk)):
                    self._account.understood.setdefault("example", shortened(frame["headline"].iloc[0], 100))
                    self._span += [frame["date"].min(), frame["date"].max()]
                    yield frame
            wanted.require_some()
            self._account.require_most_rows("headlines")
            self._conclude()

    def _rows(self) -> Iterator[Row]:
        """The rows under the header, none shorter than it."""
        header = self._columns.header
        for line, cells in islice(self._columns.sheet.rows(), self._columns.skip, None):
            if cells != header:  # files that were joined repeat it
                yield line, cells if len(cells) >= len(header) else cells + [""] * (len(header) - len(cells))

    def _date_text(self, cells: list[str]) -> str:
        places = self._columns.date
        if len(places) < 2:
            return _without_local_time(cells[places[0]]) if places else self._file_date
        year, month, *day = (cells[place].removesuffix(".0") for place in places)
        return "-".join([year, str(month_number(month) or month), *day])

    @cached_property
    def _order(self) -> DateOrder:
        """Takes a pass of its own over the file, since the date that proves the order may be the last."""
        lines: dict[str, int] = {}
        for line, cells in self._rows():
            lines.setdefault(self._date_text(cells), line)
        dated = ((line, parse_date(text)) for text, line in lines.items())
        return settle_order(dated, self._hints.date_order, self._account)

    def _days(self, texts: list[str]) -> dict[str, date | None]:
        stamps = {text: parse_date(text) for text in dict.fromkeys(texts)}
        if self._zoned is None:
            self._zoned = self._means_its_zone([stamp for stamp in stamps.values() if stamp])
        return {text: self._day(stamp) if stamp else None for text, stamp in stamps.items()}

    def _means_its_zone(self, stamps: list[Stamp]) -> bool:
        may_be_chance = len(stamps) < FEWEST_MIDNIGHTS and not any(stamp.bare for stamp in stamps)
        is_timed = not _ALWAYS_TIMED.isdisjoint(self._columns.header)
        return is_timed or may_be_chance or not only_midnights(stamps)

    def _day(self, stamp: Stamp) -> date | None:
        if stamp.precision == "Y" or (stamp.bare and stamp.parts[0] < EARLIEST_SERIAL_YEAR):
            return None
        self._by_month |= stamp.precision == "M"
        order = self._order if stamp.loose else "ymd"
        if stamp.offset is None:
            return day_of(stamp, order)
        moment = moment_of(stamp, order, bool(self._zoned))
        return moment.date() if moment else None

    def _frame(self, chunk: list[Row]) -> pd.DataFrame:
        width, place = len(self._columns.header), self._columns.texts["headline"]
        texts = [self._date_text(cells) for _, cells in chunk]
        days = self._days(texts)
        ordinals, headlines, kept = [], [], []
        for (line, cells), text in zip(chunk, texts, strict=True):
            day, headline = days[text], tidy(cells[place])
            crooked = len(cells) > width and any(cells[width:])
            if day and headline and not crooked and (self._columns.date or not _is_note(cells)):
                ordinals.append(day.toordinal() - _EPOCH)
                headlines.append(headline)
                kept.append(cells)
                if self._last_lines:
                    self._reject(self._last_lines)
            else:
                self._set_aside(
                    line, cells, Fault.WIDTH if crooked else Fault.HEADLINE if day else Fault.DATE
                )
        self._account.rows += len(kept)
        if self._marker is not None:
            self._account.simulated |= any(names.is_true(cells[self._marker]) for cells in kept)
        beside = {
            role: _tidied([cells[at] for cells in kept], _TIDIERS.get(role, tidy))
            for role, at in self._columns.texts.items()
            if role != "headline"
        }
        frame = pd.DataFrame({"headline": headlines, **beside}, dtype=object)
        frame.insert(0, "date", np.array(ordinals, dtype="datetime64[D]").astype("datetime64[s]"))
        return frame

    def _set_aside(self, line: int, cells: list[str], fault: Fault) -> None:
        text = self._date_text(cells)
        rejection = Rejection(line, fault, text if fault is Fault.DATE and text else " ".join(cells).strip())
        if self._columns.sheet.records:
            self._reject([rejection])
        elif not self._is_aside(cells, text):
            # A line of text alone is a note if nothing follows it, and a broken row if something does.
            self._last_lines.append(rejection)
            if fault is not Fault.DATE or any(cells[1:]) or not self._may_be_note(cells[0]):
                self._reject(self._last_lines)

    def _is_aside(self, cells: list[str], date_text: str) -> bool:
        """A total, a note that says it is one, or the header again in another spelling."""
        label = cells[0] if self._columns.texts["headline"] and not date_text else date_text
        place = self._columns.texts["headline"]
        return _is_note(cells) or names.is_aside(label) or (cells[place] == self._columns.header[place] != "")

    def _may_be_note(self, text: str) -> bool:
        return (
            self._columns.texts["headline"] > 0
            and len(self._last_lines) <= MOST_NOTES
            and not parse_date(text[:10])
        )

    def _reject(self, rejections: list[Rejection]) -> None:
        self._account.rows += len(rejections)
        for rejection in rejections:
            self._account.reject(rejection.line, rejection.fault, rejection.text)
        rejections.clear()

    def _conclude(self) -> None:
        first, last = f"{min(self._span):%Y-%m-%d}", f"{max(self._span):%Y-%m-%d}"
        self._account.understood |= {"first": first, "last": last}
        if self._last_lines:
            self._account.understood["notes"] = f"from {self._account.place(self._last_lines[0].line)}"
        if self._by_month:
            self._account.warn(
                "headlines dated only by month were put on its first day.",
                "los titulares fechados solo por mes quedaron en su primer día.",
            )
        if last > str(today() + 1):
            self._account.warn(
                f"some headlines are dated in the future, up to {last}. Check --date-order and the years.",
                f"hay titulares con fecha futura, hasta {last}. Revise --date-order y los años.",
            )


def _chunks(rows: Iterator[Row]) -> Iterator[list[Row]]:
    """Whole articles make smaller chunks than headlines do."""
    chunk: list[Row] = []
    size = 0
    while batch := list(islice(rows, BATCH_ROWS)):
        chunk += batch
        size += sum(map(len, chain.from_iterable(map(itemgetter(1), batch))))
        if len(chunk) >= CHUNK_ROWS or size > CHUNK_CHARACTERS:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk


def _is_note(cells: list[str]) -> bool:
    return not any(cells[1:]) and names.is_note(cells[0])


def _without_local_time(text: str) -> str:
    """For speed alone: an archive has few days and many times."""
    found = _DAY_AND_LOCAL_TIME.fullmatch(text) if ":" in text else None
    return found[1] if found else text


def _tidied(cells: list[str], tidier: Callable[[str], str]) -> list[str]:
    tidied = {cell: tidier(cell) for cell in set(cells)}
    return [tidied[cell] for cell in cells]
