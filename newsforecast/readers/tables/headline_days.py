"""The day of each row of headlines, worked out as the rows stream past."""

import re
from collections.abc import Iterator
from datetime import date
from functools import cached_property, lru_cache
from itertools import islice

from newsforecast.readers.cells.date_columns import day_of, in_zone, moment_of, offset_in_name, settle_order
from newsforecast.readers.cells.dates import Stamp, month_number, parse_date
from newsforecast.readers.cells.midnights import are_utc_midnights, mostly_midnights, utc_date
from newsforecast.readers.hints import DateOrder
from newsforecast.readers.reading import Account
from newsforecast.readers.tables.headline_columns import HeadlineColumns

SAMPLE_ROWS = 5_000
# An archive may mix plain dates with real times, so a majority at midnight UTC is enough.
UTC_MIDNIGHT_SHARE = 0.5
# A stray number in a column of dates would otherwise be a serial date long before any news archive.
EARLIEST_SERIAL_YEAR = 1970

# The dates of GDELT and of feeds are instants, even at midnight.
_ALWAYS_TIMED = frozenset({"seendate", "pubDate"})
_DAY_AND_LOCAL_TIME = re.compile(r"([\d/.-]{6,10})[T ](?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d+)?)?")


class HeadlineDays:
    """`day(text(cells))` is a row's day. What only the whole column can tell takes a pass of its own."""

    def __init__(self, columns: HeadlineColumns, order: DateOrder | None, account: Account) -> None:
        self._columns = columns
        self._given_order = order
        self._account = account
        self._offset = offset_in_name(columns.header[columns.date[0]]) if columns.date else None
        self.some_by_month = False
        self.day = lru_cache(maxsize=16_384)(self._day)

    def text(self, cells: list[str]) -> str:
        """The row's date, less a time that cannot change the day: an archive has few days and many times."""
        places = self._columns.date
        if len(places) == 1:
            text = cells[places[0]]
            found = _DAY_AND_LOCAL_TIME.fullmatch(text) if ":" in text and self._offset is None else None
            return found[1] if found else text
        if not places:
            return self._columns.file_date
        year, month, *day = (cells[place].removesuffix(".0") for place in places)
        return "-".join([year, str(month_number(month) or month), *day])

    def _day(self, text: str) -> date | None:
        stamp = in_zone(parse_date(text), self._offset)
        if not stamp or stamp.precision == "Y" or (stamp.bare and stamp.parts[0] < EARLIEST_SERIAL_YEAR):
            return None
        self.some_by_month |= stamp.precision == "M"
        if (plain := utc_date(stamp)) and self._are_utc_midnights:
            stamp = plain
        order = self._order if stamp.loose else "ymd"
        if stamp.offset is None or (not stamp.seconds and self._midnights_are_dates):
            return day_of(stamp, order)
        moment = moment_of(stamp, order, zoned=True)
        return moment.date() if moment else None

    @cached_property
    def _order(self) -> DateOrder:
        """The date that proves the order may be the last."""
        dated = ((line, parse_date(text)) for line, text in self._distinct())
        return settle_order(dated, self._given_order, self._account, usual="D")

    def _distinct(self) -> Iterator[tuple[int, str]]:
        seen: set[str] = set()
        for line, cells in self._columns.rows():
            if (text := self.text(cells)) not in seen:
                seen.add(text)
                yield line, text

    @cached_property
    def _sample(self) -> list[Stamp | None]:
        """The first rows' stamps, unless they are known to be instants."""
        if not _ALWAYS_TIMED.isdisjoint(self._columns.header):
            return []
        rows = islice(self._columns.rows(), SAMPLE_ROWS)
        return [in_zone(parse_date(self.text(cells)), self._offset) for _, cells in rows]

    @cached_property
    def _midnights_are_dates(self) -> bool:
        stamps = self._sample
        may_be_chance = len(stamps) == 1 and not (stamps[0] and stamps[0].bare)
        return not may_be_chance and mostly_midnights(stamps)

    @cached_property
    def _are_utc_midnights(self) -> bool:
        return are_utc_midnights(self._sample, UTC_MIDNIGHT_SHARE, self._account)
