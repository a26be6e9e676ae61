"""Planned loads: a row for each name and month."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import infer_info, unit_in
from newsforecast.core.loads import MEASURES
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import parse_date
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.formats.sheet import Sheet
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.layouts.lists import bare, column_named, find_list, numbers_rows
from newsforecast.readers.layouts.table import Table, joined_months
from newsforecast.readers.reading import Account, Reading, blamed_on, quoted
from newsforecast.readers.tables.network.cells import unit_of
from newsforecast.readers.tables.nodes import LEVEL, NODE

_TEXTS = {
    "name": (
        "name",
        "nombre",
        "load",
        "carga",
        "proyecto",
        "project",
        "nombre carga",
        "load name",
        "cliente",
    ),
    "node": (*NODE, "zone", "zona", "series", "serie", "sector"),
    "scenario": ("scenario", "escenario", "path", "trayectoria"),
    "level": LEVEL,
}
_SIZES = {
    "energy": ("energy", "energia", "consumo", "consumption"),
    "peak": ("peak", "punta", "pico", "potencia", "demanda maxima", "maxima", "power", "demanda"),
}
_START = (
    "start",
    "from",
    "inicio",
    "desde",
    "mes inicio",
    "mes de inicio",
    "fecha inicio",
    "fecha de inicio",
)
_MONTH = (*names.MONTH, *names.DATE, *_START, *names.YEAR)
_KNOWN = frozenset(name for group in (*_TEXTS.values(), *_SIZES.values(), _MONTH) for name in group)
_WANTED = "name, month, and energy or peak (nombre, mes, energía, punta)"
_YEARLY = frozenset({"ano", "anual", "anuales", "year", "yearly", "annual", "yr"})


@dataclass(frozen=True, eq=False)
class LoadRows:
    """The table that `Workspace.put_loads` takes, and the units that the file names."""

    table: pd.DataFrame
    units: dict[str, str]


def read_loads(source: Source, hints: Hints = NO_HINTS) -> Reading[LoadRows]:
    """A load with an unreadable row is left out whole, since the other rows would be another load."""
    account, found = Account(source.name), []

    def find(sheet: Sheet, date_column: str | None) -> Table:
        found.append(_dated(find_list(sheet, _KNOWN, _WANTED), date_column))
        return found[-1]

    with blamed_on(source.name):
        figures = read_figures(source, hints, account, in_chile=False, find=find)
        columns = figures.table.columns
        texts = {key: name for key, known in _TEXTS.items() if (name := column_named(columns, known))}
        sizes = _size_columns([name for name in columns if name not in texts.values()])
        if "name" not in texts or not sizes:
            raise InputError(f"it needs the columns {_WANTED}. It has: {names.listed(columns)}.")
        account.understood |= texts | sizes
        _name_unread(figures, {*texts.values(), *sizes.values()})
        table = pd.DataFrame({key: list(map(tidy, columns[name])) for key, name in texts.items()})
        table["month"] = _months(figures)
        for measure, name in sizes.items():
            table[measure] = np.array(figures.values(name))
        _check_filled(table, figures, {one.line for one in account.rejections})
        table = _without_spoiled(table, found[-1], texts["name"], account)
    units = {measure: unit_of(name, columns[name]) for measure, name in sizes.items()}
    return Reading(LoadRows(table, units), account)


def _dated(table: Table, date_column: str | None) -> Table:
    every = list(table.columns)
    name = every[names.choose(every, date_column)] if date_column else column_named(every, _MONTH)
    if name is None:
        raise InputError(f"it has no month among {names.listed(every)}. Name its column with --date-column.")
    columns = dict(table.columns)
    dates, year = columns.pop(name), column_named(columns, names.YEAR)
    if year and not any(map(parse_date, dates)):
        dates = joined_months(columns.pop(year), dates)
    return replace(table, date_name=name, dates=dates, columns=columns)


def _size_columns(columns: list[str]) -> dict[str, str]:
    sizes: dict[str, str] = {}
    for measure in MEASURES:
        named = [name for name in columns if bare(name) in _SIZES[measure] and not unit_in(name)]
        fitting = named or [name for name in columns if infer_info("", name).kind == measure]
        if len(fitting) > 1:
            raise InputError(f"{names.listed(fitting)} could each be the {measure}. Rename all but one.")
        if fitting and measure == "energy" and _YEARLY & set(names.fold(fitting[0]).split()):
            raise InputError(f"{quoted(fitting[0])} is by the year. Give the energy of one month.")
        if fitting:
            sizes[measure] = fitting[0]
    return sizes


def _name_unread(figures: Figures, read: set[str]) -> None:
    """Any other column may have been meant as a node, a scenario or an end."""
    columns = figures.table.columns
    if unread := [
        name for name in columns if name not in read and any(columns[name]) and not numbers_rows(name)
    ]:
        figures.account.warn(
            f"{names.listed(unread)} was not read. The columns are name, month, energy, peak, node and "
            "scenario. A load ends with a row of zeros.",
            f"no se leyó {names.listed(unread)}. Las columnas son nombre, mes, energía, punta, nodo y "
            "escenario. Una carga termina con una fila de ceros.",
        )


def _months(figures: Figures) -> pd.PeriodIndex:
    if any(stamp.precision == "Y" for stamp in figures.stamps):
        figures.account.warn(
            "a year without a month was read as its January.", "un año sin mes se leyó como su enero."
        )
    return figures.moments.to_period("M")


def _check_filled(table: pd.DataFrame, figures: Figures, rejected: set[int]) -> None:
    """An empty size is 0 only in a load that never has one. Between two figures it could be either."""
    lines, account = pd.Series(figures.table.lines), figures.account
    sizes = table[[measure for measure in MEASURES if measure in table]]
    keys = [table[key] for key in _TEXTS if key in table]
    faults = {
        "names no load. Write its name in every row": table["name"] == "",
        "has no energy or peak. Give one, or 0": sizes.isna().all(axis="columns"),
        "leaves empty a figure that the load's other rows have. Give it, or 0": (
            sizes.isna() & (sizes.fillna(0) != 0).groupby(keys).transform("any")
        ).any(axis="columns"),
    }
    for fault, rows in faults.items():
        if (rows := rows & ~lines.isin(rejected)).any():
            name = table["name"][rows].iloc[0]
            raise InputError(f"{account.places(lines[rows])}{f' ({quoted(name)})' * bool(name)} {fault}.")


def _without_spoiled(table: pd.DataFrame, whole: Table, column: str, account: Account) -> pd.DataFrame:
    lines = {one.line for one in account.rejections}
    spoiled = {
        tidy(name) for line, name in zip(whole.lines, whole.columns[column], strict=True) if line in lines
    }
    kept = table[~table["name"].isin(spoiled)]
    if kept.empty or account.rejected > len(lines):
        rejected = account.notes[-1].en.removeprefix(f"{account.name}: ")
        raise InputError(
            f"{rejected} The load {names.listed(sorted(spoiled))} is refused: correct those rows."
        )
    if spoiled:
        account.warn(
            f"the load {names.listed(sorted(spoiled))} has an unreadable row, and none of it was imported.",
            f"la carga {names.listed(sorted(spoiled))} tiene una fila ilegible, y se omitió entera.",
        )
    return kept
