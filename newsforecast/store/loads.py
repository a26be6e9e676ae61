"""Stored planned loads."""

import sqlite3
from collections.abc import Sequence

import pandas as pd

from newsforecast.core.loads import LOAD_KEY, LOAD_TYPES, MEASURES, Loads
from newsforecast.errors import InputError
from newsforecast.store.network.changes import NetworkChanges
from newsforecast.store.network.lookup import suggestion


def put_loads(connection: sqlite3.Connection, rows: pd.DataFrame) -> NetworkChanges:
    """Replace the loads of the names in `rows`, which has the LOAD_TYPES. Counts are of rows."""
    return _replace(connection, list(rows["name"].unique()), rows)


def remove_loads(connection: sqlite3.Connection, names: Sequence[str]) -> NetworkChanges:
    stored = read_loads(connection).rows["name"]
    for name in set(names) - set(stored):
        raise InputError(f"There is no load '{name}'. {suggestion(name, stored)}")
    return _replace(connection, names, Loads().rows)


def read_loads(connection: sqlite3.Connection) -> Loads:
    rows = connection.execute("SELECT * FROM loads ORDER BY name, node, scenario, month").fetchall()
    return Loads(pd.DataFrame(rows, columns=list(LOAD_TYPES)).astype(LOAD_TYPES))


def _replace(connection: sqlite3.Connection, names: Sequence[str], rows: pd.DataFrame) -> NetworkChanges:
    stored = read_loads(connection).rows
    old, new = (table.set_index([*LOAD_KEY, "month"]) for table in (stored[stored["name"].isin(names)], rows))
    changes = NetworkChanges(first=min(rows["month"], default=None), last=max(rows["month"], default=None))
    for measure in MEASURES if len(old) else ():
        was = old[measure].unstack(LOAD_KEY)
        now = new[measure].unstack(LOAD_KEY) if len(new) else was.iloc[:0]
        changes.record(connection, f"load {measure}", was, now)
    shared = old.index.intersection(new.index)
    changes.unchanged = int((old.loc[shared] == new.loc[shared, old.columns]).all(axis="columns").sum())
    changes.added, changes.removed = len(new) - len(shared), len(old) - len(shared)
    changes.revised = len(shared) - changes.unchanged
    connection.executemany("DELETE FROM loads WHERE name = ?", [(name,) for name in names])
    table = rows[list(LOAD_TYPES)].astype({"month": "str"})
    connection.executemany("INSERT INTO loads VALUES (?, ?, ?, ?, ?, ?)", table.itertuples(index=False))
    return changes
