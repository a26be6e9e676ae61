"""How well readings are repaired: faults planted in real hourly load, and real peaks changed without one."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from newsforecast.core.metering.repair import repair_month
from newsforecast.readers import Hints, Source
from newsforecast.readers.tables.network.options import NetworkOptions
from newsforecast.readers.tables.network.reader import read_network

# Each file, and its column of load. None reads every zone.
FILES = {
    "Ontario's zones, 2019": ("network/ontario_hourly/PUB_DemandZonal_2019.csv.gz", None),
    "Chile's SIC": ("energy/chile_sic_hourly.csv", "sic_generation_mw"),
    "Spain": ("abroad/spain_hourly.csv.gz", "load"),
    "New England": ("abroad/new_england_hourly.csv.gz", "load"),
}
FACTORS, GAP_HOURS, SAME_PEAK = (1.3, 1.5, 2, 5), 48, 0.05


def months(path: Path, column: str | None) -> Iterator[tuple[pd.Period, pd.DataFrame, pd.DataFrame]]:
    """Each month's grid, with that of the month before."""
    source = Source.from_path(path)
    if column is not None:
        table = pd.read_csv(path, index_col=0)[column]
        source = Source.from_bytes(table.to_csv().encode(), path.name)
    grids = read_network(source, Hints(), NetworkOptions()).values.readings
    yield from ((month, grid, grids[month - 1]) for month, grid in grids.items() if month - 1 in grids)


def scores(path: Path, column: str | None) -> dict[str, float]:
    random, rows = np.random.default_rng(0), []
    for month, grid, before in months(path, column):
        sound = repair_month(month, grid, before)
        for node in np.flatnonzero(sound.peak.notna()):
            peak, hour = sound.peak.iloc[node], int(random.integers(len(grid) - GAP_HOURS - 1))
            row = {"real peak lowered": float(peak < grid.iloc[:, node].max())}
            for factor in FACTORS:
                faulty = grid.copy()
                faulty.iloc[hour, node] = factor * peak
                repaired = repair_month(month, faulty, before).peak.iloc[node]
                row[f"spike x{factor} removed"] = float(abs(repaired / peak - 1) < SAME_PEAK)
            faulty = grid.copy()
            faulty.iloc[hour : hour + GAP_HOURS, node] = np.nan
            energy = repair_month(month, faulty, before).energy.iloc[node]
            rows.append({**row, "energy error after a gap": abs(energy / sound.energy.iloc[node] - 1)})
    return {"months of a node": len(rows), **(100 * pd.DataFrame(rows).mean())}


if __name__ == "__main__":
    if "NEWSFORECAST_DATA" not in os.environ:
        sys.exit("This needs the real data: set NEWSFORECAST_DATA to its folder.")
    data = Path(os.environ["NEWSFORECAST_DATA"])
    results = {name: scores(data / file, column) for name, (file, column) in FILES.items()}
    print("Per cent of months", pd.DataFrame(results).round(2).to_string(), sep="\n")
