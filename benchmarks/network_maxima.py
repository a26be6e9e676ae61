"""How often a year's highest peak passed its forecast quantiles, on which the chances of overload rest.

    python -m benchmarks.network_maxima

It imports Ontario's hourly files, so false spikes are repaired and the total's peak is coincident.
"""

import tempfile

import pandas as pd

from benchmarks import real_data
from benchmarks.measure import NEWSFORECAST, measure
from newsforecast import Planner, Workspace

ORIGINS = [f"{year}-12" for year in (2010, 2012, 2014, 2016)]
EXPECTED = {"value": None, "lower_80": 0.9, "median": 0.5, "upper_80": 0.1, "upper_95": 0.025}


def shares_above(workspace: Workspace) -> pd.DataFrame:
    """By level, the share of yearly maxima above each column of `network forecast --annual`."""
    outcomes = Planner(workspace).network.forecast().annual_history.rename(columns={"value": "actual"})
    years = pd.concat(Planner(workspace, origin).network.forecast().annual() for origin in ORIGINS)
    both = years[years["measure"] == "peak"].merge(outcomes)
    above = both[list(EXPECTED)].lt(both["actual"], axis="index").groupby(both["level"])
    return pd.concat(
        [above.mean().assign(years=above.size()), pd.DataFrame(EXPECTED, ["expected"], dtype=float)]
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        workspace = Workspace.create(folder)
        files = real_data.data_folder() / "network/ontario_hourly"
        measure([*NEWSFORECAST, "-w", folder, "import", "network", files])
        print(Planner(workspace).network.backtest(ORIGINS).table.round(3).to_string(index=False))
        print(shares_above(workspace).round(3).to_string(na_rep=""))


if __name__ == "__main__":
    main()
