"""What a write did to the network, and the record of the figures that it replaced."""

import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from newsforecast.core.months import today
from newsforecast.core.network import TOTAL
from newsforecast.core.notes import Note

MOST_NAMED = 8


@dataclass
class NetworkChanges:
    """Counts of figures, the first and last month written, and what the user should know."""

    added: int = 0
    revised: int = 0
    unchanged: int = 0
    removed: int = 0
    first: pd.Period | None = None
    last: pd.Period | None = None
    caveats: list[Note] = field(default_factory=list)
    example: str = ""

    @property
    def notes(self) -> tuple[Note, ...]:
        if not self.example:
            return tuple(self.caveats)
        count = self.revised + self.removed
        replaced = Note(
            f"{count:,} stored value(s) changed ({self.example}). "
            "The old ones are kept: see `newsforecast export revisions`.",
            f"Cambiaron {count} valor(es) ({self.example}). "
            "Los anteriores se conservan: vea `newsforecast export revisions`.",
        )
        return (*self.caveats, replaced)

    def warn(self, en: str, es: str) -> None:
        self.caveats.append(Note(en, es))

    def record(
        self, connection: sqlite3.Connection, name: str, old: pd.DataFrame, new: pd.DataFrame
    ) -> pd.DataFrame:
        """Count how `new` differs from `old`, keep what it replaces, and say which figures those are.

        Both have a row for each period and a column for each key. One that `new` lacks is removed.
        """
        periods, keys = old.index.union(new.index), old.columns.union(new.columns)
        before, after = (table.reindex(index=periods, columns=keys).to_numpy(float) for table in (old, new))
        # A spreadsheet keeps 15 digits, so a re-saved file differs in the last ones without being a revision.
        same = np.isclose(before, after, rtol=1e-12, atol=0)
        retired = ~np.isnan(before) & ~same
        self.added += int((np.isnan(before) & ~np.isnan(after)).sum())
        self.unchanged += int(same.sum())
        self.revised += int((retired & ~np.isnan(after)).sum())
        self.removed += int((retired & np.isnan(after)).sum())
        if retired.any():
            names = [f"{name} {'/'.join(filter(None, key)) or TOTAL}" for key in keys]
            labels, day = periods.astype("str").tolist(), str(today())
            columns, rows = retired.T.nonzero()
            figures = zip(
                columns, rows, before.T[retired.T].tolist(), after.T[retired.T].tolist(), strict=True
            )
            connection.executemany(  # SQLite stores NaN as NULL
                "INSERT INTO revisions VALUES (?, ?, ?, ?, ?)",
                ((names[column], labels[row], was, now, day) for column, row, was, now in figures),
            )
            was, now = before[rows[-1], columns[-1]], after[rows[-1], columns[-1]]
            place = f"{names[columns[-1]]} {labels[rows[-1]]}".strip()
            self.example = f"{place}: {was:.10g} -> {'—' if np.isnan(now) else format(now, '.10g')}"
        return pd.DataFrame(retired, periods, keys)


def named(names: Iterable[object]) -> str:
    """A short list for a message."""
    every = [f"'{name}'" for name in names]
    return ", ".join(every[:MOST_NAMED]) + (f" (+{len(every) - MOST_NAMED})" if every[MOST_NAMED:] else "")
