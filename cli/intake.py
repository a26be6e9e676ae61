"""Adding headlines, series and survey expectations from files."""

import dataclasses
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.catalogue import KINDS, PUBLICATION_LAGS, TARGETS
from newsforecast.core.notes import Note

from . import flags
from .hints import with_hints
from .output import HEADLINE_COUNTS, progress_runner
from .storing import (
    deliver,
    deliver_changes,
    destination,
    dry_run,
    keep_assumptions,
    keep_simulated_apart,
    recalling,
    retire_emptied,
    writing,
)

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.readers import Hints, Source
    from newsforecast.store.workspace import Workspace


@click.command()
@click.argument("places", metavar="PATH_OR_URL...", nargs=-1, required=True)
@with_hints
@click.option("--date", metavar="YYYY-MM-DD", help="The day, for files with no dates. [default: in its name]")
@dry_run
@flags.as_json
def ingest(places: tuple[str, ...], hints: "Hints", dry_run: bool, as_json: bool) -> None:
    """Add headlines from files, folders, addresses or standard input (-).

    A repeat (the same day and text) is stored once. If any file is refused, nothing is stored.
    """
    from newsforecast.readers import read_headlines

    notes: list[Note | str] = []
    files: list[dict[str, Any]] = []
    with destination(dry_run) as workspace:
        sources = [source for place in places for source in _sources(place, workspace, notes)]
        with writing(workspace, dry_run), progress_runner() as runner:
            is_empty = workspace.contents().is_empty
            for source in runner.track(sources, len(sources), "Files"):
                reading = read_headlines(source, hints)
                stored = workspace.add_headlines(reading.values)
                notes += [*reading.notes, *keep_simulated_apart(workspace, reading.account, is_empty)]
                if not reading.account.rows:
                    notes.append(f"{source.name} lists no stories.")
                files.append({**reading.account.summary, "added": stored.added, "repeated": stored.repeated})
                is_empty = is_empty and not stored.added
    totals = {key: sum(file[key] for file in files) for key in HEADLINE_COUNTS}
    outcome = "headlines: " + ", ".join(f"{totals[key]} {key}" for key in HEADLINE_COUNTS)
    deliver({**totals, "files": files}, outcome, notes, dry_run, as_json)


@click.command()
@click.argument("name")
@click.argument("file")
@with_hints
@click.option(
    "--kind",
    type=click.Choice(KINDS),
    help="An energy is summed over time and a peak is maximised. [default: by its name and header]",
)
@click.option("--unit", metavar="TEXT", help="Such as GWh. [default: the header's, else as stored]")
@click.option("--follows", metavar="NAME", help="For a peak, the energy series that it is forecast from.")
@click.option(
    "--lag", type=int, metavar="MONTHS", help="Its publication lag. [default: as stored, else 0; IMACEC 1]"
)
@click.option("--replace", is_flag=True, help="Retire all stored values first, as for a new unit or base.")
@dry_run
@flags.as_json
def series(
    name: str, file: str, hints: "Hints", replace: bool, dry_run: bool, as_json: bool, **stated: Any
) -> None:
    """A monthly or daily series, such as imacec, energy or peak. FILE may be - for standard input."""
    from newsforecast.readers import Source, blamed_on, check_series, read_series

    with destination(dry_run) as workspace:
        source = Source.from_path(file)
        with writing(workspace, dry_run):
            stored = None if replace else workspace.series(name)
            reading = read_series(source, hints, usual=_usual_frequency(name, stored))
            notes = keep_simulated_apart(workspace, reading.account, workspace.contents().is_empty)
            stored, retired = retire_emptied(workspace, name, stored, reading.account)
            with blamed_on(source.name), recalling(reading.account):
                # The checks need the description, and a refusal undoes the write.
                changes = workspace.put_series(name, reading.values, replace, **stated)
                info = workspace.catalogue()[name]
                notes = [*reading.notes, *notes, *check_series(name, reading.values, stored, info)]
            changes = dataclasses.replace(changes, revisions=(*changes.revisions, *retired))
            keep_assumptions(workspace, name, reading.values.index, reading.account)
    deliver_changes(changes, reading.account, reading.values, notes, dry_run, as_json, info)


@click.command()
@click.argument("file")
@with_hints
@dry_run
@flags.as_json
def expectations(file: str, hints: "Hints", dry_run: bool, as_json: bool) -> None:
    """The survey's medians of GDP growth: survey_month,target_year,growth_pct, or the bank's layouts."""
    from newsforecast.readers import Source, read_expectations

    with destination(dry_run) as workspace:
        reading = read_expectations(Source.from_path(file), hints)
        with writing(workspace, dry_run):
            notes = [
                *reading.notes,
                *keep_simulated_apart(workspace, reading.account, workspace.contents().is_empty),
            ]
            changes = workspace.put_expectations(reading.values)
            keep_assumptions(workspace, changes.name, reading.values["survey_month"], reading.account)
    growth = reading.values.set_index("survey_month")["growth_pct"]
    deliver_changes(changes, reading.account, growth, notes, dry_run, as_json)


def _sources(place: str, workspace: "Workspace", notes: list[Note | str]) -> list["Source"]:
    from newsforecast.readers import Source, files_in

    if "://" in place:
        from newsforecast.sources.addresses import public_name
        from newsforecast.sources.http import download

        data = download(place, workspace.settings.sources.timeout_seconds)
        return [Source.from_bytes(data, public_name(place))]
    paths, skipped = files_in(place)
    if skipped:
        notes.append(f"{place}: skipped {len(skipped)} file(s) of other kinds, such as {skipped[0].name}.")
    return [Source.from_path(path) for path in paths]


def _usual_frequency(name: str, stored: "pd.Series | None") -> str | None:
    if stored is not None:
        return stored.index.freqstr[0]
    return "D" if name.startswith("daily_") else "M" if name in (*TARGETS, *PUBLICATION_LAGS) else None
