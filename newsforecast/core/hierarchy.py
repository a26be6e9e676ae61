"""A network's levels, worked out from its leaves' names and from what is known of its nodes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd

from newsforecast.core.network import TOTAL

UNASSIGNED = "(unassigned)"


@dataclass(frozen=True)
class Node:
    """What the planner says of a node.

    level: "" for a node that was described before the network had it. It is the lowest one of its name.
    parents: the node that holds it, by level.
    """

    level: str
    name: str
    capacity: float | None = None
    parents: Mapping[str, str] = field(default_factory=dict)


def build_hierarchy(leaves: pd.DataFrame, nodes: Sequence[Node] = ()) -> pd.DataFrame:
    """The node of each level that holds each leaf. `leaves` has a row for each, and the columns that name it.

    >>> build_hierarchy(pd.DataFrame({"state": ["TX", "TX", "CA"], "use": ["home", "shop", "home"]}))
       total state   use state/use
    0  total    TX  home   TX/home
    1  total    TX  shop   TX/shop
    2  total    CA  home   CA/home
    """
    crossing = crossing_columns(leaves)
    leaf_level = "/".join(crossing)
    table = leaves.assign(**{leaf_level: _joined(leaves[crossing])}) if len(crossing) > 1 else leaves
    table = _with_parents(table[[*table.columns.drop(leaf_level), leaf_level]], nodes)
    upper = list(table.columns[:-1])
    depth = {level: sum(is_nested(table, level, other) for other in upper) for level in upper}
    table = table.assign(**{TOTAL: TOTAL})
    return table[[TOTAL, *sorted(upper, key=depth.__getitem__), leaf_level]].astype("str")


def crossing_columns(leaves: pd.DataFrame) -> list[str]:
    """The columns that no other lies within: one if they all nest."""
    kept = list(leaves.columns)
    for column in leaves.columns:
        if any(is_nested(leaves, other, column) for other in kept if other != column):
            kept.remove(column)
    return kept


def is_nested(table: pd.DataFrame, inner: str, outer: str) -> bool:
    """Whether each node of the level `inner` lies in one node of `outer`."""
    return inner == outer or not table[[inner, outer]].drop_duplicates()[inner].duplicated().any()


def capacities(hierarchy: pd.DataFrame, nodes: Sequence[Node]) -> dict[tuple[str, str], float]:
    """By (level, node), for the nodes that the network has."""
    return {key: node.capacity for key, node in locate(hierarchy, nodes).items() if node.capacity is not None}


def locate(hierarchy: pd.DataFrame, nodes: Sequence[Node]) -> dict[tuple[str, str], Node]:
    """Those of `nodes` that the hierarchy has, by (level, name)."""
    names = {level: set(column.tolist()) for level, column in hierarchy.items()} if nodes else {}
    lowest = {name: level for level in names for name in names[level]}
    placed = ((node.level or lowest.get(node.name, ""), node) for node in nodes)
    return {(level, node.name): node for level, node in placed if node.name in names.get(level, ())}


def _joined(parts: pd.DataFrame) -> pd.Series:
    rows = parts.to_numpy().tolist()
    names = pd.Series(["/".join(row) for row in rows], parts.index)
    for position in names.duplicated(keep=False).to_numpy().nonzero()[0]:  # as a/b with c, and a with b/c
        names.iloc[position] = "/".join(f'"{part}"' if "/" in part else part for part in rows[position])
    return names


def _with_parents(table: pd.DataFrame, nodes: Sequence[Node]) -> pd.DataFrame:
    """With a column in front for each level that only `nodes` name."""
    added = list(dict.fromkeys(level for node in nodes for level in node.parents if level not in table))
    table = table.reindex(columns=[*added, *table.columns]).astype(object)
    for _ in added:  # each pass can climb one level: a substation's zone, and then that zone's region
        parents: dict[tuple[str, str], dict[str, str]] = {}
        for (level, name), node in locate(table, nodes).items():
            for above in node.parents.keys() & added:
                parents.setdefault((above, level), {})[name] = node.parents[above]
        for (above, level), by_name in parents.items():
            table[above] = table[above].where(table[above].notna(), table[level].map(by_name))
    return table.dropna(axis="columns", how="all").fillna(UNASSIGNED)
