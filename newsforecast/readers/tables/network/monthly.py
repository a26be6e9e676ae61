"""A network's monthly figures, from a file of months or of days."""

import numpy as np
import pandas as pd

from newsforecast.core.months import name_periods
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.reading import Account
from newsforecast.readers.tables.network.entries import Entries, Key
from newsforecast.readers.tables.network.repeats import name_repeats, two_values

MOST_MISSING_DAYS = 3
# A total may differ from the sum of its rounded parts by this share.
ROUNDING = 0.01


def row_periods(figures: Figures) -> pd.PeriodIndex:
    frequency = figures.frequency("M")
    if frequency == "Y":
        raise InputError("it has a figure for each year. Give months, days or hours.")
    figures.account.understood["one value for each"] = "day" if frequency == "D" else "month"
    return figures.moments.to_period(frequency)


def by_period(entries: Entries, keys: list[Key], periods: pd.PeriodIndex, figures: Figures) -> pd.DataFrame:
    """A row for each period and a column for each position in `keys` that has a figure."""
    rows, distinct = pd.factorize(periods[entries.rows], sort=True)
    columns, nodes = pd.factorize(entries.nodes, sort=True)
    _, first, groups = np.unique(rows * len(nodes) + columns, return_index=True, return_inverse=True)
    for row in np.flatnonzero(entries.values != entries.values[first][groups]):
        pair = [first[groups[row]], row]
        key, when = keys[entries.nodes[row]], str(distinct[rows[row]])
        raise two_values(figures, key, when, entries.rows[pair], entries.values[pair])
    name_repeats(len(rows) - len(first), figures.account)
    values = np.full((len(distinct), len(nodes)), np.nan)
    values[rows, columns] = entries.values
    return pd.DataFrame(values, distinct, nodes)


def by_month(days: pd.DataFrame, measure: str, account: Account) -> pd.DataFrame:
    """A few missing days count as the month's others do. With more, a node has no figure that month."""
    grouped = days.groupby(days.index.asfreq("M"))
    counts = grouped.count()
    lengths = counts.index.days_in_month.to_numpy()[:, None]
    missing = (lengths - counts).where(counts > 0, 0)
    whole = grouped.max() if measure == "peak" else (grouped.sum(min_count=1) * (lengths / counts)).round(9)
    is_short = missing > MOST_MISSING_DAYS
    if filled := int(missing.mask(is_short, 0).to_numpy().sum()):
        months = name_periods(counts.index[(missing.mask(is_short, 0) > 0).any(axis="columns")])
        account.warn(
            f"{filled} missing day(s) of a node's {measure} were taken to be like the others in {months}.",
            f"{filled} día(s) sin dato de un nodo ({measure}) se supusieron como los demás en {months}.",
        )
    if short := int(is_short.to_numpy().sum()):
        months = name_periods(counts.index[is_short.any(axis="columns")])
        account.warn(
            f"{short} month(s) of a node lack over {MOST_MISSING_DAYS} days, and got no {measure}: {months}.",
            f"a {short} mes(es) de un nodo les faltan más de {MOST_MISSING_DAYS} días ({measure}): {months}.",
        )
    return whole.mask(is_short)


def keyed(
    table: pd.DataFrame, measure: str, keys: list[Key], totals: dict[int, Key | None], account: Account
) -> dict[Key, pd.Series]:
    """The leaves and, for peak, the totals whose parts are known. A total's energy is only a check."""
    leaves = {keys[node]: table[node] for node in table.columns if node not in totals}
    if negative := ["/".join(key) for key, values in leaves.items() if (values.to_numpy() < 0).any()]:
        account.warn(
            f"the {measure} of {names.listed(negative)} is below zero in some months, and is stored so.",
            f"{measure} de {names.listed(negative)} es negativo en algunos meses, y así se guarda.",
        )
    _name_gaps(table.drop(columns=list(totals), errors="ignore"), measure, keys, account)
    known = [(key, table[node]) for node, key in totals.items() if key and node in table]
    sums = {key: values for key, values in known if sum(key == other for other, _ in known) == 1}
    if measure == "peak":
        return leaves | sums
    whole = sums.get(("",) * len(keys[0]))
    if whole is not None and leaves:
        parts = table.drop(columns=list(totals), errors="ignore").sum(axis="columns")
        if len(off := whole.index[(parts - whole).abs() > ROUNDING * whole.abs()]):
            example = f"{name_periods(off)} ({whole[off[0]]:.10g}, {parts[off[0]]:.10g})"
            account.warn(
                f"its total is not the sum of its nodes in {example}. The network's total is their sum.",
                f"su total no es la suma de sus nodos en {example}. El total de la red es esa suma.",
            )
    return leaves


def _name_gaps(table: pd.DataFrame, measure: str, keys: list[Key], account: Account) -> None:
    """The months that a node lacks after its first. A late start is no gap."""
    known = table.reindex(pd.period_range(table.index[0], table.index[-1])).notna()
    lacking = known.cummax() & ~known
    if count := int(lacking.to_numpy().sum()):
        nodes = names.listed("/".join(keys[node]) for node in lacking.columns[lacking.any()])
        months = name_periods(lacking.index[lacking.any(axis="columns")])
        account.warn(
            f"{count:,} month(s) of a node have no {measure}: {nodes}; in {months}.",
            f"{count} mes(es) de un nodo no tienen cifra ({measure}): {nodes}; en {months}.",
        )
