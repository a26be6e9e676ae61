"""The tables of forecasts and data, built once for both the page and the workbook."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.inventory import Holding
from newsforecast.demand.results import DemandForecast
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import Kind, Wording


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
        for term in (run.call.terms if run.call else ())
    ]
    return make_table(
        words, "terms", rows, word="text", month="month", effect="score", mentions="count", headlines="text"
    )


def imacec_growth(run: MonthlyRun, words: Wording) -> Table:
    scenarios = [] if run.paths is None else list(run.paths.growth)
    rows = [] if run.paths is None else list(run.paths.growth.itertuples())
    return Table(words("table.imacec_growth"), _by_scenario(words, scenarios), rows)


def annual(forecast: DemandForecast, words: Wording) -> Table:
    """The planning scenario, year by year."""
    shown: dict[str, tuple[str, Kind]] = {
        "year": ("year", "year"),
        "value": (forecast.annual_measure, "amount"),
        **({"median": ("median", "amount")} if forecast.annual_measure == "maximum" else {}),
        "growth_pct": ("growth", "change"),
        "lower_95": ("lower_95", "amount"),
        "upper_95": ("upper_95", "amount"),
    }
    years = forecast.annual.loc[forecast.annual["scenario"] == forecast.scenario, list(shown)]
    return Table(
        words("table.annual", name=words.series_with_unit(forecast.name)),
        [(words(f"column.{key}"), kind) for key, kind in shown.values()],
        list(years.itertuples(index=False)),
    )


def growth_by_scenario(forecast: DemandForecast, words: Wording) -> Table:
    scenarios = list(forecast.annual["scenario"].unique())
    growth = forecast.annual.pivot(index="year", columns="scenario", values="growth_pct")[scenarios]
    rows = list(growth.itertuples()) if len(scenarios) > 1 else []
    return Table(words("table.scenarios"), _by_scenario(words, scenarios), rows)


def _by_scenario(words: Wording, scenarios: Sequence[str]) -> list[tuple[str, Kind]]:
    return [(words("column.year"), "year"), *((words.name("scenario", name), "change") for name in scenarios)]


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
