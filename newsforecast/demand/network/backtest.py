"""Score the network's forecasts from rolling origins, level by level, beside repeating the last year."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.loads import Loads
from newsforecast.core.months import YEAR, name_periods
from newsforecast.core.network import Network
from newsforecast.core.notes import Note
from newsforecast.core.runner import Runner
from newsforecast.demand.network.fitting import fit_network
from newsforecast.demand.network.forecasting import forecast_measures
from newsforecast.demand.network.measure import MeasureForecast
from newsforecast.demand.network.notes import name_some
from newsforecast.demand.network.past import Known, PastForecasts, first_month, fit_errors, past_origins
from newsforecast.demand.network.results import NODE
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.past import FEWEST_MONTHS, PAST_HORIZON
from newsforecast.errors import NotEnoughDataError
from newsforecast.scoring.backtest import Backtest
from newsforecast.scoring.measures import LIMITS, coverages, error_measures
from newsforecast.scoring.rolling import roll

DEFAULT_ORIGINS = 4
MODELS = ["default", "seasonal_naive"]
SCORES = ["forecasts", "mape", "wape", "mpe", "coverage_80", "coverage_95"]


def default_origins(network: Network, horizon: int) -> list[pd.Period]:
    """The latest Decembers with the whole horizon behind them; in a short history, the earliest ones."""
    span = pd.period_range(first_month(network) + FEWEST_MONTHS - 1, network.last_month - 1)
    decembers = span[span.month == YEAR]
    if decembers.empty:
        raise NotEnoughDataError(
            f"The network is too short to backtest: it needs {FEWEST_MONTHS} months before a December, and "
            "some after it. Import earlier figures.",
            f"La red es muy corta para evaluarla: requiere {FEWEST_MONTHS} meses antes de un diciembre y "
            "algunos después. Importe cifras anteriores.",
        )
    complete = int((decembers <= network.last_month - horizon).sum())
    return list(decembers[: max(complete, DEFAULT_ORIGINS)][-DEFAULT_ORIGINS:])


def origins_with_outcomes(
    network: Network, origins: Sequence[pd.Period], horizon: int, notes: list[Note]
) -> list[pd.Period]:
    """The origins, in order, that have both a history and an outcome."""
    first, last, ordered = first_month(network), network.last_month, sorted(set(origins))
    kept = [origin for origin in ordered if first <= origin < last]
    if not kept:
        raise NotEnoughDataError(
            f"No origin has both a history and an outcome: the network runs from {first} to {last}. "
            "Give origins within that span.",
            f"Ningún origen tiene historia y datos reales: la red va de {first} a {last}. "
            "Indique orígenes dentro de ese lapso.",
        )
    if len(kept) < len(ordered):
        left = name_periods(pd.PeriodIndex([origin for origin in ordered if origin not in kept]))
        notes.append(
            Note(
                f"Origins with no history or no outcome are left out: {left}.",
                f"Se omiten orígenes sin historia o sin datos reales: {left}.",
            )
        )
    if kept[-1] + horizon > last:
        notes.append(
            Note(
                f"The network ends in {last}: late origins have fewer outcomes.",
                f"La red termina en {last}: hay orígenes con menos datos.",
            )
        )
    return kept


def backtest_network(
    network: Network,
    known: Mapping[pd.Period, Known],
    past: PastForecasts,
    options: DemandOptions,
    runner: Runner,
    notes: list[Note],
) -> Backtest:
    """`known` holds each origin's data and `past` their `past_origins`. `network` holds the outcomes."""
    origins = list(known)
    # The forecasts in `past` were the work to share out; sending them all to a worker would cost more.
    here = replace(runner, jobs=1, scheduler=None)
    rolled = roll(origins, known.__getitem__, partial(_forecast, past, options), here, "Backtesting")
    actual = {measure: fit.history()[0] for measure, fit in fit_network(network, None, Loads(), "").items()}
    # As categories, and with each table let go once it is used, since a large network has millions of rows.
    kinds = {"measure": pd.CategoricalDtype(list(actual)), "model": pd.CategoricalDtype(MODELS)}
    forecasts = pd.concat(
        (
            _beside_outcomes(by_origin.pop(origin), actual[measure], origin)
            .assign(measure=measure, model=model)
            .astype(kinds)
            for (measure, model), by_origin in rolled.items()
            for origin in list(by_origin)
        ),
        ignore_index=True,
    )
    scores: dict[str, Any] = {}
    rows = []
    for measure, level, model in product(actual, network.levels, MODELS):
        labels = {"measure": measure, "level": level, "model": model}
        chosen = np.logical_and.reduce([forecasts[name] == label for name, label in labels.items()])
        if chosen.any():
            found = _score(forecasts.loc[chosen, ["actual", "value", *LIMITS]])
            scores.setdefault(measure, {}).setdefault(level, {})[model] = found
            rows.append(labels | {name: found[name] for name in SCORES})
    summary = {
        "origins": [str(origin) for origin in origins],
        "horizon": options.horizon,
        "last_outcome": str(forecasts["month"].max()),
        "measures": scores,
    }
    return Backtest(
        summary, pd.DataFrame(rows), forecasts, (*notes, *_on_late_leaves(network, known[origins[0]]))
    )


