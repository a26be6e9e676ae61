"""The commands that have subcommands from several modules."""

import click

from . import intake, network_data, network_intake, workspace

import_ = click.Group(
    "import",
    [intake.series, intake.expectations, network_intake.network, network_intake.nodes, network_intake.loads],
    help="Add a series, the survey, a network or planned loads from a file.",
)
export = click.Group(
    "export",
    [
        workspace.headlines,
        workspace.series,
        workspace.expectations,
        workspace.labels,
        workspace.revisions,
        network_data.export_network,
        network_data.export_nodes,
        network_data.export_repairs,
        network_data.export_loads,
    ],
    help="Print stored data as CSV.",
)
remove = click.Group(
    "remove",
    [workspace.remove_series, network_data.remove_network, network_data.remove_loads],
    help="Retire stored data.",
)
