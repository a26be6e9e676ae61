"""All that a program can rely on, as lists of lines. `python -m tests.release.surface` prints this
checkout's.

It uses only what every release has, so it also runs in a checkout of an earlier one.
"""

import inspect
import io
import json
import os
import shlex
import tempfile
from contextlib import chdir
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

import click
import openpyxl
import pandas as pd
from click.testing import CliRunner

import newsforecast
from newsforecast.cli.main import newsforecast as program
from newsforecast.corpora.simulated_economy import simulate
from newsforecast.settings import Settings
from tests.hourly import grid
from tests.inflow import basin
from tests.sources.loopback import Server, reply
from tests.sources.services import Bank, Gdelt, article, rss

SMALL_SEARCH = "[direction]\npopulation = 4\ngenerations = 1\nparticles = 2\nswarm_steps = 1\n"
# Each is run as it stands for its CSV columns, or with --json for its fields, or both.
JSON, CSV, BOTH = ["--json"], [""], ["", "--json"]
COMMANDS = {
    "ingest headlines.csv": JSON,
    "import expectations survey.csv": JSON,
    "import series imacec imacec.csv": JSON,
    "import series energy energy.csv": JSON,
    "import series energy revised.csv": JSON,
    "import series peak peak.csv": JSON,
    "status": BOTH,
    **{
        f"export {what}": CSV
        for what in ("headlines", "expectations", "labels", "revisions", "series energy")
    },
    "train": JSON,
    "predict": BOTH,
    "evaluate --from 2019-01 --to 2019-09": BOTH,
    "imacec --growth 2021=1": BOTH,
    "forecast energy --horizon 24": BOTH,
    "forecast energy --horizon 24 --annual": CSV,
    "backtest energy --origins 2015-12 --horizon 12": BOTH,
    "backtest imacec --origins 2017-12 --horizon 12 --model survey": BOTH,
    "diagnose energy": BOTH,
    "run": JSON,
    "hourly forecast load.csv --model last_week": BOTH,
    "hourly backtest load.csv --from 2017-10-01 --model last_week": BOTH,
    "inflow forecast flows.csv --model par": BOTH,
    "inflow backtest flows.csv --from 1995-01 --model par": BOTH,
    "fetch feeds": JSON,
    "fetch gdelt --from 2019-12 --to 2019-12": JSON,
    "fetch bcch": JSON,
}
# The imports of docs/architecture.md, and the modules named in users' pickles.
MODULES = {
    "demand.models.base": ("Model", "steps_ahead"),
    "direction.evolution": ("EvolutionarySelector",),
    "direction.screening": ("CorrelationFilter", "RelevanceScreen"),
    "direction.swarm": ("SwarmSVC",),
}
METHODS = {
    "Planner": "train predict evaluate paths forecast backtest diagnose run",
    "Workspace": "create put_series put_expectations add_headlines series revisions",
    "Source": "from_path from_bytes",
    "River": "of",
}


def commands(command=program, path="newsforecast"):
    yield path
    for position in range(sum(isinstance(each, click.Argument) for each in command.params)):
        yield f"{path} argument {position}"
    for option in (each for each in command.params if isinstance(each, click.Option)):
        kind = "flag" if option.is_flag else "values" if option.multiple else "value"
        for name in (*option.opts, *option.secondary_opts):
            yield f"{path} {name} {kind}"
            yield from (f"{path} {name}={choice}" for choice in getattr(option.type, "choices", ()))
    for name in command.list_commands(None) if isinstance(command, click.Group) else ():
        yield from commands(command.get_command(None, name), f"{path} {name}")


def fields(value, path=""):
    """The path of each key. A list's items share theirs."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from fields(item, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from fields(item, f"{path}[]")


def signature(name, thing):
    """A parameter's position counts unless it can only be named, and so does having a default."""
    yield name
    if isinstance(thing, type) and issubclass(thing, Exception):
        return
    for position, parameter in enumerate(inspect.signature(thing).parameters.values()):
        yield f"{name}({parameter.name})"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"{name}({parameter.name}) at {position}"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name}) optional"


def python_names():
    for name in newsforecast.__all__:
        thing = getattr(newsforecast, name)
        yield from signature(name, thing)
        for method in METHODS.get(name, "").split():
            yield from signature(f"{name}.{method}", getattr(thing, method))
    for module, names in MODULES.items():
        found = import_module(f"newsforecast.{module}")
        yield from (f"{module}.{name}" for name in names if hasattr(found, name))


