"""Adding headlines, series and survey expectations from files."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.notes import Note
from newsforecast.errors import InputError

from . import flags
from .hints import with_hints
from .output import HEADLINE_COUNTS, print_json, progress_runner, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.readers import Account, Hints, Source
    from newsforecast.store.figures import Changes
    from newsforecast.store.workspace import Workspace

dry_run = click.option("--dry-run", is_flag=True, help="Show how the file is understood, and store nothing.")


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
    with _destination(dry_run) as workspace:
        sources = [source for place in places for source in _sources(place, workspace, notes)]
        with _writing(workspace, dry_run), progress_runner() as runner:
            is_empty = workspace.contents().is_empty
            for source in runner.track(sources, len(sources), "Files"):
                reading = read_headlines(source, hints)
                stored = workspace.add_headlines(reading.values)
                notes += [*reading.notes, *_keep_simulated_apart(workspace, reading.account, is_empty)]
                if not reading.account.rows:
                    notes.append(f"{source.name} lists no stories.")
                files.append({**reading.account.summary, "added": stored.added, "repeated": stored.repeated})
                is_empty = is_empty and not stored.added
    totals = {key: sum(file[key] for file in files) for key in HEADLINE_COUNTS}
    outcome = "headlines: " + ", ".join(f"{totals[key]} {key}" for key in HEADLINE_COUNTS)
    _deliver({**totals, "files": files}, outcome, notes, dry_run, as_json)


@click.group("import")
def import_() -> None:
    """Add a series or the survey's expectations from a file."""


@import_.command()
@click.argument("name")
@click.argument("file")
@with_hints
@click.option("--replace", is_flag=True, help="Retire all stored values first, as for a new unit or base.")
@dry_run
@flags.as_json
def series(name: str, file: str, hints: "Hints", replace: bool, dry_run: bool, as_json: bool) -> None:
    """A monthly or daily series, such as imacec, energy or peak. FILE may be - for standard input."""
    from newsforecast.readers import Source, blamed_on, check_series, read_series

    with _destination(dry_run) as workspace:
        source = Source.from_path(file)
        with _writing(workspace, dry_run):
            stored = None if replace else workspace.series(name)
            reading = read_series(source, hints, usual=_usual_frequency(name, stored))
            notes = [
                *reading.notes,
                *_keep_simulated_apart(workspace, reading.account, workspace.contents().is_empty),
            ]
            with blamed_on(source.name):
                notes += check_series(name, reading.values, stored)
                changes = workspace.put_series(name, reading.values, replace)
    _deliver_changes(changes, reading.account, reading.values, notes, dry_run, as_json)


@import_.command()
@click.argument("file")
@with_hints
@dry_run
@flags.as_json
def expectations(file: str, hints: "Hints", dry_run: bool, as_json: bool) -> None:
    """The survey's medians of GDP growth: survey_month,target_year,growth_pct, or the bank's layouts."""
    from newsforecast.readers import Source, read_expectations

    with _destination(dry_run) as workspace:
        reading = read_expectations(Source.from_path(file), hints)
        with _writing(workspace, dry_run):
            notes = [
                *reading.notes,
                *_keep_simulated_apart(workspace, reading.account, workspace.contents().is_empty),
            ]
            changes = workspace.put_expectations(reading.values)
    growth = reading.values.set_index("survey_month")["growth_pct"]
    _deliver_changes(changes, reading.account, growth, notes, dry_run, as_json)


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
    return "D" if name.startswith("daily_") else None


@contextmanager
def _destination(dry_run: bool) -> Iterator["Workspace"]:
    """The workspace. A dry run needs none, and outside one it gets an empty one to try the file on."""
    from newsforecast.store.folder import DATABASE_FILE
    from newsforecast.store.workspace import Workspace

    with ExitStack() as stack:
        if dry_run and not (flags.workspace_folder() / DATABASE_FILE).exists():
            yield Workspace.create(Path(stack.enter_context(TemporaryDirectory())))
        else:
            yield flags.open_workspace()


class _Undone(Exception):
    """Raised through a transaction to roll it back."""


@contextmanager
def _writing(workspace: "Workspace", dry_run: bool) -> Iterator[None]:
    """One transaction. A dry run does the same work and undoes it, so its counts are the true ones."""
    with suppress(_Undone), workspace.transaction():
        yield
        if dry_run:
            raise _Undone


def _keep_simulated_apart(workspace: "Workspace", account: "Account", was_empty: bool) -> list[Note | str]:
    """Simulated data marks an empty workspace, and may not enter one that holds real data."""
    from newsforecast.store.folder import SIMULATED_KEY

    if account.simulated == workspace.simulated:
        return []
    if workspace.simulated:
        return [
            "This workspace holds simulated data, so all its results stay marked as simulated. "
            "Keep real data in a workspace of its own: `newsforecast init DIR`."
        ]
    if not was_empty:
        raise InputError(
            f"{account.name}: it is marked as simulated, and this workspace holds real data. "
            "Give it a workspace of its own: `newsforecast init DIR`."
        )
    workspace.remember(SIMULATED_KEY, {"imported": True})
    return [f"{account.name} is simulated, so this workspace is now marked as simulated."]


def _deliver_changes(
    changes: "Changes",
    account: "Account",
    values: "pd.Series",
    notes: Sequence[Note | str],
    dry_run: bool,
    as_json: bool,
) -> None:
    first, last = values.index[0], values.index[-1]
    account.understood |= {
        "first": f"{first}: {values.iloc[0]:.10g}",
        "last": f"{last}: {values.iloc[-1]:.10g}",
    }
    result = {
        "name": changes.name,
        "read": account.rows,
        **{key: getattr(changes, key) for key in ("added", "revised", "unchanged")},
        "rejected": account.rejected,
        "first": first,
        "last": last,
        "files": [account.summary],
    }
    outcome = f"{changes}, {account.rejected} rejected ({first} to {last})"
    _deliver(result, outcome, [*notes, *changes.notes], dry_run, as_json)


def _deliver(
    result: Mapping[str, Any], outcome: str, notes: Sequence[Note | str], dry_run: bool, as_json: bool
) -> None:
    warn(notes)
    if as_json:
        print_json({**result, "dry_run": dry_run, "notes": list(dict.fromkeys(map(str, notes)))})
    elif dry_run:
        for file in result["files"]:
            say("\n".join([file["file"], *(f"  {key}: {text}" for key, text in file["understood"].items())]))
        say(f"{outcome}\nThis was a dry run: nothing was stored.")
    else:
        say(outcome)
