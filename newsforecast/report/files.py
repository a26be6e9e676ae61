"""The files of a run, as bytes."""

import io
import json

import pandas as pd

from newsforecast.core.escaping import mark_simulated, write_csv
from newsforecast.report.page import render_page
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import Wording
from newsforecast.report.workbook import render_workbook
from newsforecast.settings import Language


def render_files(run: MonthlyRun, language: Language | None = None) -> dict[str, bytes]:
    options = run.settings.report.changed(language=language or run.settings.report.language)
    words = Wording(options.language, run.units)
    return {
        "imacec.csv": _csv(run.imacec, run.simulated),
        "demand.csv": _csv(run.demand, run.simulated),
        **({"network.csv": _csv(run.network.forecast.frame(), run.simulated)} if run.network else {}),
        "forecast.xlsx": render_workbook(run, words),
        "report.html": render_page(run, words),
        "summary.json": (json.dumps(run.summary, indent=2) + "\n").encode(),
    }


def _csv(table: pd.DataFrame, simulated: bool) -> bytes:
    text = io.StringIO()
    write_csv(mark_simulated(table, simulated), text)
    return text.getvalue().encode()
