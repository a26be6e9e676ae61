"""Runs the demo and each named model on simulated data. `make oldest` does so at the lower bounds."""

import io
import sys
import tempfile
import traceback
from contextlib import chdir

import pandas as pd
from click.testing import CliRunner
from distributed import LocalCluster

from newsforecast.cli.main import newsforecast
from newsforecast.demand.models.registry import MODELS
from newsforecast.hourly.options import MODEL_NAMES as HOURLY_MODELS
from newsforecast.inflow.options import MODEL_NAMES as INFLOW_MODELS
from tests.hourly import grid
from tests.inflow import basin

FORECASTS = [
    *(f"-w demo forecast energy --horizon 12 --model {name}" for name in MODELS),
    *(f"hourly forecast load.xlsx --model {name} --plot load.png" for name in HOURLY_MODELS),
    *(f"inflow forecast flow.parquet --model {name} --plot flow.svg" for name in INFLOW_MODELS),
]


def works(command, column=None):
    """Whether the command succeeds and, if a column is named, prints figures above zero in it."""
    result = CliRunner().invoke(newsforecast, command.split())
    good = result.exit_code == 0
    if good and column:
        figures = pd.read_csv(io.StringIO(result.stdout))[column]
        good = len(figures) > 0 and (figures > 0).all()
    print("ok    " if good else "FAILED", command, flush=True)
    if not good:
        print(result.output, *(traceback.format_exception(result.exception) if result.exception else ()))
    return good


def main():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        grid.simulate(30)[0].rename_axis("time").to_excel("load.xlsx")
        basin.simulate(6)[0].to_timestamp().reset_index().to_parquet("flow.parquet")
        outcomes = [works("demo demo"), *(works(command, "value") for command in FORECASTS)]
        with LocalCluster(n_workers=1, threads_per_worker=1, dashboard_address=None) as cluster:
            backtest = "-w demo backtest energy --origins 2018-12:2019-12 --horizon 12 --model naive"
            outcomes.append(works(f"{backtest} --scheduler {cluster.scheduler_address}"))
    print(f"{sum(outcomes)} passed, {len(outcomes) - sum(outcomes)} failed")
    sys.exit(not all(outcomes))


if __name__ == "__main__":
    main()
