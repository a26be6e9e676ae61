"""What `hourly` and `inflow` share: they read files, need no workspace, and can draw their result."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import click

from newsforecast.core.notes import Note
from newsforecast.errors import InputError

from .output import print_json, print_table, warn

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from newsforecast.readers import Hints

Decorator = Callable[[Any], Any]
Drawn = TypeVar("Drawn")

FILE = click.Path(path_type=Path, allow_dash=True)

plot = click.option(
    "--plot", type=click.Path(path_type=Path), metavar="FILE", help="Draw a chart: .png, .svg or .pdf."
)


class Result(Protocol):
    @property
    def table(self) -> "pd.DataFrame": ...
    @property
    def summary(self) -> dict[str, Any]: ...
    @property
    def notes(self) -> tuple[Note, ...]: ...


def together(*parameters: Decorator) -> Decorator:
    """Several click parameters as one decorator, listed by `--help` in this order."""
    return lambda command: reduce(lambda inner, parameter: parameter(inner), reversed(parameters), command)


def models_to_test(names: Sequence[str]) -> Decorator:
    explained = "A model to test. Repeat to compare. [default: all]"
    return click.option(
        "--model", "models", type=click.Choice(names), multiple=True, default=names, help=explained
    )


def read_companion(paths: Sequence[Path], hints: "Hints") -> tuple[dict[str, "pd.DataFrame"], list[Note]]:
    """The numeric columns of each weather or climate file."""
    from newsforecast.readers import Source, read_columns

    if len(set(paths)) < len(paths):
        raise click.UsageError(f"{max(paths, key=paths.count)} is given twice. Give each file once.")
    try:
        readings = {str(path): read_columns(Source.from_path(path), hints.for_companion()) for path in paths}
    except InputError as error:
        if not re.search(r"--(?!decimal|date-order)[a-z]", str(error)):
            raise
        raise InputError(
            f"{error} Such flags apply only to the main file, so save this one with just the sheet, rows and "
            "columns to be read."
        ) from None
    notes = [note for reading in readings.values() for note in reading.notes]
    return {name: reading.values for name, reading in readings.items()}, notes


def draw(chart: Callable[[Drawn, str], "Figure"], result: Drawn, column: object, path: Path) -> None:
    from newsforecast.report.style import save_figure

    save_figure(chart(result, str(column or "")), path)


def deliver(result: Result, read_notes: Iterable[Note], as_json: bool) -> None:
    notes = [*read_notes, *result.notes]
    warn(notes)
    if as_json:
        print_json({**result.summary, "notes": notes})
    else:
        print_table(result.table)
