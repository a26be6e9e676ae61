"""The monthly run: every step that the data allows, gathered into one result."""

from dataclasses import replace

from newsforecast.core.fingerprint import code_fingerprint
from newsforecast.core.inventory import take_inventory
from newsforecast.core.notes import Note, left_out
from newsforecast.demand.past import PAST_HORIZON
from newsforecast.demand.results import Forecasts
from newsforecast.errors import NewsforecastError, NotEnoughDataError
from newsforecast.imacec.paths import Paths
from newsforecast.planner.changes import Attribution
from newsforecast.planner.context import Context
from newsforecast.planner.demand import DemandStep
from newsforecast.planner.direction import DirectionStep
from newsforecast.planner.imacec import ImacecStep
from newsforecast.planner.kept_forecasts import keeping_past_forecasts
from newsforecast.planner.network import NetworkStep
from newsforecast.planner.run_backtests import run_backtests
from newsforecast.planner.scores import DEMAND_METHOD, stored_scores
from newsforecast.report.network import NetworkTables
from newsforecast.report.outlook import annual_outlooks
from newsforecast.report.result import MonthlyRun, main_scenarios
from newsforecast.scoring.backtest import Backtest
from newsforecast.scoring.rolling import attempt
from newsforecast.scoring.track_record import EVALUATION, Summaries, score_runs

SPREADSHEET_ROWS = 1_048_575


def compute_run(context: Context, tested: bool = True) -> MonthlyRun:
    """`tested`: whether to make its own evaluation and backtests, which only a report shows."""
    # Not even the run's own tests may be scored on figures later than its month.
    with keeping_past_forecasts(replace(context, outcomes=context.known)) as keeping:
        return _compute(keeping, tested)


def _compute(context: Context, tested: bool) -> MonthlyRun:
    known, options, direction = context.known, context.settings.demand, DirectionStep(context)
    imacec = ImacecStep(context, direction)
    demand = DemandStep(context, imacec)
    inventory = take_inventory(known.contents(), options.targets, str(known.month))
    paths, path_notes = imacec.usable_paths(options.horizon)
    call, call_notes = direction.usable_call
    forecasts = demand.forecast(demand.targets, paths, options)
    network = None if known.network is None else attempt(_network, context, imacec, paths, tested)
    failures, notes = list(forecasts.failures.values()), [*inventory.notes, *call_notes, *path_notes]
    notes += [left_out(name, name, error) for name, error in forecasts.failures.items()]
    notes += [note for made in forecasts.values() for note in made.notes]
    if isinstance(network, NewsforecastError):
        failures.append(network)
        notes.append(left_out("the network", "la red", network))
        network = None
    if not forecasts and not network and (failures or (call is None and paths is None)):
        raise failures[0] if failures else _too_little_data(context)
    own = _own_tests(direction, demand, forecasts) if tested else {}
    record = score_runs(context.workspace.runs_before(known.month), known, stored_scores(context), own)
    probability = call.probability_up if call else None
    outlooks = annual_outlooks(forecasts, network)
    attribution = Attribution(context, imacec if paths else None, outlooks, probability)
    return MonthlyRun(
        known=known,
        settings=context.settings,
        seed=context.seed,
        growth=context.growth,
        future=context.future,
        method_digest=code_fingerprint(DEMAND_METHOD),
        inventory=inventory,
        call=call,
        tone=direction.tone().dropna(),
        paths=paths,
        forecasts=forecasts,
        network=network,
        outlooks=outlooks,
        call_effects=attribution.call_effects(),
        changes=attribution.changes(record.previous),
        record=record,
        notes=tuple(dict.fromkeys([*notes, *(network.forecast.notes if network else ())])),
    )


def _network(context: Context, imacec: ImacecStep, paths: Paths | None, tested: bool) -> NetworkTables:
    """Under every scenario, unless network.csv would then not open in a spreadsheet."""
    step, stored, options = NetworkStep(context, imacec), context.known.network, context.settings.demand
    assert stored is not None
    every = [] if paths is None else list(paths.frame)
    rows = int(stored.hierarchy.nunique().sum()) * len(stored.measured) * options.horizon * len(every)
    chosen = every if rows <= SPREADSHEET_ROWS else main_scenarios(every, options.leading(every))
    forecast = step.forecast(chosen)
    if left := ", ".join(name for name in every if name not in chosen):
        note = Note(
            f"The network is large, so its tables leave out the paths {left}, and the page shows the "
            "planning path in their place. `newsforecast network forecast --scenario NAME` gives them.",
            f"La red es grande: sus tablas omiten las trayectorias {left}, y la página muestra en su "
            "lugar la de planificación. Se obtienen con `newsforecast network forecast --scenario NOMBRE`.",
        )
        forecast = replace(forecast, notes=(*forecast.notes, note))
    backtest = attempt(step.backtest, None, min(options.horizon, PAST_HORIZON)) if tested else None
    return NetworkTables(forecast, backtest.summary if isinstance(backtest, Backtest) else None)


def _own_tests(direction: DirectionStep, demand: DemandStep, forecasts: Forecasts) -> Summaries:
    tests = dict(run_backtests(demand, list(forecasts)))
    if direction.usable_call[0] and (evaluation := direction.recent_evaluation()):
        tests[EVALUATION] = evaluation.summary
    return {name: {**summary, "current": True, "changed": []} for name, summary in tests.items()}


def _too_little_data(context: Context) -> NotEnoughDataError:
    return NotEnoughDataError(
        f"There is too little data to forecast anything as of {context.known.month}. Add a demand series "
        "with `newsforecast import series energy FILE`; `newsforecast status` shows what is stored."
    )
