"""Planned loads in a network: placed on the leaves, taken out of history and added to forecasts."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.loads import MEASURES, Loads, Measure
from newsforecast.core.network import TOTAL, Network
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.loads import ROUNDING, system_series
from newsforecast.demand.network.hierarchy import Hierarchy
from newsforecast.errors import InputError

# A load may exceed a month or two of faulty figures, which become gaps. For this many running it is wrong.
EXCESS_MONTHS = 3
# A node that is all one flat load, as after a transfer, falls below it by up to this share in its low season.
SEASONAL_SWING = 1 / 3
MEASURES_ES = {"energy": "la energía", "peak": "la punta"}


def place_loads(known: Snapshot, network: Network) -> tuple[Loads, list[Note]]:
    """The loads that reach the network, each at a node and in its units, and notes on those that do not."""
    rows, notes = known.loads.rows.copy(), list[Note]()
    system = rows["node"] == ""
    for measure in MEASURES:
        names = rows.loc[system & (rows[measure] != 0), "name"].unique()
        if len(names) and measure in network.measured and (series := system_series(known, measure)):
            ratio = unit_ratio(known.info(series).unit, network.units.get(measure, ""))
            rows.loc[system, measure] *= ratio or 0.0
            notes += [] if ratio else [_unconverted(", ".join(names), measure, series)]
    rows.loc[system, "node"] = TOTAL
    absent = ~rows["node"].isin(network.hierarchy.to_numpy().ravel())
    nowhere = rows.loc[absent & ~rows["node"].isin(known.series), ["name", "node"]]
    notes += [_absent(*load) for load in nowhere.drop_duplicates().to_numpy()]
    return replace(known.loads, rows=rows[~absent]), notes


@dataclass(frozen=True, eq=False)
class LeafLoads:
    """One scenario's loads in one measure.

    refuse: whether a load that takes demand below zero is an error. If not, it stops at zero.
    """

    loads: Loads
    hierarchy: Hierarchy
    measure: Measure
    scenario: str
    refuse: bool

    def take_out(self, months: pd.PeriodIndex, history: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The leaves' history without the loads, and what the loads were."""
        sizes = self._on_leaves(months, history, past=True)
        net = history - sizes
        below = (net < -ROUNDING * np.abs(history)) & ~(history < 0).any(axis=0)
        excess = below & (net < -SEASONAL_SWING * sizes)
        if self.refuse and below.any():
            wrong = below & (history > 0)
            lasting = pd.DataFrame(wrong & excess).rolling(EXCESS_MONTHS).min().eq(1).to_numpy().any(axis=0)
            always = wrong.sum(axis=0) == (sizes > 0).sum(axis=0)
            self._refuse(months, wrong & ((lasting & excess) | always), past=True)
        net[np.abs(net) <= ROUNDING * np.abs(history)] = 0
        return np.where(excess, np.nan, net), sizes

    def added_to(
        self, months: pd.PeriodIndex, forecast: np.ndarray, signed: np.ndarray, present: np.ndarray
    ) -> np.ndarray:
        """What the loads add to each leaf's forecast.

        A leaf that is `signed` has been negative before. `present` is what they add in its last measured
        month: history bears that much out, so it stops at zero and is never refused.
        """
        sizes = self._on_leaves(months, forecast, past=False)
        below = (forecast + sizes < -ROUNDING * np.abs(sizes)) & ~signed
        if self.refuse:
            self._refuse(months, below & (sizes < np.minimum(present, 0)), past=False)
        return np.where(below, -forecast, sizes)

    def _on_leaves(self, months: pd.PeriodIndex, demand: np.ndarray, past: bool) -> np.ndarray:
        """A sum's load is spread pro rata over its leaves' demand, which excludes their own loads."""
        sizes = np.zeros(demand.shape)
        by_node = self._by_month(months).T.groupby(level="node").sum().T
        placed = [(self._node(name), amounts.to_numpy()) for name, amounts in by_node.items()]
        leaves = self.hierarchy.nodes[self.hierarchy.leaves]
        for node, amounts in placed:
            if node in leaves:
                sizes[:, leaves.get_loc(node)] += amounts
        weights = demand - sizes if past else demand
        for node, amounts in placed:
            if node not in leaves:
                sizes += self.hierarchy.share_out(*node, amounts, weights)
        return sizes

    def _by_month(self, months: pd.PeriodIndex) -> pd.DataFrame:
        """At a past origin, a load's node may have no figures yet."""
        table = self.loads.by_month(self.measure, months, self.scenario)
        return table.loc[:, table.columns.isin(self.hierarchy.nodes.get_level_values("node"), level="node")]

    def _node(self, name: str) -> tuple[str, str]:
        """Nodes that share a load's name hold the same leaves; this is the lowest of them."""
        nodes = self.hierarchy.nodes
        return nodes[nodes.get_level_values("node") == name][-1]

    def _culprits(self, month: pd.PeriodIndex, leaf: int, sign: int) -> Iterator[str]:
        for (name, node), size in self._by_month(month).iloc[0].items():
            if sign * size > 0 and self.hierarchy.holds(*self._node(node))[leaf]:
                yield repr(name)

    def _refuse(self, months: pd.PeriodIndex, wrong: np.ndarray, past: bool) -> None:
        if not wrong.any():
            return
        row, leaf = np.argwhere(wrong)[0]
        names = ", ".join(dict.fromkeys(self._culprits(months[[row]], leaf, 1 if past else -1)))
        node, month = self.hierarchy.nodes[self.hierarchy.leaves][leaf][1], months[row]
        en, es = f"the {self.measure} of {node}", f"{MEASURES_ES[self.measure]} de {node}"
        if past:
            en, es = f"exceeds {en} measured in {month}", f"supera {es} medida en {month}"
        else:
            en = f"takes {en} below zero in {month}, in the scenario {self.scenario}"
            es = f"deja {es} bajo cero en {month}, en el escenario {self.scenario}"
        raise InputError(
            f"The load {names} {en}. Correct its size or unit, and repeat `newsforecast import loads`.",
            f"La carga {names} {es}. Corrija su tamaño o unidad y repita `newsforecast import loads`.",
        )


def _unconverted(names: str, measure: str, series: str) -> Note:
    return Note(
        f"The network's {measure} leaves out the loads with no node ({names}): their unit is that of the "
        f"series {series}, which cannot be converted to the network's. State both units, or give a node.",
        f"En la red, {MEASURES_ES[measure]} omite las cargas sin nodo ({names}): su unidad es la de la serie "
        f"{series}, que no puede convertirse a la de la red. Indique ambas unidades o asigne un nodo.",
    )


def _absent(name: str, node: str) -> Note:
    return Note(
        f"The load {name!r} is left out of the network: its node, {node}, has no figures yet. If it is "
        "still to be built, give it a figure of zero with `newsforecast import network`.",
        f"La carga {name!r} se omite de la red: su nodo, {node}, aún no tiene cifras. Si está por "
        "construirse, asígnele una cifra de cero con `newsforecast import network`.",
    )
