from dataclasses import replace

import pandas as pd
import pytest

from benchmarks.network_data import planner_of
from benchmarks.network_scale import LEVELS, UNITS, simulate
from newsforecast import Planner
from newsforecast.core.loads import LOAD_KEY, LOAD_TYPES, Loads
from newsforecast.core.snapshot import Snapshot


@pytest.fixture(scope="session")
def grid(stocked):
    """Two zones of three feeders, simulated for seven years to 2019-12, with no index."""
    workspace = stocked(Snapshot())
    workspace.put_network(simulate(2, 3, years=7), LEVELS, units=UNITS)
    return workspace.snapshot()


@pytest.fixture(scope="session")
def plain(grid):
    return planner_of(grid).network.forecast()


@pytest.fixture(scope="session")
def changed(grid):
    """Makes a copy of the grid with `change` applied to each measure's table, and with these loads."""

    def make(change=lambda measure, table: table, loads=(), **others):
        measured = {name: change(name, table.copy()) for name, table in grid.network.measured.items()}
        measured = {name: table for name, table in measured.items() if table is not None}
        rows = pd.DataFrame(list(loads), columns=list(LOAD_TYPES)).fillna("").astype(LOAD_TYPES)
        network = replace(grid.network, measured=measured, capacity=others.pop("capacity", {}))
        return replace(grid, network=network, loads=Loads(rows.sort_values([*LOAD_KEY, "month"])), **others)

    return make


@pytest.fixture(scope="session")
def with_index(stocked, economy):
    """Makes a planner of the grid, the simulated index and these loads."""

    def make(**load):
        workspace = stocked(Snapshot(series={"imacec": economy.series["imacec"]}))
        workspace.put_network(simulate(2, 3, years=5), LEVELS, units=UNITS)
        if load:
            workspace.put_loads(pd.DataFrame([load]))
        return Planner(workspace)

    return make
