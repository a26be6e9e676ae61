"""The IMACEC paths as they stood at past origins, and their scores."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.imacec.paths import project_paths
from newsforecast.scoring.backtest import Backtest, Scored, beside_outcomes, origins_with_outcomes, summarise
from newsforecast.scoring.rolling import first_failure, roll


def past_paths(
    snapshot: Snapshot, origins: Iterable[pd.Period], horizon: int, runner: Runner = SERIAL
) -> dict[pd.Period, pd.DataFrame]:
    """The paths of each origin, with a rise at its past rate. One with too short an index has none."""
    if IMACEC not in snapshot.series:
        return {}
    work = partial(_frame_if_any, horizon)
    return roll(sorted(origins), snapshot.only([IMACEC]).as_of, work, runner, "Past paths").get(IMACEC, {})


def backtest_paths(
    snapshot: Snapshot,
    origins: Sequence[pd.Period],
    scenarios: Sequence[str],
    horizon: int,
    probabilities: Mapping[pd.Period, float] | None = None,
    runner: Runner = SERIAL,
) -> Backtest:
    """Score the paths named in `scenarios`, or all. `probabilities` are the classifier's calls by origin."""
    actual, notes = snapshot.require(IMACEC), list[Note]()
    origins = origins_with_outcomes(snapshot, IMACEC, origins, horizon, notes)
    work = partial(_paths_at, horizon, probabilities or {})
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
    return summarise(IMACEC, origins, horizon, scored, asked, notes)


def _frame_if_any(horizon: int, known: Snapshot) -> dict[str, pd.DataFrame]:
    try:
        return {IMACEC: project_paths(known, horizon).frame}
    except NotEnoughDataError:  # a run at that origin would have done without the index too
        return {}


def _paths_at(
    horizon: int, probabilities: Mapping[pd.Period, float], known: Snapshot
) -> dict[str, pd.Series]:
    return dict(project_paths(known, horizon, probabilities.get(known.month)).frame.items())
