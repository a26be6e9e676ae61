"""The flags that settle how a file is read, shared by every command that reads one."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any

import click


def _filters(context: click.Context, flag: click.Parameter, given: tuple[str, ...]) -> tuple[Any, ...]:
    for pair in given:
        if not pair.partition("=")[0] or "=" not in pair:
            raise click.BadParameter(f"{pair!r} is not COLUMN=VALUE, such as sistema=SIC.")
    return tuple(tuple(pair.split("=", 1)) for pair in given)


_FLAGS = [
    click.option("--column", metavar="NAME", help="The column to read: its name, or a unique part of it."),
    click.option("--date-column", metavar="NAME", help="The column of dates."),
    click.option("--sheet", metavar="NAME", help="The workbook's sheet."),
    click.option(
        "--where",
        metavar="COLUMN=VALUE",
        multiple=True,
        callback=_filters,
        help="Read only the rows with this value, such as sistema=SIC.",
    ),
    click.option(
        "--date-order",
        type=click.Choice(["dmy", "mdy", "ymd"]),
        help="The order in a date such as 03/04/05. [default: what the column proves, else dmy]",
    ),
    click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="The text's encoding, such as cp850."),
    click.option("--delimiter", metavar="CHAR", help="What parts the columns: a character, tab or space."),
]


def with_hints(command: Callable[..., None]) -> Callable[..., None]:
    """Add the flags to a command, which receives them as one argument, `hints`."""

    @wraps(command)
    def gather(**arguments: Any) -> None:
        from newsforecast.readers import Hints

        given = {field.name: arguments.pop(field.name) for field in fields(Hints) if field.name in arguments}
        command(hints=Hints(**given), **arguments)

    for flag in reversed(_FLAGS):
        flag(gather)
    return gather
