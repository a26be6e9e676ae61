"""Layouts of a network that are turned into a long table: months across, hours across, and our export."""

import re
from dataclasses import replace

from newsforecast.core.network import TOTAL
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import month_number, parse_date
from newsforecast.readers.formats.sheet import Sheet, cell_at
from newsforecast.readers.layouts.finding import find_table
from newsforecast.readers.layouts.hours import is_named_hours
from newsforecast.readers.layouts.table import Table, distinct_names
from newsforecast.readers.tables.network.hour_labels import HOURS_IN_DAY, label_of

EXPORT_COLUMNS = {"level", "node", "measure", "value"}


def find_network_table(sheet: Sheet, date_column: str | None, is_long: bool) -> Table:
    table = find_table(sheet, date_column)
    # The hour that comes twice is known by its time alone, so a mark after it is not needed.
    table = replace(table, dates=[text.removesuffix(" DST") for text in table.dates])
    if table.column_lines:
        return _months_down(table, sheet) if is_long else table
    hours = _hour_columns(table)
    if hours and not is_long:
        others = names.listed(name for name in table.columns if name not in hours)
        raise InputError(
            f"it has a column for each hour. Name the nodes' column with --by. It has: {others}."
        )
    return _hours_down(table, hours) if hours else table


def _months_down(table: Table, sheet: Sheet) -> Table:
    """The shared layout joins a row's labels into one name. Here each stays a column."""
    rows = dict(sheet.rows())
    header, width = rows[table.lines[0]], len(table.dates)
    first = next((at for at, cell in enumerate(header) if parse_date(cell) or month_number(cell)), 0)
    above = rows.get(table.lines[0] - 1, [])
    labels = distinct_names(header[place] or cell_at(above, place) for place in range(first))
    lines = list(table.column_lines.values())
    columns = {}
    for place, name in enumerate(labels):
        cells, last = [], ""
        for line in lines:
            # An outer label is often a merged cell.
            last = cell_at(rows[line], place) or (last if any(rows[line][place + 1 : first]) else "")
            cells += [last] * width
        columns[name] = cells
    columns["value"] = [cell for cells in table.columns.values() for cell in cells]
    every_line = [line for line in lines for _ in range(width)]
    return replace(table, lines=every_line, dates=table.dates * len(lines), columns=columns, column_lines={})


def _hour_columns(table: Table) -> list[str]:
    """Nodes may be numbered too, but then the rows have times, or are months."""
    labelled = [name for name in table.columns if label_of(name.rpartition(names.LEVELS)[2])]
    if len(labelled) < HOURS_IN_DAY or any(map(is_named_hours, table.columns)):
        return []
    stamps = [stamp for text in set(table.dates) if (stamp := parse_date(text))]
    days = {stamp.parts for stamp in stamps if stamp.precision == "D"}
    are_days = len({day for parts in days for day in parts if day <= 31}) > 20
    return labelled if are_days and len(days) == len(stamps) else []


def _hours_down(table: Table, hours: list[str]) -> Table:
    def repeated(cells: list[str]) -> list[str]:
        return [cell for cell in cells for _ in hours]

    labels = [re.sub(r" \(2\)$", "", name.rpartition(names.LEVELS)[2]) for name in hours]
    columns = {name: repeated(cells) for name, cells in table.columns.items() if name not in hours}
    value = hours[0].rpartition(names.LEVELS)[0] or "value"
    columns["hour"] = labels * len(table.lines)
    columns[value] = [
        cell for row in zip(*map(table.columns.__getitem__, hours), strict=True) for cell in row
    ]
    return replace(
        table,
        layout="a day in each row, hours across",
        lines=[line for line in table.lines for _ in hours],
        dates=repeated(table.dates),
        columns=columns,
        main=value,
    )


def from_export(table: Table) -> tuple[Table, tuple[str, ...]]:
    """What `export network` prints, with a column for each level that names a leaf, and those levels."""
    columns = {names.fold(name): cells for name, cells in table.columns.items()}
    pairs = list(zip(columns["level"], columns["node"], strict=True))
    nodes: dict[str, set[str]] = {}
    for level, node in dict.fromkeys(pairs):
        nodes.setdefault(level, set()).add(node)
    leaf = max(reversed(nodes), key=lambda level: (len(nodes[level]), level.count("/")))
    by = leaf.split("/")
    if not set(by) <= set(nodes) or any(node.count("/") != len(by) - 1 for node in nodes[leaf]):
        by = [leaf]

    def key(level: str, node: str) -> list[str]:
        if level == leaf:
            return node.split("/") if len(by) > 1 else [node]
        return [node if level == each else TOTAL for each in by]

    keys = {pair: key(*pair) for pair in set(pairs)}
    named = {level: [keys[pair][place] for pair in pairs] for place, level in enumerate(by)}
    is_read = (level in (TOTAL, leaf, *by) for level in columns["level"])
    values = [cell if read else "" for cell, read in zip(columns["value"], is_read, strict=True)]
    return replace(table, columns={**named, "measure": columns["measure"], "value": values}), tuple(by)
