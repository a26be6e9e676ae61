"""The network's monthly figures and nodes, to and from their tables.

A series is one row, so that 10,000 of them are read in a moment. Beside `energy` and `peak`, the measure
`coincident` holds the peaks of sums that were worked out from readings, by level and node.
"""

import json
import sqlite3
from collections.abc import Sequence

import numpy as np
import pandas as pd

from newsforecast.core.hierarchy import Node, build_hierarchy, capacities
from newsforecast.core.loads import MEASURES
from newsforecast.core.network import TOTAL, Network, trimmed
from newsforecast.store.network.summary import Summary, read_summary, write_summary

COINCIDENT = "coincident"
LEVEL_AND_NODE = ("level", "node")
_DOUBLE = np.dtype("<f8")

Key = tuple[str, ...]


def encode(key: Key) -> str:
    return json.dumps(key, ensure_ascii=False)


def key_index(keys: Sequence[Sequence[str]], names: Sequence[str]) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(pd.DataFrame(list(keys), columns=list(names), dtype="str"))


def is_leaf(keys: pd.MultiIndex) -> np.ndarray:
    return (keys.to_frame(index=False) != "").all(axis="columns").to_numpy(bool)


def read_table(connection: sqlite3.Connection, measure: str, names: Sequence[str]) -> pd.DataFrame:
    """A row for each consecutive month and a column for each node."""
    rows = connection.execute(
        "SELECT node, first_month, figures FROM network_series WHERE measure = ? ORDER BY rowid", (measure,)
    ).fetchall()
    series = [(first, np.frombuffer(figures, _DOUBLE)) for _, first, figures in rows]
    start = min((first for first, _ in series), default=0)
    end = max((first + len(figures) for first, figures in series), default=0)
    values = np.full((len(series), end - start), np.nan)
    for row, (first, figures) in zip(values, series, strict=True):
        row[first - start : first - start + len(figures)] = figures
    months = pd.PeriodIndex.from_ordinals(np.arange(start, end), freq="M", name="month")
    keys = json.loads(f"[{','.join(row[0] for row in rows)}]")
    return pd.DataFrame(values.T, months, key_index(keys, names), copy=False)


def write_table(connection: sqlite3.Connection, measure: str, table: pd.DataFrame) -> None:
    """Replace all of a measure's figures."""
    connection.execute("DELETE FROM network_series WHERE measure = ?", (measure,))
    table = trimmed(table.sort_index()).sort_index(axis="columns")
    if table.empty:
        return
    table = table.reindex(pd.period_range(table.index[0], table.index[-1]))
    start, rows = table.index[0].ordinal, []
    for key, figures in zip(table.columns, table.to_numpy(_DOUBLE).T, strict=True):
        first, last = np.flatnonzero(~np.isnan(figures))[[0, -1]].tolist()
        rows.append((measure, encode(key), start + first, figures[first : last + 1].tobytes()))
    connection.executemany("INSERT INTO network_series VALUES (?, ?, ?, ?)", rows)


def read_nodes(connection: sqlite3.Connection) -> list[Node]:
    rows = connection.execute("SELECT * FROM network_nodes ORDER BY level, node")
    return [Node(level, name, capacity, json.loads(parents)) for level, name, capacity, parents in rows]


def write_nodes(connection: sqlite3.Connection, nodes: Sequence[Node]) -> None:
    """Replace all that is known of the nodes."""
    connection.execute("DELETE FROM network_nodes")
    rows = [(node.level, node.name, node.capacity, json.dumps(node.parents)) for node in nodes]
    connection.executemany("REPLACE INTO network_nodes VALUES (?, ?, ?, ?)", rows)


def read_network(connection: sqlite3.Connection) -> Network | None:
    summary = read_summary(connection)
    if not summary.by:
        return None
    tables = {measure: read_table(connection, measure, summary.by) for measure in MEASURES}
    keys = tables["energy"].columns.union(tables["peak"].columns)
    leaves, nodes = keys[is_leaf(keys)], read_nodes(connection)
    if leaves.empty:
        return None
    hierarchy = build_hierarchy(leaves.to_frame(index=False), nodes)
    level, names = hierarchy.columns[-1], hierarchy.iloc[:, -1].to_numpy()
    measured: dict[str, pd.DataFrame] = {}
    for measure, table in tables.items():
        positions = leaves.get_indexer(table.columns)
        own = table if (positions >= 0).all() else table.loc[:, positions >= 0]
        columns = pd.MultiIndex.from_product(
            [[level], names[positions[positions >= 0]]], names=LEVEL_AND_NODE
        )
        if not own.empty:
            measured[measure] = trimmed(own.set_axis(columns, axis="columns"))
    if "peak" in measured:
        given = _given_peaks(tables["peak"], hierarchy)
        sums = overlay(given, read_table(connection, COINCIDENT, LEVEL_AND_NODE))
        if not (sums := trimmed(sums.reindex(measured["peak"].index))).empty:
            measured["peak"] = pd.concat([measured["peak"], sums], axis="columns")
    units = {measure: summary.units.get(measure, "") for measure in measured}
    return Network(hierarchy, measured, capacities(hierarchy, nodes), units)


def overlay(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """The figures of both tables; `new`'s where both have one."""
    months, keys = old.index.union(new.index), old.columns.union(new.columns)
    under, over = (table.reindex(index=months, columns=keys).to_numpy(float) for table in (old, new))
    return pd.DataFrame(np.where(np.isnan(over), under, over), months, keys)


def refresh_summary(connection: sqlite3.Connection) -> Network | None:
    """Bring the counts up to date with the tables, after any change to them."""
    network, summary = read_network(connection), read_summary(connection)
    if network:
        summary = Summary(summary.by, network.units, network.figures_by_month(), network.nodes_by_level())
    else:  # the readings of a part month are no network yet, but are keyed by its columns
        has_readings = connection.execute("SELECT 1 FROM network_readings").fetchone()
        summary = Summary(summary.by if has_readings else ())
    write_summary(connection, summary)
    return network


def _given_peaks(peaks: pd.DataFrame, hierarchy: pd.DataFrame) -> pd.DataFrame:
    """The peaks that were imported for sums, by level and node."""
    by, given = peaks.columns.names, peaks.loc[:, ~is_leaf(peaks.columns)]
    positions = {}
    for position, key in enumerate(given.columns):
        named = {level: name for level, name in zip(by, key, strict=True) if name}
        inside = (hierarchy[list(named)] == pd.Series(named, dtype="str")).all(axis="columns")
        for level in reversed(list(named) or [TOTAL]):
            node = named.get(level, TOTAL)
            if inside.any() and level != hierarchy.columns[-1] and inside.equals(hierarchy[level] == node):
                positions[level, node] = position
                break
    columns = key_index(list(positions), LEVEL_AND_NODE)
    return given.iloc[:, list(positions.values())].set_axis(columns, axis="columns")
