"""Time and memory of `network forecast` on simulated networks of 1,000 and 10,000 leaves, 15 years long.

    python -m benchmarks.network_scale

The data is simulated, with gaps, spikes, steps and late starts: it measures cost, not accuracy.
"""

import tempfile

import numpy as np
import pandas as pd

from benchmarks.measure import NEWSFORECAST, measure
from newsforecast import Workspace

SIZES = (1_000, 10_000)
LEVELS = ["zone", "feeder"]
UNITS = {"energy": "MWh", "peak": "MW"}
COINCIDENCE = {"zone": 0.9, "total": 0.8}
FAULTY_SHARE = 0.05


def simulate(zones: int, feeders: int, years: int = 15, faults: bool = False, seed: int = 0) -> pd.DataFrame:
    """The table that `put_network` takes, to 2019-12, with `feeders` in each zone and the sums' own peaks."""
    random, count = np.random.default_rng(seed), zones * feeders
    months = pd.period_range(end="2019-12", periods=12 * years, freq="M", name="month")
    shared = random.normal(0, 0.004, (len(months), zones)).repeat(feeders, axis=1)
    trends = (shared + random.normal(0.0015, 0.004, shared.shape)).cumsum(axis=0)
    seasons = np.outer(np.cos(np.pi / 6 * months.month), random.uniform(0.05, 0.15, count))
    energy = random.uniform(500, 5000, count) * np.exp(
        trends + seasons + random.normal(0, 0.015, shared.shape)
    )
    if faults:
        _spoil(energy, random)
    peak = energy / 500 * random.normal(1, 0.02, energy.shape)
    names = [(f"Z{leaf // feeders}", f"F{leaf}") for leaf in range(count)]
    columns = pd.MultiIndex.from_tuples(names, names=LEVELS)
    wide = {"energy": pd.DataFrame(energy, months, columns), "peak": pd.DataFrame(peak, months, columns)}
    leaves = pd.DataFrame({name: table.stack(LEVELS) for name, table in wide.items()}).dropna().reset_index()
    by_zone = COINCIDENCE["zone"] * leaves.groupby(["month", "zone"])["peak"].sum()
    total = COINCIDENCE["total"] * leaves.groupby("month")["peak"].sum()
    table = pd.concat([leaves, by_zone.reset_index(), total.reset_index()], ignore_index=True)
    return table.fillna(dict.fromkeys(LEVELS, ""))


def _spoil(energy: np.ndarray, random: np.random.Generator) -> None:
    rows = np.arange(len(energy))[:, None]
    months = random.integers(1, len(energy), (4, energy.shape[1]))
    spike, step, gap, start = np.where(random.random(months.shape) < FAULTY_SHARE, months, -len(energy))
    energy[rows == spike] *= 5
    energy[rows < step] *= 0.7
    energy[((rows >= gap) & (rows < gap + 3)) | (rows < start)] = np.nan


def main() -> None:
    runs = []
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            Workspace.create(folder).put_network(simulate(size // 50, 50, faults=True), LEVELS, units=UNITS)
            runs.append(run := measure([*NEWSFORECAST, "-w", folder, "network", "forecast"]))
        rows = run.stdout.count("\n") - 1
        print(
            f"{size:,} leaves, energy and peak: {run}, {run.cpu_seconds:.1f} s of CPU, {rows:,} rows written"
        )
    print(f"Ten times the leaves cost {runs[1].cpu_seconds / runs[0].cpu_seconds:.1f} times the CPU.")


if __name__ == "__main__":
    main()
