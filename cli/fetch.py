"""Updating the workspace from the central bank, news feeds and GDELT."""

import sys
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from newsforecast.core.notes import Note
from newsforecast.errors import ServiceError

from . import flags
from .output import HEADLINE_COUNTS, inform, print_json, progress_runner, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.store.workspace import Workspace


@click.group()
def fetch() -> None:
    """Update from the central bank, news feeds or GDELT."""


@fetch.command()
@click.option("--replace", is_flag=True, help="Retire the stored IMACEC, as when it has another base year.")
@flags.as_json
def bcch(replace: bool, as_json: bool) -> None:
    """IMACEC and the survey, from the Banco Central de Chile.

    Needs a free account: set BCCHAPI_TOKEN, or BCCH_USER and BCCH_PASSWORD.
    """
    from newsforecast.readers import blamed_on, check_series
    from newsforecast.sources.bank import fetch_bank

    workspace = _open_workspace()
    with progress_runner() as runner:
        figures = fetch_bank(workspace.settings.sources, runner)
    notes, changes = list(figures.notes), []
    with workspace.transaction():
        for name, values in figures.series.items():
            with blamed_on(f"The bank's {name}"):
                notes += check_series(name, values, None if replace else workspace.series(name))
            changes.append(workspace.put_series(name, values, replace))
        changes.append(workspace.put_expectations(figures.expectations))
    warn([*notes, *(note for change in changes for note in change.notes)])
    if as_json:
        keys = ("added", "revised", "unchanged")
        print_json({change.name: {key: getattr(change, key) for key in keys} for change in changes})
    else:
        say("\n".join(map(str, changes)))


@fetch.command()
@flags.as_json
def feeds(as_json: bool) -> None:
    """Headlines from the feeds and news sitemaps in the settings."""
    from newsforecast.sources.feeds import fetch_feeds

    workspace = _open_workspace()
    counts: Counter[str] = Counter()
    notes: list[Note] = []
    errors, fetched = [], 0
    with progress_runner() as runner:
        for feed in fetch_feeds(workspace.settings.sources, runner):
            notes += feed.notes
            if feed.error:
                errors.append(feed.error)
            else:
                counts += _store(workspace, feed.chunks, feed.rejected)
                fetched += 1
    _tell(f"{fetched} feed(s)", counts, notes, as_json)
    if errors:
        inform("\n".join(errors))
        raise ServiceError(f"{len(errors)} feed(s) failed, as told above; {fetched} stored.")


@fetch.command()
@click.option("--from", "first", metavar="YYYY-MM", help="From 2017-01 on. [default: as fetched before]")
@click.option("--to", "last", metavar="YYYY-MM", help="The last month. [default: up to today]")
@click.option("--again", is_flag=True, help="Ask also for the days that were fetched before.")
@flags.as_json
def gdelt(first: str | None, last: str | None, again: bool, as_json: bool) -> None:
    """A history of headlines from GDELT, which needs no account.

    GDELT allows one request in five seconds. Stop whenever you like: the same command resumes.
    """
    from newsforecast.sources.backfill import Backfill

    workspace = _open_workspace()
    counts: Counter[str] = Counter()
    with progress_runner() as runner:
        backfill = Backfill(workspace.settings.sources, workspace.recall, first, last, again, runner)
        if backfill.least_minutes:
            inform(
                f"At GDELT's pace this takes {backfill.least_minutes} min or more. If stopped, it resumes."
            )
        for window in backfill:
            with workspace.transaction():
                counts += _store(workspace, window.articles.chunks, window.articles.rejected)
                for key, value in window.memory.items():
                    workspace.remember(key, value)
            if backfill.least_minutes and not sys.stderr.isatty():  # a log has no progress bar
                inform(f"Stored up to {window.last_day}: {counts['added']} added.")
    _tell(f"GDELT, {backfill.days[0]} to {backfill.days[-1]}", counts, backfill.notes, as_json)


def _open_workspace() -> "Workspace":
    workspace = flags.open_workspace()
    if workspace.simulated:
        warn(["This workspace stays marked as simulated. Give real data its own: `newsforecast init DIR`."])
    return workspace


def _store(workspace: "Workspace", chunks: Iterable["pd.DataFrame"], rejected: int) -> Counter[str]:
    stored = workspace.add_headlines(chunks)
    read = stored.added + stored.repeated + rejected
    return Counter(read=read, added=stored.added, repeated=stored.repeated, rejected=rejected)


def _tell(origin: str, counts: Counter[str], notes: Iterable[Note], as_json: bool) -> None:
    warn(notes)
    if as_json:
        print_json({name: counts[name] for name in HEADLINE_COUNTS})
    else:
        say(f"{origin}: " + ", ".join(f"{counts[name]} {name}" for name in HEADLINE_COUNTS))
