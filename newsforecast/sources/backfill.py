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
from newsforecast.sources.day_spans import Spans, days_in, leading_run, name_spans, spans_of
from newsforecast.sources.failures import Failure
from newsforecast.sources.gdelt import Gdelt
from newsforecast.sources.gdelt_replies import MOST_RECORDS, Articles
from newsforecast.sources.options import SourceOptions

ARCHIVE_START = pd.Period("2017-01", freq="M")
LONGEST_WINDOW_DAYS = 31
# GDELT may still be adding to today and to this many days before it, so they are asked for again next time.
UNSETTLED_DAYS = 2
# Each window is sized to fill this share of a reply, going by the last, so that few overflow.
AIMED_FILL = 0.7
# Remembered so that one command straight after another keeps the pace too.
LAST_REPLY_KEY = "last reply of gdelt"


@dataclass(frozen=True, eq=False)
class Window:
    """Some days' articles. Store them and `memory` in one transaction."""

    articles: Articles
    last_day: pd.Period
    memory: Mapping[str, object]


class Backfill:
    """Iterates over the windows not yet fetched. `recall` looks up the memory of earlier windows.

    Without `first`, it starts where the earliest backfill of these queries did. `again` asks for every day.
    A window that fails is passed over, told to `on_failure` and asked for again after the others.
    """

    def __init__(
        self,
        options: SourceOptions,
        recall: Callable[[str], Any],
        first: str | None = None,
        last: str | None = None,
        again: bool = False,
        runner: Runner = SERIAL,
        on_failure: Callable[[pd.PeriodIndex, Failure], None] = lambda *_: None,
    ) -> None:
        if not options.gdelt_queries:
            raise InputError("There is nothing to search for. Set gdelt_queries in newsforecast.toml.")
        self._gdelt = Gdelt(options, idle_seconds=time() - (recall(LAST_REPLY_KEY) or 0))
        self._fetched = {query: days_in(recall(_key(query)) or []) for query in options.gdelt_queries}
        # The first windows may be the ones that are missing, so the start is remembered apart.
        self._starts = {query: recall(_start_key(query)) for query in options.gdelt_queries}
        self._first = self._earliest_start() if first is None else to_month(first)
        self.days = _days_between(self._first, None if last is None else to_month(last))
        self._pending = {
            query: self.days if again else self.days.difference(days) for query, days in self._fetched.items()
        }
        fewest_requests = sum(len(days) // LONGEST_WINDOW_DAYS for days in self._pending.values())
        self.least_minutes = int(fewest_requests * options.gdelt_pause_seconds // 60)
        self._report = runner.progress or (lambda *_: None)
        self._on_failure = on_failure
        self._totals = {query: len(days) for query, days in self._pending.items()}
        self._lengths = dict.fromkeys(self._pending, LONGEST_WINDOW_DAYS)
        self._began = time()
        self._overflowing: set[pd.Period] = set()
        self._asked = days_in([])
        self._months_found: set[pd.Period] = set()

    def __iter__(self) -> Iterator[Window]:
        try:
            while any(map(len, self._pending.values())):
                for query in self._pending:
                    yield from self._sweep(query)
                self._gdelt.allow_slow_replies()
        except ServiceError as error:
            raise ServiceError(
                f"{error}\nStill missing: {name_spans(self.missing)}. "
                "The rest is stored, and the same command resumes."
            ) from None

    @property
    def missing(self) -> Spans:
        """The days that some query has yet to be answered for."""
        return spans_of(days_in([]).append(list(self._pending.values())).unique().sort_values())

    @property
    def seconds_left(self) -> float:
        """At the pace of the days fetched so far, with their failures and waits."""
        left = sum(map(len, self._pending.values()))
        return left * (time() - self._began) / max(sum(self._totals.values()) - left, 1)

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

    def _earliest_start(self) -> pd.Period:
        starts = [days[0].asfreq("M") for days in self._fetched.values() if len(days)]
        starts += [to_month(month) for month in self._starts.values() if month]
        if not starts:
            raise InputError(f"Say where the history starts, such as --from {ARCHIVE_START} for all of it.")
        return min(starts)

    def _sweep(self, query: str) -> Iterator[Window]:
        """One try for each of the query's pending days."""
        label = textwrap.shorten(f"Days of {query}", 60, placeholder="…")
        ahead, total = self._pending[query], self._totals[query]
        while len(ahead):
            self._report(label, total - len(self._pending[query]), total)
            days = leading_run(ahead[: self._lengths[query]])
            outcome = self._gdelt.search(query, days[0], days[-1])
            if isinstance(outcome, Failure):
                self._on_failure(days, outcome)
            elif outcome.full and len(days) > 1:
                self._lengths[query] = len(days) // 2
                continue
            else:
                yield self._window(query, days, outcome)
            ahead = ahead[len(days) :]
        self._report(label, total - len(self._pending[query]), total)

    def _window(self, query: str, days: pd.PeriodIndex, articles: Articles) -> Window:
        self._observe(days, articles)
        self._pending[query] = self._pending[query].difference(days)
        self._fetched[query] = self._fetched[query].union(days[days < today() - UNSETTLED_DAYS])
        fitting = int(AIMED_FILL * MOST_RECORDS * len(days) / max(articles.listed, 1))
        self._lengths[query] = max(1, min(fitting, 2 * self._lengths[query], LONGEST_WINDOW_DAYS))
        start = str(self.days[0].asfreq("M"))
        memory = {
            _key(query): spans_of(self._fetched[query]),
            _start_key(query): min(start, self._starts[query] or start),
            LAST_REPLY_KEY: time(),
        }
        return Window(articles, days[-1], memory)

    def _observe(self, days: pd.PeriodIndex, articles: Articles) -> None:
        self._asked = self._asked.union(days)
        for chunk in articles.chunks:
            self._months_found.update(chunk["date"].dt.to_period("M"))
        if articles.full:
            self._overflowing.add(days[0])


def _key(query: str) -> str:
    return f"gdelt {query}"


def _start_key(query: str) -> str:
    return f"start of gdelt {query}"


def _days_between(first: pd.Period, last: pd.Period | None) -> pd.PeriodIndex:
    end = today() if last is None else min(today(), last.asfreq("D", how="end"))
    days = pd.period_range(max(first, ARCHIVE_START).asfreq("D", how="start"), end)
    if days.empty:
        raise InputError(
            f"GDELT's archive runs from {ARCHIVE_START} to today, and has no day from {first} to "
            f"{last or 'today'}. Check --from and --to."
        )
    return days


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
