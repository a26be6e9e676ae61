"""Chile's energy origin by origin: on the planning path, on `adjusted`, with no index, and by AutoTheta.

    python -m benchmarks.demand_chile --peer-python PEERS/bin/python

PEERS is the environment of benchmarks.demand. Without the flag AutoTheta is left out.
"""

import argparse
from dataclasses import replace

import pandas as pd

from benchmarks import real_data
from benchmarks.demand import Case, origins, show, theirs
from benchmarks.stages import paths_of
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook
from newsforecast.scoring.measures import error_measures

HORIZON = 60


def from_origin(chile: Snapshot, origin: pd.Period, python: str | None) -> dict[str, float]:
    known, spec = chile.as_of(origin), ModelSpec("default", DemandOptions(), DEFAULT_SEED)
    outlook = Outlook(known, paths_of(known), spec, HORIZON)
    made = {scenario: outlook.forecast("energy", scenario) for scenario in ("blended", "adjusted")}
    made["no index"] = replace(outlook, paths=None).forecast("energy")
    actual = chile.series["energy"].reindex(made["blended"].index)
    row = {label: error_measures(actual, forecast)["mape"] for label, forecast in made.items()}
    if python:
        row["AutoTheta"] = theirs(Case(chile, "energy", [origin]), python, ("AutoTheta",))["AutoTheta"]
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--peer-python", help="the Python of an environment that has statsforecast")
    python = parser.parse_args().peer_python
    chile = real_data.chile(real_data.data_folder()).without_headlines()
    rows = {origin: from_origin(chile, origin, python) for origin in origins("2010-12", "2020-12")}
    table = pd.DataFrame(rows).T
    show("Five-year MAPE by origin", pd.concat([table, table.mean().to_frame("mean").T]))
    if python:
        lead = table["AutoTheta"] - table["blended"]
        show("The mean lead over AutoTheta without each origin", (lead.sum() - lead) / (len(lead) - 1))


if __name__ == "__main__":
    main()