def _score(table: pd.DataFrame) -> dict[str, float]:
    """`wape` weighs each error by its outcome's size, since a few tiny outcomes can set the MAPE."""
    errors, size = error_measures(table["actual"], table["value"]), float(table["actual"].abs().mean())
    wape = 100 * errors["mae"] / size if size else np.nan
    return {"forecasts": len(table), **errors, "wape": wape, **coverages(table)}


def _forecast(
    past: PastForecasts, options: DemandOptions, known: Known
) -> dict[tuple[str, str], dict[str, pd.DataFrame]]:
    scenario, origins = options.leading(known.scenarios), past_origins(known.network, known.month)
    measures, _ = forecast_measures(known, [scenario], past, options, refuse=False)
    return {
        (measure, model): {"value": made.values[scenario], **made.limits(scenario)}
        for measure, default in measures.items()
        for model, made in zip(MODELS, (default, _seasonal_naive(default, origins)), strict=True)
    }


def _seasonal_naive(default: MeasureForecast, origins: Sequence[pd.Period]) -> MeasureForecast:
    """Each node's last year repeated, with intervals from that rule's own past errors."""

    def repeated(origin: pd.Period, months: int) -> pd.DataFrame:
        year = default.completed.loc[origin - YEAR + 1 : origin]
        index = pd.period_range(origin + 1, periods=months, name="month")
        return year.iloc[np.arange(months) % len(year)].set_axis(index)

    last = default.completed.index[-1]
    values = {scenario: repeated(last, len(table)) for scenario, table in default.values.items()}
    errors = fit_errors(default.history, [repeated(each, PAST_HORIZON) for each in origins if each < last])
    return replace(default, values=values, without_loads=values, errors=errors)


def _beside_outcomes(
    tables: Mapping[str, pd.DataFrame], actual: pd.DataFrame, origin: pd.Period
) -> pd.DataFrame:
    """The months after the origin that have a forecast and an outcome."""
    value = tables["value"]
    outcomes = actual.reindex(index=value.index, columns=value.columns).to_numpy()
    ahead = value.index.asi8 - origin.ordinal
    rows, columns = np.nonzero(np.isfinite(outcomes + value.to_numpy()) & (ahead > 0)[:, None])
    places = actual.columns.get_indexer(value.columns)[columns]
    labels = {}
    for name in NODE:
        codes, names = pd.factorize(actual.columns.get_level_values(name))
        labels[name] = pd.Categorical.from_codes(codes[places], names)
    labels |= {"origin": origin, "month": value.index[rows], "months_ahead": ahead[rows]}
    figures = {name: table.to_numpy()[rows, columns] for name, table in tables.items()}
    return pd.DataFrame({**labels, "actual": outcomes[rows, columns], **figures})


def _on_late_leaves(network: Network, first: Known) -> Iterator[Note]:
    leaves = network.hierarchy[network.leaf_level]
    if late := list(leaves[~leaves.isin(first.network.hierarchy[network.leaf_level])]):
        yield Note(
            f"Nodes that start after {first.month} are scored only from later origins, but their demand is "
            f"part of their sums' outcomes: {name_some(late)}.",
            f"Los nodos que comienzan después de {first.month} solo se evalúan desde orígenes posteriores, "
            f"pero su demanda cuenta en los datos reales de sus sumas: {name_some(late)}.",
        )
