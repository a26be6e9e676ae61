"""An outlet's sitemaps, one by one, in a way that can stop anywhere and resume."""

from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field
from functools import cache
from time import time
from typing import Any
from urllib.parse import urlsplit

import pandas as pd

from newsforecast.core.months import today
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import ServiceError
from newsforecast.sources.addresses import memory_key
from newsforecast.sources.archive.listing import Listed, list_sitemaps
from newsforecast.sources.archive.scope import Scope
from newsforecast.sources.archive.site import Site
from newsforecast.sources.archive.sitemap import Entry
from newsforecast.sources.archive.stories import Story, read_story
from newsforecast.sources.failures import Failure
from newsforecast.sources.options import SourceOptions

# An index can name new indexes without end.
DEEPEST_INDEX = 5
MOST_SITEMAPS = 100_000
MOST_FAILURES_IN_A_ROW = 10
# A sitemap with a story this recent may still grow, so it is read again next time.
UNSETTLED_DAYS = 31

_TOO_DEEP = Failure(f"is an index under {DEEPEST_INDEX} others", "Give its address to `fetch archive`.")


@dataclass(frozen=True, eq=False)
class Batch:
    """One sitemap's wanted stories. Store them and `memory` in one transaction.

    stories: `date`, `headline`, `source`, `section`, `url`, and `titled`, true for a real title.
    rejected: the wanted entries that have no date or no words.
    """

    name: str
    stories: pd.DataFrame
    rejected: int
    memory: Mapping[str, object]


@dataclass
class Tally:
    """What became of the sitemaps and of the entries that gave no story.

    read, known: sitemaps read now, and not read because an earlier run took all that is wanted of them.
    skipped: why each sitemap that could not be read was not.
    unwanted: how many entries of other sections or months each section had.
    """

    read: int = 0
    known: int = 0
    other_months: int = 0
    pictures: list[str] = field(default_factory=list)
    skipped: dict[str, Failure] = field(default_factory=dict)
    unwanted: Counter[str] = field(default_factory=Counter)
    first_rejected: str = ""


