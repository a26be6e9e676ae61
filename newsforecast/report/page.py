"""report.html: one file that needs no network and runs no script."""

import base64
from dataclasses import replace

from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from newsforecast.core.escaping import printable
from newsforecast.core.notes import SIMULATED
from newsforecast.core.survey import survey_labels
from newsforecast.report import charts, outlook, record_tables, tables
from newsforecast.report.result import MonthlyRun
from newsforecast.report.style import svg_bytes
from newsforecast.report.wording import Wording
from newsforecast.version import __version__

RECENT_CALLS = 12


def render_page(run: MonthlyRun, words: Wording) -> bytes:
    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["show"] = words.show
    environment.globals.update(words=words, run=run)
    page = environment.get_template("report.html").render(
        version=__version__,
        simulated=words.note(SIMULATED) if run.simulated else "",
        **_first_screen(run, words),
        **_tables(run, words),
        **_charts(run, words),
    )
    return printable(page).encode()


def _first_screen(run: MonthlyRun, words: Wording) -> dict[str, object]:
    rose = survey_labels(run.known.expectations)["up"]
    previous, leading = run.record.previous, outlook.leading_targets(run)
    return {
        "verdict": run.call and outlook.verdict(run.call),
        "on_headlines": run.call and outlook.on_headlines(run.call, run.headlines_show_skill, words),
        "past_rate": rose.mean(),
        "outlooks": [outlook.outlook(run.forecasts[name]) for name in leading],
        "previous": previous,
        "previous_rose": rose.get(previous.as_of) if previous else None,
        "changes": [change for change in outlook.changes(run) if change.name in leading],
        "stale": [words.name("series", name) for name in run.inventory.stale],
    }


def _tables(run: MonthlyRun, words: Wording) -> dict[str, object]:
    calls = record_tables.calls(run.record, words)
    return {
        "imacec_growth": tables.imacec_growth(run, words),
        "annual": {name: tables.annual(made, words) for name, made in run.forecasts.items()},
        "by_scenario": {name: tables.growth_by_scenario(made, words) for name, made in run.forecasts.items()},
        "sensitivities": tables.sensitivities(run, words),
        "calls": replace(calls, rows=calls.rows[-RECENT_CALLS:]),
        "call_scores": record_tables.call_scores(run.record, words),
        "errors": record_tables.errors(run.record, words),
        "evaluation": record_tables.evaluation(run.record, words),
        "backtests": record_tables.backtests(run.record, words),
        "data": tables.data(run, words),
    }


def _charts(run: MonthlyRun, words: Wording) -> dict[str, object]:
    index = run.known.series.get("imacec")
    return {
        "tone_chart": len(run.tone) and _embed(charts.tone_chart(run.tone, words, run.simulated)),
        "paths_chart": run.paths and _embed(charts.paths_chart(index, run.paths, words, run.simulated)),
        "fan_charts": {
            name: _embed(charts.fan_chart(made, words, run.simulated)) for name, made in run.forecasts.items()
        },
    }


def _embed(figure: Figure) -> str:
    """As an image's address: a browser runs nothing inside an SVG that it shows that way."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg_bytes(figure)).decode()
