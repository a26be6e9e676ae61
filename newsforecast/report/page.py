"""report.html: one file that needs no network, and may run no script but its own."""

import base64
import hashlib
from dataclasses import replace
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from newsforecast.core.escaping import printable
from newsforecast.core.notes import SIMULATED
from newsforecast.core.survey import survey_labels
from newsforecast.report import charts, network_tables, record_tables, sentences, tables
from newsforecast.report.network_data import network_data
from newsforecast.report.result import MonthlyRun, in_reading_order, main_scenarios
from newsforecast.report.wording import Wording
from newsforecast.version import __version__

RECENT_CALLS = 12
MOST_LOAD_ROWS = 20
MOST_REASONS = 6
LOCALES = {"es": "es-CL", "en": "en-US"}


def render_page(run: MonthlyRun, words: Wording) -> bytes:
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    words = words.with_planning(run.scenario)
    environment.filters.update(show=words.show, zip=zip)
    environment.globals.update(words=words, run=run)
    script = _script(run)
    page = environment.get_template("report.html").render(
        version=__version__,
        simulated=words.note(SIMULATED) if run.simulated else "",
        script=script,
        script_digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=_data(run, words),
        **_first_screen(run, words),
        **_forecast_tables(run, words),
        **_record_tables(run, words),
        **_network(run, words),
    )
    return printable(page).encode()


def _first_screen(run: MonthlyRun, words: Wording) -> dict[str, object]:
    leading = [change for change in run.changes if change.series in [each.name for each in run.leading]]
    return {
        "on_plan": sentences.on_plan(run, words),
        "verdict": run.call and sentences.verdict(run.call),
        "on_headlines": run.call and sentences.on_headlines(run.call, run.headlines_show_skill, words),
        "on_call_effect": sentences.on_call_effect(run, words),
        "past_rate": survey_labels(run.known.expectations)["up"].mean(),
        "previous": run.record.previous,
        "changes": tables.causes_of_change(leading, words),
        "on_previous": sentences.on_previous(run, leading, words),
        "stale": [words.name("series", name) for name in run.inventory.stale],
    }


def _forecast_tables(run: MonthlyRun, words: Wording) -> dict[str, object]:
    scenarios = in_reading_order(run.scenarios, run.scenario)
    main = main_scenarios(scenarios, run.scenario)
    news = tables.imacec_growth(run, words, [name for name in scenarios if name not in main])
    loads = tables.loads(run, words)
    if len(loads.rows) > MOST_LOAD_ROWS:
        loads = replace(loads, rows=loads.rows[:MOST_LOAD_ROWS], remark=words("table.rest_in_workbook"))
    return {
        "scenarios": scenarios,
        "series": sorted(run.forecasts, key=lambda name: name not in [each.name for each in run.leading]),
        "imacec_growth": tables.imacec_growth(run, words, main),
        "news_growth": replace(news, title=words("table.news_growth")),
        "annual": {
            name: {scenario: tables.annual(made, words, scenario) for scenario in scenarios}
            for name, made in run.forecasts.items()
        },
        "by_scenario": {name: tables.by_scenario(made, words, main) for name, made in run.forecasts.items()},
        "sensitivities": tables.sensitivities(run, words),
        "reasons": tables.reasons(run, words, MOST_REASONS),
        "terms": run.terms,
        "loads": loads,
        "holdings": tables.data(run, words),
    }


def _record_tables(run: MonthlyRun, words: Wording) -> dict[str, object]:
    record, calls = run.record, record_tables.calls(run.record, words)
    earlier = [
        record_tables.call_scores(record, words),
        record_tables.errors(record, words),
        record_tables.scenario_errors(record, words, main_scenarios(run.scenarios, run.scenario)),
        replace(calls, rows=calls.rows[-RECENT_CALLS:]),
    ]
    return {
        "tests": [table for table in record_tables.tests(run, words) if table.rows],
        "earlier_runs": [table for table in earlier if table.rows],
        "has_replays": record.calls["replay"].any() or record.errors["replay"].any(),
    }


def _network(run: MonthlyRun, words: Wording) -> dict[str, object]:
    if run.network is None:
        return {}
    columns = network_tables.ranking_columns(run.network, words)
    return {
        "has_capacities": any(not table.empty for table in run.network.overloads.values()),
        "ranking_columns": list(columns.values()),
        "capacity_heading": columns["capacity"][0],
    }


def _data(run: MonthlyRun, words: Wording) -> dict[str, Any]:
    with_plan = run.settings.demand.shortfall_cost != 1
    drawn = {
        f"outlook {at}": charts.annual_chart(each, words, with_plan) for at, each in enumerate(run.leading)
    }
    drawn |= {f"series {name}": charts.fan_chart(made, words) for name, made in run.forecasts.items()}
    if run.paths:
        drawn["imacec"] = charts.paths_chart(run.known.series["imacec"], run.paths, run.scenario, words)
    if run.headlines_show_skill and len(run.tone):
        drawn["tone"] = charts.tone_chart(run.tone, words)
    return {
        "locale": LOCALES[words.language],
        "simulated": words.note(SIMULATED).partition(":")[0] if run.simulated else "",
        "scenario": run.scenario,
        "charts": {key: chart.data for key, chart in drawn.items()},
        "network": run.network and network_data(run.network, words),
    }


def _script(run: MonthlyRun) -> str:
    def read(name: str) -> str:
        return (files(__package__) / "templates" / name).read_text(encoding="utf-8")

    # A browser's developer tools would ask for the source map.
    library = read("chartjs/chart.umd.min.js").partition("//# sourceMappingURL")[0]
    parts = [f"/* {read('chartjs/LICENSE.md')} */", library, read("charts.js")]
    return printable("\n".join([*parts, read("network.js")] if run.network else parts))
