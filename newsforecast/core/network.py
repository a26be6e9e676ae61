"""Many series that add up: the nodes of a network, their levels and their monthly history."""

import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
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
        known, which is that of its leaves with a figure in the month. NaN is a month with no figure. A sum's
        energy is never held, since it is its leaves'.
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

    def nodes_by_level(self) -> dict[str, int]:
        return {level: int(self.hierarchy[level].nunique()) for level in self.levels}

    def figures_by_month(self) -> dict[str, int]:
        """How many figures the leaves have in each month that has any."""
        counts = [table[self.leaf_level].count(axis="columns") for table in self.measured.values()]
        totals = pd.concat(counts).groupby(level=0).sum()
        return {str(month): int(count) for month, count in totals.items() if count}

    def has_node(self, name: str) -> bool:
        return bool(self.levels_of(name))

    def levels_of(self, name: str) -> list[str]:
        """The levels that have a node of this name."""
        return [level for level in self.levels if (self.hierarchy[level] == name).any()]

    def history(self, measure: str, level: str, only: str | None = None) -> pd.DataFrame:
        """A column for each node of a level, or `only` one: its own figure, else the sum of its leaves'.

        For peak that sum is an upper bound, since the leaves need not peak in the same hour.
        """
        table = self.measured[measure]
        levels, nodes = (table.columns.get_level_values(position) for position in (0, 1))
        holders = self.hierarchy[level].set_axis(self.hierarchy[self.leaf_level])
        is_leaf = levels == self.leaf_level
        if only is not None:
            is_leaf &= nodes.isin(holders.index[holders == only])
        sums = table.loc[:, is_leaf].T.groupby(holders[nodes[is_leaf]].to_numpy()).sum(min_count=1).T
        if level != self.leaf_level and (levels == level).any():
            own = table[level].reindex(columns=sums.columns)
            sums = own.where(own.notna(), sums)
        return sums.rename_axis(columns="node")

    def through(self, month: pd.Period) -> "Network | None":
        """What was known by the end of `month`: a leaf with no figure yet is not part of it."""
        if month >= self.last_month:
            return self
        cut = {measure: trimmed(table.loc[:month]) for measure, table in self.measured.items()}
        cut = {measure: table for measure, table in cut.items() if not table.empty}
        leaf = self.leaf_level
        seen = {node for table in cut.values() for level, node in table.columns if level == leaf}
        hierarchy = self.hierarchy[self.hierarchy[self.leaf_level].isin(seen)].reset_index(drop=True)
        return replace(self, hierarchy=hierarchy, measured=cut) if seen else None


@dataclass(frozen=True, eq=False)
class NetworkFigures:
    """A network's figures as a file gives them.

    by: the columns that name a node. Each table's columns are a MultiIndex with these levels. In a sum whose
        coincident peak is given, the names that it sums over are "".
    monthly: by measure, a row for each month.
    units: by measure; "" if unknown.
    readings: instead of `monthly`, each month's grid of mean MW by the hour or a shorter interval.
    """

    by: tuple[str, ...]
    monthly: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    readings: Mapping[pd.Period, pd.DataFrame] = field(default_factory=dict)

    @property
    def names(self) -> list[set[str]]:
        """Those in each of the columns `by`."""
        tables = [*self.monthly.values(), *self.readings.values()]
        return [{name for table in tables for name in table.columns.unique(at)} for at in range(len(self.by))]

    def respelled(self, known: Sequence[Collection[str]]) -> tuple["NetworkFigures", dict[str, str]]:
        """With the `known` spelling of each name that differs only in case, accents or spaces; and those."""
        figures, changed = self, dict[str, str]()
        for at, (own, usual) in enumerate(zip(self.names, known, strict=True)):
            if new := usual_spellings(own, usual):
                monthly = {key: table.rename(columns=new, level=at) for key, table in figures.monthly.items()}
                readings = {
                    key: table.rename(columns=new, level=at) for key, table in figures.readings.items()
                }
                figures, changed = replace(figures, monthly=monthly, readings=readings), changed | new
        return figures, changed


def trimmed(table: pd.DataFrame) -> pd.DataFrame:
    """Without the columns that have no figure, and the rows before the first figure and after the last."""
    known = table.notna().to_numpy(bool)
    (rows,) = known.any(axis=1).nonzero()
    return table.iloc[slice(rows[0], rows[-1] + 1) if len(rows) else slice(0), known.any(axis=0)]


def plain_name(name: str) -> str:
    """Without case, accents, spaces or a final stop, to find names that are alike."""
    letters = unicodedata.normalize("NFKD", name.casefold().rstrip("."))
    return "".join(letter for letter in letters if not unicodedata.combining(letter) and not letter.isspace())


def usual_spellings(names: Iterable[str], known: Iterable[str]) -> dict[str, str]:
    """The known spelling of each name that is unknown as it stands, unless that one is among `names` too.

    >>> usual_spellings(["NUBLE", "Maule"], ["Ñuble", "Maule"])
    {'NUBLE': 'Ñuble'}
    """
    own, usual = set(names), set(known)
    free = {plain_name(name): name for name in sorted(usual - own)} if own - usual else {}
    return {name: free.pop(plain) for name in sorted(own - usual) if (plain := plain_name(name)) in free}
