"""The real networks of NEWSFORECAST_DATA, and a planner that holds one without a database."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import SimpleNamespace

import pandas as pd

from newsforecast import Planner, Runner
from newsforecast.core.network import TOTAL, Network
from newsforecast.core.runner import SERIAL
from newsforecast.core.snapshot import Snapshot
from newsforecast.settings import Settings


def long_network(table: pd.DataFrame, by: Sequence[str], columns: Mapping[str, str]) -> Network:
    """From a row for each month and leaf. Several `by` columns cross. `columns` are by measure."""
    leaf = "/".join(by)
    table = table.assign(
        **{TOTAL: TOTAL, leaf: table[by[0]].str.cat(table[list(by[1:])], sep="/")}
        if by[1:]
        else {TOTAL: TOTAL}
    )
    hierarchy = (
        table[list(dict.fromkeys([TOTAL, *by, leaf]))].drop_duplicates().sort_values(leaf, ignore_index=True)
    )
    measured = {}
    for measure, column in columns.items():
        wide = table.pivot(index="month", columns=leaf, values=column).astype(float)
        wide = wide.set_axis(pd.PeriodIndex(wide.index, freq="M")).resample("M").asfreq()
        measured[measure] = pd.concat({leaf: wide}, axis="columns", names=["level", "node"])
    return Network(hierarchy, measured)


def us_states(data: Path, minor: bool = False) -> Network:
    files = ["us_states.csv.gz", *(["us_states_minor.csv.gz"] if minor else [])]
    table = pd.concat([pd.read_csv(data / "network" / name) for name in files], ignore_index=True)
    return long_network(table, ["state", "sector"], {"energy": "mwh"})


def ontario(data: Path) -> Network:
    """Monthly figures with their faults left in, and no coincident peak."""
    table = pd.read_csv(data / "network/ontario_zones_monthly.csv")
    return long_network(table, ["zone"], {"energy": "gwh", "peak": "peak_mw"})


def europe(data: Path) -> Network:
    return long_network(pd.read_csv(data / "network/europe35.csv"), ["area"], {"energy": "gwh"})


def planner_of(
    snapshot: Snapshot, as_of: str | None = None, runner: Runner = SERIAL, **demand: object
) -> Planner:
    """`demand` holds settings of [demand]."""
    workspace = SimpleNamespace(snapshot=lambda **_: snapshot, settings=Settings(demand=demand))
    return Planner(workspace, as_of, runner=runner)
