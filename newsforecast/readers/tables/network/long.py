"""A table with a row for each node and time."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import infer_info, is_money, unit_in
from newsforecast.core.loads import MEASURES, Measure
from newsforecast.core.network import TOTAL, plain_name
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.tidy import tidy
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.lists import bare
from newsforecast.readers.reading import quoted
from newsforecast.readers.tables.network.cells import (
    column_values,
    holds_numbers,
    is_bookkeeping,
    unit_column,
    unit_of,
)
from newsforecast.readers.tables.network.entries import Entries, Key, NodeEntries
from newsforecast.readers.tables.network.options import NetworkOptions, measure_of
from newsforecast.readers.tables.network.wide import MEASURE_WORDS

_CODE = re.compile(r"\b(id|ptid|cod|codigo|code)\b")


def level_columns(figures: Figures, by: tuple[str, ...]) -> dict[str, str]:
    """Each level's column. A level is called as --by spells it, unless that is only a part of the name."""
    every = list(figures.table.columns)
    chosen = [every[names.choose(every, level)] for level in by]
    if len(set(chosen)) < len(chosen):
        raise InputError("--by names one column twice. Give each once.")
    pairs = zip(by, chosen, strict=True)
    return {typed if names.fold(typed) == names.fold(name) else name: name for typed, name in pairs}


def long_entries(
    figures: Figures, options: NetworkOptions, levels: dict[str, str], taken: set[str]
) -> NodeEntries:
    """`taken` are the columns that give the time."""
    columns = figures.table.columns
    free = [name for name in columns if name not in (*taken, *levels.values()) and not options.skips(name)]
    chosen = _figure_columns(figures, options, free)
    values = column_values(figures, list(chosen))
    nodes, keys = _keys(figures, list(levels.values()))
    is_read = np.array(
        [not any(map(options.skips, key)) for key in keys] if options.skip else [True] * len(keys)
    )
    is_unnamed = np.array(["" in key for key in keys])[nodes] & ~np.isnan(values).all(axis=0)
    if (
        "energy" in chosen.values() and len(chosen) > 1
    ):  # a row with a peak alone, and a name less, is a sum's
        is_sum = is_unnamed & np.isnan(values[list(chosen.values()).index("energy")])
        is_unnamed &= ~is_sum
    if is_unnamed.any():
        _name_unnamed(figures, is_unnamed)
    entries: list[Entries] = []
    for (name, measure), column in zip(chosen.items(), values, strict=True):
        whole = Entries(np.arange(len(nodes)), nodes, column, measure, unit_of(name, columns[name]))
        whole = whole.take(is_read[nodes] & ~is_unnamed)
        entries += _by_row_kind(whole, figures, free) if len(chosen) == 1 else [whole]
    return NodeEntries(tuple(levels), [tuple(name or TOTAL for name in key) for key in keys], entries)


def _figure_columns(figures: Figures, options: NetworkOptions, free: list[str]) -> dict[str, Measure | None]:
    columns = figures.table.columns
    numeric = [
        name for name in free if holds_numbers(columns[name]) and not is_bookkeeping(name, columns[name])
    ]
    numeric = [name for name in numeric if not _CODE.search(names.fold(name))]
    flags: dict[Measure | None, str | None] = {"energy": options.energy, "peak": options.peak}
    flags = flags if any(flags.values()) else {None: figures.hints.column or figures.table.main}
    chosen = {free[names.choose(free, wanted)]: measure for measure, wanted in flags.items() if wanted}
    if options.energy and options.peak and len(chosen) == 1:
        raise InputError("--energy and --peak name one column. Give each its own, or only one.")
    chosen = {name: measure or _kind(name) for name, measure in chosen.items()} or _by_header(numeric)
    figures.leave_out(name for name in numeric if name not in chosen)
    figures.account.understood |= {measure or "column": name for name, measure in chosen.items()}
    return chosen


def _by_header(numeric: list[str]) -> dict[str, Measure | None]:
    fitting = {measure: [name for name in numeric if _kind(name) == measure] for measure in MEASURES}
    if len(numeric) == 1 and not is_money(numeric[0]):
        return {numeric[0]: _kind(numeric[0])}
    if max(map(len, fitting.values())) != 1:
        raise InputError(
            f"its columns of figures are {names.listed(numeric)}. Say which to read with --energy and --peak."
        )
    return {found[0]: measure for measure, found in fitting.items() if found}


def _kind(name: str) -> Measure | None:
    kind = infer_info("", name).kind
    return measure_of(unit_in(name)) or (MEASURE_WORDS.get(bare(name)) if kind == "driver" else kind)


def _by_row_kind(whole: Entries, figures: Figures, free: list[str]) -> Iterator[Entries]:
    """Where one column holds every figure, another may give each row's measure or unit."""
    columns, units = figures.table.columns, unit_column(figures)
    kinds = next((name for name in free if _kind(columns[name][0]) and _are_kinds(columns[name])), None)
    if not kinds and not units:
        yield whole
        return
    empty = [""] * len(figures.moments)
    codes, pairs = pd.MultiIndex.from_arrays(
        [columns.get(name or "", empty) for name in (kinds, units)]
    ).factorize()
    for code, (kind, unit) in enumerate(pairs):
        part, unit = whole.take(codes[whole.rows] == code), unit_in(unit) or unit_in(kind) or whole.unit
        measure = _kind(kind) or measure_of(unit) or whole.measure
        yield Entries(part.rows, part.nodes, part.values, measure, unit)


def _are_kinds(cells: list[str]) -> bool:
    return all(bare(cell) in MEASURE_WORDS for cell in set(cells))


def _keys(figures: Figures, levels: list[str]) -> tuple[np.ndarray, list[Key]]:
    """Each row's position among the nodes, in the order in which the file first has them."""
    named = []
    for level in levels:
        cells = figures.table.columns[level]
        if cells[0] and 2 * cells.count("") >= len(cells):  # merged cells, as in a pivot table
            cells = pd.Series(cells, dtype=object).replace("", None).ffill().tolist()
            figures.account.understood[f"empty cells of {level}"] = "as the one above"
        spelled = _spellings(cells, figures, level)
        named.append([spelled[cell] for cell in cells])
    positions: dict[Key, int] = {}
    nodes = [positions.setdefault(key, len(positions)) for key in zip(*named, strict=True)]
    return np.array(nodes), list(positions)


def _spellings(cells: list[str], figures: Figures, level: str) -> dict[str, str]:
    """Names that differ only in case, accents or spaces are one, spelled as most rows have it."""
    usual: dict[str, str] = {}
    tidied = {cell: tidy(cell) for cell in pd.Series(cells, dtype=object).value_counts().index}
    spelled = {cell: usual.setdefault(plain_name(name), name) for cell, name in tidied.items()}
    if changed := [cell for cell in tidied if spelled[cell] != tidied[cell]]:
        example = f"{quoted(changed[0])} -> {quoted(spelled[changed[0]])}"
        figures.account.warn(
            f"{len(changed)} name(s) in {quoted(level)} have two spellings, read as one ({example}).",
            f"{len(changed)} nombre(s) de {quoted(level)} tienen dos grafías, y se unieron ({example}).",
        )
    return spelled


def _name_unnamed(figures: Figures, is_unnamed: np.ndarray) -> None:
    places = figures.account.places(np.array(figures.table.lines)[is_unnamed].tolist())
    figures.account.warn(
        f"{is_unnamed.sum()} row(s) name no node, and were not read: {places}.",
        f"{is_unnamed.sum()} fila(s) no indican nodo, y no se leyeron: n.º {places.partition(' ')[2]}.",
    )
