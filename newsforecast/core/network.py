"""Many series that add up: the nodes of a network, their levels and their monthly history."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import pandas as pd

TOTAL = "total"


@dataclass(frozen=True, eq=False)
class Network:
    """The network as the stages read it.

    hierarchy: a row for each leaf and a column for each level, from `total` down to the leaves' own level. A
        cell names the node of that level that holds the leaf. Levels may nest or cross.
    measured: for `energy` and `peak`, whichever there are, a row for each consecutive month and a column for
        each (level, node) with figures of its own: the leaves and, for peak, any sum whose coincident peak is
        known. NaN is a month with no figure. A sum's energy is never held, since it is its leaves'.
    capacity: by (level, node), in the unit of peak.
    units: by measure; "" if unknown.
    """

    hierarchy: pd.DataFrame
    measured: Mapping[str, pd.DataFrame]
    capacity: Mapping[tuple[str, str], float] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    @property
    def levels(self) -> list[str]:
        return list(self.hierarchy.columns)

    @property
    def leaf_level(self) -> str:
        return self.levels[-1]

    @property
    def last_month(self) -> pd.Period:
        return max(table.index[-1] for table in self.measured.values())

    def has_node(self, name: str) -> bool:
        return bool((self.hierarchy == name).any(axis=None))

    def through(self, month: pd.Period) -> "Network | None":
        """What was known by the end of `month`: a leaf with no figure yet is not part of it."""
        cut = {
            measure: table.loc[:month].dropna(axis="columns", how="all")
            for measure, table in self.measured.items()
        }
        cut = {
            measure: table.loc[: table.last_valid_index()]
            for measure, table in cut.items()
            if not table.empty
        }
        seen = {node for table in cut.values() for level, node in table if level == self.leaf_level}
        hierarchy = self.hierarchy[self.hierarchy[self.leaf_level].isin(seen)].reset_index(drop=True)
        return replace(self, hierarchy=hierarchy, measured=cut) if seen else None
