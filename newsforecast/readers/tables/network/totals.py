"""Telling totals from nodes, by their names and by their figures. Read as a node, a total counts twice."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from newsforecast.readers.cells import names
from newsforecast.readers.reading import Account
from newsforecast.readers.tables.network.entries import Key
from newsforecast.readers.tables.network.options import NetworkOptions

SAMPLE_TIMES = 400
FEWEST_TIMES = 6
# A system's figure may hold losses that its parts' do not. A total that a program summed is all but exact.
NEAR, EXACT = 0.05, 0.002
# Parts that all move in proportion can add up to another node by chance, so exactness must be this telling.
TELLING = 10

_TOTAL = re.compile(r"\b(sub)?total(es|s)?\b|^(suma?|all|tod[oa]s)\b(?! saints| los santos)")
_WHOLE = re.compile(
    r"((grand|gran|zone|system) )?(sub)?total(es|s)?( general| sistema| nacional)?|suma?|all|tod[oa]s"
)
_SYSTEM = re.compile(r"\b(demanda?|load|sistema|system|nacional|national|pais|country|sen|sin|red|network)\b")


def find_totals(
    table: pd.DataFrame, keys: list[Key], options: NetworkOptions, account: Account, adds_up: bool
) -> dict[int, Key | None]:
    """The nodes that are totals. Each has the key of what it sums, with "" for all; None if that is unknown.

    `table` has a row for each time and a column for each position in `keys`. Peaks do not `add up`.
    """
    sample = table.iloc[:: max(1, len(table) // SAMPLE_TIMES)]
    totals: list[dict[str, bool]] = []  # by level and name, whether it is the total of the whole level
    for level in range(len(keys[0])):
        held = dict.fromkeys(keys[node][level] for node in table.columns)
        is_free = {name: not options.keeps(name) for name in held}
        named = [name for name in held if is_free[name] and _TOTAL.search(names.fold(name))]
        totals.append({name: bool(_WHOLE.fullmatch(names.fold(name))) for name in named})
    for level, found in enumerate(totals):
        nodes = [node for node in table.columns if not _is_total(keys[node], totals)]
        sums = sample[nodes].T.groupby([keys[node][level] for node in nodes], sort=False).sum(min_count=1).T
        found |= _by_figures(sums, options, account, adds_up)
    every = [name for found in totals for name in found]
    if every:
        account.understood["totals"] = names.listed(every)
    if unsure := [name for name in every if not _WHOLE.fullmatch(names.fold(name))]:
        account.warn(
            f"{names.listed(unsure)} was taken as a total, and not as a node. --keep NAME says otherwise.",
            f"{names.listed(unsure)} se tomó como total, y no como nodo. --keep NOMBRE indica lo contrario.",
        )
    return {node: _summed(keys[node], totals) for node in table.columns if _is_total(keys[node], totals)}


def _is_total(key: Key, totals: list[dict[str, bool]]) -> bool:
    return any(name in found for name, found in zip(key, totals, strict=True))


def _summed(key: Key, totals: list[dict[str, bool]]) -> Key | None:
    pairs = list(zip(key, totals, strict=True))
    blanked = tuple("" if name in found else name for name, found in pairs)
    return blanked if any(blanked) or all(found[name] for name, found in pairs) else None


def _by_figures(
    table: pd.DataFrame, options: NetworkOptions, account: Account, adds_up: bool
) -> dict[str, bool]:
    found: dict[str, bool] = {}
    if adds_up and len(table) >= FEWEST_TIMES:
        found = {name: False for name in _sums_of_neighbours(table) if not options.keeps(name)}
    rest = table.drop(columns=list(found))
    for name in found:
        found[name] = _miss(table[name].to_numpy(), rest.sum(axis="columns").to_numpy()) < EXACT
    if rest.shape[1] < 3 or not rest.count().any() or options.keeps(name := rest.mean().idxmax()):
        return found
    own, parts = rest[name].to_numpy(), rest.drop(columns=name).fillna(0).to_numpy()
    # A coincident peak lies somewhat under the sum of its parts' peaks.
    if _miss(own, parts.sum(axis=1)) < (NEAR if adds_up else 4 * NEAR):
        is_named = (
            _SYSTEM.search(names.fold(name)) and sum(bool(_SYSTEM.search(names.fold(n))) for n in rest) < 3
        )
        if is_named or (adds_up and _is_sum(own, parts)):
            found[name] = True
        elif parts.shape[1] > 2:
            account.warn(
                f"'{name}' is about the sum of the others. If it is their total, import the file with --skip "
                f"'{name}' (and --replace, if it is already stored). --keep '{name}' confirms it as a node.",
                f"'{name}' es casi la suma de los demás. Si es su total, importe con --skip '{name}' (y "
                f"--replace, si ya está guardado). --keep '{name}' lo confirma como nodo.",
            )
    return found


def _sums_of_neighbours(table: pd.DataFrame) -> Iterator[str]:
    """Subtotals stand just before or just after their parts."""
    for side in (table, table.iloc[:, ::-1]):
        values = side.fillna(0).to_numpy()
        sizes = np.r_[0, np.abs(values).sum(axis=0).cumsum()]
        for place in range(2, values.shape[1]):
            size = sizes[place + 1] - sizes[place]
            first = int(sizes.searchsorted(sizes[place] - size * (1 + EXACT)))
            is_fitting = first < place - 1 and sizes[place] - sizes[first] > size * (1 - EXACT)
            if is_fitting and _is_sum(values[:, place], values[:, first:place]):
                yield side.columns[place]


def _miss(total: np.ndarray, parts: np.ndarray) -> float:
    """The usual gap between the two, as a share."""
    known = np.abs(total) > 0
    return float(np.median(np.abs(parts[known] / total[known] - 1))) if known.any() else np.inf


def _is_sum(total: np.ndarray, parts: np.ndarray) -> bool:
    known = np.abs(total) > 0
    if known.sum() < FEWEST_TIMES or (miss := _miss(total, parts.sum(axis=1))) > EXACT:
        return False
    shares = parts[known] / total[known, None]
    wander = np.median(np.abs(shares - np.median(shares, axis=0)), axis=0).max()
    return bool(wander > max(TELLING * miss, EXACT / 2))
