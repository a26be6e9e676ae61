"""The default model fitted to every leaf at once, and the sums that follow from the leaves.

Energy is added up. A sum's peak is its leaves' peaks times their coincidence factor.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import ENERGY, PEAK
from newsforecast.core.loads import MEASURES, Loads, Measure
from newsforecast.core.months import YEAR
from newsforecast.core.network import Network
from newsforecast.demand.models.panel import PanelFit, fit_panel
from newsforecast.demand.network.hierarchy import Hierarchy
from newsforecast.demand.network.loads import LeafLoads
from newsforecast.scoring.variances import median

COINCIDENCE_YEARS = 5
OFFSET_YEARS, FEWEST_OFFSET_MONTHS = 2, 3
# A sum counts as known in a month if at most this share of it stands in for its leaves' missing figures.
MOST_ESTIMATED = 0.05


@dataclass(frozen=True, eq=False)
class FittedMeasure:
    """One measure of a network. Arrays have a row for each month and a column for each node.

    measured: NaN where a node has no figure of its own. past_loads: what the loads added to it.
    net: `measured` without them, which is what `model` learned from.
    """

    months: pd.PeriodIndex
    measured: np.ndarray
    past_loads: np.ndarray
    net: np.ndarray
    loads: LeafLoads
    model: PanelFit
    follows_activity: bool

    @property
    def hierarchy(self) -> Hierarchy:
        return self.loads.hierarchy

    @cached_property
    def has_figures(self) -> np.ndarray:
        """By node, whether any of its leaves has a figure."""
        leaves = np.isfinite(self.measured[:, self.hierarchy.leaves]).any(axis=0, keepdims=True)
        return self.hierarchy.add_up(leaves.astype(float))[0] > 0

    def predict(self, end: pd.Period, activity: pd.Series | None) -> pd.DataFrame:
        """Every node without the loads, through the month `end`."""
        months = pd.period_range(self.months[-1] + 1, end, name="month")
        path = activity.reindex(months).to_numpy() if activity is not None and self.follows_activity else None
        values = self.hierarchy.add_up(self.model.predict(len(months), path))
        if self.loads.measure == PEAK:
            values[:, self.hierarchy.sums] *= self._coincidence[months.asi8 % YEAR]
        return self._table(self._bounded(values), months)

    def with_loads(self, net: pd.DataFrame, scenario: str) -> pd.DataFrame:
        """A forecast with each load at its node and every sum above it."""
        if not self.loads.loads:
            return net
        values, leaves = np.nan_to_num(net.to_numpy()), self.hierarchy.leaves
        signed = (self.measured[:, leaves] < 0).any(axis=0) | ~self.has_figures[leaves]
        loads = replace(self.loads, scenario=scenario)
        added = loads.added_to(net.index, values[:, leaves], signed, self.past_loads[-1, leaves])
        values += self.hierarchy.add_up(added)
        return self._table(self._bounded(values), net.index)

    def _bounded(self, values: np.ndarray) -> np.ndarray:
        """A sum's peak as its parts allow. Energy is left as it is."""
        return self.hierarchy.bound_peaks(values, self._offset) if self.loads.measure == PEAK else values

    def history(self, with_loads: bool = True) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Every node's past as far as it is known, and the same with the model's estimates in the gaps."""
        hierarchy, leaves, sums = self.hierarchy, self.hierarchy.leaves, self.hierarchy.sums
        own = self.measured if with_loads else self.net
        missing = np.isnan(own[:, leaves])
        estimates = self.model.cleaned + (self.past_loads[:, leaves] if with_loads else 0)
        filled = np.where(missing, estimates, own[:, leaves])
        completed, size = hierarchy.add_up(filled), hierarchy.add_up(np.abs(filled))
        unsure = hierarchy.add_up(np.abs(filled) * missing) > MOST_ESTIMATED * size
        unsure |= hierarchy.add_up(1.0 - missing) == 0
        if self.loads.measure == PEAK:
            own = np.where(unsure, np.nan, own)  # a sum's own peak leaves out its leaves with no figure
            completed[:, sums] *= self._coincidence[self.months.asi8 % YEAR]
            bounded = self._bounded(np.where(np.isnan(own), completed, own))
            completed = np.where(np.isnan(own), bounded, own)
        known = np.where(np.isfinite(own).any(axis=0), own, np.where(unsure, np.nan, completed))
        return self._table(known, self.months), self._table(completed, self.months)

    @cached_property
    def _offset(self) -> np.ndarray:
        """Marks the sums that have lately peaked below one of their parts, as when another part exports."""
        recent, leaves = self.measured[-OFFSET_YEARS * YEAR :], self.hierarchy.leaves
        peaks = np.hstack([recent[:, self.hierarchy.sums], np.nan_to_num(recent[:, leaves])])
        return (self.hierarchy.bound_peaks(peaks) > recent).sum(axis=0) >= FEWEST_OFFSET_MONTHS

    @cached_property
    def _coincidence(self) -> np.ndarray:
        """By calendar month, each sum's peak over its leaves' peaks; NaN if it was never measured."""
        sums, leaves = self.hierarchy.sums, self.hierarchy.leaves
        parts = self.hierarchy.add_up(self.model.cleaned * np.isfinite(self.measured[:, leaves]))[:, sums]
        ratios = self.net[:, sums] / np.where((parts > 0) & (self.net[:, sums] > 0), parts, np.nan)
        factors = np.empty((YEAR, ratios.shape[1]))
        for month, row in enumerate(factors):
            years = ratios[self.months.asi8 % YEAR == month]
            recent = np.isfinite(years)[::-1].cumsum(axis=0)[::-1] <= COINCIDENCE_YEARS
            row[:] = median(np.where(recent, years, np.nan))
        return np.where(np.isnan(factors), median(factors), factors)

    def _table(self, values: np.ndarray, months: pd.PeriodIndex) -> pd.DataFrame:
        return pd.DataFrame(
            np.where(self.has_figures, values, np.nan), months, self.hierarchy.nodes, copy=False
        )


def fit_network(
    network: Network, activity: pd.Series | None, loads: Loads, scenario: str, refuse: bool = False
) -> dict[str, FittedMeasure]:
    """Fit each measure to its history without the loads of `scenario`.

    `activity` holds the index's past and a projection. `refuse` is as in `LeafLoads`.
    """
    hierarchy = Hierarchy(network.hierarchy)
    leaves = hierarchy.leaves
    first = min(table.index[0] for table in network.measured.values())
    fits: dict[str, FittedMeasure] = {}
    for measure in (each for each in MEASURES if each in network.measured):
        table = network.measured[measure]
        months = pd.period_range(first, table.index[-1], name="month")
        measured = table.reindex(index=months, columns=hierarchy.nodes).to_numpy(dtype=float)
        on_leaves = LeafLoads(loads, hierarchy, measure, scenario, refuse)
        net, past_loads = measured, np.zeros((1, len(hierarchy.nodes)))
        if loads:
            net_leaves, sizes = on_leaves.take_out(months, measured[:, leaves])
            past_loads = hierarchy.add_up(sizes)
            net = np.hstack([(measured - past_loads)[:, hierarchy.sums], net_leaves])
        index = activity if activity is not None and activity.index[0] <= months[-1] else None
        energy = _energy_through(fits.get(ENERGY), months, index)
        model = _fit_leaves(hierarchy, net, months, index, measure, energy)
        fits[measure] = FittedMeasure(months, measured, past_loads, net, on_leaves, model, index is not None)
    return fits


def _fit_leaves(
    hierarchy: Hierarchy,
    net: np.ndarray,
    months: pd.PeriodIndex,
    index: pd.Series | None,
    kind: Measure,
    energy: PanelFit | None,
) -> PanelFit:
    past = None if index is None else index.reindex(months).to_numpy()
    return fit_panel(
        net[:, hierarchy.leaves], months, hierarchy.groups, activity=past, kind=kind, energy=energy
    )


def _energy_through(
    energy: FittedMeasure | None, months: pd.PeriodIndex, index: pd.Series | None
) -> PanelFit | None:
    """The fit of energy on the same months as the peaks that follow it; None if energy ends before them."""
    if energy is None or len(energy.months) < len(months):
        return None
    if len(energy.months) == len(months):
        return energy.model
    return _fit_leaves(energy.hierarchy, energy.net[: len(months)], months, index, "energy", None)
