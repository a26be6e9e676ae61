"""Day-ahead hourly load, straight from a file."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.notes import Note
from newsforecast.hourly.options import MODEL_NAMES

from . import flags
from .hints import with_hints
from .output import progress_runner
from .standalone import FILE, deliver, draw, models_to_test, plot, read_companion, together

if TYPE_CHECKING:
    import pandas as pd

    from newsforecast.readers import Hints

DAY: dict[str, Any] = {"type": click.DateTime(["%Y-%m-%d"]), "metavar": "YYYY-MM-DD"}

inputs = together(
    click.argument("file", type=FILE),
    click.option(
        "--weather",
        "stations",
        type=FILE,
        multiple=True,
        metavar="FILE",
        help="A station's daily or monthly weather. Give one for each station.",
    ),
    click.option(
        "--weight",
        "weights",
        type=float,
        multiple=True,
        metavar="NUMBER",
        help="A station's weight, in the order of --weather. [default: equal]",
    ),
    click.option("--country", default="CL", show_default=True, metavar="CODE", help="Whose holidays apply."),
    click.option(
        "--special-day", **DAY, multiple=True, help="A day to treat as a holiday. Repeat for more days."
    ),
    click.option(
        "--special-days",
        type=FILE,
        metavar="FILE",
        help="A list of such days, past and future, with a date in each row.",
    ),
    with_hints,
)


@click.group()
def hourly() -> None:
    """Forecast tomorrow's load curve. Needs no workspace."""


@hourly.command()
@click.option("--from", "day", **DAY, help="The day to forecast. [default: the one after the last whole day]")
@click.option("--model", type=click.Choice(MODEL_NAMES), default="default", help="The model to use.")
@inputs
@plot
@flags.seed
@flags.as_json
def forecast(
    day: datetime | None, model: str, plot: Path | None, seed: int, as_json: bool, **given: Any
) -> None:
    """Forecast a day's 24 hours, with intervals and the peak, from the load before that day."""
    from newsforecast.hourly.forecast import day_after_gap, forecast_day

    load, context, notes = _read(**given)
    result = forecast_day(load, day or day_after_gap(load), **context, model=model, seed=seed)
    if plot:
        from newsforecast.report.hourly_chart import forecast_chart

        draw(forecast_chart, result, load.name, plot)
    deliver(result, notes, as_json)


@hourly.command()
@click.option("--from", "start", **DAY, help="The first day to test. [default: 26 weeks before the last]")
@click.option("--to", "end", **DAY, help="The last day to test. [default: the file's]")
@models_to_test(MODEL_NAMES)
@inputs
@plot
@flags.seed
@flags.jobs
@flags.as_json
def backtest(
    start: datetime | None,
    end: datetime | None,
    models: tuple[str, ...],
    plot: Path | None,
    seed: int,
    jobs: int,
    as_json: bool,
    **given: Any,
) -> None:
    """Score each model, every day forecast from the days before it."""
    from newsforecast.hourly.backtest import backtest_days

    load, context, notes = _read(**given)
    with progress_runner(jobs) as runner:
        result = backtest_days(load, start, end, **context, models=models, seed=seed, runner=runner)
    if plot:
        from newsforecast.report.hourly_chart import backtest_chart

        draw(backtest_chart, result, load.name, plot)
    deliver(result, notes, as_json)


def _read(
    file: Path,
    stations: tuple[Path, ...],
    weights: tuple[float, ...],
    country: str,
    special_day: tuple[datetime, ...],
    special_days: Path | None,
    hints: "Hints",
) -> tuple["pd.Series", dict[str, Any], list[Note]]:
    """The load, the arguments that give its weather and calendar, and the readers' notes."""
    from newsforecast.hourly.weather import daily_weather
    from newsforecast.readers import Source, read_hourly
    from newsforecast.readers.tables.days import read_days

    if weights and not stations:
        raise click.UsageError("--weight needs a --weather file to weigh.")
    load = read_hourly(Source.from_path(file), hints, country)
    context: dict[str, Any] = {"country": country, "special_days": [*special_day]}
    notes = list(load.notes)
    if special_days:
        listed = read_days(Source.from_path(special_days), hints.for_companion())
        context["special_days"] += listed.values
        notes += listed.notes
    if stations:
        tables, table_notes = read_companion(stations, hints)
        context["weather"], weather_notes = daily_weather(tables, weights)
        notes += [*table_notes, *weather_notes]
    return load.values, context, notes
