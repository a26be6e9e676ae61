"""The `newsforecast` command: finds the subcommand and turns our errors into messages."""

import errno
import io
import os
import sys
from importlib import import_module
from pathlib import Path

import click

from newsforecast.core.escaping import printable
from newsforecast.errors import NewsforecastError
from newsforecast.version import __version__

# In the order of a month's work. Each is `module:function`; the modules import nothing heavy at the top.
COMMANDS = {
    "demo": "run:demo",
    "init": "workspace:init",
    "ingest": "intake:ingest",
    "import": "groups:import_",
    "fetch": "fetch:fetch",
    "status": "workspace:status",
    "export": "groups:export",
    "remove": "groups:remove",
    "run": "run:run",
    "tokens": "direction:tokens",
    "train": "direction:train",
    "predict": "direction:predict",
    "evaluate": "direction:evaluate",
    "imacec": "demand:imacec",
    "forecast": "demand:forecast",
    "backtest": "demand:backtest",
    "diagnose": "demand:diagnose",
    "network": "network:network",
    "hourly": "hourly:hourly",
    "inflow": "inflow:inflow",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module, function = COMMANDS[cmd_name].split(":")
        return getattr(import_module(f".{module}", __package__), function)

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except NewsforecastError as error:
            raise click.ClickException(printable(str(error))) from None
        except OSError as error:
            if error.errno != errno.ENOSPC:
                raise
            sys.stdout = io.StringIO()  # or Python would try the unwritten rest again as it exits
            raise click.ClickException("The disk is full. Free some space and try again.") from None


@click.group("newsforecast", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "-w",
    "--workspace",
    type=click.Path(path_type=Path),
    default=".",
    envvar="NEWSFORECAST_WORKSPACE",
    metavar="DIR",
    help="The workspace. [default: NEWSFORECAST_WORKSPACE, else this folder]",
)
@click.version_option(__version__, prog_name="newsforecast")
def newsforecast(workspace: Path) -> None:
    """From Spanish headlines to five years of electricity demand. Start with `newsforecast demo`."""


def main() -> None:
    # The matrices are small, so threads cost more than they save; `--jobs` is the way to use more cores.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    # Windows would write a redirected table in its legacy code page.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    newsforecast()
