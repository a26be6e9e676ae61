"""Planned loads: what the planner knows and history cannot, such as a data centre or clients who leave."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

Measure = Literal["energy", "peak"]
MEASURES: tuple[Measure, ...] = ("energy", "peak")
LOAD_TYPES = {
    "name": "str",
    "month": "period[M]",
    "energy": "float64",
    "peak": "float64",
    "node": "str",
    "scenario": "str",
}
# The rows that share these are one load. A transfer is two loads of one name, at two nodes.
LOAD_KEY = ["name", "node", "scenario"]


def _no_rows() -> pd.DataFrame:
    return pd.DataFrame({column: pd.Series(dtype=dtype) for column, dtype in LOAD_TYPES.items()})


@dataclass(frozen=True, eq=False)
class Loads:
    """rows: the LOAD_TYPES, with "" for no node or scenario, sorted by LOAD_KEY and month.

    held_from: in a backtest, the origin: each load keeps that month's size, and later ones are unknown.
    """

    rows: pd.DataFrame = field(default_factory=_no_rows)
    held_from: pd.Period | None = None

    def __bool__(self) -> bool:
        return not self.rows.empty

    def held_at(self, origin: pd.Period) -> "Loads":
        return Loads(self.rows, origin)

    def by_month(self, measure: Measure, months: pd.PeriodIndex, scenario: str = "") -> pd.DataFrame:
        """What each load adds in these months: a column for each (name, node).

        A load is nothing before its first row, follows straight lines between rows, and holds the last. Those
        of `scenario` join the ones that apply to all. History has only the latter, so it is asked for with
        "".
        """
        numbers = months.asi8 if self.held_from is None else np.minimum(months.asi8, self.held_from.ordinal)
        sizes: dict[tuple[str, str], np.ndarray] = {}
        for (name, node, own), (months_given, figures) in self._each.items():
            if own in ("", scenario):
                size = np.interp(numbers, months_given, figures[measure], left=0)
                sizes[name, node] = sizes.get((name, node), 0) + size
        columns = pd.MultiIndex.from_tuples(list(sizes), names=["name", "node"])
        return pd.DataFrame(np.reshape(list(sizes.values()), (len(sizes), len(months))).T, months, columns)

    @cached_property
    def _each(self) -> dict[tuple[str, str, str], tuple[np.ndarray, dict[Measure, np.ndarray]]]:
        """By LOAD_KEY, a load's months as numbers and its figures. Kept, since every past origin asks."""
        return {
            key: (pd.PeriodIndex(rows["month"]).asi8, {each: rows[each].to_numpy() for each in MEASURES})
            for key, rows in self.rows.groupby(LOAD_KEY)
        }
