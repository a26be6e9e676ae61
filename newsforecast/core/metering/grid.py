"""A month of readings: a column for each node and a row for each interval on the clock.

One more hour of rows ends the table. It holds the hour that comes twice when the clock goes back.
"""

import math

import numpy as np
import pandas as pd

DAY_HOURS = 24


def hours_in(month: pd.Period) -> int:
    return DAY_HOURS * int(month.days_in_month)


def per_hour(month: pd.Period, readings: pd.DataFrame | np.ndarray) -> int:
    return len(readings) // (hours_in(month) + 1)


def refined(readings: np.ndarray, rows: int) -> np.ndarray:
    """With each reading repeated, so that there are `rows` of them."""
    return readings if len(readings) == rows else readings.repeat(rows // len(readings), axis=0)


def side_by_side(columns: list[np.ndarray]) -> np.ndarray:
    """Several nodes' readings of one month, at the intervals of the finest."""
    rows = math.lcm(*map(len, columns))
    return np.column_stack([refined(column, rows) for column in columns])


def aligned(one: pd.DataFrame, other: pd.DataFrame) -> tuple[np.ndarray, np.ndarray, pd.Index]:
    """Two tables of the same month, at the same intervals and with all the nodes of both."""
    nodes, rows = one.columns.union(other.columns), math.lcm(len(one), len(other))
    first, second = (refined(table.reindex(columns=nodes).to_numpy(float), rows) for table in (one, other))
    return first, second, nodes


def runs(flags: np.ndarray) -> list[tuple[int, int]]:
    """The start and stop of each unbroken run of True.

    >>> runs(np.array([True, False, True, True]))
    [(0, 1), (2, 4)]
    """
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def usual_profile(readings: np.ndarray, weekdays: np.ndarray) -> np.ndarray:
    """For each reading, the median at its time of day on weekdays, Saturdays or Sundays."""
    days = readings.reshape(len(weekdays), -1)
    day_types = np.maximum(weekdays, 4)
    profile = np.empty_like(days)
    for day_type in np.unique(day_types):
        profile[day_types == day_type] = median(days[day_types == day_type])
    if np.isnan(profile).any():
        profile = np.where(np.isnan(profile), median(days), profile)
    return np.where(np.isnan(profile), median(readings), profile).ravel()


def median(values: np.ndarray) -> np.ndarray:
    """Down the rows, of the values that are known. Several times quicker than `nanmedian`, and silent."""
    ordered, known = np.sort(values, axis=0), (~np.isnan(values)).sum(axis=0, keepdims=True)
    lower, upper = (np.take_along_axis(ordered, at, axis=0)[0] for at in ((known - 1) // 2, known // 2))
    return (lower + upper) / 2
