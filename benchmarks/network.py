"""Backtests of real networks, for error, coverage and time, beside statsforecast and hierarchicalforecast.

    python -m venv PEERS && PEERS/bin/pip install -r benchmarks/peers-statsforecast.txt
    python -m benchmarks.network --peer-python PEERS/bin/python

Without the flag the peers are left out; with it, the run takes about ten minutes.
"""

import argparse
import json
import subprocess
import time
from collections import Counter
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Memory

from benchmarks import network_data, real_data
from newsforecast.core.network import Network
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.network.hierarchy import Hierarchy
from newsforecast.scoring.measures import error_measures

LONG_MONTHS = 200


@dataclass(frozen=True)
class Case:
    """reconcile: whether the peers forecast the sums of energy too. peers: whether they run at all."""

    network: Network
    years: tuple[int, ...]
    horizon: int = 60
    reconcile: bool = True
    peers: bool = True

    @property
    def origins(self) -> list[pd.Period]:
        return [pd.Period(f"{year}-12", "M") for year in self.years]


def cases(data: Path) -> dict[str, Case]:
    us, europe = network_data.us_states(data), network_data.europe(data)
    energy = europe.measured["energy"]
    long = energy.loc[:, energy.count() >= LONG_MONTHS]
    areas = europe.hierarchy[europe.hierarchy["area"].isin(long["area"].columns)]
    us_years = (2004, 2009, 2014, 2019)
    return {
        "US states": Case(us, us_years),
        "US states with the minor sectors": Case(
            network_data.us_states(data, minor=True), us_years, peers=False
        ),
        "US states, 15 years": Case(us, (2004, 2009), 180, peers=False),
        "Ontario": Case(network_data.ontario(data), (2010, 2012, 2014, 2016)),
        "Europe, long series": Case(
            replace(europe, hierarchy=areas, measured={"energy": long}), (2005, 2007, 2009), reconcile=False
        ),
        "Europe, 2014": Case(europe, (2013,), 12, reconcile=False),
    }


def ask_peers(python: str, job: str) -> dict:
    script = Path(__file__).with_name("network_peer.py")
    return json.loads(
        subprocess.run([python, script], input=job, stdout=subprocess.PIPE, text=True, check=True).stdout
    )


def peer_forecasts(case: Case, ask) -> tuple[pd.DataFrame, Counter]:
    """A column for each method, and the CPU seconds on the leaves. The peers take no gaps, so those are
    filled by straight lines."""
    tables, seconds = [], Counter()
    for origin in case.origins:
        known = case.network.through(origin)
        hierarchy = Hierarchy(known.hierarchy)
        leaves = hierarchy.nodes[hierarchy.leaves]
        for measure, table in known.measured.items():
            nodes = hierarchy.nodes if case.reconcile and measure == "energy" else leaves
            job = {
                "horizon": case.horizon,
                "leaves": table[leaves].interpolate().to_numpy().tolist(),
                "summing": hierarchy.add_up(np.eye(len(leaves))).T[-len(nodes) :].tolist(),
            }
            reply = ask(json.dumps(job))
            seconds.update(reply["seconds"])
            months = pd.period_range(origin + 1, periods=case.horizon, name="month")
            made = {
                method: pd.DataFrame(rows, months, nodes).unstack()
                for method, rows in reply["forecasts"].items()
            }
            tables.append(pd.DataFrame(made).reset_index().assign(measure=measure, origin=origin))
    return pd.concat(tables), seconds


def peer_errors(ours: pd.DataFrame, peers: pd.DataFrame) -> pd.DataFrame:
    """MAPE by method and level, on the very outcomes that the backtest scored."""
    key = ["measure", "level", "node", "origin", "month"]
    both = ours.loc[ours["model"] == "default", [*key, "actual"]].merge(peers, on=key)
    return pd.DataFrame(
        {
            group: {
                method: error_measures(rows["actual"], rows[method])["mape"]
                for method in peers.columns.drop(key)
            }
            for group, rows in both.groupby(["measure", "level"])
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer-python", help="the Python of the peers' environment")
    parser.add_argument("--cache", help="a folder that keeps the peers' forecasts and times for later runs")
    arguments = parser.parse_args()
    ask = partial(Memory(arguments.cache, verbose=0).cache(ask_peers), arguments.peer_python)
    for name, case in cases(real_data.data_folder()).items():
        start = time.process_time()
        result = network_data.planner_of(Snapshot(network=case.network)).network.backtest(
            case.origins, case.horizon
        )
        took = time.process_time() - start
        print(f"\n{name}, from the Decembers of {case.years}: {took:.1f} s of CPU, intervals included")
        print(result.table.round(3).to_string(index=False))
        if arguments.peer_python and case.peers:
            peers, seconds = peer_forecasts(case, ask)
            print(peer_errors(result.forecasts, peers).round(2).to_string(na_rep=""))
            for model, theirs in seconds.items():
                cost = f"{theirs:.1f} s of CPU, {theirs / took:.1f} times ours"
                print(f"{model} on the leaves, with no intervals: {cost}")


if __name__ == "__main__":
    main()
