"""Adding a network, its nodes and planned loads from files."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.notes import Note

from . import flags
from .hints import with_hints
from .output import progress_runner
from .storing import deliver, destination, dry_run, keep_simulated_apart, writing

if TYPE_CHECKING:
    from newsforecast.readers import Account, Hints, Reading
    from newsforecast.store.network.changes import NetworkChanges
    from newsforecast.store.workspace import Workspace

_units = click.option(
    "--unit",
    "units",
    metavar="UNIT",
    multiple=True,
    help="Such as GWh or kW; once for energy and once for peak. [default: the header's, else as stored]",
)


@click.command()
@click.argument("places", metavar="FILE...", nargs=-1, required=True)
@click.option("--by", metavar="COL", multiple=True, help="In a long table, a column that names a level.")
@click.option("--energy", metavar="COL", help="A long table's column of energy. [default: by its header]")
@click.option("--peak", metavar="COL", help="Its column of peaks. [default: by its header]")
@click.option("--skip", metavar="COL", multiple=True, help="A column or node to leave out.")
@click.option("--keep", metavar="NAME", multiple=True, help="A node that would be taken for a total.")
@_units
@click.option(
    "--stamps",
    type=click.Choice(["start", "end"]),
    help="Which end of its interval a reading's time marks. [default: what the file shows, else start]",
)
@click.option(
    "--timezone", metavar="ZONE", help="The network's clock, for times in UTC, such as Europe/Madrid."
)
@with_hints
@click.option("--replace", is_flag=True, help="Retire all the stored network's figures first.")
@dry_run
@flags.as_json
def network(
    places: tuple[str, ...], hints: "Hints", replace: bool, dry_run: bool, as_json: bool, **stated: Any
) -> None:
    """Many series that add up: a long table with --by, or a column for each node.

    Hourly or finer MW become monthly MWh and peak MW, with their faults repaired. FILE may be a folder, or -
    for standard input. If any file is refused, nothing is stored.
    """
    from newsforecast.readers import Source, files_in
    from newsforecast.readers.tables.network.merging import merged
    from newsforecast.readers.tables.network.options import NetworkOptions
    from newsforecast.readers.tables.network.reader import read_network
    from newsforecast.store.network.remarks import on_repairs, repair_counts

    with destination(dry_run) as workspace:
        options = NetworkOptions(**stated, country=workspace.settings.country)
        found = {place: files_in(place) for place in places}
        paths = list(dict.fromkeys(path for read, _ in found.values() for path in read))
        notes: list[Note | str] = [
            f"{place}: skipped {len(others)} file(s) of other kinds, such as {others[0].name}."
            for place, (_, others) in found.items()
            if others
        ]
        with progress_runner() as runner:
            tracked = runner.track(paths, len(paths), "Files")
            files = [read_network(Source.from_path(path), hints, options) for path in tracked]
        figures = merged(files, options)
        with writing(workspace, dry_run):
            notes += _notes(workspace, files)
            changes = workspace.put_network(figures, replace=replace)
            repairs, contents = workspace.repairs(), workspace.contents()
    repairs = repairs[repairs["month"].isin(list(map(str, figures.readings)))]
    levels, units = contents.network_levels, contents.network_units
    _deliver(
        "network",
        changes,
        [file.account for file in files],
        [*notes, *on_repairs(repairs)],
        dry_run,
        as_json,
        {"levels": levels, "units": units, **repair_counts(repairs)},
    )


@click.command()
@click.argument("file")
@click.option("--skip", metavar="COL", multiple=True, help="A column that is not a level.")
@click.option(
    "--unit", metavar="UNIT", help="The capacities', such as MVA. [default: the header's, else the peaks']"
)
@with_hints
@dry_run
@flags.as_json
def nodes(
    file: str, skip: tuple[str, ...], unit: str | None, hints: "Hints", dry_run: bool, as_json: bool
) -> None:
    """The network's nodes: node, and optionally capacity and a column for each level above it."""
    from newsforecast.readers import Source, blamed_on
    from newsforecast.readers.tables.nodes import read_nodes

    with destination(dry_run) as workspace:
        source = Source.from_path(file)
        reading = read_nodes(source, hints, list(workspace.contents().network_levels), skip)
        with writing(workspace, dry_run):
            notes = _notes(workspace, [reading])
            with blamed_on(source.name):
                changes = workspace.put_nodes(reading.values.table, unit=unit or reading.values.unit)
            levels = workspace.contents().network_levels
    _deliver("nodes", changes, [reading.account], notes, dry_run, as_json, {"levels": levels})


@click.command()
@click.argument("file")
@_units
@with_hints
@dry_run
@flags.as_json
def loads(file: str, units: tuple[str, ...], hints: "Hints", dry_run: bool, as_json: bool) -> None:
    """Planned loads: name, month, energy, peak, and optionally node and scenario.

    From its first month a load adds its energy to each month and its peak to each peak. Rows of one name are
    joined by straight lines, and the last holds. The file replaces the stored loads of its names.
    """
    from newsforecast.readers import Source, blamed_on
    from newsforecast.readers.tables.loads import read_loads
    from newsforecast.readers.tables.network.options import stated_units

    with destination(dry_run) as workspace:
        source = Source.from_path(file)
        reading = read_loads(source, hints)
        table, named = reading.values.table, reading.values.units | stated_units(units)
        with writing(workspace, dry_run):
            notes = _notes(workspace, [reading])
            with blamed_on(source.name):
                changes = workspace.put_loads(table, units=named)
    names = sorted(set(table["name"]))
    _deliver("loads", changes, [reading.account], notes, dry_run, as_json, {"names": names})


def _notes(workspace: "Workspace", files: Sequence["Reading[Any]"]) -> list[Note | str]:
    """What the readers said, once it is seen that simulated files and real data stay apart."""
    is_empty = workspace.contents().is_empty and all(file.account.simulated for file in files)
    named: dict[str, list[str]] = {}
    for file in files:
        for note in (*file.notes, *keep_simulated_apart(workspace, file.account, is_empty)):
            name = file.account.name if str(note).startswith(f"{file.account.name}: ") else ""
            named.setdefault(str(note).removeprefix(f"{name}: "), []).append(name)
    # Twenty files of one layout have the same remarks.
    return [
        f"{first}{f' and {len(others)} more' * bool(others)}: {text}" if first else text
        for text, (first, *others) in named.items()
    ]


def _deliver(
    name: str,
    changes: "NetworkChanges",
    accounts: Sequence["Account"],
    notes: Sequence[Note | str],
    dry_run: bool,
    as_json: bool,
    details: dict[str, Any],
) -> None:
    counts = {key: getattr(changes, key) for key in ("added", "revised", "unchanged", "removed")}
    counts["rejected"] = sum(account.rejected for account in accounts)
    result = {
        "name": name,
        "read": sum(account.rows for account in accounts),
        **counts,
        "first": changes.first,
        "last": changes.last,
        **details,
        "files": [account.summary for account in accounts],
    }
    outcome = ", ".join(f"{count} {key}" for key, count in counts.items() if count or key != "removed")
    span = f" ({changes.first} to {changes.last})" if changes.first else ""
    shape = ", ".join(f"{count:,} {level}" for level, count in details.get("levels", {}).items())
    shape += "".join(
        f"; {key} in {unit or 'no known unit'}" for key, unit in details.get("units", {}).items()
    )
    remark = f"\nThe network's nodes: {shape}." if shape else ""
    deliver(result, f"{name}: {outcome}{span}{remark}", [*notes, *changes.notes], dry_run, as_json)
