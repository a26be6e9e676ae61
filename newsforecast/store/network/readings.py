"""Hourly and finer readings, kept so that a sum's coincident peak can be worked out whenever it is named.

A row is one node's month as it was imported, in whole watts over their common divisor, compressed.
"""

import json
import sqlite3
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

import numpy as np
import pandas as pd

from newsforecast.core.metering import grid
from newsforecast.core.metering.repair import RepairedMonth, repair_month
from newsforecast.core.network import Network
from newsforecast.store.network import tables
from newsforecast.store.network.summary import read_summary

WATTS = 1e6
MOST_MW = 1e12
_INTEGER = np.dtype("<i8")
_NO_READING = -(2**62)
REPAIR_COLUMNS = ["node", "month", "start", "hours", "fault", "found", "used"]


def add_readings(
    connection: sqlite3.Connection, readings: Mapping[pd.Period, pd.DataFrame], by: Sequence[str]
) -> dict[pd.Period, RepairedMonth]:
    """Store readings over those already there, and give the months that they change, repaired."""
    for month, new in readings.items():
        if (old := _read_month(connection, month, by)) is not None:
            under, over, nodes = grid.aligned(old, new)
            new = pd.DataFrame(np.where(np.isnan(over), under, over), columns=nodes)[new.columns]
        columns = zip(new.columns, new.to_numpy(float).T, strict=True)
        rows = [(str(month), tables.encode(key), _packed(values)) for key, values in columns]
        connection.executemany("REPLACE INTO network_readings VALUES (?, ?, ?)", rows)
    months = dict(_repaired(connection, with_next(readings), by))
    for month, repaired in months.items():
        keys = [tables.encode(key) for key in repaired.readings.columns]
        repairs = [(str(month), keys[node], *rest) for node, *rest in repaired.repairs]
        connection.execute("DELETE FROM network_repairs WHERE month = ?", (str(month),))
        connection.executemany("INSERT INTO network_repairs VALUES (?, ?, ?, ?, ?, ?, ?)", repairs)
    return months


def monthly_figures(repaired: Mapping[pd.Period, RepairedMonth]) -> dict[str, pd.DataFrame]:
    return {
        "energy": _by_month({month: one.energy for month, one in repaired.items()}),
        "peak": _by_month({month: one.peak for month, one in repaired.items()}),
    }


def with_next(months: Iterable[pd.Period]) -> set[pd.Period]:
    """A month is repaired with the help of the one before, so a change reaches one month further."""
    return {month + step for month in months for step in (0, 1)}


def forget_readings(connection: sqlite3.Connection, chosen: pd.DataFrame) -> None:
    """Delete the readings and repairs of each month and node that is True."""
    chosen = chosen[chosen.index.isin(_months(connection))]
    months, keys = chosen.index.astype("str").tolist(), [tables.encode(key) for key in chosen.columns]
    rows = [(months[row], keys[column]) for row, column in np.argwhere(chosen.to_numpy(bool))]
    for table in ("network_readings", "network_repairs"):
        connection.executemany(f"DELETE FROM {table} WHERE month = ? AND node = ?", rows)


def refresh_coincident(
    connection: sqlite3.Connection,
    network: Network | None,
    months: Iterable[pd.Period] | None = None,
    ready: Mapping[pd.Period, RepairedMonth] | None = None,
) -> None:
    """Work out each sum's peak again, in these months or in all. The `ready` ones are not read again."""
    old = tables.read_table(connection, tables.COINCIDENT, tables.LEVEL_AND_NODE)
    chosen = set(_months(connection)) | set(old.index) if months is None else set(months)
    peaks = {}
    if network and "peak" in network.measured:
        by, hierarchy = list(read_summary(connection).by), network.hierarchy
        leaves = pd.MultiIndex.from_frame(hierarchy[by])
        stored = network.measured["peak"][network.leaf_level].reindex(columns=hierarchy[network.leaf_level])
        wanted = chosen & set(stored.index)
        ready = {month: one for month, one in (ready or {}).items() if month in wanted}
        for month, repaired in chain(ready.items(), _repaired(connection, wanted - set(ready), by)):
            peaks[month] = _coincident(
                hierarchy, repaired.readings.reindex(columns=leaves), stored.loc[month]
            )
    kept = old[~old.index.isin(chosen)]
    tables.write_table(
        connection, tables.COINCIDENT, tables.overlay(kept, _by_month(peaks)) if peaks else kept
    )


