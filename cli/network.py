"""The network: every node's forecast, its backtest, and when each runs out of room."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from . import flags
from .output import print_json_with_rows, print_result

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.demand.network.results import NetworkForecast
    from newsforecast.planner import Planner

level = click.option("--level", metavar="LEVEL", help="Print only the nodes of this level. [default: all]")


@click.group()
def network() -> None:
    """Forecast every zone and substation, and see which run out of room."""


@network.command()
@level
@click.option(
    "--scenario",
    "scenarios",
    metavar="NAME",
    multiple=True,
    help="An IMACEC path. Repeat for more. [default: the planning path]",
)
@click.option("--annual", is_flag=True, help="Print each year's total energy and highest peak.")
@click.option("--treatments", is_flag=True, help="Print what the model did about each node's faults instead.")
@flags.as_of
@flags.horizon
@flags.growth
@flags.seed
@flags.jobs
@flags.scheduler
@flags.as_json
def forecast(
    level: str | None,
    scenarios: tuple[str, ...],
    annual: bool,
    treatments: bool,
    horizon: int | None,
    as_json: bool,
    **planning: Any,
) -> None:
    """Forecast every node's energy and peak, with intervals."""
    if annual and treatments:
        raise click.UsageError("--annual and --treatments print different tables. Give one of them.")
    with flags.open_planner(**planning) as planner:
        levels = _levels(planner, level)
        made = planner.network.forecast(scenarios, horizon)
    if treatments:
        name, table = "treatments", made.treatments[made.treatments["level"].isin(levels)]
    elif annual:
        name, table = "annual", made.annual(level)
    else:
        name, table = "forecast", made.frame(level)
    _print(made, name, table, as_json, planner.known.simulated)


@network.command()
@level
@click.option("--scenario", metavar="NAME", help="An IMACEC path. [default: the planning path]")
@flags.as_of
@flags.horizon
@flags.growth
@flags.seed
@flags.jobs
@flags.scheduler
@flags.as_json
def overloads(
    level: str | None, scenario: str | None, horizon: int | None, as_json: bool, **planning: Any
) -> None:
    """Give the chance, year by year, that each node's peak passes its capacity."""
    from newsforecast.demand.network.notes import on_capacities

    with flags.open_planner(**planning) as planner:
        _levels(planner, level)
        made = planner.network.forecast([scenario] if scenario else [], horizon)
    table = made.overloads(scenario, level)
    if made.nodes["capacity"].isna().all():
        raise click.ClickException(
            "No node has a capacity. Add them with `newsforecast import nodes FILE`, from a table with the "
            "columns node and capacity."
        )
    made = replace(made, notes=(*made.notes, *on_capacities(made, level)))
    _print(made, "overloads", table, as_json, planner.known.simulated)


@network.command()
@click.option(
    "--origins", metavar="M1:M2", help="The first and last as-of months. [default: four past Decembers]"
)
@click.option(
    "--step", type=click.IntRange(1), default=12, show_default=True, help="Months between the --origins."
)
@flags.as_of
@flags.horizon
@flags.seed
@flags.jobs
@flags.scheduler
@flags.as_json
def backtest(origins: str | None, step: int, horizon: int | None, as_json: bool, **planning: Any) -> None:
    """Score forecasts made at past months against what happened, level by level."""
    months = None if origins is None else flags.origin_months(origins, step)
    with flags.open_planner(**planning) as planner:
        result = planner.network.backtest(months, horizon)
    summary = {**result.summary, "notes": result.notes}
    print_result(result.table, summary if as_json else None, result.notes, planner.known.simulated)


def _levels(planner: "Planner", level: str | None) -> list[str]:
    """The levels to print. A wrong name is refused before the network is fitted."""
    from newsforecast.demand.network.past import require_network
    from newsforecast.demand.network.results import choose

    return choose(level, require_network(planner.known).levels, "level")


def _print(made: "NetworkForecast", name: str, table: "pd.DataFrame", as_json: bool, simulated: bool) -> None:
    print_result(None if as_json else table, None, made.notes, simulated)
    if as_json:
        described = {key: getattr(made, key) for key in ("as_of", "scenario", "scenarios", "units", "notes")}
        print_json_with_rows({**described, "simulated": simulated}, name, table)
