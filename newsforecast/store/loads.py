"""Stored planned loads."""

import sqlite3

import pandas as pd

from newsforecast.core.loads import LOAD_TYPES, Loads


def put_loads(connection: sqlite3.Connection, rows: pd.DataFrame) -> None:
    """Replace the loads of the names in `rows`."""
    connection.executemany("DELETE FROM loads WHERE name = ?", [(name,) for name in rows["name"].unique()])
    table = rows.reindex(columns=list(LOAD_TYPES)).astype(
        {"month": "str", "node": object, "scenario": object}
    )
    table = table.fillna({"energy": 0.0, "peak": 0.0, "node": "", "scenario": ""})
    connection.executemany("INSERT INTO loads VALUES (?, ?, ?, ?, ?, ?)", table.itertuples(index=False))


def read_loads(connection: sqlite3.Connection) -> Loads:
    rows = connection.execute("SELECT * FROM loads ORDER BY name, node, scenario, month").fetchall()
    return Loads(pd.DataFrame(rows, columns=list(LOAD_TYPES)).astype(LOAD_TYPES))
