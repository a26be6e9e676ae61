"""Backward stepwise regression with re-entry."""

from collections.abc import Collection

import numpy as np
from scipy.special import fdtrc

THRESHOLD = 0.10
# A column with less than this share of its variance left over by earlier ones adds nothing to them.
COLLINEAR = 1e-8
EXACT_FIT = 1e-12


def select_inputs(inputs: np.ndarray, target: np.ndarray, forced: Collection[int] = ()) -> list[int]:
    """The columns that stay in a regression with a constant, in order.

    From all of them, the least significant leaves while its p-value is over 0.10, and one that has left
    returns as soon as it would be under it. Of collinear columns, forced and then earlier ones are kept.
    """
    table = _correlations(np.column_stack([inputs, target]))
    inside = np.zeros(inputs.shape[1], dtype=bool)
    for column in dict.fromkeys([*forced, *range(len(inside))]):
        if table[column, column] > COLLINEAR and inside.sum() < len(target) - 2:
            _sweep(table, inside, column)
    free = inside & ~np.isin(np.arange(len(inside)), list(forced))
    visited = set()
    while (state := inside.tobytes()) not in visited:
        visited.add(state)
        p_values = _p_values(table, inside, len(target))
        returning, leaving = np.where(free & ~inside, p_values, 1), np.where(free & inside, p_values, 0)
        if returning.min(initial=1) < THRESHOLD:
            _sweep(table, inside, int(returning.argmin()))
        elif leaving.max(initial=0) > THRESHOLD:
            _sweep(table, inside, int(leaving.argmax()))
    return np.flatnonzero(inside).tolist()


def _correlations(columns: np.ndarray) -> np.ndarray:
    centred = columns - columns.mean(axis=0)
    lengths = np.linalg.norm(centred, axis=0)
    unit = centred / np.where(lengths > COLLINEAR, lengths, np.inf)
    return unit.T @ unit


def _sweep(table: np.ndarray, inside: np.ndarray, column: int) -> None:
    """Move a column in or out by one elimination step, which is its own inverse and spares a refit."""
    pivot, row, across = table[column, column], table[column].copy(), table[:, column].copy()
    table -= np.outer(across, row) / pivot
    table[column], table[:, column] = row / pivot, -across / pivot
    table[column, column] = 1 / pivot
    inside[column] = not inside[column]


def _p_values(table: np.ndarray, inside: np.ndarray, rows: int) -> np.ndarray:
    """Of each column that is in; and of each that is out, were it to come in."""
    pivots = table.diagonal()[:-1]
    explained = table[:-1, -1] ** 2 / np.where(pivots > 0, pivots, np.inf)
    unexplained = np.maximum(table[-1, -1] - np.where(inside, 0, explained), EXACT_FIT)
    freedom = np.maximum(rows - 1 - inside.sum() - ~inside, 1)
    return fdtrc(1, freedom, explained / unexplained * freedom)
