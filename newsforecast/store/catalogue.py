"""The stored description of each series."""

import sqlite3
from dataclasses import astuple

from newsforecast.core.catalogue import KINDS, SeriesInfo


def read_catalogue(connection: sqlite3.Connection) -> dict[str, SeriesInfo]:
    rows = connection.execute("SELECT name, kind, unit, follows, lag FROM catalogue ORDER BY name")
    catalogue = {name: SeriesInfo(kind, unit, follows, int(lag)) for name, kind, unit, follows, lag in rows}
    if any(info.kind not in KINDS for info in catalogue.values()):
        raise ValueError("a series has an unknown kind")  # the transaction reports it as damage
    return catalogue


def put_info(connection: sqlite3.Connection, name: str, info: SeriesInfo) -> None:
    connection.execute("REPLACE INTO catalogue VALUES (?, ?, ?, ?, ?)", (name, *astuple(info)))