def read_repairs(connection: sqlite3.Connection, hierarchy: pd.DataFrame | None) -> pd.DataFrame:
    """Each repair, and each month that was left out."""
    rows = connection.execute(f"SELECT {', '.join(REPAIR_COLUMNS)} FROM network_repairs ORDER BY start, node")
    table = pd.DataFrame(rows.fetchall(), columns=REPAIR_COLUMNS).astype({"found": float, "used": float})
    names = {key: "/".join(json.loads(key)) for key in set(table["node"])}
    if hierarchy is not None:
        keys = hierarchy[list(read_summary(connection).by)].itertuples(index=False)
        names |= dict(zip(map(tables.encode, keys), hierarchy.iloc[:, -1], strict=True))
    return table.assign(node=table["node"].map(names))


def _coincident(hierarchy: pd.DataFrame, readings: pd.DataFrame, stored: pd.Series) -> pd.Series:
    """By level and node. A sum has none if one of its leaves has a stored peak but no readings."""
    own, has_peak = readings.max().to_numpy(), stored.notna().to_numpy()
    # Readings are in MW. This brings them to the stored peaks' unit.
    factors = np.divide(stored.to_numpy(), own, out=np.ones(len(own)), where=np.abs(own) > 0)
    loads = pd.DataFrame((readings.to_numpy() * factors).T[has_peak])
    peaks = {}
    for level in hierarchy.columns[:-1]:
        nodes = hierarchy[level].to_numpy()[has_peak]
        is_whole = pd.Series(~np.isnan(own[has_peak])).groupby(nodes).all()
        peaks[level] = loads.groupby(nodes).sum(min_count=1).max(axis="columns").where(is_whole)
    return pd.concat(peaks, names=tables.LEVEL_AND_NODE).round(9)


def _repaired(
    connection: sqlite3.Connection, months: set[pd.Period], by: Sequence[str]
) -> Iterator[tuple[pd.Period, RepairedMonth]]:
    last: dict[pd.Period, pd.DataFrame] = {}
    for month in sorted(months):
        if (table := _read_month(connection, month, by)) is not None:
            before = last[month - 1] if month - 1 in last else _read_month(connection, month - 1, by)
            yield month, repair_month(month, table, before)
            last = {month: table}


def _by_month(figures: Mapping[pd.Period, pd.Series]) -> pd.DataFrame:
    return pd.concat(figures, axis="columns").T


def _months(connection: sqlite3.Connection) -> pd.PeriodIndex:
    rows = connection.execute("SELECT DISTINCT month FROM network_readings")
    return pd.PeriodIndex([month for (month,) in rows], freq="M")


def _read_month(connection: sqlite3.Connection, month: pd.Period, by: Sequence[str]) -> pd.DataFrame | None:
    rows = connection.execute(
        "SELECT node, readings FROM network_readings WHERE month = ? ORDER BY node", (str(month),)
    ).fetchall()
    if not rows:
        return None
    values = grid.side_by_side([_unpacked(readings) for _, readings in rows])
    return pd.DataFrame(values, columns=tables.key_index([json.loads(node) for node, _ in rows], by))


def _packed(readings: np.ndarray) -> bytes:
    known = ~np.isnan(readings)
    watts = np.rint(np.where(known, readings, 0).clip(-MOST_MW, MOST_MW) * WATTS).astype(_INTEGER)
    divisor = np.gcd.reduce(watts) or 1
    numbers = np.r_[divisor, np.where(known, watts // divisor, _NO_READING)].astype(_INTEGER)
    # All first bytes, then all second bytes, and so on: the high ones hardly vary, and shrink to nothing.
    return zlib.compress(numbers.view(np.uint8).reshape(-1, _INTEGER.itemsize).T.tobytes())


def _unpacked(packed: bytes) -> np.ndarray:
    try:
        planes = np.frombuffer(zlib.decompress(packed), np.uint8).reshape(_INTEGER.itemsize, -1)
    except (zlib.error, ValueError, TypeError) as error:
        raise sqlite3.DatabaseError("stored readings are unreadable") from error
    numbers = np.frombuffer(planes.T.tobytes(), _INTEGER)
    return np.where(numbers[1:] == _NO_READING, np.nan, numbers[1:]) * numbers[0] / WATTS
