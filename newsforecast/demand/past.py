"""Demand forecasts from past origins, whose errors size the intervals and fill the backtests."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.outlook import Outlook
from newsforecast.errors import ModelError, NewsforecastError
from newsforecast.scoring.rolling import attempt, roll

Attempt: TypeAlias = pd.Series | NewsforecastError
Job: TypeAlias = tuple[str, ModelSpec]
# By origin, the IMACEC paths as they stood there. An origin that is absent had none.
PastPaths: TypeAlias = Mapping[pd.Period, pd.DataFrame]
# Forecasts already made from the same data, by job and horizon and then by origin.
PastCache: TypeAlias = dict[tuple[Job, int], dict[pd.Period, Attempt]]

# Past forecasts run this far whatever the horizon, so that a month's interval does not depend on it.
PAST_HORIZON = 60
LOOK_BACK_YEARS = 15
# A model that takes seconds to fit gets one past origin a year, and fewer years.
SLOW_LOOK_BACK_YEARS = 8
# A fit on less history than this says little about one on all of it.
FEWEST_MONTHS = 36
_ERROR_COLUMNS = pd.Index(["forecast", "actual"])


class _Origin(NamedTuple):
    known: Snapshot
    paths: pd.DataFrame | None
    jobs: list[Job]


def since_start(history: pd.Series) -> pd.Series:
    """Without the zeros before a late start, which would pass for errors many times the demand."""
    return history.iloc[int((history.to_numpy() != 0).argmax()) :]


def past_origins(history: pd.Series, spec: ModelSpec) -> list[pd.Period]:
    """The origins whose errors size the intervals of a forecast made after `history`.

    They are fixed in the calendar, so the origins of a backtest share them.
    """
    slow = spec.is_slow
    first, last = since_start(history).index[0].asfreq("M", "start"), history.index[-1].asfreq("M")
    years = SLOW_LOOK_BACK_YEARS if slow else LOOK_BACK_YEARS
    months = (12,) if slow or history.index.freqstr != "M" else (6, 12)
    span = pd.period_range(max(first + FEWEST_MONTHS - 1, last - 12 * years), last - 1)
    return list(span[span.month.isin(months)])


def origins_needing_paths(
    snapshot: Snapshot, names: Iterable[str], specs: Iterable[ModelSpec], as_of: Iterable[pd.Period]
) -> set[pd.Period]:
    """The origins whose IMACEC paths it takes to size these series' intervals in each month of `as_of`."""
    driven, origins = [spec for spec in specs if spec.uses_drivers], set()
    for known in map(snapshot.only(names).as_of, as_of):
        origins |= {
            origin for past in known.series.values() for spec in driven for origin in past_origins(past, spec)
        }
    return origins


def past_forecasts(
    snapshot: Snapshot,
    origins: Mapping[Job, Iterable[pd.Period]],
    paths: PastPaths,
    horizon: int,
    runner: Runner,
    label: str,
    cache: PastCache | None = None,
) -> dict[Job, dict[pd.Period, Attempt]]:
    """The planning scenario's forecast of each (series, model) from each of its origins."""
    made = {job: {} if cache is None else cache.setdefault((job, horizon), {}) for job in origins}
    wanted = {job: set(months) - set(made[job]) for job, months in origins.items()}
    figures = snapshot.only(snapshot.series)

    def known_at(origin: pd.Period) -> _Origin:
        return _Origin(
            figures.as_of(origin), paths.get(origin), [job for job in wanted if origin in wanted[job]]
        )

    every = sorted(set().union(*wanted.values()))
    rolled = roll(every, known_at, partial(_forecast_jobs, horizon), runner, label, cacheable=True)
    for job, attempts in made.items():
        attempts.update(rolled.get(repr(job), {}))
    return made


def known_errors(
    history: pd.Series, spec: ModelSpec, attempts: Mapping[pd.Period, Attempt]
) -> list[pd.DataFrame]:
    """For each past origin with a forecast, its `forecast` and `actual` as far as `history` goes."""
    scored, periods, values = [], history.index.asi8, history.to_numpy(float)
    # In arrays, since a backtest asks for each past origin again at each of its own.
    for origin in past_origins(history, spec):
        forecast = attempts[origin]
        if isinstance(forecast, pd.Series):
            end = min(periods[-1], (origin + PAST_HORIZON).asfreq(history.index.freq).ordinal)
            index = forecast.index[: forecast.index.asi8.searchsorted(end, side="right")]
            places = periods.searchsorted(index.asi8)
            actual = np.where(periods[places] == index.asi8, values[places], np.nan)
            if not np.isnan(actual).all():
                both = np.column_stack([forecast.to_numpy(float)[: len(index)], actual])
                scored.append(pd.DataFrame(both, index, _ERROR_COLUMNS))
    return scored


def _forecast_jobs(horizon: int, origin: _Origin) -> dict[str, Attempt]:
    """By the job's `repr`, which a file can hold."""
    outlooks: dict[tuple[ModelSpec, int], Outlook] = {}

    def forecast(name: str, spec: ModelSpec, months: int) -> pd.Series:
        end = origin.known.month + months
        paths = origin.paths.loc[:end] if spec.uses_drivers and origin.paths is not None else None
        return outlooks.setdefault((spec, months), Outlook(origin.known, paths, spec, months)).forecast(name)

    made = {job: attempt(forecast, *job, max(horizon, PAST_HORIZON)) for job in origin.jobs}
    for job, outcome in made.items():
        # A recursion that runs away in five years may still serve for the months asked for.
        if isinstance(outcome, ModelError) and horizon < PAST_HORIZON:
            made[job] = attempt(forecast, *job, horizon)
    return {repr(job): outcome for job, outcome in made.items()}
