"""Storing nodes' capacities and the levels above them."""

import sqlite3

import pandas as pd

from newsforecast.core.hierarchy import Node
from newsforecast.store.network.tables import read_nodes, refresh_summary, write_nodes


def put_nodes(connection: sqlite3.Connection, table: pd.DataFrame) -> None:
    nodes = read_nodes(connection)
    for row in table.to_dict("records"):
        cells = {column: cell for column, cell in row.items() if pd.notna(cell)}
        nodes.append(Node(cells.pop("level", ""), cells.pop("node"), cells.pop("capacity", None), cells))
    write_nodes(connection, nodes)
    refresh_summary(connection)
