"""What the workbook holds: the page's tables, and the monthly figures that the page only draws."""

from dataclasses import astuple, dataclass

import pandas as pd

from newsforecast.demand.results import DemandForecast
from newsforecast.report import outlook, record_tables, tables
from newsforecast.report.result import MonthlyRun
from newsforecast.report.tables import Table, make_table
from newsforecast.report.wording import Kind, Wording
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
    changes = [
        (words.name("series", one.name), *astuple(one)[1:], one.change_pct) for one in outlook.changes(run)
    ]
    sheets = [
        Sheet(_summary(run, words)),
        Sheet(_monthly(words("table.imacec"), paths, words), tuple(range(1, paths.shape[1] + 1))),
        Sheet(tables.imacec_growth(run, words)),
        *(sheet for forecast in run.forecasts.values() for sheet in _target_sheets(forecast, words)),
        *map(Sheet, _all_scenarios(run, words)),
        Sheet(tables.sensitivities(run, words)),
        Sheet(
            make_table(
                words,
                "changes",
                changes,
                series="text",
                year="year",
                before="amount",
                now="amount",
                change="fine_change",
            )
        ),
        Sheet(tables.terms(run, words)),
        Sheet(tone, (1,)),
        *(Sheet(build(run.record, words)) for build in record_tables.ALL),
        Sheet(tables.data(run, words)),
        Sheet(make_table(words, "notes", [(words.note(note),) for note in run.notes], item="text")),
    ]
    return [sheet for sheet in sheets if sheet.table.rows]


def _summary(run: MonthlyRun, words: Wording) -> Table:
    rows: list[tuple[str, object]] = [(words("word.as_of"), run.as_of)]
    if run.call:
        rows += [
            (
                words("call.question", month=words.month(run.call.survey_month)),
                words(f"call.{outlook.verdict(run.call)}"),
            ),
            (words("column.probability"), round(run.call.probability_up, 3)),
            (words("series.headlines"), outlook.on_headlines(run.call, run.headlines_show_skill, words)),
        ]
    rows += [
        (words("column.scenario"), words.name("scenario", run.scenario)),
        (words("word.version"), __version__),
        (words("word.seed"), run.seed),
        (words("word.digest"), run.inputs_digest),
    ]
    return make_table(words, "summary", rows, item="text", value="text")


def _target_sheets(forecast: DemandForecast, words: Wording) -> list[Sheet]:
    """History and the planning scenario side by side, so that one chart draws both."""
    ahead = forecast.frame[forecast.frame["scenario"] == forecast.scenario].set_index("month")
    columns = {words("chart.observed"): forecast.history, words("chart.forecast"): ahead["value"]}
    columns |= {words(f"column.{limit}"): ahead[limit] for limit in LIMITS}
    monthly = _monthly(words.series_with_unit(forecast.name), pd.DataFrame(columns), words)
    return [Sheet(monthly, (1, 2, 5, 6)), Sheet(tables.annual(forecast, words))]


def _monthly(title: str, frame: pd.DataFrame, words: Wording) -> Table:
    columns: list[tuple[str, Kind]] = [(words("column.month"), "month")]
    return Table(title, [*columns, *((name, "amount") for name in frame)], list(frame.itertuples()))


def _all_scenarios(run: MonthlyRun, words: Wording) -> list[Table]:
    def rows(part: str, *columns: str) -> list[tuple[object, ...]]:
        return [
            (words.name("series", name), words.name("scenario", scenario), *values)
            for name, forecast in run.forecasts.items()
            for scenario, *values in getattr(forecast, part)[["scenario", *columns, *LIMITS]].to_numpy(object)
        ]

    labels: dict[str, Kind] = {"series": "text", "scenario": "text"}
    years = rows("annual", "year", "value", "growth_pct", "median")
    return [
        make_table(
            words,
            "demand",
            rows("frame", "month", "value"),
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
        ),
    ]
