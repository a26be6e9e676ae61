from dataclasses import replace

import pytest

from newsforecast import Planner
from newsforecast.core.notes import Note
from newsforecast.direction.call import Term

HOSTILE = (
    '<script>document.title="ran"</script><img src="missing.png" onerror="document.title=\'ran\'">',
    "=cmd|' /C calc'!A0",
    "<r><t>markup</t></r>",
    "\x1b[31m[bold red]rojo[/] {{ 7*7 }} $\\frac{$",
)


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def run(economy, stocked):
    """A run with a track record, and hostile text wherever users' text can reach the report."""
    workspace = stocked(economy)
    Planner(workspace, "2019-10").run()
    planner = Planner(workspace)
    planner.evaluate("2018-01")
    planner.backtest("energy", ["2016-12", "2017-12"], horizon=12)
    result = planner.run()
    terms = tuple(Term(text, "stem", 0, 0.1, 1, (text,)) for text in HOSTILE)
    units = result.settings.report.changed(units={"energy": "GWh", "peak": "<b>$\\frac{$"})
    return replace(
        result,
        call=replace(result.call, terms=terms),
        notes=tuple(Note(text, text) for text in HOSTILE),
        settings=result.settings.model_copy(update={"report": units}),
    )
