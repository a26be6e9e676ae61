"""A network's nodes: their capacities and the levels above them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from newsforecast.core.network import TOTAL, plain_name
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.numbers import is_missing, is_numeric, parse_number
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.formats.containers import search_sheets
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.filters import RowFilter
from newsforecast.readers.layouts.lists import bare, column_named, find_list, numbers_rows
from newsforecast.readers.layouts.table import Table
from newsforecast.readers.reading import Account, Fault, Reading, blamed_on

NODE = ("node", "nodo", "nudo", "alimentador", "feeder", "subestacion", "substation", "barra")
LEVEL = ("level", "nivel")
_NAME = ("name", "nombre")
_CAPACITY = re.compile(r"\b(capacity|capacidad|rating|limite?|potencia (instalada|nominal|firme))\b")
_DETAILS = re.compile(
    r"\b(notas?|notes?|comentarios?|comments?|remarks?|estado|status|obs\w*|descrip\w+|direccion|address|fecha|date|ano|year|"
    r"lat\w*|lon|lng|longitude?|kv|tension|voltage)\b"
)
_POWER = re.compile(r"\b([kmg])(w|va)\b")


@dataclass(frozen=True, eq=False)
class NodeRows:
    """The table that `Workspace.put_nodes` takes, and the capacities' unit if the file names it."""

    table: pd.DataFrame
    unit: str


def read_nodes(
    source: Source, hints: Hints = NO_HINTS, levels: Sequence[str] = (), skip: Sequence[str] = ()
) -> Reading[NodeRows]:
    """The column of nodes may be named as one of the network's `levels`. `hints.column` is the capacity's."""
    account = Account(source.name)
    own = [names.fold(level) for level in reversed(levels) if level != TOTAL]
    node_names = [*NODE[:3], *own[:1], *NODE[3:], *_NAME, *own[1:]]
    known = {*node_names, *LEVEL, "capacity", "capacidad"}
    with blamed_on(source.name):
        table, decimal = search_sheets(
            source, hints, account, lambda sheet: (find_list(sheet, known, "a column node"), sheet.decimal)
        )
        table = _chosen(table, hints, skip, account)
        node, level = column_named(table.columns, node_names), column_named(table.columns, LEVEL)
        if node is None:
            raise InputError(f"it needs a column node (nodo). It has: {names.listed(table.columns)}.")
        table = _named_rows(table, node, account)
        others = [name for name in table.columns if name not in (node, level) and not numbers_rows(name)]
        capacity = _capacity_column(others, table, hints)
        above = _levels_above([name for name in others if name != capacity], table, own, account)
        texts = {"node": node, **({"level": level} if level else {}), **{tidy(name): name for name in above}}
        rows = pd.DataFrame({key: list(map(tidy, table.columns[name])) for key, name in texts.items()})
        account.understood |= {"node": node, "capacity": capacity or "none", "levels": names.listed(above)}
        unit = ""
        if capacity:
            figures = Figures(table, pd.DatetimeIndex([]), [], hints, account, decimal)
            cells = table.columns[capacity]
            rows["capacity"] = np.array(figures.values(capacity))
            rows = rows[rows["capacity"].notna() | np.array(list(map(is_missing, cells)), bool)]
            in_cells = (figure.unit for cell in cells if (figure := parse_number(cell)))
            unit = next(filter(None, map(_power_in, (capacity, *in_cells, table.title))), "")
            rows = rows if level else _without_total(rows, account)
        for name in map(tidy, above):
            usual: dict[str, str] = {}
            rows[name] = [usual.setdefault(plain_name(cell), cell) for cell in rows[name]]
        account.require_most_rows("nodes")
        if not capacity and not above:
            raise InputError("it has no capacities and no levels. Name the capacities' column with --column.")
    return Reading(NodeRows(rows, unit), account)


def _chosen(table: Table, hints: Hints, skip: Sequence[str], account: Account) -> Table:
    every = list(table.columns)
    wanted = RowFilter(every, hints.where)
    cells = zip(*table.columns.values(), strict=True)
    table = table.take([row for row, each in enumerate(cells) if wanted.keeps(list(each))])
    wanted.require_some()
    skipped = {every[names.choose(every, name)] for name in skip}
    if marker := column_named(every, [names.SIMULATED]):
        account.simulated = any(map(names.is_true, table.columns[marker]))
        skipped.add(marker)
    return replace(table, columns={name: table.columns[name] for name in every if name not in skipped})


def _named_rows(table: Table, node: str, account: Account) -> Table:
    account.rows = len(table.lines)
    for line, name in zip(table.lines, table.columns[node], strict=True):
        if line in table.crooked:
            account.reject(line, Fault.WIDTH, name)
        elif not name:
            raise InputError(f"{account.place(line)} names no node. Fill it in, or delete it.")
    return table.take([row for row, line in enumerate(table.lines) if line not in table.crooked])


def _without_total(rows: pd.DataFrame, account: Account) -> pd.DataFrame:
    """A last row that only adds up the capacities is no limit of the whole network."""
    if len(rows) < 3 or not names.is_aside(rows["node"].iloc[-1]):
        return rows
    if not np.isclose(rows["capacity"].iloc[-1], rows["capacity"].iloc[:-1].sum()):
        return rows
    account.understood["totals"] = rows["node"].iloc[-1]
    return rows.iloc[:-1].copy()


def _capacity_column(columns: list[str], table: Table, hints: Hints) -> str | None:
    if hints.column:
        return columns[names.choose(columns, hints.column)]
    fitting = [name for name in columns if _CAPACITY.search(names.fold(name))] or [
        name for name in columns if _power_in(name) and not bare(name) and is_numeric(table.columns[name])
    ]
    if len(fitting) > 1:
        raise InputError(f"{names.listed(fitting)} could each be the capacity. Choose with --column.")
    return fitting[0] if fitting else None


def _levels_above(columns: list[str], table: Table, own: list[str], account: Account) -> list[str]:
    """Those that could group nodes. Measurements, remarks and dates could not."""

    def is_level(name: str) -> bool:
        words, cells = names.fold(name), [cell for cell in table.columns[name] if cell]
        is_measured = is_numeric(cells) and (
            not all(map(str.isdecimal, cells)) or len(set(cells)) == len(cells)
        )
        return words in own or not (
            is_measured or _DETAILS.search(words) or _power_in(name) or words in _NAME
        )

    levels = list(filter(is_level, columns))
    if unread := [name for name in columns if name not in levels and any(table.columns[name])]:
        account.warn(
            f"{names.listed(unread)} was not read: it seems neither a capacity (see --column) nor a level.",
            f"no se leyó {names.listed(unread)}: no parece una capacidad (vea --column) ni un nivel.",
        )
    return levels


def _power_in(text: str) -> str:
    found = _POWER.search(names.fold(text))
    return found[0].upper().replace("K", "k") if found else ""
