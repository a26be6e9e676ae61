"""Bringing new figures to the stored network's columns and units."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.hierarchy import crossing_columns
from newsforecast.core.jumps import OTHER_UNIT_UNKNOWN_SERIES
from newsforecast.core.network import TOTAL, Network, NetworkFigures, plain_name
from newsforecast.errors import InputError
from newsforecast.store.network.changes import NetworkChanges, named
from newsforecast.store.network.tables import is_leaf

_REPLACE = "or import the whole network again with --replace"


def in_stored_columns(figures: NetworkFigures, by: list[str], stored: Network | None) -> NetworkFigures:
    """With each node named by the stored columns, `by`. A file may leave out those above a known node."""
    if TOTAL in figures.by or len(set(figures.by)) < len(figures.by):
        raise InputError(f"Each level needs a name of its own, and not {TOTAL}. Rename that column.")
    if not by or list(figures.by) == by:
        return figures
    if stored is None:
        raise InputError(f"The stored readings are by {named(by)}. Give --by the same columns, {_REPLACE}.")
    levels = {plain_name(level): level for level in stored.levels[1:]}
    given = [levels.get(plain_name(column), column) for column in figures.by]
    if len(given) == 1 and given[0] not in stored.levels:
        given = [stored.leaf_level]
    if not set(given) <= set(stored.levels) or (
        not set(by) <= set(given) and stored.hierarchy.duplicated(given).any()
    ):
        raise InputError(
            f"The stored network is by {named(by)}, and these figures are by {named(figures.by)}. "
            f"Give --by the same columns, {_REPLACE}."
        )

    def rekeyed(table: pd.DataFrame) -> pd.DataFrame:
        keys = table.columns.set_names(given).to_frame(index=False)
        if not set(by) <= set(given):
            keys = _completed(keys, by, stored, is_leaf(table.columns))
        elif len(given) > len(by) and (keys.duplicated(by).any() or len(crossing_columns(keys)) > len(by)):
            raise InputError(f"The stored network is by {named(by)} alone. Use only that, {_REPLACE}.")
        return table.set_axis(pd.MultiIndex.from_frame(keys[by]), axis="columns")

    monthly = {measure: rekeyed(table) for measure, table in figures.monthly.items()}
    readings = {month: rekeyed(table) for month, table in figures.readings.items()}
    return replace(figures, by=tuple(by), monthly=monthly, readings=readings)


def in_stored_spelling(
    figures: NetworkFigures, stored: Network | None, changes: NetworkChanges
) -> NetworkFigures:
    """This month's ALFA is last month's Alfa."""
    if stored is None:
        return figures
    levels = {plain_name(level): level for level in stored.levels[1:]}
    columns = (levels.get(plain_name(column), stored.leaf_level) for column in figures.by)
    figures, changed = figures.respelled([set(stored.hierarchy[level]) for level in columns])
    if changed:
        changes.warn(
            f"{named(changed)} was taken to be the stored {named(changed.values())}.",
            f"{named(changed)} se tomó como {named(changed.values())}, ya guardado.",
        )
    return figures


def _completed(keys: pd.DataFrame, by: list[str], stored: Network, leaves: np.ndarray) -> pd.DataFrame:
    given = list(keys.columns)
    whole = keys.merge(stored.hierarchy, "left", given)
    if (unknown := whole[TOTAL].isna() & leaves).any():
        raise InputError(
            f"The stored network is by {named(by)}, and has no {named(keys[unknown].iloc[:, -1])}. "
            f"Import new nodes from a table with --by for each of those columns, {_REPLACE}."
        )
    return whole.fillna("")


def in_stored_unit(
    measure: str, new: pd.DataFrame, old: pd.DataFrame, units: tuple[str, str], changes: NetworkChanges
) -> pd.DataFrame:
    """`units` are the new and the stored one. Figures that plainly have another unit are refused."""
    unit, stored = units
    if unit and stored and unit != stored:
        if (ratio := unit_ratio(unit, stored)) is None:
            raise InputError(
                f"The network's {measure} is stored in {stored}, and these figures are in {unit}. "
                f"Convert them, {_REPLACE}."
            )
        new = new * ratio
        changes.warn(
            f"The {measure} was converted from {unit} to {stored}, the stored network's unit.",
            f"{measure} se convirtió de {unit} a {stored}, la unidad de la red guardada.",
        )
    elif stored and not unit:
        changes.warn(
            f"The {measure} names no unit and was taken as {stored}, the stored one. --unit says otherwise.",
            f"{measure} no indica unidad y se tomó como {stored}, la guardada. --unit indica otra.",
        )
    times = (_size(new) / _size(old)).dropna()
    if len(times) and not 1 / OTHER_UNIT_UNKNOWN_SERIES < times.median() < OTHER_UNIT_UNKNOWN_SERIES:
        raise InputError(
            f"The {measure} of these nodes is {times.median():,.4g} times what is stored for them, so its "
            f"unit is another. {'State it with --unit' if stored else 'Convert the file'}, {_REPLACE}."
        )
    return new


def _size(table: pd.DataFrame) -> pd.Series:
    return table.abs().where(table != 0).mean()


def merged_units(stored: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    return {measure: stored.get(measure) or new.get(measure, "") for measure in {**stored, **new}}
