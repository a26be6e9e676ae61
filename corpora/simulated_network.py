"""A simulated distribution network for the demo. Its places do not exist and nothing here was observed.

Each substation serves its own mix of the simulated economy's sectors. One opens late, one has a gap, one
passes load to a neighbour, and one has a data centre coming.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .simulated_economy import SECTORS

LEVELS = ("zone", "substation")
NETWORK_UNITS = {"energy": "MWh", "peak": "MW"}
# Each zone's substations, and its growth a year beyond the economy's.
ZONES = {
    "Norte Ficticio": (("Alfa", "Beta", "Gamma", "Delta", "Épsilon", "Dseta"), 0.008),
    "Centro Ficticio": (("Eta", "Zeta", "Iota", "Kappa", "Lambda", "Mi"), 0.002),
    "Costa Ficticia": (("Ni", "Xi", "Ómicron", "Pi", "Ro", "Sigma"), 0.0),
    "Sur Ficticio": (("Tau", "Ípsilon", "Fi", "Ji", "Psi", "Omega"), -0.008),
}
LATE_START = "Delta", "2022-03"
GAP = "Pi", "2018-05", "2018-08"
TRANSFER = "Kappa", "Lambda", "2019-07", 0.25
DATA_CENTRE = "Iota", {"2027-07": 4.0, "2028-12": 14.0}
DATA_CENTRE_LOAD_FACTOR = 0.85
# Capacity over the last year's maximum. The others have room for well over five years.
NEARLY_FULL = {"Alfa": 1.03, "Gamma": 1.07, "Lambda": 1.05, "Iota": 1.25, "Ro": 1.1}


@dataclass(frozen=True, eq=False)
class SimulatedNetwork:
    """The tables that `put_network`, `put_nodes` and `put_loads` take."""

    figures: pd.DataFrame
    nodes: pd.DataFrame
    loads: pd.DataFrame


def simulate_network(series: Mapping[str, pd.Series], seed: int) -> SimulatedNetwork:
    """Four zones of six substations, over the months of the simulated economy's `series`."""
    random = np.random.default_rng([seed, 1])
    sectors = pd.DataFrame({sector: series[sector] / series[sector].iloc[:12].mean() for sector in SECTORS})
    energy = _with_events(_energy(sectors, random))
    hours = 24 * energy.index.days_in_month.to_numpy()
    system_factor = (1000 * series["energy"] / hours / series["peak"]).to_numpy()
    own_factor = random.uniform(0.68, 0.85, energy.shape[1]) * random.normal(1, 0.015, energy.shape)
    peak = energy / (own_factor * (hours * system_factor)[:, None])
    rows = []
    for zone, (names, _) in ZONES.items():
        for name in names:
            rows.append(_rows(zone, _label(name), energy[name], peak[name]))
        rows.append(_rows(zone, "", np.nan, 0.95 * peak[list(names)].sum(axis="columns")))
    rows.append(_rows("", "", np.nan, 0.92 * peak.sum(axis="columns")))
    room = pd.Series(random.uniform(1.35, 1.8, peak.shape[1]), peak.columns)
    room.update(pd.Series(NEARLY_FULL))
    capacity = (room * peak.iloc[-12:].max()).round(1)
    nodes = pd.DataFrame({"node": capacity.index.map(_label), "capacity": capacity.to_numpy()})
    return SimulatedNetwork(pd.concat(rows, ignore_index=True), nodes, _data_centre())


def _energy(sectors: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    years = np.arange(len(sectors)) / 12
    energy = {}
    for names, zone_growth in ZONES.values():
        shared = np.cumsum(random.normal(0, 0.002, len(years)))
        for name in names:
            own = np.cumsum(random.normal(0, 0.003, len(years))) + random.normal(0, 0.012, len(years))
            growth = zone_growth + random.normal(0, 0.004)
            mix = sectors @ random.dirichlet([3, 2, 2])
            energy[name] = random.uniform(5_000, 18_000) * mix * np.exp(growth * years + shared + own)
    return pd.DataFrame(energy)


def _with_events(energy: pd.DataFrame) -> pd.DataFrame:
    giver, taker, since, share = TRANSFER
    moved = share * energy[giver] * (energy.index >= since)
    energy = energy.assign(**{giver: energy[giver] - moved, taker: energy[taker] + moved})
    energy.loc[energy.index < LATE_START[1], LATE_START[0]] = np.nan
    energy.loc[GAP[1] : GAP[2], GAP[0]] = np.nan
    return energy


def _data_centre() -> pd.DataFrame:
    name, peaks = DATA_CENTRE
    rows = pd.DataFrame({"month": pd.PeriodIndex(list(peaks), freq="M"), "peak": list(peaks.values())})
    energy = (rows["peak"] * 730 * DATA_CENTRE_LOAD_FACTOR).round()
    return rows.assign(name="Centro de datos ficticio", node=_label(name), energy=energy)


def _rows(zone: str, substation: str, energy: pd.Series | float, peak: pd.Series) -> pd.DataFrame:
    table = pd.DataFrame({"zone": zone, "substation": substation, "energy": energy, "peak": peak})
    return table.round({"energy": 1, "peak": 2}).rename_axis("month").reset_index()


def _label(name: str) -> str:
    return f"Demo {name}"
