"""Adding figures to the stored network."""

import sqlite3
from dataclasses import replace

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.loads import MEASURES, Measure
from newsforecast.core.network import Network, NetworkFigures, trimmed
from newsforecast.errors import InputError
from newsforecast.store.network import readings, remarks, tables
from newsforecast.store.network.changes import NetworkChanges
from newsforecast.store.network.matching import (
    in_stored_columns,
    in_stored_spelling,
    in_stored_unit,
    merged_units,
)
from newsforecast.store.network.summary import Summary, read_summary, write_summary

READING_UNITS = {"energy": "MWh", "peak": "MW"}
# Rounded parts may add up to a little less than their sum's peak.
ROUNDING = 0.005


def put_network(connection: sqlite3.Connection, figures: NetworkFigures, replacing: bool) -> NetworkChanges:
    changes, before, summary = NetworkChanges(), tables.read_network(connection), read_summary(connection)
    old = {measure: tables.read_table(connection, measure, summary.by or figures.by) for measure in MEASURES}
    if replacing:
        old, summary = _cleared(connection, old, figures, changes), Summary()
    figures = in_stored_spelling(figures, None if replacing else before, changes)
    figures = in_stored_columns(figures, list(summary.by), None if replacing else before)
    by = figures.by
    write_summary(connection, replace(summary, by=by))
    repaired = readings.add_readings(connection, figures.readings, by)
    new, units = figures.monthly, figures.units
    if repaired:
        new, units = readings.monthly_figures(repaired), READING_UNITS
    months: set[pd.Period] = set()
    for measure in MEASURES:
        was = old[measure].rename_axis(columns=list(by))
        kept = was.iloc[:0, :0] if replacing else was
        given = trimmed(new.get(measure, kept.iloc[:0, :0]).sort_index())
        if not given.empty:
            pair = units.get(measure, ""), summary.units.get(measure, "")
            given = in_stored_unit(measure, given, kept, pair, changes)
        elif not replacing:
            continue
        revised = _write(connection, measure, (was, kept, given), changes)
        if not figures.readings:
            readings.forget_readings(connection, revised)
        months |= set(given.index)
    write_summary(connection, Summary(by, merged_units(summary.units, units)))
    after_all = tables.refresh_summary(connection)
    if not months and not figures.readings:
        raise InputError("There are no figures to store. Check that the table is the right one.")
    changes.first, changes.last = min(months, default=None), max(months, default=None)
    is_reshaped = replacing or before is None or after_all is None or before.levels != after_all.levels
    readings.refresh_coincident(connection, after_all, None if is_reshaped else months, repaired)
    if before and after_all:
        _convert_capacities(connection, before, after_all, changes)
    if after_all:
        changes.caveats += remarks.on_network(None if replacing else before, after_all, by)
    return changes


def checked_sums(
    peaks: pd.DataFrame, old: pd.DataFrame, given: pd.DataFrame, changes: NetworkChanges
) -> pd.DataFrame:
    """Without the sums' peaks that were given for other leaves than they now have, or that exceed theirs."""
    leaves = tables.is_leaf(peaks.columns)
    if leaves.all():
        return peaks
    names, values = peaks.columns.to_frame(index=False), peaks.to_numpy(float, copy=True)
    is_known, stored = ~np.isnan(values), old.reindex_like(peaks).to_numpy(float)
    changed = is_known == np.isnan(stored)
    is_given = given.reindex_like(peaks).notna().to_numpy()
    refused = 0
    for position in (~leaves).nonzero()[0]:
        key = names.iloc[position]
        inside = leaves & ((names == key) | (key == "")).all(axis="columns").to_numpy()
        most = peaks.loc[:, inside].sum(axis="columns", min_count=1)
        limit = (most + ROUNDING * most.abs()).to_numpy()
        # A file of some of the nodes has their total, which is not the network's.
        is_partial = is_given[:, inside].any(axis=1) & (is_known & ~is_given)[:, inside].any(axis=1)
        is_taken = is_given[:, position] & ~is_partial & (values[:, position] <= limit)
        is_current = ~changed[:, inside].any(axis=1) & (stored[:, position] <= limit)
        own = np.where(is_taken, values[:, position], np.where(is_current, stored[:, position], np.nan))
        values[:, position] = np.minimum(own, most)
        refused += int((is_given[:, position] & ~is_taken).sum())
    if refused:
        changes.warn(
            f"{refused} peak(s) of totals were left out: they are above the sum of their parts' peaks, or "
            "came with only some of their parts.",
            f"Se omitieron {refused} punta(s) de totales: superan la suma de las de sus partes, o vinieron "
            "solo con algunas de ellas.",
        )
    return pd.DataFrame(values, peaks.index, peaks.columns)


def _write(
    connection: sqlite3.Connection,
    measure: str,
    figures: tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame],
    changes: NetworkChanges,
) -> pd.DataFrame:
    """`figures` are those that were stored, those of them that are kept, and the new. Gives the revised."""
    was, kept, given = figures
    merged = tables.overlay(kept, given)
    if measure == "peak":
        merged = checked_sums(merged, kept, given, changes)
    tables.write_table(connection, measure, merged)
    # Only what this import speaks of is counted: the rest of the network is not "unchanged" by it.
    spoken = given.notna().reindex_like(was).eq(True) | merged.reindex_like(was).isna()
    after = merged.where(given.notna().reindex_like(merged).eq(True))
    return changes.record(connection, f"network {measure}", was.where(spoken), after)


def _cleared(
    connection: sqlite3.Connection,
    old: dict[Measure, pd.DataFrame],
    figures: NetworkFigures,
    changes: NetworkChanges,
) -> dict[Measure, pd.DataFrame]:
    """Empty the network, and give the old figures that the new ones can be compared with."""
    for table in ("network_series", "network_readings", "network_repairs"):
        connection.execute(f"DELETE FROM {table}")
    if old["energy"].columns.nlevels == len(figures.by):
        return old
    for measure, retired in old.items():
        changes.record(connection, f"network {measure}", retired, retired.iloc[:0])
    return {measure: tables.read_table(connection, measure, figures.by) for measure in old}


def _convert_capacities(
    connection: sqlite3.Connection, before: Network, after: Network, changes: NetworkChanges
) -> None:
    """Capacities are in the unit of peak, and loads in the network's units, which --replace may change."""
    ratios = {key: unit_ratio(unit, after.units.get(key, "")) or 1.0 for key, unit in before.units.items()}
    if set(ratios.values()) == {1.0}:
        return
    energy, peak = (ratios.get(measure, 1.0) for measure in MEASURES)
    connection.execute("UPDATE network_nodes SET capacity = capacity * ?", (peak,))
    nodes = [
        node for (node,) in connection.execute("SELECT DISTINCT node FROM loads") if before.has_node(node)
    ]
    connection.executemany(
        "UPDATE loads SET energy = energy * ?, peak = peak * ? WHERE node = ?",
        [(energy, peak, node) for node in nodes],
    )
    if before.capacity or nodes:
        changes.warn(
            "The nodes' capacities and planned loads were converted to the network's new units.",
            "Las capacidades y las cargas previstas de los nodos se convirtieron a las nuevas unidades.",
        )
