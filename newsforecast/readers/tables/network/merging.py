"""Several files of a network as one, so that their order does not matter."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from newsforecast.core.metering import grid
from newsforecast.core.network import NetworkFigures
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.reading import Reading, blamed_on, quoted
from newsforecast.readers.tables.network.entries import ratio_to
from newsforecast.readers.tables.network.options import NetworkOptions


def merged(files: Sequence[Reading[NetworkFigures]], options: NetworkOptions) -> NetworkFigures:
    """Files may hold other months, nodes or measures, and may overlap where they agree."""
    if unmet := [name for name in (*options.skip, *options.keep) if name not in options.met]:
        raise InputError(
            f"No file has a column or node {names.listed(unmet)}. Give --skip or --keep its whole name. "
            f"The nodes are: {files[0].account.understood['nodes']}."
        )
    by, is_timed = files[0].values.by, bool(files[0].values.readings)
    monthly: dict[str, pd.DataFrame] = {}
    readings: dict[pd.Period, pd.DataFrame] = {}
    units: dict[str, str] = {}
    for file in files:
        units = {**file.values.units, **{measure: unit for measure, unit in units.items() if unit}}
    known: list[set[str]] = [set() for _ in by]
    for file in files:
        with blamed_on(file.account.name):
            if bool(file.values.readings) != is_timed or len(file.values.by) != len(by):
                raise InputError(f"it is laid out unlike {files[0].account.name}. Import each on its own.")
            figures, changed = file.values.respelled(known)
            known = [old | new for old, new in zip(known, figures.names, strict=True)]
            if changed:
                file.account.warn(
                    f"{names.listed(changed)} was read as {names.listed(changed.values())}.",
                    f"{names.listed(changed)} se leyó como {names.listed(changed.values())}.",
                )
            for measure, table in figures.monthly.items():
                table = table.rename_axis(columns=by) * ratio_to(figures.units[measure], units[measure])
                monthly[measure] = _months(monthly[measure], table) if measure in monthly else table
            for month, table in figures.readings.items():
                table = table.rename_axis(columns=by)
                readings[month] = _grids(readings[month], table, month) if month in readings else table
    monthly = {measure: table.mask(np.isinf(table)) for measure, table in monthly.items()}
    return NetworkFigures(by, monthly, units, readings)


def _months(old: pd.DataFrame, new: pd.DataFrame) -> pd.DataFrame:
    """Each file's total is of its own nodes, so one that the files disagree on is marked as infinite."""
    months, keys = old.index.union(new.index), old.columns.union(new.columns)
    one, other = (table.reindex(index=months, columns=keys).to_numpy(float) for table in (old, new))
    differ = _differ(one, other)
    for row, column in np.argwhere(differ & np.array(["" not in key for key in keys])):
        raise _disagreement(keys[column], months[row], one[row, column], other[row, column])
    return pd.DataFrame(np.where(differ, np.inf, np.where(np.isnan(one), other, one)), months, keys)


def _grids(old: pd.DataFrame, new: pd.DataFrame, month: pd.Period) -> pd.DataFrame:
    one, other, keys = grid.aligned(old, new)
    for row, column in np.argwhere(_differ(one, other)):
        time = month.start_time + pd.Timedelta(hours=row / grid.per_hour(month, one))
        raise _disagreement(keys[column], f"{time:%Y-%m-%d %H:%M}", one[row, column], other[row, column])
    return pd.DataFrame(np.where(np.isnan(one), other, one), columns=keys)


def _differ(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return ~np.isnan(one) & ~np.isnan(other) & ~np.isclose(one, other, rtol=1e-9, atol=0)


def _disagreement(key: tuple[str, ...], when: object, one: float, other: float) -> InputError:
    return InputError(
        f"it has {other:.10g} for {quoted('/'.join(key))} in {when}, and an earlier file has {one:.10g}. "
        "If one revises the other, import them one at a time, the newest last."
    )
