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

    Given a `scenario`, only that path is kept, or the planning path at an origin that lacks it. Otherwise all
    are, but for `low` and `high`.
    """
    if IMACEC not in snapshot.series:
        return {}
    work = partial(_frame_if_any, horizon, scenario, long_run_growth)
    return roll(sorted(origins), snapshot.only([IMACEC]).as_of, work, runner, "Past paths").get(IMACEC, {})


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
    """Score the paths named in `scenarios`, or all. `probabilities` are the classifier's calls by origin."""
    actual, notes = snapshot.require(IMACEC), list[Note]()
    origins = origins_with_outcomes(snapshot, IMACEC, origins, horizon, notes)
    work = partial(_paths_at, horizon, probabilities or {}, named or {}, long_run_growth)
    rolled = roll(origins, snapshot.only([IMACEC]).as_of, work, runner, "Backtesting")
    for scenario in scenarios:
        if scenario not in rolled:
            raise InputError(
                f"There is no path {scenario!r} at these origins. Choose from: {', '.join(rolled)}."
            )
    asked = list(dict.fromkeys(scenarios or rolled))
    scored: dict[str, Scored] = {}
    for scenario in asked:
        absent = NotEnoughDataError(
            f"There is no {scenario} path: trend is the only one before the first survey, and the others "
            "replace it. Give origins on one side of that month."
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
