"""Runs the manual: each page's commands and examples in order, in a workspace of simulated data."""

import os
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import newsforecast
from docs.write_reference import current_pages
from newsforecast.corpora.simulated_economy import simulate
from newsforecast.corpora.simulated_network import simulate_network
from newsforecast.settings import Settings
from tests.hourly import grid
from tests.inflow import basin
from tests.sources.conftest import calendar, server, waits  # noqa: F401
from tests.sources.loopback import reply
from tests.sources.services import Bank, Gdelt, article, rss

# ruff: noqa: F811

ROOT = Path(__file__).parents[1]
PAGES = {
    str(path.relative_to(ROOT)): path.read_text("utf-8")
    for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}
TOKEN = "your token"
# These install or test the project itself, which is CI's own work.
SET_UP = {"git", "make", "pip", "python", "python3", "."}


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", PAGES[page], re.M | re.S)
    return [(language, code) for language, code in found if language in languages]


@pytest.fixture(scope="module")
def economy():
    whole = simulate(seed=1)
    series = {name: whole.series[name] for name in ("imacec", "imacec_sa", "energy", "peak", "temperature")}
    return type(whole)(whole.headlines.iloc[::3], whole.expectations, series)


def network_files():
    """Two substations of the simulated network, in English and in Spanish."""
    network = simulate_network(simulate(seed=1).series, 1)
    nodes = network.nodes[:2].set_index("node")
    figures = network.figures[network.figures["substation"].isin(nodes.index)].set_index("month")
    figures = figures[["zone", "substation", "energy", "peak"]].round(2)
    load = {"mes": "2027-01", "energia": 700, "maxima": 1, "nodo": nodes.index[0]}
    return {
        "substations.csv": figures.rename(columns={"energy": "mwh", "peak": "mw"}),
        "capacities.csv": nodes,
        "red.csv": figures.rename_axis("mes").set_axis(["zona", "subestacion", "energia", "maxima"], axis=1),
        "capacidades.csv": nodes.rename_axis("nodo").rename(columns={"capacity": "capacidad"}),
        "cargas.csv": pd.DataFrame(load, pd.Index(["Centro de datos"], name="nombre")),
    }


@pytest.fixture(scope="module")
def examples(economy, tmp_path_factory):
    """The files that the manual names."""
    folder, series = tmp_path_factory.mktemp("examples"), economy.series
    load, weather = grid.simulate(40, start="2017-08-26")
    flow, climate = basin.simulate(years=15)
    months = pd.period_range("2011-01", "2030-12", freq="M", name="month")
    prices = (
        pd.Series(np.random.default_rng(0).normal(0, 1, len(months)), months, name="price").cumsum() + 100
    )
    tables = {
        "headlines.csv": economy.headlines.set_index("date"),
        "survey.csv": economy.expectations.set_index("survey_month"),
        "imacec.csv": pd.DataFrame(series)[["imacec", "imacec_sa"]],
        **dict.fromkeys(["energy.csv", "energia.csv"], series["energy"]),
        **dict.fromkeys(["peak.csv", "maxima.csv"], series["peak"]),
        "temperature.csv": series["temperature"],
        "past_prices.csv": prices[:"2025-12"],
        "future_prices.csv": prices["2026-01":],
        "load.csv": load.rename_axis("time").round(1),
        **dict.fromkeys(["north.csv", "south.csv"], weather.round(1)),
        "flows.csv": flow[:"1995-05"].rename("biobio").round(2),
        "climate.csv": climate.round(2),
    }
    for name, table in (tables | network_files()).items():
        table.to_csv(folder / name)
    for name, text in re.findall(r"`(\w+\.csv)`:\n\n```csv\n(.*?)```", PAGES["docs/scenarios.md"], re.S):
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def trained(economy, stocked):
    """A stocked workspace whose classifier each page can reuse."""
    workspace = stocked(economy)
    newsforecast.Planner(workspace).train()
    return workspace.folder


@pytest.fixture
def desk(economy, examples, trained, server, calendar, monkeypatch, tmp_path):
    """Works in a stocked workspace with stand-ins for the services. Every folder entered has the files."""
    calendar("2025-12-20")
    monkeypatch.delenv("NEWSFORECAST_WORKSPACE", raising=False)
    monkeypatch.setenv("BCCHAPI_TOKEN", TOKEN)
    server.serve("/bank", Bank(economy, {"token": TOKEN}))
    server.serve("/gdelt", Gdelt([article("2025-12-02 15:00", "Crece la inversión minera")]))
    feed = server.serve("/feed", reply(rss(("2025-12-03T10:00-03:00", "Sube el cobre", server.url))))
    folder = shutil.copytree(trained, tmp_path / "desk")
    with (folder / "newsforecast.toml").open("a") as settings:
        settings.write(f'\n[sources]\nfeeds = ["{feed}"]')

    def enter(place):
        monkeypatch.chdir(shutil.copytree(examples, Path(place).resolve(), dirs_exist_ok=True))

    enter(folder)
    return enter


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh", "python")])
def test_the_commands_and_examples_run(page, cli, desk):
    names = {}
    for language, code in blocks(page, "sh", "python"):
        if language == "python":
            exec(code, names)
            continue
        for line in re.split(r"\n|&&", code.replace("\\\n", "")):
            piped = re.fullmatch(r"printf '(.*)' \| (.*)", line)
            text, line = (piped[1].replace(r"\n", "\n"), piped[2]) if piped else (None, line)
            program, *arguments = shlex.split(line, comments=True) or ["."]
            if (program, arguments) == ("newsforecast", ["demo"]):
                continue  # slow, and test_demo.py runs it
            if program == "newsforecast":
                cli(*arguments, input=text)
            elif program == "cd":
                desk(*arguments)
            elif program == "export":
                assert arguments[0].partition("=")[0] in os.environ
            else:
                assert program in SET_UP, line


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "toml")])
def test_the_example_settings_are_accepted(page):
    for _, code in blocks(page, "toml"):
        assert Settings.model_validate(tomllib.loads(code)) != Settings()


@pytest.mark.parametrize("page", PAGES)
def test_what_a_page_points_to_exists(page):
    text = PAGES[page]
    linked = [(ROOT / page).parent / path for path in re.findall(r"\]\((?!http)([^)#]+)", text)]
    benchmarks = [ROOT / f"benchmarks/{name}.py" for name in re.findall(r"-m benchmarks\.([a-z_]+)", text)]
    assert [path for path in linked + benchmarks if not path.exists()] == []
    targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.M)
    assert set(re.findall(r"(?:^|`)make (\w+)", text, re.M)) <= set(targets)


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if f"({page})" not in PAGES["README.md"]] == ["README.md"]


def test_the_reference_is_current():
    stale = [path.name for path, text in current_pages().items() if path.read_text("utf-8") != text]
    assert not stale, "run `make reference`"


@pytest.mark.parametrize("name", newsforecast.__all__)
def test_each_public_name_is_there_and_documented(name):
    assert getattr(newsforecast, name).__name__ == name
    assert name in PAGES["docs/python.md"]
