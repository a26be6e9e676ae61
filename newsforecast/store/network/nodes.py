"""Storing nodes' capacities and the levels above them."""

import sqlite3
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.hierarchy import Node, build_hierarchy, locate
from newsforecast.core.months import YEAR
from newsforecast.core.network import TOTAL, Network, plain_name, usual_spellings
from newsforecast.core.notes import Note
from newsforecast.errors import InputError
from newsforecast.store.network import readings, remarks, tables
from newsforecast.store.network.changes import NetworkChanges, named
from newsforecast.store.network.lookup import check_level, suggestion
from newsforecast.store.network.summary import read_summary

OWN_COLUMNS = ["level", "node", "capacity"]
# No node is built for this many times its peak: such a capacity is in another unit.
MOST_ROOM = 100


def put_nodes(connection: sqlite3.Connection, table: pd.DataFrame, unit: str = "") -> NetworkChanges:
    """The table's columns replace what is stored of its nodes. Counts are of nodes."""
    changes, network = NetworkChanges(), tables.read_network(connection)
    stored, by = tables.read_nodes(connection), list(read_summary(connection).by)
    spelled = {plain_name(level): level for level in (network.levels if network else [])}
    table = table.rename(
        columns=lambda name: name if name in OWN_COLUMNS else spelled.get(plain_name(name), name)
    )
    table = _in_peak_unit(table, unit, network, changes)
    if network:
        names = {level: network.hierarchy[level] for level in by} | {"node": network.hierarchy.stack()}
        table = table.replace(
            {
                key: usual_spellings(table[key].dropna().astype("str"), names[key])
                for key in names
                if key in table
            }
        )
    given = list(_nodes(table))
    if network:
        stored = _placed(stored, network.hierarchy)
        planned = build_hierarchy(network.hierarchy[by], [*stored, *given])
        given = _resolved(given, planned, by, changes)
    _check_each_once(given)
    old = {(node.level, node.name): node for node in stored}
    new = {(node.level, node.name): _over(old.get((node.level, node.name)), node, table) for node in given}
    changes.record(connection, "network capacity", _capacities(old, new), _capacities(new, new))
    changes.added = len(new.keys() - old.keys())
    changes.unchanged = sum(old.get(key) == node for key, node in new.items())
    changes.revised, changes.removed = len(new) - changes.added - changes.unchanged, 0
    tables.write_nodes(connection, list((old | new).values()))
    if network is None or (after := tables.refresh_summary(connection)) is None:
        changes.warn(
            "There is no network yet. These nodes are kept until `newsforecast import network` brings it.",
            "Aún no hay una red. Estos nodos se conservan hasta que `newsforecast import network` la traiga.",
        )
        return changes
    if not after.hierarchy.equals(network.hierarchy):
        readings.refresh_coincident(connection, after)
    changes.caveats += [*remarks.unassigned(after), *_doubts(after, set(new))]
    return changes


def _nodes(table: pd.DataFrame) -> Iterator[Node]:
    if "node" not in table or TOTAL in table:
        raise InputError(
            f"A table of nodes needs a column node, and none called {TOTAL}. Rename its columns."
        )
    for row in table.to_dict("records"):
        cells = {column: cell for column, cell in row.items() if pd.notna(cell) and cell != ""}
        name, level, capacity = (
            str(cells.pop("node", "")),
            cells.pop("level", ""),
            cells.pop("capacity", None),
        )
        if not name:
            raise InputError("A row names no node. Fill it in, or delete it.")
        if capacity is not None and not 0 < capacity < np.inf:
            raise InputError(
                f"The capacity of '{name}' is {capacity:g}. Make it positive, or leave it empty."
            )
        yield Node(level, name, capacity, {above: str(parent) for above, parent in cells.items()})


def _placed(nodes: list[Node], hierarchy: pd.DataFrame) -> list[Node]:
    """With a level for those that were waiting for the network to have them."""
    levels = {id(node): level for (level, _), node in locate(hierarchy, nodes).items()}
    return [replace(node, level=levels.get(id(node), node.level)) for node in nodes]


def _resolved(
    nodes: list[Node], hierarchy: pd.DataFrame, by: list[str], changes: NetworkChanges
) -> list[Node]:
    leaves = {level: hierarchy.groupby(level).indices for level in hierarchy}
    resolved = [_resolve(node, hierarchy, leaves, by) for node in nodes]
    if unknown := [node.name for node in resolved if node.name not in leaves.get(node.level, ())]:
        hint = suggestion(unknown[0], hierarchy.to_numpy().ravel())
        if len(unknown) == len(nodes):
            raise InputError(f"The network has no node {named(unknown)}. {hint}")
        changes.warn(
            f"The network has no figures for {named(unknown)}: kept until it has. {hint}",
            f"La red no tiene cifras de {named(unknown)}: se conserva(n) hasta que las tenga.",
        )
    return resolved


