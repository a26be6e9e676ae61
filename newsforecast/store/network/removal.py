"""Retiring some of the network's nodes or months."""

import json
import sqlite3
from collections.abc import Sequence

import numpy as np
import pandas as pd

from newsforecast.core.hierarchy import locate
from newsforecast.core.loads import MEASURES
from newsforecast.errors import InputError
from newsforecast.store.network import readings, tables
from newsforecast.store.network.changes import NetworkChanges
from newsforecast.store.network.lookup import find_node
from newsforecast.store.network.summary import read_summary
from newsforecast.store.network.update import checked_sums


def remove_network(
    connection: sqlite3.Connection,
    nodes: Sequence[str],
    level: str | None,
    first: pd.Period | None,
    last: pd.Period | None,
) -> NetworkChanges:
    changes, before = NetworkChanges(), tables.read_network(connection)
    by = list(read_summary(connection).by)
    if not by or (nodes and before is None):
        raise InputError("There is no network to remove: `newsforecast status` shows what is stored.")
    leaves = None
    if before and nodes:
        held = [before.hierarchy[find_node(before, node, level, "--level")] == node for node in nodes]
        leaves = pd.MultiIndex.from_frame(before.hierarchy.loc[np.any(held, axis=0), by])

    def chosen(months: pd.PeriodIndex, keys: pd.MultiIndex) -> pd.DataFrame:
        within = (months >= (first or months.min())) & (months <= (last or months.max()))
        return pd.DataFrame(np.outer(within, keys.isin(keys if leaves is None else leaves)), months, keys)

    for measure in MEASURES:
        old = tables.read_table(connection, measure, by)
        if not old.empty:
            kept = old.mask(chosen(old.index, old.columns))
            kept = checked_sums(kept, old, old.iloc[:0], changes) if measure == "peak" else kept
            changes.record(connection, f"network {measure}", old, kept)
            tables.write_table(connection, measure, kept)
    written = connection.total_changes
    if stored := connection.execute("SELECT month, node FROM network_readings").fetchall():
        months, keys = map(set, zip(*stored, strict=True))
        index = pd.PeriodIndex(list(months), freq="M")
        readings.forget_readings(connection, chosen(index, tables.key_index(list(map(json.loads, keys)), by)))
    if not changes.removed and connection.total_changes == written:
        raise InputError("The network has no figure there in those months. Change --from or --to.")
    after = tables.refresh_summary(connection)
    readings.refresh_coincident(connection, after)
    described = tables.read_nodes(connection)
    gone = list(locate(before.hierarchy, described).values()) if before else []
    staying = {id(node) for node in locate(after.hierarchy, described).values()} if after else set()
    lost = {id(node) for node in gone} - staying
    tables.write_nodes(connection, [node for node in described if id(node) not in lost])
    return changes
