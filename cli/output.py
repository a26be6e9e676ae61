"""Everything that the commands print: results to standard output, the rest to standard error."""

import csv
import json
import math
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.escaping import json_ready, mark_simulated, printable, write_csv
from newsforecast.core.notes import SIMULATED, Note

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.core.runner import Runner

HEADLINE_COUNTS = ("read", "added", "repeated", "rejected")

# Laying out a table for a terminal is slow, and nobody reads this many rows there.
MOST_TERMINAL_ROWS = 2_000
# A short table with more columns, such as models by their scores, is turned on its side.
MOST_TERMINAL_COLUMNS = 9
JSON_BLOCK_ROWS = 20_000


def say(text: str) -> None:
    click.echo(printable(text))


def inform(text: str) -> None:
    """A remark beside a table or JSON, kept off standard output so that scripts can read that."""
    click.echo(printable(text), err=True)


def warn(notes: Iterable[Note | str]) -> None:
    for note in dict.fromkeys(map(str, notes)):
        inform(f"Warning: {note}")


def print_json(result: Mapping[str, Any]) -> None:
    click.echo(json.dumps(json_ready(result), indent=2))


def print_json_with_rows(result: Mapping[str, Any], name: str, table: "pd.DataFrame") -> None:
    """As `print_json`, with the table's rows under `name`. They are written in blocks, to spare memory."""
    click.echo(json.dumps(json_ready({**result, name: []}), indent=2).removesuffix("]\n}"), nl=False)
    for start in range(0, len(table), JSON_BLOCK_ROWS):
        columns = [
            json_ready(column.tolist()) for _, column in table[start : start + JSON_BLOCK_ROWS].items()
        ]
        names = list(table)
        rows = (json.dumps(dict(zip(names, row, strict=True))) for row in zip(*columns, strict=True))
        click.echo(("," if start else "") + ",".join(f"\n    {row}" for row in rows), nl=False)
    click.echo("\n  ]\n}")


def print_table(table: "pd.DataFrame") -> None:
    """The columns, without the index: CSV for a pipe or file, aligned for a person."""
    if not sys.stdout.isatty() or len(table) > MOST_TERMINAL_ROWS:
        write_csv(table, sys.stdout)
    else:
        _print_aligned([tuple(table), *table.itertuples(index=False)])


def print_records(records: Sequence[Mapping[str, Any]]) -> None:
    """As `print_table`, without loading pandas. Nothing is shielded, so no value may be free text."""
    rows = [tuple(records[0]), *(tuple(record.values()) for record in records)]
    if sys.stdout.isatty():
        _print_aligned(rows)
    else:
        csv.writer(sys.stdout, lineterminator="\n").writerows(rows)


def _print_aligned(rows: Sequence[Sequence[Any]]) -> None:
    """The first row is the header."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if len(rows[0]) > max(MOST_TERMINAL_COLUMNS, len(rows)):
        rows = list(zip(*rows, strict=True))
    shown = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    for name, *cells in zip(*rows, strict=True):
        is_number = any(isinstance(cell, int | float) for cell in cells)
        shown.add_column(Text(_cell(name)), justify="right" if is_number else "left", overflow="fold")
    for row in rows[1:]:
        shown.add_row(*(Text(_cell(value)) for value in row))
    Console().print(shown)


def print_result(
    table: "pd.DataFrame | None", summary: Mapping[str, Any] | None, notes: Iterable[Note], simulated: bool
) -> None:
    """A workspace's result, as JSON if `summary` is given. Simulated data is marked wherever it goes."""
    if simulated:
        inform(SIMULATED.en)
    warn(notes)
    if summary is not None:
        print_json({**summary, "simulated": simulated})
    elif table is not None:
        print_table(mark_simulated(table, simulated))


def _cell(value: object) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if not isinstance(value, float):
        return printable(str(value))
    return f"{value:,.1f}" if abs(value) >= 1000 else f"{value:.3f}"


@contextmanager
def progress_runner(jobs: int = 1, scheduler: str | None = None) -> Iterator["Runner"]:
    """A runner that draws progress bars while standard error is a terminal."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TaskID, TextColumn

    from newsforecast.core.runner import Runner

    columns = TextColumn("{task.description}", markup=False), BarColumn(), MofNCompleteColumn()
    hidden = not sys.stderr.isatty()
    tasks: dict[str, TaskID] = {}
    with Progress(
        *columns, console=Console(stderr=True), transient=True, disable=hidden, redirect_stdout=False
    ) as bars:

        def advance(label: str, done: int, total: int) -> None:
            if label not in tasks:
                tasks[label] = bars.add_task(printable(label))
            bars.update(tasks[label], completed=done, total=total, visible=done < total)

        yield Runner(jobs, scheduler, advance)
