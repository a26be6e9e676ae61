"""The monthly run: every step that the data allows, gathered into one result."""

from newsforecast.core.inventory import take_inventory
from newsforecast.core.notes import left_out
from newsforecast.demand.results import Forecasts
from newsforecast.errors import NewsforecastError, NotEnoughDataError
from newsforecast.planner.context import Context
from newsforecast.planner.demand import DemandStep
from newsforecast.planner.direction import DirectionStep
from newsforecast.planner.imacec import ImacecStep
from newsforecast.report.result import MonthlyRun
from newsforecast.scoring.track_record import score_runs


def compute_run(
    context: Context, direction: DirectionStep, imacec: ImacecStep, demand: DemandStep
) -> MonthlyRun:
    from newsforecast.direction.news import tone_series

    known, options, workspace = context.known, context.settings.demand, context.workspace
    inventory = take_inventory(known.contents(), options.targets, str(known.month))
    paths, path_notes = imacec.usable_paths(options.horizon)
    call, call_notes = direction.usable_call
    forecasts = demand.forecast(demand.targets, paths, options)
    if not forecasts and (forecasts.failures or (call is None and paths is None)):
        raise _why_nothing(context, forecasts)
    notes = [*inventory.notes, *call_notes, *path_notes]
    notes += [left_out(name, name, error) for name, error in forecasts.failures.items()]
    notes += [note for made in forecasts.values() for note in made.notes]
    return MonthlyRun(
        known=known,
        settings=context.settings,
        seed=context.seed,
        growth=context.growth,
        future=context.future,
        inventory=inventory,
        call=call,
        tone=tone_series(known, context.settings.direction).dropna(),
        paths=paths,
        forecasts=forecasts,
        record=score_runs(
            workspace.runs_before(known.month),
            known,
            {name: score.summary for name, score in workspace.scores_known_in(known.month).items()},
        ),
        notes=tuple(dict.fromkeys(notes)),
    )


def _why_nothing(context: Context, forecasts: Forecasts) -> NewsforecastError:
    return next(iter(forecasts.failures.values()), None) or NotEnoughDataError(
        f"There is too little data to forecast anything as of {context.known.month}. Add a demand series "
        "with `newsforecast import series energy FILE`; `newsforecast status` shows what is stored."
    )
