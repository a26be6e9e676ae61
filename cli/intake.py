"""Adding headlines, series and survey expectations from files."""

import click

from . import flags
from .hints import with_hints
from .output import say


@click.command()
@click.argument("paths", nargs=-1, required=True)
@with_hints
def ingest(paths, hints):
    """Add headlines from files."""
    from newsforecast.readers import Source, read_headlines

    workspace = flags.open_workspace()
    for path in paths:
        stored = workspace.add_headlines(read_headlines(Source.from_path(path), hints).values)
        say(f"{path}: {stored.added} added, {stored.repeated} repeated")


@click.group("import")
def import_():
    """Add a series or the survey's expectations from a file."""


@import_.command()
@click.argument("name")
@click.argument("file")
@with_hints
def series(name, file, hints):
    """A monthly or daily series."""
    from newsforecast.readers import Source, read_series

    say(str(flags.open_workspace().put_series(name, read_series(Source.from_path(file), hints).values)))


@import_.command()
@click.argument("file")
@with_hints
def expectations(file, hints):
    """The survey's medians of GDP growth."""
    from newsforecast.readers import Source, read_expectations

    say(str(flags.open_workspace().put_expectations(read_expectations(Source.from_path(file), hints).values)))
