"""Score models, or IMACEC paths, side by side from rolling origins."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import pandas as pd

from newsforecast.core.months import name_periods
from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import IMACEC, Project
from newsforecast.demand.results import Backtest
from newsforecast.demand.rolling import Attempt, PastForecasts, known_errors, past_origins, roll
from newsforecast.errors import InputError, NewsforecastError, NotEnoughDataError
from newsforecast.scoring.intervals import fit_error_model
from newsforecast.scoring.measures import coverages, error_measures

Scored: TypeAlias = pd.DataFrame | NewsforecastError


def backtest(
    snapshot: Snapshot,
    name: str,
    origins: Sequence[pd.Period],
    models: Sequence[str],
    project: Project,
    options: DemandOptions,
    seed: int,
    runner: Runner = SERIAL,
) -> Backtest:
    """Score each model, and a naive baseline, on what it would have forecast as of each origin.

    Forecasts follow the planning scenario for `options.horizon` months. A model that fails at any origin
    is named and not scored, so that all the figures cover the same months.
    """
    actual, notes = snapshot.require(name), list[Note]()
    origins = _with_outcomes(snapshot, name, origins, options.horizon, notes)
    asked = list(models)
    baseline = "seasonal_naive" if actual.index.freqstr == "M" else "naive"
    specs = [ModelSpec(model, options, seed) for model in dict.fromkeys([*asked, baseline])]
    for spec in specs:
        spec.make()
    light = snapshot.without_headlines()
    histories = {origin: light.as_of(origin).require(name) for origin in origins}
    needed = {
        (name, spec): frozenset(origins).union(*(past_origins(past, spec) for past in histories.values()))
        for spec in specs
    }
    scored: dict[str, Scored] = {}
    for (_, spec), attempts in (
        PastForecasts(needed, project, options.horizon).run(light, runner, "Backtesting").items()
    ):
        scored[spec.model] = _first_failure(attempts, origins) or pd.concat(
            _beside_outcomes(
                _with_limits(histories[origin], spec, attempts, origin), actual, origin, options.horizon
            )
            for origin in origins
        )
    return _summarise(name, origins, options.horizon, scored, asked, notes)


def backtest_paths(
    snapshot: Snapshot,
    origins: Sequence[pd.Period],
    scenarios: Sequence[str],
    project: Project,
    horizon: int,
    runner: Runner = SERIAL,
) -> Backtest:
    """Score the IMACEC paths named in `scenarios`, or all of them, as of each origin."""
    actual, notes = snapshot.require(IMACEC), list[Note]()
    origins = _with_outcomes(snapshot, IMACEC, origins, horizon, notes)
    rolled = roll(snapshot, origins, partial(_paths_at, project, horizon), runner, "Backtesting")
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
        scored[scenario] = _first_failure(attempts, origins) or pd.concat(
            _beside_outcomes(pd.DataFrame({"value": attempts[origin]}), actual, origin, horizon)
            for origin in origins
        )
    return _summarise(IMACEC, origins, horizon, scored, asked, notes)


def _paths_at(project: Project, horizon: int, known: Snapshot) -> dict[str, Attempt]:
    return dict(project(known, horizon).items())


def _with_outcomes(
    snapshot: Snapshot, name: str, origins: Sequence[pd.Period], horizon: int, notes: list[Note]
) -> list[pd.Period]:
    """The origins, in order, that have at least one outcome to be scored on."""
    actual = snapshot.require(name)
    months, ordered = actual.index.asfreq("M"), sorted(set(origins))
    if ordered and ordered[0] < months[0] + snapshot.lag(name):
        raise NotEnoughDataError(
            f"Nothing of {name} was known at the origin {ordered[0]}: it starts in {actual.index[0]}. "
            "Give origins a few years after that."
        )
    kept = [origin for origin in ordered if ((months > origin) & (months <= origin + horizon)).any()]
    if not kept:
        raise NotEnoughDataError(
            f"No origin has an outcome to score: {name} runs from {actual.index[0]} to {actual.index[-1]}. "
            "Give origins within that span."
        )
    if len(kept) < len(ordered):
        left = name_periods(pd.PeriodIndex([origin for origin in ordered if origin not in kept]))
        notes.append(
            Note(
                f"Origins with no outcome are left out: {left}.",
                f"Se omiten orígenes sin datos reales: {left}.",
            )
        )
    if kept[-1] + horizon > months[-1]:
        notes.append(
            Note(
                f"The series {name} ends in {actual.index[-1]}: late origins have fewer outcomes.",
                f"La serie {name} termina en {actual.index[-1]}: hay orígenes con menos datos.",
            )
        )
    return kept


def _first_failure(
    attempts: Mapping[pd.Period, Attempt], origins: Sequence[pd.Period]
) -> NewsforecastError | None:
    for origin in origins:
        if isinstance(error := attempts[origin], NewsforecastError):
            return type(error)(f"At the origin {origin}: {error}")
    return None


def _with_limits(
    history: pd.Series, spec: ModelSpec, attempts: Mapping[pd.Period, Attempt], origin: pd.Period
) -> pd.DataFrame:
    error_model = fit_error_model(history, known_errors(history, spec, attempts))
    return pd.DataFrame({"value": attempts[origin]}).join(error_model.limits(attempts[origin]))


def _beside_outcomes(
    forecast: pd.DataFrame, actual: pd.Series, origin: pd.Period, horizon: int
) -> pd.DataFrame:
    """The rows of the `horizon` months after the origin whose outcome is known."""
    ahead = forecast.index.asfreq("M").asi8 - origin.ordinal
    labels = {"origin": origin, "month": forecast.index, "months_ahead": ahead}
    table = pd.DataFrame({**labels, "actual": actual.reindex(forecast.index)}).join(forecast)
    return table[(ahead >= 1) & (ahead <= horizon) & table["actual"].notna()].reset_index(drop=True)


def _summarise(
    name: str,
    origins: Sequence[pd.Period],
    horizon: int,
    scored: Mapping[str, Scored],
    asked: Sequence[str],
    notes: list[Note],
) -> Backtest:
    failures = {model: error for model, error in scored.items() if isinstance(error, NewsforecastError)}
    if set(asked) <= set(failures):
        raise failures[asked[0]]
    tables = {model: table for model, table in scored.items() if isinstance(table, pd.DataFrame)}
    forecasts = pd.concat(tables, names=["model"]).reset_index("model").reset_index(drop=True)
    models, rows = {}, []
    for model, table in tables.items():
        years = table.groupby((table["months_ahead"] + 11) // 12)
        by_year = {int(year): _measures(group) for year, group in years}
        models[model] = {**_measures(table), "by_year_ahead": by_year}
        yearly = {f"mape_year_{year}": measures["mape"] for year, measures in by_year.items()}
        rows.append({"model": model, **_measures(table), **yearly})
    notes += [
        Note(f"{model} is not scored. {error}", f"No se evalúa {model}, que falló: {error}")
        for model, error in failures.items()
    ]
    summary: dict[str, Any] = {
        "series": name,
        "origins": [str(origin) for origin in origins],
        "horizon": horizon,
        "last_outcome": str(forecasts["month"].max().asfreq("M")),
        "models": models,
        "failed": {model: str(error) for model, error in failures.items()},
    }
    return Backtest(summary, pd.DataFrame(rows), forecasts, tuple(notes))


def _measures(table: pd.DataFrame) -> dict[str, Any]:
    return {"forecasts": len(table), **error_measures(table["actual"], table["value"]), **coverages(table)}
