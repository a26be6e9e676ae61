"""The one backtest loop: forecasts from past origins, each through the as-of view."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias, TypeVar

import pandas as pd

from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.outlook import IMACEC, Outlook, Project
from newsforecast.errors import ModelError, NewsforecastError, NotEnoughDataError

Key = TypeVar("Key")
Attempt: TypeAlias = pd.Series | NewsforecastError

# Past forecasts run this far whatever the horizon, so that a month's interval does not depend on it.
PAST_HORIZON = 60
LOOK_BACK_YEARS = 15
# A model that takes seconds to fit gets one past origin a year, and fewer years.
SLOW_LOOK_BACK_YEARS = 8
# A fit on less history than this says little about one on all of it.
FEWEST_MONTHS = 36


def roll(
    snapshot: Snapshot,
    origins: Sequence[pd.Period],
    work: Callable[[Snapshot], Mapping[Key, Attempt]],
    runner: Runner,
    label: str,
) -> dict[Key, dict[pd.Period, Attempt]]:
    """Call `work` on what was known at each origin, and regroup what it returns by key and then origin."""
    light = snapshot.without_headlines()
    results = runner.map(work, [light.as_of(origin) for origin in origins], label)
    rolled: dict[Key, dict[pd.Period, Attempt]] = {}
    for origin, attempts in zip(origins, results, strict=True):
        for key, attempt in attempts.items():
            rolled.setdefault(key, {})[origin] = attempt
    return rolled


def past_origins(history: pd.Series, spec: ModelSpec) -> list[pd.Period]:
    """The origins whose errors size the intervals of a forecast made after `history`.

    They are fixed in the calendar, so the origins of a backtest share them.
    """
    slow = spec.is_slow
    first, last = history.index[0].asfreq("M", "start"), history.index[-1].asfreq("M")
    years = SLOW_LOOK_BACK_YEARS if slow else LOOK_BACK_YEARS
    months = (12,) if slow or history.index.freqstr != "M" else (6, 12)
    span = pd.period_range(max(first + FEWEST_MONTHS - 1, last - 12 * years), last - 1)
    return list(span[span.month.isin(months)])


@dataclass(frozen=True)
class PastForecasts:
    """Work for `roll`: the planning scenario's forecast of each (series, spec) that wants the origin."""

    origins: Mapping[tuple[str, ModelSpec], frozenset[pd.Period]]
    project: Project | None
    horizon: int

    def __call__(self, known: Snapshot) -> dict[tuple[str, ModelSpec], Attempt]:
        outlooks: dict[tuple[ModelSpec, int], Outlook] = {}
        paths: dict[int, pd.DataFrame] = {}

        def forecast(name: str, spec: ModelSpec, horizon: int) -> pd.Series:
            if self.project and spec.uses_drivers and IMACEC in known.series and horizon not in paths:
                with suppress(NotEnoughDataError):  # a run at that origin would have done without it too
                    paths[horizon] = self.project(known, horizon)
            fresh = Outlook(known, paths.get(horizon), spec, horizon)
            return outlooks.setdefault((spec, horizon), fresh).forecast(name)

        wanted = [key for key, origins in self.origins.items() if known.month in origins]
        return {key: self._attempt(partial(forecast, *key)) for key in wanted}

    def run(
        self, snapshot: Snapshot, runner: Runner, label: str
    ) -> dict[tuple[str, ModelSpec], dict[pd.Period, Attempt]]:
        rolled = roll(snapshot, sorted(frozenset().union(*self.origins.values())), self, runner, label)
        return {key: rolled.get(key, {}) for key in self.origins}

    def _attempt(self, forecast: Callable[[int], pd.Series]) -> Attempt:
        try:
            try:
                return forecast(max(self.horizon, PAST_HORIZON))
            except ModelError:
                if self.horizon >= PAST_HORIZON:
                    raise
                # A recursion that runs away in five years may still serve for the months asked for.
                return forecast(self.horizon)
        except NewsforecastError as error:
            return error


def known_errors(
    history: pd.Series, spec: ModelSpec, attempts: Mapping[pd.Period, Attempt]
) -> list[pd.DataFrame]:
    """For each past origin with a forecast, its `forecast` and `actual` as far as `history` goes."""
    scored = []
    for origin in past_origins(history, spec):
        forecast = attempts[origin]
        if isinstance(forecast, pd.Series):
            forecast = forecast.loc[
                : min(history.index[-1], (origin + PAST_HORIZON).asfreq(history.index.freq))
            ]
            scored.append(pd.DataFrame({"forecast": forecast, "actual": history.reindex(forecast.index)}))
    return [table for table in scored if len(table)]
