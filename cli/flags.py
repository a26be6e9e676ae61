"""Flags that several commands share, and the workspace that `-w` names."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.options import DEFAULT_SEED
from newsforecast.errors import InputError

from .output import progress_runner

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.planner import Planner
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
model = click.option("--model", metavar="NAME", help="The model, such as sarimax. [default: the settings']")
horizon = click.option(
    "--horizon", type=int, metavar="MONTHS", help="Months past the as-of month. [default: the settings', 60]"
)


def _growth_by_year(
    context: click.Context, flag: click.Parameter, given: tuple[str, ...]
) -> dict[int, float]:
    rates: dict[int, float] = {}
    for pair in given:
        year, _, rate = pair.partition("=")
        try:
            rates[int(year)] = float(rate.replace(",", ".").replace("−", "-").removesuffix("%"))
        except ValueError:
            raise click.BadParameter(f"{pair!r} is not YEAR=PCT, such as 2027=2.5.") from None
    if len(rates) < len(given):
        raise click.BadParameter("give each year once.")
    return rates


def _future_by_name(
    context: click.Context, flag: click.Parameter, given: tuple[str, ...]
) -> dict[str, "pd.Series"]:
    futures = {}
    for pair in given:
        from newsforecast.readers import Source, read_series

        name, _, path = pair.partition("=")
        if not name or not path:
            raise click.BadParameter(f"{pair!r} is not NAME=FILE, such as price=prices.csv.")
        source = Source.from_path(path)
        try:
            futures[name] = read_series(source).values
        except InputError as error:
            raise InputError(
                f"{error} --future takes no reading flags: give it one column of dates and one of figures."
            ) from None
    return futures


growth = click.option(
    "--growth",
    metavar="YEAR=PCT",
    multiple=True,
    callback=_growth_by_year,
    help="Your own growth for a year, for the custom path; the last repeats. Give one for each year.",
)
future = click.option(
    "--future",
    metavar="NAME=FILE",
    multiple=True,
    callback=_future_by_name,
    help="A file with a driver's future values, such as price=prices.csv. Give one for each driver.",
)


def workspace_folder() -> Path:
    return click.get_current_context().find_root().params["workspace"]


def open_workspace() -> "Workspace":
    from newsforecast.store.workspace import Workspace

    return Workspace(workspace_folder())


@contextmanager
def open_planner(jobs: int = 1, scheduler: str | None = None, **arguments: Any) -> Iterator["Planner"]:
    """The workspace's planner, from the flags above. Progress bars are drawn until the block ends."""
    from newsforecast.planner import Planner

    with progress_runner(jobs, scheduler) as runner:
        yield Planner(open_workspace(), runner=runner, **arguments)


def origin_months(span: str, step: int) -> list["pd.Period"]:
    import pandas as pd

    from newsforecast.core.months import to_month

    first, _, last = span.partition(":")
    months = pd.period_range(to_month(first), to_month(last or first))
    if months.empty:
        raise click.BadParameter(
            f"{span} ends before it starts. Put the earlier month first.", param_hint="--origins"
        )
    return list(months[::step])
