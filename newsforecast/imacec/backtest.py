"""The IMACEC paths as they stood at past origins, and their scores."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_LONG_RUN_GROWTH
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.imacec.caveats import HINDSIGHT
from newsforecast.imacec.paths import Scenarios, project_paths
from newsforecast.scoring.backtest import Backtest, Scored, beside_outcomes, origins_with_outcomes, summarise
from newsforecast.scoring.measures import coverage
from newsforecast.scoring.rolling import first_failure, roll

PERCENTILES = ("low", "high")


def past_paths(
    snapshot: Snapshot,
    origins: Iterable[pd.Period],
    horizon: int,
    runner: Runner = SERIAL,
    *,
    scenario: str | None = None,
    long_run_growth: float = DEFAULT_LONG_RUN_GROWTH,
) -> dict[pd.Period, pd.DataFrame]:
    """The paths of each origin, with a rise at its past rate. One with too short an index has none.

    Parameters
    ----------
    snapshot : Snapshot
        All the data. Each origin sees only what was known then.
    origins : sequence of Period
        The as-of months.
    horizon : int
        Months past each origin.
    runner : Runner, default SERIAL
        Shares out the origins.
    scenario : str, optional
        The one path to keep, or the planning path at an origin that lacks it. By default all are kept but
        `low` and `high`.
    long_run_growth : float, default 2.0
        Per cent a year that the planning path tends to after its fifth year.
    """
    if IMACEC not in snapshot.series:
        return {}
    work = partial(_frame_if_any, horizon, scenario, long_run_growth)
    return roll(
        sorted(origins), snapshot.only([IMACEC]).as_of, work, runner, "Past paths", cacheable=True
    ).get(IMACEC, {})


def backtest_paths(
    snapshot: Snapshot,
    origins: Sequence[pd.Period],
    scenarios: Sequence[str],
    horizon: int,
    probabilities: Mapping[pd.Period, float] | None = None,
    runner: Runner = SERIAL,
    *,
    named: Scenarios | None = None,
    long_run_growth: float = DEFAULT_LONG_RUN_GROWTH,
) -> Backtest:
    """Score the paths of past origins, and the share of outcomes between `low` and `high`.

    Parameters
    ----------
    snapshot : Snapshot
        All the data. Each origin sees only what was known then.
    origins : sequence of Period
        The as-of months.
    scenarios : sequence of str
        The paths to score; all of them if empty.
    horizon : int
        Months past each origin.
    probabilities : mapping of Period to float, optional
        The classifier's call at each origin. By default, the past rate of rises.
    runner : Runner, default SERIAL
        Shares out the origins.
    named : mapping of str to mapping, optional
        Per cent by year for each named scenario.
    long_run_growth : float, default 2.0
        Per cent a year that the planning path tends to after its fifth year.
    """
    actual, notes = snapshot.require(IMACEC), list[Note]()
    origins = origins_with_outcomes(snapshot, IMACEC, origins, horizon, notes)
    work = partial(_paths_at, horizon, probabilities or {}, named or {}, long_run_growth)
    rolled = roll(origins, snapshot.only([IMACEC]).as_of, work, runner, "Backtesting", cacheable=True)
    for scenario in scenarios:
        if scenario not in rolled:
            raise InputError(
                f"There is no path {scenario!r} at these origins. Choose from: {', '.join(rolled)}.",
                f"No hay una trayectoria {scenario!r} en estos orígenes. Elija entre: {', '.join(rolled)}.",
            )
    asked = list(dict.fromkeys(scenarios or rolled))
    scored: dict[str, Scored] = {}
    for scenario in asked:
        absent = NotEnoughDataError(
            f"There is no {scenario} path: trend is the only one before the first survey, and the others "
            "replace it. Give origins on one side of that month.",
            f"No hay trayectoria {scenario}: antes de la primera encuesta solo existe trend, y después la "
            "reemplazan las demás. Indique orígenes a un solo lado de ese mes.",
        )
        attempts = {origin: rolled[scenario].get(origin, absent) for origin in origins}
        scored[scenario] = first_failure(attempts, origins) or pd.concat(
            beside_outcomes(pd.DataFrame({"value": attempts[origin]}), actual, origin, horizon)
            for origin in origins
        )
    if set(asked) & set(named or {}):
        notes.append(HINDSIGHT)
    result = summarise(IMACEC, origins, horizon, scored, asked, notes)
    bounds = pd.concat(
        beside_outcomes(
            pd.DataFrame({name: rolled[name][origin] for name in PERCENTILES}), actual, origin, horizon
        )
        for origin in origins
    )
    covered = coverage(bounds["actual"], bounds["low"], bounds["high"])
    return replace(result, summary={**result.summary, "coverage_low_high": covered})


def _frame_if_any(
    horizon: int, scenario: str | None, long_run: float, known: Snapshot
) -> dict[str, pd.DataFrame]:
    try:
        frame = project_paths(
            known, horizon, long_run_growth=long_run, percentiles=scenario in PERCENTILES
        ).frame
    except NotEnoughDataError:  # a run at that origin would have done without the index too
        return {}
    if scenario is None:
        return {IMACEC: frame}
    return {IMACEC: frame[[next(name for name in (scenario, "blended", "trend") if name in frame)]]}


def _paths_at(
    horizon: int, probabilities: Mapping[pd.Period, float], named: Scenarios, long_run: float, known: Snapshot
) -> dict[str, pd.Series]:
    chance = probabilities.get(known.month)
    return dict(
        project_paths(known, horizon, chance, scenarios=named, long_run_growth=long_run).frame.items()
    )
