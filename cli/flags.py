"""Flags that several commands share, and the workspace that `-w` names."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from newsforecast.options import DEFAULT_SEED

if TYPE_CHECKING:
    from newsforecast.store.workspace import Workspace

SEEDS = click.IntRange(0, 2**31 - 1)

as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
as_of = click.option(
    "--as-of",
    metavar="YYYY-MM",
    help="Use only what was known just after this month. [default: the latest survey's]",
)
seed = click.option(
    "--seed", type=SEEDS, default=DEFAULT_SEED, show_default=True, help="The same seed gives the same result."
)
jobs = click.option(
    "--jobs",
    type=click.IntRange(1),
    default=1,
    show_default=True,
    help="Processes to work in; results stay the same.",
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Send the work to this Dask cluster.")


def workspace_folder() -> Path:
    return click.get_current_context().find_root().params["workspace"]


def open_workspace() -> "Workspace":
    from newsforecast.store.workspace import Workspace

    return Workspace(workspace_folder())
