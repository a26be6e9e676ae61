"""Headlines from any file, streamed in chunks so that an archive of any size takes little memory."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np
import pandas as pd

from newsforecast.core.months import today
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.cells.tidy import tidy, tidy_address, tidy_paragraphs
from newsforecast.readers.formats.containers import search_sheets
from newsforecast.readers.formats.sheet import Row
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.filters import RowFilter
from newsforecast.readers.reading import Account, Fault, Reading, Rejection, blamed_on, quoted, shortened
from newsforecast.readers.tables.headline_columns import HeadlineColumns, find_columns
from newsforecast.readers.tables.headline_dates import date_in_name
from newsforecast.readers.tables.headline_days import HeadlineDays

CHUNK_CELLS = 25_000
CHUNK_CHARACTERS = 8_000_000
MOST_NOTES = 20

_TIDIERS: dict[str, Callable[[str], str]] = {"url": tidy_address, "body": tidy_paragraphs}
_EPOCH = date(1970, 1, 1).toordinal()


def read_headlines(source: Source, hints: Hints = NO_HINTS) -> Reading[Iterator[pd.DataFrame]]:
    """Read headlines from a table, a feed or a sitemap.

    Parameters
    ----------
    source : Source
        The file. A date in its name dates the headlines if no column can.
    hints : Hints, default Hints()
        What the file leaves in doubt. `column` names the headlines.

    Returns
    -------
    Reading
        `values` yields frames with `date`, `headline` and any of `source`, `section`, `url` and `body`.
        `notes` is complete only after the last frame.

    Raises
    ------
    InputError
        If the file is refused. That may come after the last frame, so store them in one transaction.
    """
    account = Account(source.name)
    with blamed_on(source.name):
        file_date = hints.date or date_in_name(source.name)
        if hints.date and not parse_date(hints.date):
            raise InputError(f"--date {quoted(hints.date)} is not a date. Write it as YYYY-MM-DD.")
        find = partial(find_columns, hints=hints, may_be_bare_list=bool(file_date))
        columns = search_sheets(source, hints, account, find, stories=True)
        if columns is None:
            return Reading(iter(()), account)
        if not columns.date:
            if not file_date:
                raise InputError(
                    f"none of its columns ({names.listed(columns.header)}) holds dates, nor does its name. "
                    "Name the column with --date-column, or the day with --date."
                )
            columns = replace(columns, file_date=file_date)
            account.understood["dates"] = f"{file_date}, from {'--date' if hints.date else 'its name'}"
            if not hints.date:
                account.warn(
                    f"it has no column of dates, so all its headlines are dated {file_date}, from its name. "
                    "--date gives another day.",
                    f"no tiene columna de fechas, así que sus titulares quedan con fecha {file_date}, la de "
                    "su nombre. --date indica otro día.",
                )
        account.understood |= columns.describe()
    return Reading(_Stream(columns, hints, account).frames(), account)


class _Stream:
    def __init__(self, columns: HeadlineColumns, hints: Hints, account: Account) -> None:
        self._columns = columns
        self._hints = hints
        self._account = account
        self._days = HeadlineDays(columns, hints.date_order, account)
        self._last_lines: list[Rejection] = []
        self._on_several_lines: list[int] = []
        self._span: list[pd.Timestamp] = []

    def frames(self) -> Iterator[pd.DataFrame]:
        with blamed_on(self._account.name):
            rows, wanted = self._columns.rows(), RowFilter(self._columns.header, self._hints.where)
            if self._hints.where:
                rows = (row for row in rows if wanted.keeps(row[1]))
            while (frame := self._next_frame(rows)) is not None:
                self._account.rows += len(frame)
                self._account.understood.setdefault("example", shortened(frame["headline"].iloc[0], 100))
                self._span += [frame["date"].min(), frame["date"].max()]
                yield frame
            wanted.require_some()
            self._account.require_most_rows("headlines")
            self._conclude()

    def _next_frame(self, rows: Iterator[Row]) -> pd.DataFrame | None:
        """The cells are kept end to end: a list for each row would keep the garbage collector busy."""
        width, place = len(self._columns.header), self._columns.texts["headline"]
        longest, is_dated = self._columns.texts.get("body", place), bool(self._columns.date)
        day_of, date_text = self._days.day, self._days.text
        days, kept, size = [], [], 0
        for line, cells in rows:
            day = day_of(date_text(cells))
            if "\n" in cells[place] and self._columns.sheet.understood.get("format") == "text":
                self._on_several_lines.append(line)
            cells[place] = tidy(cells[place])
            if len(cells) > width and any(cells[width:]):
                self._set_aside(line, cells, Fault.WIDTH)
            elif not day or not cells[place] or (not is_dated and _is_note(cells)):
                self._set_aside(line, cells, Fault.HEADLINE if day else Fault.DATE)
            else:
                if self._last_lines:
                    self._reject(self._last_lines)
                days.append(day.toordinal())
                kept += cells[:width]
                size += len(cells[longest])
                if len(kept) >= CHUNK_CELLS or size > CHUNK_CHARACTERS:
                    break
        return self._frame(days, [kept[place::width] for place in range(width)]) if days else None

    def _frame(self, ordinals: list[int], columns: list[list[str]]) -> pd.DataFrame:
        if (marker := names.find(self._columns.header, (names.SIMULATED,))) is not None:
            self._account.simulated |= any(map(names.is_true, set(columns[marker])))
        texts = {
            role: columns[place] if role == "headline" else _tidied(columns[place], _TIDIERS.get(role, tidy))
            for role, place in self._columns.texts.items()
        }
        frame = pd.DataFrame(texts, dtype=object)
        frame.insert(0, "date", (np.array(ordinals) - _EPOCH).astype("datetime64[D]").astype("datetime64[s]"))
        return frame

    def _set_aside(self, line: int, cells: list[str], fault: Fault) -> None:
        text = self._days.text(cells)
        rejection = Rejection(line, fault, text if fault is Fault.DATE and text else " ".join(cells).strip())
        if self._columns.sheet.records:
            self._reject([rejection])
        elif not self._is_aside(cells, text):
            # A line of text alone is a note if nothing follows it, and a broken row if something does.
            self._last_lines.append(rejection)
            if fault is not Fault.DATE or any(cells[1:]) or not self._may_be_note(cells[0]):
                self._reject(self._last_lines)

    def _is_aside(self, cells: list[str], date_text: str) -> bool:
        """A total, or a note that says it is one."""
        label = cells[0] if self._columns.texts["headline"] and not date_text else date_text
        return _is_note(cells) or names.is_aside(label)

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
        if joined := self._on_several_lines:
            self._account.warn(
                f"{len(joined)} headline(s) run over several lines, the first from line {joined[0]}. "
                "If those lines are separate headlines, close the quotation mark that opens it.",
                f"{len(joined)} titular(es) ocupan varias líneas, el primero desde la n.º {joined[0]}. "
                "Si son titulares distintos, cierre las comillas que lo abren.",
            )
        if self._days.some_by_month:
            self._account.warn(
                "headlines dated only by month were put on its first day.",
                "los titulares fechados solo por mes quedaron en su primer día.",
            )
        if last > str(today() + 1):
            self._account.warn(
                f"some headlines are dated in the future, up to {last}. Check --date-order and the years.",
                f"hay titulares con fecha futura, hasta {last}. Revise --date-order y los años.",
            )


def _is_note(cells: list[str]) -> bool:
    return not any(cells[1:]) and names.is_note(cells[0])


def _tidied(cells: list[str], tidier: Callable[[str], str]) -> list[str]:
    tidied = {cell: tidier(cell) for cell in set(cells)}
    return [tidied[cell] for cell in cells]
