"""A table with a column for each node."""

import re
from collections import Counter

import numpy as np

from newsforecast.core.catalogue import infer_info, is_money, unit_in
from newsforecast.core.loads import Measure
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.numbers import is_missing, parse_number
from newsforecast.readers.cells.tidy import tidy, without_note_marks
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
from newsforecast.readers.tables.network.entries import Entries, NodeEntries
from newsforecast.readers.tables.network.options import NetworkOptions, measure_of

LEVEL = "node"
MEASURE_WORDS: dict[str, Measure] = {
    **dict.fromkeys(("energy", "energia", "consumo", "consumption", "ventas", "sales"), "energy"),
    **dict.fromkeys(("peak", "punta", "pico", "potencia", "maxima", "demanda maxima", "max"), "peak"),
}

_UNIT = re.compile(r"[\s_,]*[(\[][kmgt]wh?[)\]]$|(?:^|[\s_,]+)[kmgt]wh?$", re.IGNORECASE)
_NOT_DEMAND = re.compile(
    r"\b(diff?|diferencia|difference|temp|temperatur[ae]s?|prices?|precios?|rrp|humedad|humidity|promedio|"
    r"average|weekday|dia semana|feriado|holiday|dst\w*|flag)\b"
)


def wide_entries(figures: Figures, options: NetworkOptions, taken: set[str]) -> NodeEntries:
    """`taken` are the columns that give the time."""
    if options.energy or options.peak or figures.hints.column:
        raise InputError(
            "--energy, --peak and --column choose among a long table's columns, and need --by. For a column "
            "for each node, leave them out; --unit MW says that monthly figures are peaks."
        )
    columns, units = figures.table.columns, unit_column(figures)
    free = [name for name in columns if name not in (*taken, units) and not options.skips(name, _name(name))]
    free = [name for name in free if options.keeps(name) or not is_bookkeeping(name, columns[name])]
    read = [name for name in free if holds_numbers(columns[name])]
    _check_not_long(figures, [name for name in free if name not in read], read, taken)
    others = [name for name in read if _is_other(name) and not options.keeps(name, _name(name))]
    others += [name for name in free if name not in read and any(map(parse_number, set(columns[name])))]
    if others:
        figures.account.warn(
            f"{names.listed(others)} is not a node's demand, and was not read. --keep NAME reads it as one.",
            f"{names.listed(others)} no es la demanda de un nodo, y no se leyó. --keep NOMBRE la lee.",
        )
    if empty := [name for name in free if name not in read and all(map(is_missing, set(columns[name])))]:
        figures.account.warn(
            f"{names.listed(empty)} holds no figure.", f"{names.listed(empty)} no tiene cifras."
        )
    if not (read := [name for name in read if name not in others]):
        raise InputError(f"none of its columns is a node's demand: {names.listed(columns)}. See --keep.")
    shared = _shared_unit(figures, units)
    labels = _node_names(read)
    keys = {label: place for place, label in enumerate(dict.fromkeys(labels))}
    rows, entries = np.arange(len(figures.moments)), []
    for name, label, values in zip(read, labels, column_values(figures, read), strict=True):
        unit = unit_of(name, columns[name]) or shared
        measure = measure_of(unit) or _measure_in(name)
        entries.append(Entries(rows, np.full(len(rows), keys[label]), values, measure, unit))
    counts = Counter((label, one.measure) for label, one in zip(labels, entries, strict=True))
    twice = [label for (label, _), count in counts.items() if count > 1]
    if twice := twice + [name[:-4] for name in read if name.endswith(" (2)") and name[:-4] in read]:
        raise InputError(f"it has two columns for {names.listed(twice)}. Rename one, or delete it.")
    return NodeEntries((LEVEL,), [(label,) for label in keys], entries)


def _check_not_long(figures: Figures, texts: list[str], read: list[str], taken: set[str]) -> None:
    columns = figures.table.columns
    times = set(zip(figures.table.dates, *(columns[name] for name in taken), strict=True))
    labels = [name for name in texts if any(columns[name]) and not all(map(is_missing, set(columns[name])))]
    is_repeated = len(times) < 0.6 * len(figures.moments)
    are_measures = all(not bare(name) or bare(name) in (*MEASURE_WORDS, "value", "valor") for name in read)
    if is_repeated or (labels and are_measures):
        labels = labels or [
            name for name in read if len(set(columns[name])) <= len(figures.moments) / len(times)
        ]
        if labels:
            flags = " ".join(f"--by {quoted(name)}" for name in labels[:3])
            raise InputError(f"it is a long table. Say which columns name a node, such as {flags}.")


def _shared_unit(figures: Figures, column: str | None) -> str:
    units = {unit_in(cell) for cell in set(figures.table.columns[column]) if cell} if column else set()
    if len(units) > 1:
        raise InputError(f"its rows have several units. Import each with --where '{column}={min(units)}'.")
    return "".join(units)


def _is_other(name: str) -> bool:
    return bool(_NOT_DEMAND.search(names.fold(name))) or is_money(name) or "%" in name


def _measure_in(name: str) -> Measure | None:
    said = (MEASURE_WORDS.get(bare(part)) for part in name.split(names.LEVELS))
    kind = infer_info("", name.rpartition(names.LEVELS)[0]).kind
    return next(filter(None, said), None if kind == "driver" else kind)


def _name(column: str) -> str:
    """Without the header's parts that give a unit or a measure.

    >>> _name("Energía / Alfa (MWh)")
    'Alfa'
    """
    parts = (_UNIT.sub("", tidy(without_note_marks(part))) for part in column.split(names.LEVELS))
    return names.LEVELS.join(part for part in parts if part and bare(part) not in MEASURE_WORDS) or column


def _node_names(columns: list[str]) -> list[str]:
    """Of several header rows, the one that tells the nodes apart, and by words if one does; else all."""
    whole = list(map(_name, columns))
    rows = [[name.split(names.LEVELS)[row] for name in whole] for row in (-1, 0)]
    telling = [row for row in rows if len(set(row)) == len(set(whole))]
    return min(telling, key=lambda row: not any(map(str.isalpha, "".join(row))), default=whole)
