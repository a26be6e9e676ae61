"""The monthly job, on a workspace or on the demo's simulated economy."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from . import flags
from .output import print_result, progress_runner, say

if TYPE_CHECKING:
    from newsforecast.report.result import MonthlyRun
    from newsforecast.settings import Language

DEMO_FOLDER = Path("demo")

out_folder = click.option(
    "--out", type=click.Path(path_type=Path), metavar="DIR", help="Where to write. [default: reports/YYYY-MM]"
)
language = click.option(
    "--lang", type=click.Choice(["es", "en"]), help="The report's language. [default: the settings', es]"
)


@click.command()
@flags.as_of
@out_folder
@language
@flags.growth
@flags.future
@flags.seed
@flags.jobs
@flags.as_json
def run(out: Path | None, lang: "Language | None", as_json: bool, **planning: Any) -> None:
    """Do the monthly job: the call, the paths, demand and the report."""
    from newsforecast.core.inventory import overdue_surveys
    from newsforecast.core.months import santiago_day

    with flags.open_planner(**planning) as planner:
        result = planner.run(out, language=lang)
    current = planning["as_of"] is None and not result.simulated
    overdue = overdue_surveys(result.inventory, santiago_day()) if current else ()
    print_result(None, result.summary if as_json else None, (*result.notes, *overdue), result.simulated)
    if not as_json:
        _tell(result, out or flags.open_workspace().report_folder(result.as_of))


@click.command()
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(path_type=Path))
@out_folder
@language
@flags.seed
@flags.jobs
@flags.as_json
def demo(
    folder: Path | None, out: Path | None, lang: "Language | None", seed: int, jobs: int, as_json: bool
) -> None:
    """Do the monthly job on simulated data, in a new workspace (by default ./demo)."""
    from newsforecast import Planner, make_demo

    named = flags.workspace_folder()
    workspace = make_demo(folder or (DEMO_FOLDER if named == Path() else named), seed)
    with progress_runner(jobs) as runner:
        planner = Planner(workspace, seed=seed, runner=runner)
        # Last month's run gives this one something to compare with and to score.
        Planner(workspace, planner.known.month - 1, seed=seed, runner=runner)._keep_forecasts()
        result = planner.run(out, language=lang)
    print_result(None, result.summary if as_json else None, result.notes, result.simulated)
    if not as_json:
        _tell(result, out or workspace.report_folder(result.as_of))


def _tell(result: "MonthlyRun", folder: Path) -> None:
    from newsforecast.report.brief import brief

    for line in brief(result):
        say(line)
    say(f"Wrote the report, with its tables beside it: {folder / 'report.html'}")
