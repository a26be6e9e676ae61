"""The demand stage on a snapshot, handed its IMACEC paths as a planner hands them, with no classifier."""

from collections.abc import Mapping, Sequence

import pandas as pd

from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.backtest import backtest
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.forecasting import forecast_targets
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.past import PAST_HORIZON, origins_needing_paths
from newsforecast.demand.results import Forecasts
from newsforecast.imacec.backtest import past_paths
from newsforecast.imacec.paths import project_paths
from newsforecast.scoring.backtest import Backtest


def paths_of(known: Snapshot, horizon: int = 60) -> pd.DataFrame | None:
    return project_paths(known, horizon).frame if "imacec" in known.series else None


def paths_before(
    snapshot: Snapshot, names: Sequence[str], specs: Sequence[ModelSpec], origins: Sequence[pd.Period]
) -> dict[pd.Period, pd.DataFrame]:
    needed = {*origins, *origins_needing_paths(snapshot, names, specs, origins)}
    return past_paths(snapshot, needed, max(specs[0].options.horizon, PAST_HORIZON))


def forecast_series(
    snapshot: Snapshot,
    names: Sequence[str],
    options: DemandOptions,
    seed: int = DEFAULT_SEED,
    future: Mapping[str, pd.Series] | None = None,
) -> Forecasts:
    past = paths_before(snapshot, names, [ModelSpec(options.model, options, seed)], [snapshot.month])
    return forecast_targets(snapshot, names, paths_of(snapshot, options.horizon), past, options, seed, future)


def backtest_series(
    snapshot: Snapshot,
    name: str,
    origins: Sequence[pd.Period],
    models: Sequence[str],
    options: DemandOptions,
    seed: int = DEFAULT_SEED,
    runner: Runner = SERIAL,
) -> Backtest:
    past = paths_before(snapshot, [name], [ModelSpec(model, options, seed) for model in models], origins)
    return backtest(snapshot, name, origins, models, past, options, seed, runner)
