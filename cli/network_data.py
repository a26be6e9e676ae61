"""Printing and retiring the stored network, its nodes and the planned loads."""

from typing import TYPE_CHECKING

import click

from newsforecast.errors import NotEnoughDataError

from . import flags
from .output import print_result, say

if TYPE_CHECKING:
    from newsforecast.core.network import Network
    from newsforecast.store.network.changes import NetworkChanges
    from newsforecast.store.workspace import Workspace


@click.command("network")
@click.option("--level", metavar="NAME", help="Only this level. [default: all]")
def export_network(level: str | None) -> None:
    """level, node, measure, month and value, for every level."""
    from newsforecast.store.network.listing import figures_table

    workspace = flags.open_workspace()
    table, notes = figures_table(_network(workspace), level)
    print_result(table, None, notes, workspace.simulated)


@click.command("nodes")
def export_nodes() -> None:
    """level, node, capacity and the levels above each node."""
    from newsforecast.store.network.listing import nodes_table

    workspace = flags.open_workspace()
    print_result(nodes_table(_network(workspace)), None, (), workspace.simulated)


@click.command("repairs")
def export_repairs() -> None:
    """Each repair to the network's readings, and each month that was left out."""
    workspace = flags.open_workspace()
    print_result(workspace.repairs(), None, (), workspace.simulated)


@click.command("loads")
def export_loads() -> None:
    """name, month, energy, peak, node and scenario."""
    workspace = flags.open_workspace()
    rows = workspace.snapshot(with_headlines=False, with_network=False).loads.rows
    print_result(rows, None, (), workspace.simulated)


@click.command("network")
@click.argument("nodes", metavar="[NODE]...", nargs=-1)
@click.option("--level", metavar="NAME", help="The nodes' level, where two levels share a name.")
@click.option(
    "--from", "start", metavar="YYYY-MM", help="The first month to retire. [default: the first stored]"
)
@click.option("--to", "end", metavar="YYYY-MM", help="The last. [default: the last stored]")
@click.option(
    "--all", "everything", is_flag=True, help="The whole network, with its readings and capacities."
)
@flags.as_json
def remove_network(
    nodes: tuple[str, ...],
    level: str | None,
    start: str | None,
    end: str | None,
    everything: bool,
    as_json: bool,
) -> None:
    """Retire some nodes, some months, or the whole network. `export revisions` keeps the figures."""
    if everything == bool(nodes or start or end) or (level and not nodes):
        raise click.UsageError("Name nodes, or months with --from and --to; or give --all alone.")
    workspace = flags.open_workspace()
    _removed("network", workspace.remove_network(nodes, start, end, level=level), workspace, as_json)


@click.command("loads")
@click.argument("names", metavar="NAME...", nargs=-1, required=True)
@flags.as_json
def remove_loads(names: tuple[str, ...], as_json: bool) -> None:
    """Retire planned loads by name. `export revisions` keeps their figures."""
    workspace = flags.open_workspace()
    _removed("loads", workspace.remove_loads(names), workspace, as_json)


def _network(workspace: "Workspace") -> "Network":
    network = workspace.snapshot(with_headlines=False).network
    if network is None:
        raise NotEnoughDataError("There is no network. Add one with `newsforecast import network FILE`.")
    return network


def _removed(name: str, changes: "NetworkChanges", workspace: "Workspace", as_json: bool) -> None:
    result = {"name": name, "removed": changes.removed}
    print_result(None, result if as_json else None, changes.caveats, workspace.simulated)
    if not as_json:
        say(f"{name}: {changes.removed} removed. `export revisions` keeps them.")
