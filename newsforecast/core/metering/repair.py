"""A month of readings with its faults repaired. Only that month and the one before are looked at."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from newsforecast.core.metering import clock, faults, grid
from newsforecast.core.metering.grid import DAY_HOURS

MISSING, ZERO, STUCK, SPIKE = "missing", "zero", "stuck", "spike"
PART_MONTH, TOO_FEW, ONLY_ZEROS = "part month", "too few readings", "only zeros"

FEWEST_SOUND = 0.5
# More than this at either end of a month is more likely a node that opens or closes than a fault.
LONGEST_END = 0.25
SHORT_GAP_HOURS = 3
# A month may lack this many last days, as exports often do. With more it is still under way.
LAST_DAYS = 2


class Repair(NamedTuple):
    """A run of readings that were replaced, or a month that was left out. `found` and `used` are MW."""

    node: int
    start: str
    hours: float
    fault: str
    found: float | None = None
    used: float | None = None


@dataclass(frozen=True, eq=False)
class RepairedMonth:
    """`readings` has no gap but the hours that the clock skipped. A node without a whole month is all NaN."""

    readings: pd.DataFrame
    per_hour: int
    repairs: list[Repair]

    @property
    def peak(self) -> pd.Series:
        return self.readings.max()

    @property
    def energy(self) -> pd.Series:
        return (self.readings.sum(min_count=1) / self.per_hour).round(6)


@dataclass(frozen=True, eq=False)
class _Window:
    """The month before, then from the row `first` this month, without the hour that came twice."""

    month: pd.Period
    per_hour: int
    first: int
    weekdays: np.ndarray
    is_over: bool

    def time(self, row: int) -> pd.Timestamp:
        return self.month.start_time + pd.Timedelta(minutes=60 * (row - self.first) // self.per_hour)

    def repair(self, node: int, rows: slice, fault: str, *figures: float | None) -> Repair:
        hours = (rows.stop - rows.start) / self.per_hour
        return Repair(node, f"{self.time(rows.start):%Y-%m-%d %H:%M}", hours, fault, *figures)


def repair_month(month: pd.Period, table: pd.DataFrame, before: pd.DataFrame | None) -> RepairedMonth:
    """`table` is the month's grid, and `before` that of the month before if there is one."""
    per_hour = grid.per_hour(month, table)
    now, repeated = np.split(table.to_numpy(float), [-per_hour])
    readings = np.vstack([_context(month - 1, before, table.columns, per_hour), now])
    first, day = len(readings) - len(now), DAY_HOURS * per_hour
    weekdays = (month.start_time.day_of_week - first // day + np.arange(len(readings) // day)) % 7
    window = _Window(
        month, per_hour, first, weekdays, is_over=not np.isnan(now[-(LAST_DAYS + 1) * day :]).all()
    )
    repaired, repairs = np.full(table.shape, np.nan), []
    skipped = _skipped_hour(now, window)
    for node in range(table.shape[1]):
        values = readings[:, node].copy()
        found = _find_faults(values, window, partial(_others_rise, readings, node))
        if reason := _why_left_out(readings[:, node], values, window):
            held = int(np.isfinite(now[:, node]).sum())
            repairs.append(window.repair(node, slice(first, first + held), reason))
            continue
        found[MISSING][skipped] = found[ZERO][skipped] = False
        repairs += _fill(values, readings[:, node], found, window, node)
        is_sound = (repeated[:, node] != 0) & (
            repeated[:, node] <= (1 + faults.SPIKE_SIZE) * np.nanmax(values)
        )
        repaired[:, node] = np.r_[values[first:], np.where(is_sound, repeated[:, node], np.nan)]
    return RepairedMonth(pd.DataFrame(repaired, columns=table.columns), per_hour, repairs)


def _context(month: pd.Period, table: pd.DataFrame | None, nodes: pd.Index, per_hour: int) -> np.ndarray:
    """The month before, at this month's intervals."""
    if table is None:
        return np.empty((0, len(nodes)))
    rows = (grid.hours_in(month) + 1) * per_hour
    fine = grid.refined(table.reindex(columns=nodes).to_numpy(float), math.lcm(rows, len(table)))
    return fine[:: len(fine) // rows][:-per_hour]


def _find_faults(
    values: np.ndarray, window: _Window, others_rise: Callable[[int, int, int], float]
) -> dict[str, np.ndarray]:
    """The readings of each kind of fault, which are blanked in `values`."""
    found = {MISSING: np.isnan(values)}
    for fault, test in ((ZERO, faults.false_zeros), (STUCK, faults.stuck)):
        found[fault] = test(values, window.per_hour)
        values[found[fault]] = np.nan
    if not np.isnan(values[window.first :]).all():
        found[SPIKE] = faults.false_spikes(values, window.weekdays, window.first, others_rise)
        values[found[SPIKE]] = np.nan
    return found


def _others_rise(readings: np.ndarray, node: int, start: int, top: int, stop: int) -> float:
    edges = readings[[max(start - 1, 0), min(stop, len(readings) - 1)]].mean(axis=0)
    rises = np.delete(readings[top] / np.where(edges > 0, edges, np.nan) - 1, node)
    return float(np.nan_to_num(grid.median(rises))) if len(rises) else 0.0


def _why_left_out(raw: np.ndarray, sound: np.ndarray, window: _Window) -> str | None:
    first, day = window.first, DAY_HOURS * window.per_hour
    if not np.nan_to_num(raw[first:]).any():
        return ONLY_ZEROS
    if not window.is_over or np.isnan(sound[: first + day]).all():
        return PART_MONTH
    known = ~np.isnan(sound[first:])
    end = int(LONGEST_END * len(known))
    if not known[:end].any() or not known[-end:].any():
        return PART_MONTH
    return TOO_FEW if known.mean() < FEWEST_SOUND else None


def _skipped_hour(now: np.ndarray, window: _Window) -> slice:
    """One lone hour that no node has, when a clock goes forward, never happened."""
    for start, stop in grid.runs(~np.nan_to_num(now).any(axis=1)):
        rows = slice(window.first + start, window.first + stop)
        if stop - start == window.per_hour and clock.may_change(window.time(rows.start), forward=True):
            return rows
    return slice(0)


def _fill(
    values: np.ndarray, raw: np.ndarray, found: dict[str, np.ndarray], window: _Window, node: int
) -> Iterator[Repair]:
    """Put the usual profile in each fault's place, at the level of the readings on either side."""
    first = window.first
    faulty = np.any(list(found.values()), axis=0)
    if not faulty[first:].any():
        return
    profile = grid.usual_profile(values, window.weekdays)
    residuals, known = values - profile, np.flatnonzero(~np.isnan(values))
    lowest, highest = np.nanmin(values[first:]), np.nanmax(values[first:])
    for start, stop in grid.runs(faulty):
        side = 1 if stop - start <= SHORT_GAP_HOURS * window.per_hour else DAY_HOURS * window.per_hour
        at = int(known.searchsorted(start))
        levels = [residuals[rows].mean() for rows in (known[:at][-side:], known[at:][:side]) if len(rows)]
        level = np.linspace(levels[0], levels[-1], stop - start + 2)[1:-1]
        values[start:stop] = np.clip(profile[start:stop] + level, lowest, highest)
    for fault, flags in found.items():
        summary = np.max if fault == SPIKE else np.mean
        for start, stop in grid.runs(flags[first:]):
            rows = slice(first + start, first + stop)
            was = None if fault == MISSING else round(float(summary(raw[rows])), 6)
            yield window.repair(node, rows, fault, was, round(float(summary(values[rows])), 3))
