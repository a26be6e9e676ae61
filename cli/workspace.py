"""Making a workspace and looking at what it holds."""

from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING

import click

from . import flags
from .output import inform, print_records, print_result, say

if TYPE_CHECKING:
    import pandas as pd


@click.command()
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path))
@click.option(
    "--country", default="CL", show_default=True, help="ISO code of the country whose holidays apply."
)
def init(folder: Path | None, country: str) -> None:
    """Make a workspace: settings, database, models and reports."""
    from newsforecast.store.folder import SETTINGS_FILE, WorkspaceFolder

    workspace = WorkspaceFolder.create(folder or flags.workspace_folder(), country)
    say(f"Made a workspace in {workspace.folder}, with its settings in {SETTINGS_FILE}.")
    say("Inside it, `newsforecast status` says what to add next.")


@click.command()
@flags.as_json
def status(as_json: bool) -> None:
    """Show what is stored, stale or missing, and what to do next."""
    from newsforecast.core.inventory import Holding, overdue_surveys, take_inventory
    from newsforecast.core.months import santiago_day
    from newsforecast.store.folder import WorkspaceFolder

    workspace = WorkspaceFolder(flags.workspace_folder())
    settings, simulated = workspace.settings, workspace.simulated
    inventory = take_inventory(workspace.contents(), settings.demand.targets)
    notes = inventory.notes if simulated else (*inventory.notes, *overdue_surveys(inventory, santiago_day()))
    steps = [str(note) for note in notes]
    if inventory.as_of is not None:
        steps.append(f"`newsforecast run` forecasts as of {inventory.as_of}.")
    print_result(None, {**inventory.summary, "next": steps} if as_json else None, (), simulated)
    if not as_json:
        mark = {"simulated": True} if simulated else {}
        columns = [field.name for field in fields(Holding)]
        print_records(
            [
                {"data": name, **{column: getattr(holding, column) for column in columns}, **mark}
                for name, holding in inventory.rows
            ]
        )
        if levels := inventory.network.levels:
            inform(f"The network's nodes: {', '.join(f'{n:,} {level}' for level, n in levels.items())}.")
        if names := inventory.loads.names:
            inform(f"Planned loads: {', '.join(names)}.")
        inform("\n".join(steps))


@click.command("series")
@click.argument("name")
@click.option(
    "--from", "start", metavar="YYYY-MM", help="The first month to retire. [default: the first stored]"
)
@click.option("--to", "end", metavar="YYYY-MM", help="The last. [default: the last stored]")
@flags.as_json
def remove_series(name: str, start: str | None, end: str | None, as_json: bool) -> None:
    """Retire a series, or some months of it. `export revisions` keeps the values."""
    workspace = flags.open_workspace()
    periods = [revision.period for revision in workspace.remove_series(name, start, end).revisions]
    result = {"name": name, "removed": len(periods), "first": periods[0], "last": periods[-1]}
    print_result(None, result if as_json else None, (), workspace.simulated)
    if not as_json:
        say("{name}: {removed} removed ({first} to {last}). `export revisions` keeps them.".format(**result))


def _export(table: "pd.DataFrame") -> None:
    print_result(table, None, (), flags.open_workspace().simulated)


@click.command()
def headlines() -> None:
    """date, headline, source, section, url and body."""
    _export(flags.open_workspace().snapshot(with_network=False).headlines.astype({"date": "str"}))


@click.command()
@click.argument("name")
def series(name: str) -> None:
    """month and value; date or year for a daily or annual series."""
    values = flags.open_workspace().snapshot(with_headlines=False, with_network=False).require(name)
    label = {"D": "date", "M": "month"}.get(values.index.freqstr, "year")
    _export(values.rename_axis(label).reset_index(name="value"))


@click.command()
def expectations() -> None:
    """survey_month, target_year and growth_pct."""
    _export(flags.open_workspace().snapshot(with_headlines=False, with_network=False).expectations)


@click.command()
def labels() -> None:
    """month, revision_pct and up: how the next survey moved."""
    from newsforecast.core.survey import survey_labels

    _export(
        survey_labels(
            flags.open_workspace().snapshot(with_headlines=False, with_network=False).expectations
        ).reset_index()
    )


@click.command()
def revisions() -> None:
    """Values that a later import replaced, and when."""
    _export(flags.open_workspace().revisions())
