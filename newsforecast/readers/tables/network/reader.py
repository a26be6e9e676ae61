"""Reading one file of a network."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import infer_info
from newsforecast.core.loads import MEASURES, Measure
from newsforecast.core.metering import grid
from newsforecast.core.network import NetworkFigures
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.layouts.lists import column_named
from newsforecast.readers.reading import Account, Reading, blamed_on
from newsforecast.readers.tables.network import monthly
from newsforecast.readers.tables.network.cells import units_in_title
from newsforecast.readers.tables.network.entries import Entries, Key, NodeEntries, joined
from newsforecast.readers.tables.network.layouts import EXPORT_COLUMNS, find_network_table, from_export
from newsforecast.readers.tables.network.long import level_columns, long_entries
from newsforecast.readers.tables.network.options import NetworkOptions, measure_of, stated_units
from newsforecast.readers.tables.network.readings import monthly_grids
from newsforecast.readers.tables.network.times import Times, read_times
from newsforecast.readers.tables.network.totals import find_totals
from newsforecast.readers.tables.network.wide import wide_entries


def read_network(source: Source, hints: Hints, options: NetworkOptions) -> Reading[NetworkFigures]:
    """A long table if `options.by` names its levels, and else one with a column for each node."""
    account, by = Account(source.name), options.by
    stated = stated_units(options.units)
    with blamed_on(source.name):
        find = partial(find_network_table, is_long=bool(by))
        figures = read_figures(source, hints, account, carry_dates=True, in_chile=False, find=find)
        if not by and set(map(names.fold, figures.table.columns)) >= EXPORT_COLUMNS:
            table, by = from_export(figures.table)
            figures = replace(figures, table=table)
        elif not by and (node := column_named(figures.table.columns, ("node", "nodo"))):
            by = (node,)
        levels = level_columns(figures, by)
        times = read_times(figures, options, set(levels.values()))
        if times and options.energy == options.peak:  # one column of readings gives both
            options = replace(options, energy=None)
        taken = times.columns if times else set()
        found = long_entries(figures, options, levels, taken) if by else wide_entries(figures, options, taken)
        account.require_most_rows("figures")
        measures = _by_measure(found.entries, figures, stated, is_timed=times is not None)
        if not measures:
            raise InputError("it holds no figures of a node. Check --skip, and that it is the right file.")
        if times:
            network = _readings(measures, found, times, figures, options)
        else:
            network = _months(measures, found, figures, options)
    return Reading(network, account)


def _by_measure(
    entries: list[Entries], figures: Figures, stated: dict[str, str], is_timed: bool
) -> dict[Measure, Entries]:
    """What a column does not say is taken from --unit, then from the title, then from the other columns."""
    title, account = figures.table.title, figures.account
    titled = {str(measure_of(unit)): unit for unit in units_in_title(title)}
    said: set[str] = {one.measure for one in entries if one.measure} or {infer_info("", title).kind}
    usual = next((min(kinds) for kinds in (stated, titled, said) if len(kinds) == 1), "driver")
    fallback: Measure = "peak" if usual == "peak" or (is_timed and usual == "driver") else "energy"
    if usual == "driver" and not is_timed and not all(one.measure for one in entries):
        account.warn(
            "its figures were taken as energy. If they are peaks, give their unit: --unit MW.",
            "sus cifras se tomaron como energía. Si son puntas, indique su unidad: --unit MW.",
        )
    parts: dict[Measure, list[Entries]] = {}
    for one in entries:
        measure = one.measure or fallback
        if is_timed:  # either measure yields both, so the unit alone says what a reading is
            unit = "".join(stated.values()) if len(stated) == 1 else one.unit
            measure = measure_of(unit) or measure
        unit = stated.get(measure) or one.unit or titled.get(measure, "")
        if measure == "energy" and measure_of(unit) == "peak":
            raise InputError(f"its energy is in {unit}, a unit of power. Use --peak, or give --unit MWh.")
        if measure == "peak" and measure_of(unit) == "energy":
            raise InputError(f"its peak is in {unit}, a unit of energy. Use --energy, or give --unit MW.")
        parts.setdefault(measure, []).append(replace(one, measure=measure, unit=unit))
    whole = {measure: joined(parts[measure]) for measure in MEASURES if measure in parts}
    return {measure: one for measure, one in whole.items() if len(one.values)}


def _months(
    measures: dict[Measure, Entries], found: NodeEntries, figures: Figures, options: NetworkOptions
) -> NetworkFigures:
    account, periods = figures.account, monthly.row_periods(figures)
    tables = {
        measure: monthly.by_period(one, found.keys, periods, figures) for measure, one in measures.items()
    }
    # Energy adds up, so it shows the totals best. Nodes that have only a peak are judged by their names.
    shown = next(iter(tables.values())).reindex(columns=sorted({node for t in tables.values() for node in t}))
    totals = find_totals(shown, found.keys, options, account, adds_up="energy" in tables)
    _name_nodes([found.keys[node] for node in shown if node not in totals], account)
    by_key: dict[str, pd.DataFrame] = {}
    for measure, table in tables.items():
        table = monthly.by_month(table, measure, account) if periods.freqstr == "D" else table
        if columns := monthly.keyed(table, measure, found.keys, totals, account):
            values = np.column_stack(list(columns.values()))
            by_key[measure] = pd.DataFrame(values, table.index, _index(list(columns), found.by))
    units = {str(measure): one.unit for measure, one in measures.items() if measure in by_key}
    account.understood["units"] = ", ".join(f"{key} in {unit or 'none named'}" for key, unit in units.items())
    return NetworkFigures(found.by, by_key, units)


def _readings(
    measures: dict[Measure, Entries],
    found: NodeEntries,
    times: Times,
    figures: Figures,
    options: NetworkOptions,
) -> NetworkFigures:
    account, entries = figures.account, list(measures.values())
    if len(entries) > 1:
        entries[1] = entries[1].take(~np.isin(entries[1].nodes, entries[0].nodes))
        account.warn(
            "it has both energy and power. Where a node has both, its energy was read.",
            "tiene energía y potencia. Si un nodo tiene ambas, se leyó su energía.",
        )
    grids = dict(sorted(monthly_grids(entries, found.keys, times, figures).items()))
    if not (unit := entries[0].unit):
        unit = "MWh" if entries[0].measure == "energy" else "MW"
        if account.understood["a reading every"] != "60 minutes":
            account.warn(
                f"its readings name no unit, and were taken as {unit}. --unit kW or kWh says otherwise.",
                f"sus lecturas no indican unidad, y se tomaron como {unit}. --unit kW o kWh indica otra.",
            )
    account.understood["units"] = f"readings in {unit}"
    tables = {month: grid.side_by_side(list(by_key.values())) for month, by_key in grids.items()}
    positions = {key: node for node, key in enumerate(found.keys)}
    shown = pd.concat(
        pd.DataFrame(values, columns=[positions[key] for key in grids[month]])
        for month, values in tables.items()
    )
    shown = shown.dropna(how="all").sort_index(axis="columns")
    totals = {found.keys[node] for node in find_totals(shown, found.keys, options, account, adds_up=True)}
    _name_nodes([found.keys[node] for node in shown if found.keys[node] not in totals], account)
    readings = {
        month: pd.DataFrame(values, columns=_index(list(grids[month]), found.by)).loc[:, is_node]
        for month, values in tables.items()
        if any(is_node := [key not in totals for key in grids[month]])
    }
    return NetworkFigures(found.by, readings=readings)


def _index(keys: list[Key], by: tuple[str, ...]) -> pd.MultiIndex:
    return pd.MultiIndex.from_frame(pd.DataFrame(keys, columns=list(by), dtype="str"))


def _name_nodes(keys: list[Key], account: Account) -> None:
    if not keys:
        raise InputError("it has totals, and no node. --keep NAME reads a total as a node.")
    account.understood["nodes"] = names.listed("/".join(key) for key in keys)
