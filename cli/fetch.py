"""Updating the workspace from the central bank, news feeds, GDELT and outlets' archives."""

import sys
from collections import Counter
from typing import TYPE_CHECKING

import click

from newsforecast.core.notes import Note
from newsforecast.errors import ServiceError

from . import flags
from .fetch_archive import archive
from .fetching import counted, open_for_real_data, remembering, tell, tell_progress
from .output import inform, print_json, progress_runner, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.sources.failures import Failure


@click.group()
def fetch() -> None:
    """Update from the central bank, news feeds, GDELT or an outlet's archive."""


@fetch.command()
@click.option("--replace", is_flag=True, help="Retire the stored IMACEC, if it is on an older base year.")
@flags.as_json
def bcch(replace: bool, as_json: bool) -> None:
    """IMACEC and the survey, from the Banco Central de Chile.

    Needs a free account: set BCCHAPI_TOKEN, or BCCH_USER and BCCH_PASSWORD.
    """
    from newsforecast.sources.bank import fetch_bank
    from newsforecast.sources.bank_bases import INDICES, storable_series

    workspace = open_for_real_data()
    with progress_runner() as runner:
        figures = fetch_bank(workspace.settings.sources, runner, workspace.catalogue())
    with workspace.transaction():
        stored = {name: values for name in INDICES if (values := workspace.series(name)) is not None}
        series, notes = storable_series(figures.series, stored, replace)
        changes = [
            workspace.put_series(name, values, replace and name in INDICES) for name, values in series.items()
        ]
        changes.append(workspace.put_expectations(figures.expectations))
    warn([*figures.notes, *notes, *(note for change in changes for note in change.notes)])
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

    workspace = open_for_real_data()
    counts: Counter[str] = Counter()
    notes: list[Note] = []
    errors, fetched, unchanged = [], 0, 0
    with progress_runner() as runner:
        for feed in fetch_feeds(workspace.settings.sources, runner, workspace.recall):
            notes += feed.notes
            if feed.error:
                errors.append(feed.error)
            else:
                with remembering(workspace, feed.memory):
                    counts += counted(workspace.add_headlines(feed.chunks), feed.rejected)
                fetched += 1
                unchanged += feed.unchanged
    tell(f"{fetched} feed(s)" + (f", {unchanged} unchanged" if unchanged else ""), counts, notes, as_json)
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

    workspace = open_for_real_data()
    counts: Counter[str] = Counter()
    stopped = None

    def tell_failure(days: "pd.PeriodIndex", failure: "Failure") -> None:
        if backfill.least_minutes or sys.stderr.isatty():
            inform(f"GDELT {failure.cause}: {days[0]} to {days[-1]} will be asked for again.")

    with progress_runner() as runner:
        options = workspace.settings.sources
        backfill = Backfill(options, workspace.recall, first, last, again, runner, tell_failure)
        if backfill.least_minutes:
            inform(
                f"At GDELT's pace this takes {backfill.least_minutes} min or more. If stopped, it resumes."
            )
        try:
            for done, window in enumerate(backfill, start=1):
                with remembering(workspace, window.memory):
                    counts += counted(
                        workspace.add_headlines(window.articles.chunks), window.articles.rejected
                    )
                tell_progress(done, f"Stored up to {window.last_day}", counts, backfill.seconds_left)
        except ServiceError as error:
            stopped = error
    span = f"GDELT, {backfill.days[0]} to {backfill.days[-1]}"
    tell(span, counts, backfill.notes, as_json, missing=backfill.missing)
    if stopped:
        raise stopped


fetch.add_command(archive)
