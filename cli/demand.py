"""The IMACEC paths, and demand under them."""

from typing import Any

import click

from . import flags
from .output import print_result


@click.command()
@flags.as_of
@flags.growth
@flags.horizon
@flags.seed
@flags.jobs
@flags.as_json
def imacec(horizon: int | None, as_json: bool, **planning: Any) -> None:
    """Project IMACEC under each scenario."""
    with flags.open_planner(**planning) as planner:
        paths = planner.paths(horizon=horizon)
    table = paths.frame.rename_axis("month").reset_index()
    summary = {
        "as_of": planner.known.month,
        "probability_up": paths.probability_up,
        "growth_pct": paths.growth.to_dict(),
        "paths": table.to_dict("records"),
        "notes": paths.notes,
    }
    print_result(table, summary if as_json else None, paths.notes, planner.known.simulated)


@click.command()
@click.argument("name")
@flags.as_of
@flags.model
@flags.horizon
@flags.growth
@flags.future
@click.option("--annual", is_flag=True, help="Print each year's total, or for peak its maximum.")
@flags.seed
@flags.jobs
@flags.as_json
def forecast(
    name: str, model: str | None, horizon: int | None, annual: bool, as_json: bool, **planning: Any
) -> None:
    """Forecast a stored series under each IMACEC path, with intervals."""
    from newsforecast.report.result import describe_forecast

    with flags.open_planner(**planning) as planner:
        made = planner.forecast(name, model=model, horizon=horizon)
    summary = {
        "as_of": planner.known.month,
        "name": name,
        **describe_forecast(made),
        "forecast": made.frame.to_dict("records"),
        "notes": made.notes,
    }
    table = made.annual if annual else made.frame
    print_result(table, summary if as_json else None, made.notes, planner.known.simulated)


@click.command()
@click.argument("name")
@click.option("--origins", required=True, metavar="M1:M2", help="The first and last as-of months.")
@click.option("--step", type=click.IntRange(1), default=12, show_default=True, help="Months between origins.")
@flags.horizon
@click.option(
    "--model",
    "models",
    metavar="NAME",
    multiple=True,
    help="A model, or a scenario of imacec. Repeat to compare.",
)
@flags.seed
@flags.jobs
@flags.scheduler
@flags.as_json
def backtest(
    name: str,
    origins: str,
    step: int,
    horizon: int | None,
    models: tuple[str, ...],
    as_json: bool,
    **planning: Any,
) -> None:
    """Score forecasts made at past months against what happened."""
    months = flags.origin_months(origins, step)
    with flags.open_planner(**planning) as planner:
        result = planner.backtest(name, months, models=models, horizon=horizon)
    summary = {**result.summary, "notes": result.notes}
    print_result(result.table, summary if as_json else None, result.notes, planner.known.simulated)


@click.command()
@click.argument("name")
@flags.as_of
@flags.model
@flags.seed
@flags.jobs
@flags.as_json
def diagnose(name: str, model: str | None, as_json: bool, **planning: Any) -> None:
    """Test a model's errors and drivers, and say what each test means."""
    with flags.open_planner(**planning) as planner:
        result = planner.diagnose(name, model=model)
    summary = {**result.summary, "notes": result.notes}
    print_result(result.table, summary if as_json else None, result.notes, planner.known.simulated)
