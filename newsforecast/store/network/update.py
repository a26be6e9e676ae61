"""Adding figures to the stored network."""

import sqlite3
from dataclasses import dataclass

from newsforecast.core.network import NetworkFigures
from newsforecast.errors import InputError
from newsforecast.store.network.summary import Summary, read_summary, write_summary
from newsforecast.store.network.tables import overlay, read_table, refresh_summary, write_table


@dataclass(frozen=True)
class NetworkChanges:
    added: int


def put_network(connection: sqlite3.Connection, figures: NetworkFigures, replace: bool) -> NetworkChanges:
    if replace:
        connection.execute("DELETE FROM network_series")
    stored = Summary() if replace else read_summary(connection)
    if stored.by and tuple(stored.by) != figures.by:
        raise InputError(
            f"The stored network is by {', '.join(stored.by)}. Use those columns, or replace it."
        )
    added = 0
    for measure, new in figures.monthly.items():
        old = read_table(connection, measure, figures.by)
        merged = overlay(old, new)
        write_table(connection, measure, merged)
        added += int(merged.notna().to_numpy().sum() - old.notna().to_numpy().sum())
    write_summary(connection, Summary(figures.by, {**stored.units, **figures.units}))
    refresh_summary(connection)
    return NetworkChanges(added)
