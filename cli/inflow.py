"""Monthly river inflow, straight from a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from newsforecast.core.notes import Note
from newsforecast.inflow.options import MODEL_NAMES, SNOWMELT

from . import flags
from .hints import with_hints
from .output import progress_runner
from .standalone import FILE, deliver, draw, models_to_test, plot, read_companion, together

if TYPE_CHECKING:
    from newsforecast.inflow.river import River
    from newsforecast.readers import Hints

WEEKS = click.IntRange(0, 2)

inputs = together(
    click.argument("file", type=FILE),
    click.option(
        "--climate",
        type=FILE,
        multiple=True,
        metavar="FILE",
        help="Climate series, one in each column. Repeat for more files.",
    ),
    with_hints,
)


def _season(context: click.Context, flag: click.Parameter, given: str) -> tuple[int, int]:
    try:
        first, last = map(int, given.split(":"))
    except ValueError:
        raise click.BadParameter(f"{given!r} is not two months' numbers, such as 10:3.") from None
    return first, last


@click.group()
def inflow() -> None:
    """Forecast next month's river flow. Needs no workspace."""


@inflow.command()
@click.option(
    "--from", "month", metavar="YYYY-MM", help="The month to forecast. [default: the one after the last]"
)
@click.option("--model", type=click.Choice(MODEL_NAMES), default="default", help="The model to use.")
@click.option(
    "--weeks",
    type=WEEKS,
    help="Update from the month's first weeks, in a daily file. [default: those it has; 0 with --from]",
)
@click.option(
    "--snowmelt",
    default="{}:{}".format(*SNOWMELT),
    show_default=True,
    metavar="M1:M2",
    callback=_season,
    help="The snowmelt season's first and last months.",
)
@inputs
@plot
@flags.seed
@flags.as_json
def forecast(
    month: str | None,
    model: str,
    weeks: int | None,
    snowmelt: tuple[int, int],
    plot: Path | None,
    seed: int,
    as_json: bool,
    **files: Any,
) -> None:
    """Forecast a month, four months and the snowmelt season, with intervals and classes."""
    from newsforecast.inflow.forecast import forecast_month

    river, notes = _read(**files)
    result = forecast_month(river, month, model=model, weeks=weeks, snowmelt=snowmelt, seed=seed)
    if plot:
        from newsforecast.report.inflow_chart import forecast_chart

        draw(forecast_chart, result, river.flow.name, plot)
    deliver(result, notes, as_json)


@inflow.command()
@click.option(
    "--from", "start", metavar="YYYY-MM", help="The first month to test. [default: 20 years before the last]"
)
@click.option("--to", "end", metavar="YYYY-MM", help="The last month to test. [default: the file's]")
@models_to_test(MODEL_NAMES)
@click.option("--weeks", type=WEEKS, default=0, help="Test the update from the first weeks, in a daily file.")
@click.option("--span", type=click.IntRange(1, 12), default=1, help="Test the mean of this many months.")
@inputs
@plot
@flags.seed
@flags.jobs
@flags.as_json
def backtest(
    start: str | None,
    end: str | None,
    models: tuple[str, ...],
    weeks: int,
    span: int,
    plot: Path | None,
    seed: int,
    jobs: int,
    as_json: bool,
    **files: Any,
) -> None:
    """Score each model, every month forecast from the months before it."""
    from newsforecast.inflow.backtest import backtest_months

    river, notes = _read(**files)
    with progress_runner(jobs) as runner:
        result = backtest_months(
            river, start, end, models=models, span=span, weeks=weeks, seed=seed, runner=runner
        )
    if plot:
        from newsforecast.report.inflow_chart import backtest_chart

        draw(backtest_chart, result, river.flow.name, plot)
    deliver(result, notes, as_json)


def _read(file: Path, climate: tuple[Path, ...], hints: "Hints") -> tuple["River", list[Note]]:
    from newsforecast.inflow.river import River
    from newsforecast.readers import Source, read_series

    flow = read_series(Source.from_path(file), hints)
    tables, notes = read_companion(climate, hints)
    # NOAA's own files do not name their one series.
    named = (table.rename(columns={"value": Path(path).name}) for path, table in tables.items())
    return River.of(flow.values, *named), [*flow.notes, *notes]
