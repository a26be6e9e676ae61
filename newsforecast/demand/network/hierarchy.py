"""Which leaves each node holds, and the sums, shares and bounds that follow from that.

Arrays have a row for each month, and a column for each leaf or for each node.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd


class Hierarchy:
    """`table` has a row for each leaf and a column for each level, from the total down to the leaves' own.

    nodes: (level, node), level by level, so the leaves come last.
    """

    def __init__(self, table: pd.DataFrame) -> None:
        factorized = {level: pd.factorize(table[level]) for level in table}
        self._codes = {level: codes for level, (codes, _) in factorized.items()}
        names = [names for _, names in factorized.values()]
        sizes = [len(each) for each in names]
        self.nodes = pd.MultiIndex.from_arrays(
            [table.columns.repeat(sizes), np.concatenate(names)], names=["level", "node"]
        )
        edges = pairwise(np.cumsum([0, *sizes]))
        self._columns = {level: slice(*edge) for level, edge in zip(table, edges, strict=True)}
        self.leaves = self._columns[table.columns[-1]]
        self.sums = slice(0, self.leaves.start)

    @property
    def groups(self) -> list[np.ndarray]:
        """For each level between the total and the leaves, the number of the node that holds each leaf."""
        return list(self._codes.values())[1:-1]

    def holds(self, level: str, node: str) -> np.ndarray:
        """Marks the leaves of a node."""
        return self._codes[level] == self.nodes.get_loc((level, node)) - self._columns[level].start

    def add_up(self, leaves: np.ndarray) -> np.ndarray:
        """Each node's sum of its leaves."""
        sums = [_combine(np.add, leaves, codes) for codes in list(self._codes.values())[:-1]]
        return np.hstack([*sums, leaves])

    def share_out(self, level: str, node: str, amounts: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """A node's monthly amounts, spread over its leaves by their weights, or evenly if none has any."""
        held = self.holds(level, node)
        claims = np.fmax(weights[:, held], 0)
        claims[~claims.any(axis=1)] = 1
        shares = np.zeros(weights.shape)
        shares[:, held] = amounts[:, None] * (claims / claims.sum(axis=1, keepdims=True))
        return shares

    def bound_peaks(self, peaks: np.ndarray, offset: np.ndarray | None = None) -> np.ndarray:
        """Hold each sum's peak between its largest part and its parts' sum. NaN becomes the latter.

        `offset` marks the nodes whose parts offset one another, which may peak below the largest.
        """
        peaks = peaks.copy()
        for level, splits in self._splits():
            parts = [(peaks[:, self._columns[finer]], parents) for finer, parents in splits]
            least = np.max([_combine(np.maximum, *each) for each in parts], axis=0)
            most = np.min([_combine(np.add, *each) for each in parts], axis=0)
            own = self._columns[level]
            if offset is not None:
                least[:, offset[own]] = -np.inf
            peaks[:, own] = np.fmin(np.maximum(peaks[:, own], least), most)
        return peaks

    def _splits(self) -> Iterator[tuple[str, list[tuple[str, np.ndarray]]]]:
        """Each level of sums, finest first, with the levels that nest in it and their nodes' parents."""
        levels = sorted(self._codes, key=lambda level: self._codes[level].max())[::-1]
        for place, level in enumerate(levels[1:], start=1):
            splits = []
            for finer in levels[:place]:
                parents = np.zeros(self._codes[finer].max() + 1, dtype=int)
                parents[self._codes[finer]] = self._codes[level]
                if (parents[self._codes[finer]] == self._codes[level]).all():
                    splits.append((finer, parents))
            yield level, splits


def _combine(operation: np.ufunc, values: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Reduce the columns that share a code."""
    order = np.argsort(codes, kind="stable")
    starts = np.searchsorted(codes[order], np.arange(codes.max() + 1))
    return operation.reduceat(values[:, order], starts, axis=1)
