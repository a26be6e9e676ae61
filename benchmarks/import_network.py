"""Time and memory of `import network`: Ontario's hourly files, and large simulated monthly tables."""

import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import NEWSFORECAST, Measured, measure

MOST_SECONDS = 30
NOT_ZONES = ("Ontario Demand", "Zone Total", "Diff")
SIZES, MONTHS = (1_000, 10_000), 180


def imported(workspace: Path, *arguments: object) -> tuple[Measured, dict]:
    measure([*NEWSFORECAST, "init", workspace])
    measured = measure([*NEWSFORECAST, "-w", workspace, "import", "network", *arguments, "--json"])
    return measured, json.loads(measured.stdout)


def ontario(data: Path, folder: Path) -> bool:
    files = sorted((data / "network/ontario_hourly").iterdir())
    measured, result = imported(folder / "ontario", *files, *(f"--skip={name}" for name in NOT_ZONES))
    print(f"Ontario, {result['read']:,} rows: {measured}, {measured.cpu_seconds:.1f} s of CPU")
    print(f"  {result['added']:,} figures, {result['repairs']} repairs, in hours {result['repaired_hours']}")
    return measured.seconds <= MOST_SECONDS


def simulated(nodes: int, folder: Path) -> None:
    months = pd.period_range("2010-01", periods=MONTHS, freq="M")
    table = pd.MultiIndex.from_product([range(nodes), months], names=["node", "month"]).to_frame(index=False)
    energy = np.random.default_rng(0).uniform(500, 5000, len(table)).round(1)
    table = table.assign(zone=table["node"] // 100, mwh=energy, mw=(energy / 500).round(2))
    table.to_csv(folder / "long.csv", index=False)
    measured, result = imported(folder / str(nodes), folder / "long.csv", "--by", "zone", "--by", "node")
    if result["added"] != 2 * len(table):
        sys.exit(f"Expected {2 * len(table)} figures to be added: {measured.stdout}")
    print(f"{nodes:,} simulated nodes, {len(table):,} rows: {measured}, {measured.cpu_seconds:.1f} s of CPU")


if __name__ == "__main__":
    if "NEWSFORECAST_DATA" not in os.environ:
        sys.exit("This needs the real data: set NEWSFORECAST_DATA to its folder.")
    with tempfile.TemporaryDirectory() as temporary:
        is_met = ontario(Path(os.environ["NEWSFORECAST_DATA"]), Path(temporary))
        for size in SIZES:
            simulated(size, Path(temporary))
    sys.exit(None if is_met else f"Ontario took more than {MOST_SECONDS} s.")
