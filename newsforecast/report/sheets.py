"""What the workbook holds: the page's tables, and the monthly figures that the page only draws."""

from dataclasses import dataclass, replace

import pandas as pd

from newsforecast.demand.results import DemandForecast
from newsforecast.report import record_tables, sentences, tables
from newsforecast.report.changes import CAUSES
from newsforecast.report.network_tables import network_tables
from newsforecast.report.result import MonthlyRun, main_scenarios
from newsforecast.report.tables import Table, make_table
from newsforecast.report.wording import Kind, Wording, amount_decimals
from newsforecast.scoring.measures import LIMITS
from newsforecast.version import __version__

_AMOUNTS: dict[str, Kind] = dict.fromkeys(LIMITS, "amount")


@dataclass(frozen=True)
class Sheet:
    """`charted` are the positions of the columns to draw against the first."""

    table: Table
    charted: tuple[int, ...] = ()


def list_sheets(run: MonthlyRun, words: Wording) -> list[Sheet]:
    tone = make_table(words, "tone", run.tone.items(), month="month", tone="score")
    paths = run.imacec.set_index("month").rename(columns=lambda name: words.name("scenario", name))
    drawn = [1 + run.scenarios.index(name) for name in main_scenarios(run.scenarios, run.scenario)]
    earlier_runs = (record_tables.calls, record_tables.call_scores, record_tables.errors)
    sheets = [
        Sheet(_summary(run, words)),
        Sheet(_monthly(words("table.imacec"), paths, words), tuple(drawn)),
        Sheet(tables.imacec_growth(run, words, run.scenarios)),
        *(sheet for forecast in run.forecasts.values() for sheet in _target_sheets(forecast, words)),
        *map(Sheet, _all_scenarios(run, words)),
        *map(Sheet, network_tables(run.network, words) if run.network else ()),
        Sheet(tables.loads(run, words)),
        Sheet(tables.sensitivities(run, words)),
        Sheet(_changes(run, words)),
        Sheet(tables.reasons(run, words)),
        Sheet(_terms(run, words)),
        Sheet(tone, (1,)),
        *(Sheet(build(run.record, words)) for build in earlier_runs),
        Sheet(record_tables.scenario_errors(run.record, words, run.scenarios)),
        *map(Sheet, record_tables.tests(run, words)),
        Sheet(tables.data(run, words)),
        Sheet(make_table(words, "notes", [(words.note(note),) for note in run.notes], item="text")),
    ]
    return [
        sheet
        for sheet in sheets
        if sheet.table.rows or (sheet.table.title == words("table.terms") and run.call)
    ]


def _terms(run: MonthlyRun, words: Wording) -> Table:
    """Without skill it is empty and says why. It stays, since programs read it by its name."""
    table = tables.terms(run, words)
    if run.call is None or run.headlines_show_skill:
        return table
    return replace(table, remark=sentences.on_headlines(run.call, False, words))


def _changes(run: MonthlyRun, words: Wording) -> Table:
    rows = [
        (
            words.name("series", one.series),
            one.year,
            one.before,
            one.now,
            one.change_pct,
            *map(one.causes.get, CAUSES),
        )
        for one in run.changes
    ]
    table = make_table(
        words,
        "changes",
        rows,
        series="text",
        year="year",
        before="amount",
        now="amount",
        change="fine_change",
    )
    causes: list[tuple[str, Kind]] = [(words(f"cause.{cause}"), "difference") for cause in CAUSES]
    return replace(table, columns=[*table.columns, *causes])


def _summary(run: MonthlyRun, words: Wording) -> Table:
    rows: list[tuple[str, object]] = [(words("word.as_of"), run.as_of)]
    if run.call:
        rows += [
            (
                words("call.question", month=words.month(run.call.survey_month)),
                words(f"call.{sentences.verdict(run.call)}"),
            ),
            (words("column.probability"), round(run.call.probability_up, 3)),
            (words("series.headlines"), sentences.on_headlines(run.call, run.headlines_show_skill, words)),
        ]
    rows += [
        (words("column.scenario"), words.name("scenario", run.scenario)),
        (words("word.version"), __version__),
        (words("word.seed"), run.seed),
        (words("word.digest"), run.inputs_digest),
    ]
    for outlook in run.leading:
        plan = outlook.final("plan")
        rows.append((sentences.plan_title(outlook, words), round(plan, amount_decimals(plan))))
    if effect := sentences.on_call_effect(run, words):
        rows.append((words("cause.call"), effect))
    return make_table(words, "summary", rows, item="text", value="text")


def _target_sheets(forecast: DemandForecast, words: Wording) -> list[Sheet]:
    """History and the planning scenario side by side, so that one chart draws both."""
    ahead = forecast.frame[forecast.frame["scenario"] == forecast.scenario].set_index("month")
    columns = {words("chart.observed"): forecast.history, words("chart.forecast"): ahead["value"]}
    columns |= {words(f"column.{limit}"): ahead[limit] for limit in LIMITS}
    monthly = _monthly(words.series_with_unit(forecast.name), pd.DataFrame(columns), words)
    return [Sheet(monthly, (1, 2, 5, 6)), Sheet(tables.annual(forecast, words, forecast.scenario))]


def _monthly(title: str, frame: pd.DataFrame, words: Wording) -> Table:
    columns: list[tuple[str, Kind]] = [(words("column.month"), "month")]
    return Table(title, [*columns, *((name, "amount") for name in frame)], list(frame.itertuples()))


def _all_scenarios(run: MonthlyRun, words: Wording) -> list[Table]:
    def rows(part: str, *columns: str) -> list[tuple[object, ...]]:
        return [
            (words.name("series", name), words.name("scenario", scenario), *values)
            for name, forecast in run.forecasts.items()
            for scenario, *values in getattr(forecast, part)[["scenario", *columns]].to_numpy(object)
        ]

    labels: dict[str, Kind] = {"series": "text", "scenario": "text"}
    years = rows("annual", "year", "value", "growth_pct", "median", *LIMITS, "plan")
    return [
        make_table(
            words,
            "demand",
            rows("frame", "month", "value", *LIMITS),
            **labels,
            month="month",
            value="amount",
            **_AMOUNTS,
        ),
        make_table(
            words,
            "annual_all",
            years,
            **labels,
            year="year",
            value="amount",
            growth="change",
            central="amount",
            **_AMOUNTS,
            plan="amount",
        ),
    ]
