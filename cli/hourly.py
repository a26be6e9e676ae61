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
    day: datetime | None, model: str, country: str, plot: Path | None, seed: int, as_json: bool, **files: Any
) -> None:
    """Forecast a day's 24 hours, with intervals and the peak, from the load before that day."""
    from newsforecast.hourly.forecast import forecast_day

    load, weather, notes = _read(country, **files)
    result = forecast_day(load, day, weather=weather, country=country, model=model, seed=seed)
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
    country: str,
    plot: Path | None,
    seed: int,
    jobs: int,
    as_json: bool,
    **files: Any,
) -> None:
    """Score each model, every day forecast from the days before it."""
    from newsforecast.hourly.backtest import backtest_days

    load, weather, notes = _read(country, **files)
    with progress_runner(jobs) as runner:
        result = backtest_days(
            load, start, end, weather=weather, country=country, models=models, seed=seed, runner=runner
        )
    if plot:
        from newsforecast.report.hourly_chart import backtest_chart

        draw(backtest_chart, result, load.name, plot)
    deliver(result, notes, as_json)


def _read(
    country: str, file: Path, stations: tuple[Path, ...], weights: tuple[float, ...], hints: "Hints"
) -> tuple["pd.Series", "pd.DataFrame | None", list[Note]]:
    from newsforecast.hourly.weather import daily_weather
    from newsforecast.readers import Source, read_hourly

    if weights and not stations:
        raise click.UsageError("--weight needs a --weather file to weigh.")
    load = read_hourly(Source.from_path(file), hints, country)
    if not stations:
        return load.values, None, list(load.notes)
    tables, table_notes = read_companion(stations, hints)
    weather, weather_notes = daily_weather(tables, weights)
    return load.values, weather, [*load.notes, *table_notes, *weather_notes]
