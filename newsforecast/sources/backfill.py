"""A headline history from GDELT, window by window, that can stop anywhere and resume."""

import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from time import time
from typing import Any

import pandas as pd

from newsforecast.core.months import name_periods, to_month, today
from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.gdelt import MOST_RECORDS, Articles, Gdelt
from newsforecast.sources.options import SourceOptions

ARCHIVE_START = pd.Period("2017-01", freq="M")
LONGEST_WINDOW_DAYS = 31
# GDELT may still be adding to today and to this many days before it, so they are asked for again next time.
UNSETTLED_DAYS = 2
# Each window is sized to fill this share of a reply, going by the last, so that few overflow.
AIMED_FILL = 0.7
# Remembered so that one command straight after another keeps the pace too.
LAST_REPLY_KEY = "last reply of gdelt"

Spans = list[list[str]]  # the first and last day of each unbroken run of days


@dataclass(frozen=True, eq=False)
class Window:
    """Some days' articles. Store them and `memory` in one transaction."""

    articles: Articles
    last_day: pd.Period
    memory: Mapping[str, Spans | float]


class Backfill:
    """Iterates over the windows not yet fetched. `recall` looks up the memory of earlier windows.

    Without `first`, it starts where the earliest backfill of these queries did. `again` asks for every day.
    """

    def __init__(
        self,
        options: SourceOptions,
        recall: Callable[[str], Any],
        first: str | None = None,
        last: str | None = None,
        again: bool = False,
        runner: Runner = SERIAL,
    ) -> None:
        if not options.gdelt_queries:
            raise InputError("There is nothing to search for. Set gdelt_queries in newsforecast.toml.")
        self._gdelt = Gdelt(options, idle_seconds=time() - (recall(LAST_REPLY_KEY) or 0))
        self._fetched = {query: _days_in(recall(_key(query)) or []) for query in options.gdelt_queries}
        self._first = self._earliest_fetched() if first is None else to_month(first)
        self.days = _days_between(self._first, None if last is None else to_month(last))
        self._pending = {
            query: self.days if again else self.days.difference(days) for query, days in self._fetched.items()
        }
        fewest_requests = sum(len(days) // LONGEST_WINDOW_DAYS for days in self._pending.values())
        self.least_minutes = int(fewest_requests * options.gdelt_pause_seconds // 60)
        self._report = runner.progress or (lambda *_: None)
        self._overflowing: set[pd.Period] = set()
        self._asked = _days_in([])
        self._months_found: set[pd.Period] = set()

    def __iter__(self) -> Iterator[Window]:
        for query, pending in self._pending.items():
            yield from self._windows(query, pending)

    @property
    def notes(self) -> tuple[Note, ...]:
        """Complete once the windows have been consumed."""
        asked = self._asked.asfreq("M").value_counts()
        silent = set(asked.index[asked == asked.index.days_in_month]) - self._months_found
        return (
            *([_BEFORE_THE_ARCHIVE] if self._first < ARCHIVE_START else []),
            *([_overflow_note(self._overflowing)] if self._overflowing else []),
            *([_silence_note(silent)] if silent else []),
        )

    def _earliest_fetched(self) -> pd.Period:
        starts = [days[0] for days in self._fetched.values() if len(days)]
        if not starts:
            raise InputError(f"Say where the history starts, such as --from {ARCHIVE_START} for all of it.")
        return min(starts).asfreq("M")

    def _windows(self, query: str, pending: pd.PeriodIndex) -> Iterator[Window]:
        label = textwrap.shorten(f"Days of {query}", 60, placeholder="…")
        total, length = len(pending), LONGEST_WINDOW_DAYS
        while len(pending):
            self._report(label, total - len(pending), total)
            days = _leading_run(pending[:length])
            articles = self._search(query, days)
            if articles.full and len(days) > 1:
                length = len(days) // 2
                continue
            self._observe(days, articles)
            self._fetched[query] = self._fetched[query].union(days[days < today() - UNSETTLED_DAYS])
            spans = _spans_of(self._fetched[query])
            yield Window(articles, days[-1], {_key(query): spans, LAST_REPLY_KEY: time()})
            pending = pending[len(days) :]
            fitting = int(AIMED_FILL * MOST_RECORDS * len(days) / max(articles.listed, 1))
            length = max(1, min(fitting, 2 * length, LONGEST_WINDOW_DAYS))
        self._report(label, total, total)

    def _search(self, query: str, days: pd.PeriodIndex) -> Articles:
        try:
            return self._gdelt.search(query, days[0], days[-1])
        except ServiceError as error:
            raise ServiceError(
                f"{error}\nStopped at {days[0]}. What came before is stored, and the same command resumes."
            ) from None

    def _observe(self, days: pd.PeriodIndex, articles: Articles) -> None:
        self._asked = self._asked.union(days)
        for chunk in articles.chunks:
            self._months_found.update(chunk["date"].dt.to_period("M"))
        if articles.full:
            self._overflowing.add(days[0])


def _key(query: str) -> str:
    return f"gdelt {query}"


def _days_between(first: pd.Period, last: pd.Period | None) -> pd.PeriodIndex:
    end = today() if last is None else min(today(), last.asfreq("D", how="end"))
    days = pd.period_range(max(first, ARCHIVE_START).asfreq("D", how="start"), end)
    if days.empty:
        raise InputError(
            f"GDELT's archive runs from {ARCHIVE_START} to today, and has no day from {first} to "
            f"{last or 'today'}. Check --from and --to."
        )
    return days


def _leading_run(days: pd.PeriodIndex) -> pd.PeriodIndex:
    """The days up to the first gap."""
    return days[days == pd.period_range(days[0], periods=len(days))]


def _spans_of(days: pd.PeriodIndex) -> Spans:
    firsts, lasts = days.difference(days + 1), days.difference(days - 1)
    return [[str(first), str(last)] for first, last in zip(firsts, lasts, strict=True)]


def _days_in(spans: Spans) -> pd.PeriodIndex:
    return pd.PeriodIndex([], freq="D").append([pd.period_range(*span, freq="D") for span in spans])


_BEFORE_THE_ARCHIVE = Note(
    f"GDELT's archive starts in {ARCHIVE_START}, so earlier months were left out.",
    f"El archivo de GDELT empieza en {ARCHIVE_START}, así que se omitieron los meses anteriores.",
)


def _overflow_note(days: set[pd.Period]) -> Note:
    named = name_periods(pd.PeriodIndex(sorted(days)))
    return Note(
        f"GDELT lists {MOST_RECORDS} articles at most, and these days may have more: {named}. "
        "For all of them, split gdelt_queries into narrower searches.",
        f"GDELT entrega como máximo {MOST_RECORDS} artículos, y estos días pueden tener más: {named}. "
        "Para obtenerlos todos, divida gdelt_queries en búsquedas más estrechas.",
    )


def _silence_note(months: set[pd.Period]) -> Note:
    named = name_periods(pd.PeriodIndex(sorted(months)))
    return Note(
        f"GDELT found nothing in {named}. Check gdelt_queries, or ask once more with --again.",
        f"GDELT no encontró nada en {named}. Revise gdelt_queries, o pida de nuevo con --again.",
    )
