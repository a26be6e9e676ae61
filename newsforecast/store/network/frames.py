"""A network handed over from Python, checked and put in the form that a file is read into."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from newsforecast.core.loads import MEASURES
from newsforecast.core.network import NetworkFigures
from newsforecast.errors import InputError


def figures_from_table(table: pd.DataFrame, by: tuple[str, ...], units: Mapping[str, str]) -> NetworkFigures:
    measures = [measure for measure in MEASURES if measure in table]
    if not measures or not by or not {"month", *by} <= set(table):
        raise InputError(f"A network's table needs the columns month, {', '.join(by)}, and energy or peak.")
    names = {level: table[level].fillna("").astype("str") for level in by}
    rows = table[measures].astype(float).assign(month=months_of(table["month"]), **names)
    rows = rows.set_index(["month", *by])
    if rows.index.has_duplicates:
        twice = ", ".join(map(str, rows.index[rows.index.duplicated()][0]))
        raise InputError(f"The network's table has two rows for {twice}. Keep one, or add a column to `by`.")
    if np.isinf(rows.to_numpy()).any():
        raise InputError("The network's table holds an infinite value. Check its source.")
    monthly: dict[str, pd.DataFrame] = {measure: rows[measure].unstack(list(by)) for measure in measures}
    for wide in monthly.values():
        wide.columns = pd.MultiIndex.from_frame(wide.columns.to_frame(index=False))
    return NetworkFigures(by, monthly, units)


def months_of(column: pd.Series) -> pd.PeriodIndex:
    try:
        codes, distinct = pd.factorize(column)
        months = pd.PeriodIndex([pd.Period(month, "M") for month in distinct], freq="M")
    except (ValueError, TypeError) as error:
        raise InputError(f"`month` must hold months, such as 2023-05: {error}.") from None
    if (codes < 0).any() or months.hasnans:
        raise InputError("A row has no `month`. Give it one, such as 2023-05.")
    return months[codes]
