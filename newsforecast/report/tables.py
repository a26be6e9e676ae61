"""The tables of forecasts and data, built once for both the page and the workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.inventory import Holding
from newsforecast.demand.annual import central_column
from newsforecast.demand.results import DemandForecast
from newsforecast.report.changes import CAUSES, Change
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import ABSENT, Kind, Wording, amount_decimals


@dataclass(frozen=True)
class Table:
    """Cells keep their types; each column's kind says how to show them."""

    title: str
    columns: Sequence[tuple[str, Kind]]
    rows: Sequence[Sequence[Any]]
    remark: str = ""


def make_table(words: Wording, title: str, rows: Iterable[Sequence[Any]], /, **kinds: Kind) -> Table:
    """`title` and the keyword names are keys of the catalogue's [table] and [column]."""
    columns = [(words(f"column.{key}"), kind) for key, kind in kinds.items()]
    return Table(words(f"table.{title}"), columns, list(rows))


def terms(run: MonthlyRun, words: Wording) -> Table:
    rows = [
        (term.word, run.as_of - term.lag, term.effect, term.mentions, "\n".join(term.headlines))
        for term in run.terms
    ]
    return make_table(
        words, "terms", rows, word="text", month="month", effect="score", mentions="count", headlines="text"
    )


def reasons(run: MonthlyRun, words: Wording, most: int | None = None) -> Table:
    """They add up to the call's log-odds. Those after the first `most` share one row."""
    rows = []
    if call := run.call:
        rows = [(words.note(reason.text), reason.effect) for reason in call.reasons[:most]]
        if rest := call.reasons[len(rows) :]:
            rows += [(words("word.other_inputs"), sum(reason.effect for reason in rest))]
        rows += [(words("word.base_odds"), call.base_log_odds)]
    return make_table(words, "reasons", rows, reason="text", log_odds="score")


def loads(run: MonthlyRun, words: Wording) -> Table:
    rows = [
        (row.name, row.node, words.name("scenario", row.scenario), row.month, row.energy, row.peak)
        for row in run.known.loads.rows.itertuples()
    ]
    kinds: dict[str, Kind] = {"load": "text", "node": "text", "scenario": "text", "month": "month"}
    return make_table(words, "loads", rows, **kinds, energy="amount", peak="amount")


def causes_of_change(changes: Sequence[Change], words: Wording) -> Table:
    """A column for each series, from the previous figure down to today's, rounded so that it adds up."""
    causes = [cause for cause in CAUSES if cause != "method" or any(one.causes.get(cause) for one in changes)]
    causes = causes if any(change.causes for change in changes) else []
    labels = [words("column.before"), *(words(f"cause.{cause}") for cause in causes), words("column.now")]
    columns: list[tuple[str, Kind]] = [("", "text")]
    cells = []
    for change in changes:
        columns.append((f"{words.series_with_unit(change.series)} {change.year}", "figure"))
        decimals = amount_decimals(change.now)
        steps = np.diff(
            np.cumsum([change.before, *(change.causes.get(each, np.nan) for each in causes)]).round(decimals)
        )
        effects = [ABSENT if np.isnan(step) else words.number(step, decimals, signed=True) for step in steps]
        cells.append([words.number(change.before, decimals), *effects, words.number(change.now, decimals)])
    return Table(words("table.changes"), columns, list(zip(labels, *cells, strict=True)) if cells else [])


def imacec_growth(run: MonthlyRun, words: Wording, scenarios: Sequence[str]) -> Table:
    rows = list(run.paths.growth[list(scenarios)].itertuples()) if run.paths and scenarios else []
    return Table(words("table.imacec_growth"), _by_scenario(words, scenarios, "change"), rows)


def annual(forecast: DemandForecast, words: Wording, scenario: str) -> Table:
    shown: dict[str, tuple[str, Kind]] = {
        "year": ("year", "year"),
        "value": (forecast.annual_measure, "amount"),
        **({"median": ("median", "amount")} if forecast.annual_measure == "maximum" else {}),
        "growth_pct": ("growth", "change"),
        "lower_95": ("lower_95", "amount"),
        "upper_95": ("upper_95", "amount"),
        "plan": ("plan", "amount"),
    }
    years = forecast.annual.loc[forecast.annual["scenario"] == scenario, list(shown)]
    return Table(
        words("table.annual", name=words.series_with_unit(forecast.name)),
        [(words(f"column.{key}"), kind) for key, kind in shown.values()],
        list(years.itertuples(index=False)),
        words.name("scenario", scenario),
    )


def by_scenario(forecast: DemandForecast, words: Wording, scenarios: Sequence[str]) -> Table:
    central = central_column(forecast.annual_measure)
    figures = forecast.annual.pivot(index="year", columns="scenario", values=central).reindex(
        columns=scenarios
    )
    rows = list(figures.itertuples()) if len(scenarios) > 1 else []
    return Table(words("table.scenarios"), _by_scenario(words, scenarios, "amount"), rows)


def _by_scenario(words: Wording, scenarios: Sequence[str], kind: Kind) -> list[tuple[str, Kind]]:
    return [(words("column.year"), "year"), *((words.name("scenario", name), kind) for name in scenarios)]


def sensitivities(run: MonthlyRun, words: Wording) -> Table:
    rows = [
        (
            words.name("series", name),
            words.name("series", found.driver),
            words("word.degree") if found.unit == "degree" else "1%",
            found.change_pct,
        )
        for name, forecast in run.forecasts.items()
        for found in forecast.sensitivities
    ]
    return make_table(
        words, "sensitivities", rows, series="text", driver="text", step="text", change="fine_change"
    )


def data(run: MonthlyRun, words: Wording) -> Table:
    holdings = dict.fromkeys(run.inventory.missing, Holding()) | dict(run.inventory.rows)
    rows = [
        (words.name("series", name), holding.count, *_span(holding), _state(holding, words))
        for name, holding in holdings.items()
    ]
    return make_table(
        words, "data", rows, series="text", count="count", first="month", last="month", state="text"
    )


def _span(holding: Holding) -> list[pd.Period | None]:
    return [period and pd.Period(period) for period in (holding.first, holding.last)]


def _state(holding: Holding, words: Wording) -> str:
    if not holding.count:
        return words("word.missing")
    behind = holding.months_behind
    state = words("word.behind", months=behind) if behind else words("word.current")
    return words("word.gaps", state=state, gaps=holding.gaps) if holding.gaps else state
