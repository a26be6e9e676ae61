"""A network's figures one by one, whichever the layout, before their times are read."""

from dataclasses import dataclass

import numpy as np

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.loads import Measure
from newsforecast.errors import InputError

Key = tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Entries:
    """Figures of one measure and unit: each has a row of the table and a position among the nodes' keys.

    measure, unit: None and "" where the file does not say.
    """

    rows: np.ndarray
    nodes: np.ndarray
    values: np.ndarray
    measure: Measure | None
    unit: str

    def take(self, chosen: np.ndarray) -> "Entries":
        return Entries(self.rows[chosen], self.nodes[chosen], self.values[chosen], self.measure, self.unit)


@dataclass(frozen=True, eq=False)
class NodeEntries:
    """`keys` name the nodes, by the levels `by`."""

    by: tuple[str, ...]
    keys: list[Key]
    entries: list[Entries]


def joined(parts: list[Entries]) -> Entries:
    """Entries of one measure, in the first unit that is named."""
    unit = next((part.unit for part in parts if part.unit), "")
    values = [part.values * ratio_to(part.unit, unit) for part in parts]
    rows, nodes = (np.concatenate([getattr(part, name) for part in parts]) for name in ("rows", "nodes"))
    whole = Entries(rows, nodes, np.concatenate(values), parts[0].measure, unit)
    return whole.take(~np.isnan(whole.values))


def ratio_to(unit: str, other: str) -> float:
    ratio = unit_ratio(unit, other) if unit and other else 1.0
    if ratio is None:
        raise InputError(f"it has figures in {unit} and in {other} for one measure. Import each on its own.")
    return ratio
