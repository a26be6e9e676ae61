"""Score demand models side by side from rolling origins."""

from collections.abc import Mapping, Sequence

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.loads import SeriesLoads
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.past import (
    Attempt,
    PastCache,
    PastPaths,
    known_errors,
    past_forecasts,
    past_origins,
    since_start,
)
from newsforecast.scoring.backtest import Backtest, Scored, beside_outcomes, origins_with_outcomes, summarise
from newsforecast.scoring.intervals import fit_error_model
from newsforecast.scoring.rolling import first_failure


def backtest(
    snapshot: Snapshot,
    name: str,
    origins: Sequence[pd.Period],
    models: Sequence[str],
    past_paths: PastPaths,
    options: DemandOptions,
    seed: int,
    runner: Runner = SERIAL,
    cache: PastCache | None = None,
) -> Backtest:
    """Score each model, and a naive baseline, on what it would have forecast as of each origin.

    Forecasts follow the planning scenario for `options.horizon` months. A model that fails at any origin
    is named and not scored, so that all the figures cover the same months. A planned load stays as it was
    at the origin.
    """
    actual, notes = snapshot.require(name), list[Note]()
    origins = origins_with_outcomes(snapshot, name, origins, options.horizon, notes)
    asked = list(models)
    baseline = "seasonal_naive" if actual.index.freqstr == "M" else "naive"
    specs = [ModelSpec(model, options, seed) for model in dict.fromkeys([*asked, baseline])]
    for spec in specs:
        spec.make()
    loads = SeriesLoads(snapshot, options.scenario, options.parts)
    light = loads.removed().only(snapshot.series)
    histories = {origin: light.as_of(origin).require(name) for origin in origins}
    needed = {
        (name, spec): frozenset(origins).union(*(past_origins(past, spec) for past in histories.values()))
        for spec in specs
    }
    scored: dict[str, Scored] = {}
    made = past_forecasts(light, needed, past_paths, options.horizon, runner, "Backtesting", cache)
    for (_, spec), attempts in made.items():
        scored[spec.model] = first_failure(attempts, origins) or pd.concat(
            beside_outcomes(
                _with_limits(name, histories[origin], spec, attempts, origin, loads),
                actual,
                origin,
                options.horizon,
            )
            for origin in origins
        )
    return summarise(name, origins, options.horizon, scored, asked, notes)


def _with_limits(
    name: str,
    history: pd.Series,
    spec: ModelSpec,
    attempts: Mapping[pd.Period, Attempt],
    origin: pd.Period,
    loads: SeriesLoads,
) -> pd.DataFrame:
    error_model = fit_error_model(since_start(history), known_errors(history, spec, attempts))
    table = pd.DataFrame({"value": attempts[origin]}).join(error_model.limits(attempts[origin]))
    return table + loads.held_at(origin).added(name, table.index).to_numpy()[:, None]