class Crawl:
    """Iterates over the sitemaps under `url`: an index, a sitemap, robots.txt or the site itself.

    `recall` looks up the memory of earlier batches; `again` disregards it.
    """

    def __init__(
        self,
        url: str,
        scope: Scope,
        options: SourceOptions,
        recall: Callable[[str], Any],
        again: bool = False,
        runner: Runner = SERIAL,
    ) -> None:
        self.tally = Tally()
        self._url, self._scope, self._recall, self._again = url.strip(), scope, recall, again
        self._site = Site(self._url, options)
        self._has_section = cache(scope.has_section)
        self._report = runner.progress or (lambda *_: None)
        self._queue: deque[tuple[Listed, int]] = deque()
        self._seen: set[str] = set()
        self._asked = self._failures = 0
        self._began = time()

    def __iter__(self) -> Iterator[Batch]:
        parts = urlsplit(self._url)
        if parts.path in ("", "/", "/robots.txt") and not parts.query:
            self._enqueue([Entry(address) for address in self._site.announced_sitemaps()], self._url, 1)
        else:
            self._seen.add(self._url)
            self._queue.append((Listed(self._url), 0))
        while self._queue:
            self._report("Sitemaps", self._asked, self._asked + len(self._queue))
            yield from self._visit(*self._queue.popleft())
        self._report("Sitemaps", self._asked, self._asked)

    @property
    def sitemaps_left(self) -> int:
        return len(self._queue)

    @property
    def seconds_left(self) -> float:
        """For the sitemaps listed so far, at the pace so far."""
        return len(self._queue) * max((time() - self._began) / max(self._asked, 1), self._site.pause_seconds)

    def _enqueue(self, entries: Sequence[Entry], index: str, depth: int) -> None:
        whole = [
            entry._replace(address=self._site.resolve(entry.address, index))
            for entry in entries
            if entry.address
        ]
        for listed in list_sitemaps(whole):
            if listed.url in self._seen:
                continue
            self._seen.add(listed.url)
            if listed.is_of_pictures and not Listed(self._url).is_of_pictures:
                self.tally.pictures.append(listed.name)
            elif not self._scope.overlaps(listed.months):
                self.tally.other_months += 1
            elif self._is_known(listed):
                self.tally.known += 1
            else:
                self._queue.append((listed, depth))
        if len(self._queue) + self._asked > MOST_SITEMAPS:
            raise ServiceError(
                f"{Listed(self._url).name} leads to more than {MOST_SITEMAPS:,} sitemaps. "
                "Give one of the indexes that it lists, or fewer months."
            )

    def _visit(self, listed: Listed, depth: int) -> Iterator[Batch]:
        sitemap = self._site.sitemap(listed.url)
        self._asked += 1
        if isinstance(sitemap, Failure):
            self._skip(listed, sitemap)
            return
        self._failures = 0
        if not sitemap.is_index:
            self.tally.read += 1
            yield self._batch(listed, sitemap.entries)
        elif depth < DEEPEST_INDEX:
            self._enqueue(sitemap.entries, listed.url, depth + 1)
        else:
            self._skip(listed, _TOO_DEEP)

    def _skip(self, listed: Listed, failure: Failure) -> None:
        if listed.url == self._url:
            raise ServiceError(failure.explain(listed.name))
        self.tally.skipped[listed.name] = failure
        # A damaged or absent file says nothing of the next. A site that is down or refuses us does.
        self._failures += failure.attempts > 1 or failure.status in (401, 403)
        if self._failures >= MOST_FAILURES_IN_A_ROW or failure.retry_after:
            raise ServiceError(
                f"{failure.explain(listed.name)}\nStopped with {len(self._queue) + 1} sitemap(s) to go, "
                "as the site is not serving us. What came before is stored, and the same command resumes."
            )

    def _batch(self, listed: Listed, entries: list[Entry]) -> Batch:
        wanted, days, rejected = [], set(), 0
        tomorrow = (today() + 1).start_time.date()
        for story in map(read_story, entries):
            day = story.date if story.date and story.date <= tomorrow else None
            days.add(day)
            month = day.isoformat()[:7] if day else ""
            if not self._has_section(story.section) or (day and not self._scope.overlaps((month, month))):
                self.tally.unwanted[story.section.partition("/")[0]] += 1
            elif day and story.headline:
                wanted.append(story)
            else:
                rejected += 1
                self.tally.first_rejected = self.tally.first_rejected or Listed(story.url).name
        stories = pd.DataFrame(wanted, columns=Story._fields).astype(
            {"date": "datetime64[s]", "titled": bool}
        )
        dates = sorted(str(day) for day in days if day)
        is_settled = bool(dates) and dates[-1] < str(today() - UNSETTLED_DAYS)
        record = self._record(listed, [dates[0][:7], dates[-1][:7]], len(entries)) if is_settled else None
        return Batch(listed.name, stories, rejected, {memory_key("sitemap", listed.url): record})

    def _record(self, listed: Listed, months: list[str], entries: int) -> dict[str, object]:
        """What the sitemap held, and the scopes that it has been read with since it last changed."""
        state = {"months": months, "entries": entries, "modified": listed.modified}
        earlier = self._recall(memory_key("sitemap", listed.url)) or {}
        scopes = earlier["scopes"] if state.items() <= earlier.items() else []
        return {**state, "scopes": [*scopes, astuple(self._scope)]}

    def _is_known(self, listed: Listed) -> bool:
        record = None if self._again else self._recall(memory_key("sitemap", listed.url))
        if not record or listed.modified not in ("", record["modified"]):
            return False
        return self._scope.is_covered([Scope(*scope) for scope in record["scopes"]], record["months"])
