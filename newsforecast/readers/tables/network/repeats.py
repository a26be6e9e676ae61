"""What is said when a file has two figures for one node and time."""

import numpy as np

from newsforecast.errors import InputError
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.reading import Account, quoted
from newsforecast.readers.tables.network.cells import holds_numbers
from newsforecast.readers.tables.network.entries import Key


def two_values(figures: Figures, key: Key, when: str, rows: np.ndarray, values: np.ndarray) -> InputError:
    """The refusal, with the column that tells the two rows apart if there is one."""
    table, (one, other) = figures.table, rows.tolist()
    places = " and ".join(figures.account.place(table.lines[row]) for row in (one, other))
    parting = (
        name
        for name, cells in table.columns.items()
        if cells[one] != cells[other] and not holds_numbers(cells)
    )
    remedy = "Delete one, or add the column that tells them apart to --by."
    if name := next(parting, None):
        kept = quoted(f"{name}={table.columns[name][one]}")
        remedy = f"They differ in {quoted(name)}: add --by {quoted(name)}, or keep one with --where {kept}."
    return InputError(
        f"it has two values for {quoted('/'.join(key))} in {when}: {values[0]:.10g} and {values[1]:.10g} "
        f"({places}). {remedy}"
    )


def name_repeats(count: int, account: Account) -> None:
    if count:
        account.warn(
            f"{count:,} figure(s) repeat an earlier node, time and value, and were read once.",
            f"{count} cifra(s) repiten un nodo, fecha y valor anteriores, y se leyeron una vez.",
        )