def python_results():
    """The attributes that docs/python.md names, with the columns of those that are tables."""
    planner, reading = (
        newsforecast.Planner(newsforecast.Workspace()),
        newsforecast.Source.from_path("peak.csv"),
    )
    results = {
        "read_series values notes": newsforecast.read_series(reading),
        "predict direction probability_up terms summary notes": planner.predict(),
        "evaluate table summary verdict notes": planner.evaluate("2019-01", "2019-09"),
        "paths frame growth notes": planner.paths(),
        "forecast frame annual sensitivities notes": planner.forecast("energy", model="naive"),
        "backtest table forecasts summary notes": planner.backtest("energy", ["2015-12"], models=["naive"]),
        "diagnose table summary notes": planner.diagnose("energy", model="seasonal_naive"),
        "run imacec demand summary notes": planner.run(),
    }
    for names, result in results.items():
        method, *attributes = names.split()
        for attribute in (each for each in attributes if hasattr(result, each)):
            yield f"{method}().{attribute}"
            columns = getattr(getattr(result, attribute), "columns", ())
            yield from (f"{method}().{attribute}[{column}]" for column in columns)


def write_files(economy):
    series, (flow, _) = economy.series, basin.simulate(years=15)
    tables = {
        "headlines.csv": economy.headlines.set_index("date").iloc[::3],
        "survey.csv": economy.expectations.set_index("survey_month"),
        **{f"{name}.csv": series[name] for name in ("imacec", "energy", "peak")},
        "revised.csv": series["energy"].iloc[-2:] + 1,
        "load.csv": grid.simulate(40, start="2017-08-26")[0].rename_axis("time").round(1),
        "flows.csv": flow[:"1995-05"].rename("flow").round(2),
    }
    for name, table in tables.items():
        table.to_csv(name)


def printed(line):
    result = CliRunner().invoke(program, shlex.split(line), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    if "--json" in line:
        return fields(json.loads(result.stdout), line)
    return (f"{line}: {column}" for column in pd.read_csv(io.StringIO(result.stdout)))


def written(folder):
    for path in folder.iterdir():
        yield f"run writes {path.name}"
        yield from (
            f"{path.name}: {column}" for column in (pd.read_csv(path) if path.suffix == ".csv" else ())
        )
    for sheet in openpyxl.load_workbook(folder / "forecast.xlsx", read_only=True):
        yield from (f"forecast.xlsx: {sheet.title}: {cell}" for cell in next(sheet.values) if cell)


def outputs(folder):
    """Runs every command on simulated data in `folder`, with stand-ins for the services on loopback."""
    economy, server = simulate(seed=1).as_of("2019-12"), Server()
    services = {
        "NO_PROXY": "*",
        "no_proxy": "*",
        "BCCHAPI_TOKEN": "token",
        "NEWSFORECAST_BCCH_URL": server.serve("/bank", Bank(economy, {"token": "token"})),
        "NEWSFORECAST_GDELT_URL": server.serve(
            "/gdelt", Gdelt([article("2019-12-02 15:00", "Crece el empleo")])
        ),
        "NEWSFORECAST_WORKSPACE": ".",
    }
    feed = server.serve("/feed", reply(rss(("2019-12-03T10:00-03:00", "Sube el cobre", server.url))))
    try:
        with chdir(folder), patch.dict(os.environ, services), patch("newsforecast.sources.http.sleep"):
            Path("newsforecast.toml").write_text(f'{SMALL_SEARCH}[sources]\nfeeds = ["{feed}"]\n')
            newsforecast.Workspace.create()
            write_files(economy)
            for line, forms in COMMANDS.items():
                if line == "run":  # an earlier run fills its track record
                    newsforecast.Planner(newsforecast.Workspace(), "2019-10").run()
                for form in forms:
                    yield from printed(f"{line} {form}".strip())
            yield from written(Path("reports/2019-12"))
            yield from python_results()
    finally:
        server.close()


def surface(folder):
    parts = {
        "commands": commands(),
        "settings": fields(Settings().model_dump()),
        "python": python_names(),
        "outputs": outputs(folder),
    }
    return {name: sorted(set(lines)) for name, lines in parts.items()}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(json.dumps(surface(scratch), indent=0, ensure_ascii=False))