def _resolve(
    node: Node, hierarchy: pd.DataFrame, leaves: dict[str, dict[str, np.ndarray]], by: list[str]
) -> Node:
    """With its level, and with only those parents that the network's own columns do not give."""
    name, parents = node.name, node.parents
    if node.level:
        check_level(list(leaves), node.level)
    levels = [level for level in leaves if name in leaves[level] and node.level in ("", level)]
    levels = [level for level in levels if level not in parents] or levels
    if not levels:
        return node
    level = levels[-1]
    inside = leaves[level][name]
    if any(not np.array_equal(leaves[other][name], inside) for other in levels):
        raise InputError(f"'{name}' is a node of the levels {named(levels)}. Say which in a column `level`.")
    for above in (above for above in parents if above in by):
        within = np.intersect1d(inside, leaves[above].get(parents[above], inside[:0]))
        if not len(within):
            raise InputError(
                f"The network has '{name}' in the {above} {named(hierarchy[above].iloc[inside].unique())}, "
                f"not in '{parents[above]}'. Correct that, or leave the column out with --skip '{above}'."
            )
        inside = within
    if len(inside) < len(leaves[level][name]):  # a name that recurs, told apart by what it lies in
        if len(inside) > 1:
            raise InputError(
                f"Only a part of '{name}' lies where its row says. Name one node, or its leaves."
            )
        level, name = hierarchy.columns[-1], hierarchy.iat[inside[0], -1]
    own = (*by, level, hierarchy.columns[-1])
    return Node(level, name, node.capacity, {above: parents[above] for above in parents if above not in own})


def _check_each_once(nodes: list[Node]) -> None:
    seen: dict[tuple[str, str], Node] = {}
    for node in nodes:
        if seen.setdefault((node.level, node.name), node) != node:
            raise InputError(
                f"'{node.name}' has two rows that differ. Delete one or, if they are nodes of two levels, "
                "say which is which in a column `level`."
            )


def _over(old: Node | None, new: Node, table: pd.DataFrame) -> Node:
    """What the table has no column for stays as stored."""
    if old is None:
        return new
    kept = {level: parent for level, parent in old.parents.items() if level not in table}
    return Node(new.level, new.name, (new if "capacity" in table else old).capacity, {**kept, **new.parents})


def _capacities(nodes: dict[tuple[str, str], Node], keys: dict[tuple[str, str], Node]) -> pd.DataFrame:
    row = [nodes[key].capacity if key in nodes else None for key in keys]
    return pd.DataFrame([row], [""], tables.key_index(list(keys), tables.LEVEL_AND_NODE), dtype=float)


def _in_peak_unit(
    table: pd.DataFrame, unit: str, network: Network | None, changes: NetworkChanges
) -> pd.DataFrame:
    if not unit or "capacity" not in table:
        return table
    power, stored = unit.replace("VA", "W"), (network.units.get("peak", "") if network else "") or "MW"
    if stored == unit:
        return table
    if (ratio := unit_ratio(power, stored.replace("VA", "W"))) is None:
        raise InputError(f"The capacities are in {unit}, and the peaks in {stored}. Convert the capacities.")
    factor = ", at a power factor of 1" * (power != unit), ", con factor de potencia 1" * (power != unit)
    changes.warn(
        f"The capacities were converted from {unit} to {stored}{factor[0]}.",
        f"Las capacidades se convirtieron de {unit} a {stored}{factor[1]}.",
    )
    return table.assign(capacity=table["capacity"] * ratio)


def _doubts(network: Network, keys: set[tuple[str, str]]) -> Iterator[Note]:
    capacity = pd.Series({key: size for key, size in network.capacity.items() if key in keys}, dtype=float)
    if capacity.empty:
        return
    if "peak" not in network.measured:
        yield Note(
            "The network has no peaks to compare the capacities with. Import them with --peak.",
            "La red no tiene puntas con que comparar las capacidades. Impórtelas con --peak.",
        )
        return
    highest = {level: network.history("peak", level).iloc[-YEAR:].max() for level in capacity.index.unique(0)}
    used = pd.concat(highest).reindex(capacity.index) / capacity
    if len(odd := used.index[(used > 1) | ((used > 0) & (used < 1 / MOST_ROOM))].get_level_values(1)):
        yield Note(
            f"The last year's peak is above the capacity, or under 1% of it, at {named(odd)}. "
            "Check that the capacities are in the unit of peak.",
            f"La punta del último año supera la capacidad, o no llega a su 1%, en {named(odd)}. "
            "Revise que las capacidades estén en la unidad de la punta.",
        )
