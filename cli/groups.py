"""The commands that have subcommands from several modules."""

import click

from . import intake, workspace

import_ = click.Group(
    "import",
    [intake.series, intake.expectations],
    help="Add a series or the survey's expectations from a file.",
)
export = click.Group(
    "export",
    [workspace.headlines, workspace.series, workspace.expectations, workspace.labels, workspace.revisions],
    help="Print stored data as CSV.",
)
remove = click.Group("remove", [workspace.remove_series], help="Retire stored data.")
