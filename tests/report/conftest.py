import shutil
from dataclasses import replace

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

from benchmarks.network_scale import LEVELS, UNITS, simulate
from newsforecast import Planner
from newsforecast.core.notes import Note
from newsforecast.direction.call import Term
from newsforecast.report.files import render_files
from newsforecast.scoring.track_record import EVALUATION

HOSTILE = (
    '</script><script>document.title="ran"</script><img src="missing.png" onerror="document.title=\'ran\'">',
    "=cmd|' /C calc'!A0",
    "<r><t>markup</t></r>",
    "\x1b[31m[bold red]rojo[/] {{ 7*7 }} $\\frac{$",
)
SCENARIO = "=<b onclick='x'>crisis"
SETTINGS = f"""
[direction]
population = 4
generations = 1
particles = 2
swarm_steps = 1
[demand]
shortfall_cost = 3
[scenarios."{SCENARIO}"]
growth = {{ 2020 = -8.0, 2021 = -4.0 }}
"""
NODES = {"F0": "Ñuñoa", "F1": HOSTILE[0].replace("/", "\\"), "F2": HOSTILE[1].replace("/", "-")}
QUIET = "gpu quic background-networking component-update sync"


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def names():
    """The user's names for the nodes, a load and a scenario."""
    return {"nodes": list(NODES.values()), "load": HOSTILE[0], "scenario": SCENARIO}


@pytest.fixture(scope="session")
def run(economy, stocked):
    """A simulated run with a network and a track record, and hostile text wherever users' text can reach."""
    workspace = stocked(replace(economy, headlines=economy.headlines.iloc[::2]), SETTINGS)
    figures = simulate(zones=2, feeders=10, years=9).replace({"feeder": NODES})
    workspace.put_network(figures, LEVELS, units=UNITS)
    highest = figures[figures["feeder"] != ""].groupby("feeder")["peak"].max()
    room = pd.Series(2.0, highest.index).mask(highest.index.isin(NODES.values()), 0.9)
    workspace.put_nodes((highest * room).rename_axis("node").reset_index(name="capacity"))
    load = {"name": HOSTILE[0], "month": [pd.Period("2021-01")], "energy": 1.0, "peak": 0.1, "node": "Ñuñoa"}
    workspace.put_loads(pd.DataFrame(load))
    Planner(workspace, "2019-10").run()
    planner = Planner(workspace)
    planner.evaluate("2018-01")
    planner.backtest("energy", ["2016-12", "2017-12"], horizon=12)
    result = planner.run()
    for summaries in (result.record.own, result.record.stored):  # so that the section of words is there
        summaries[EVALUATION]["headlines_add_skill"] = True
    terms = tuple(Term(text, "stem", 0, 0.1, 1, (text,)) for text in HOSTILE)
    units = result.settings.report.changed(units={"energy": "GWh", "peak": "<b>$\\frac{$"})
    return replace(
        result,
        call=replace(result.call, terms=terms, headlines_add_skill=True),
        notes=tuple(Note(text, text) for text in HOSTILE),
        settings=result.settings.model_copy(update={"report": units}),
    )


@pytest.fixture(scope="session")
def files(run):
    return {language: render_files(run, language) for language in ("es", "en")}


@pytest.fixture(scope="module")
def visit(files, tmp_path_factory):
    """Opens the report in headless Chromium, and gives a list that gathers its requests and errors."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("needs chromium on PATH")
    folder = tmp_path_factory.mktemp("pages")

    def open_page(language="es", width=1280):
        path = folder / f"{language}.html"
        path.write_bytes(files[language]["report.html"])
        page, trouble = browser.new_page(viewport={"width": width, "height": 720}), []
        own = (path.as_uri(), "data:")
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.goto(path.as_uri())
        return page, trouble

    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET.split())]
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        yield open_page
