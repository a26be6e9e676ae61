"""Monthly forecasts from rolling origins, set beside their outcomes and scored by year ahead."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from newsforecast.core.months import name_periods, periods_a_year
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import NewsforecastError, NotEnoughDataError
from newsforecast.scoring.measures import coverages, error_measures

Scored: TypeAlias = pd.DataFrame | NewsforecastError


@dataclass(frozen=True, eq=False)
class Backtest:
    """summary: for --json. table: a row for each model. forecasts: a row for each forecast scored."""

    summary: dict[str, Any]
    table: pd.DataFrame
    forecasts: pd.DataFrame
    notes: tuple[Note, ...]


def origins_with_outcomes(
    snapshot: Snapshot, name: str, origins: Sequence[pd.Period], horizon: int, notes: list[Note]
) -> list[pd.Period]:
    """The origins, in order, that have at least one outcome to be scored on."""
    actual = snapshot.require(name)
    months, ordered = actual.index.asfreq("M"), sorted(set(origins))
    if ordered and ordered[0] < months[0] + snapshot.lag(name):
        raise NotEnoughDataError(
            f"Nothing of {name} was known at the origin {ordered[0]}: it starts in {actual.index[0]}. "
            "Give origins a few years after that.",
            f"Nada se sabía de {name} en el origen {ordered[0]}: parte en {actual.index[0]}. "
            "Indique orígenes algunos años posteriores.",
        )
    kept = [origin for origin in ordered if ((months > origin) & (months <= origin + horizon)).any()]
    if not kept:
        raise NotEnoughDataError(
            f"No origin has an outcome to score: {name} runs from {actual.index[0]} to {actual.index[-1]}. "
            "Give origins within that span.",
            f"Ningún origen tiene un resultado que evaluar: {name} va de {actual.index[0]} a "
            f"{actual.index[-1]}. Indique orígenes dentro de ese lapso.",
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


def beside_outcomes(
    forecast: pd.DataFrame, actual: pd.Series, origin: pd.Period, horizon: int
) -> pd.DataFrame:
    """The rows of the `horizon` months after the origin whose outcome is known."""
    ahead = forecast.index.asfreq("M").asi8 - origin.ordinal
    labels = {"origin": origin, "month": forecast.index, "months_ahead": ahead}
    table = pd.DataFrame({**labels, "actual": actual.reindex(forecast.index)}).join(forecast)
    return table[(ahead >= 1) & (ahead <= horizon) & table["actual"].notna()].reset_index(drop=True)


def last_year_repeated(actual: pd.Series, periods: pd.PeriodIndex) -> np.ndarray:
    """The seasonal naive forecast of `periods`, made just before the first of them."""
    per_year = periods_a_year(actual)
    years_ahead = (periods.asi8 - periods.min().ordinal) // per_year + 1
    return actual.reindex(periods - per_year * years_ahead).to_numpy()


def recent_origins(history: pd.Series, years: int) -> list[pd.Period]:
    """The last `years` Decembers that have five years of history before them and one of outcomes after."""
    first, last = history.index[0].asfreq("M", "start"), history.index[-1].asfreq("M")
    span = pd.period_range(first + 59, last - 12)
    return list(span[span.month == 12])[-years:]


def summarise(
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
        Note(f"{model} is not scored. {error}", f"No se evalúa {model}, que falló: {error.es}")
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
