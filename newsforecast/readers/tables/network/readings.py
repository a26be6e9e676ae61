"""Hourly and finer readings, put on each month's grid as mean MW."""

import math
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from newsforecast.core.metering import clock, grid
from newsforecast.errors import InputError
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.reading import quoted
from newsforecast.readers.tables.network.entries import Entries, Key, ratio_to
from newsforecast.readers.tables.network.hour_labels import DAY, HOUR
from newsforecast.readers.tables.network.repeats import name_repeats, two_values
from newsforecast.readers.tables.network.times import Times

STEPS = np.array([1, 5, 10, 15, 20, 30, 60])
# A day with fewer readings than this does not show their spacing.
FEWEST_IN_DAY = 12


@dataclass
class _Tally:
    repeats: int = 0
    fillers: int = 0
    long_days: set[str] = field(default_factory=set)
    steps: Counter[int] = field(default_factory=Counter)


def monthly_grids(
    entries: list[Entries], keys: list[Key], times: Times, figures: Figures
) -> dict[pd.Period, dict[Key, np.ndarray]]:
    """By month and node, the grid that `core.metering.grid` describes."""
    grids: dict[pd.Period, dict[Key, np.ndarray]] = {}
    tally = _Tally()
    for whole in entries:
        timed = whole.take(~np.isnan(times.minutes[whole.rows]))
        timed = timed.take(np.lexsort((times.minutes[timed.rows], timed.nodes)))
        for rows in np.split(np.arange(len(timed.rows)), np.flatnonzero(np.diff(timed.nodes)) + 1):
            if len(rows):
                key = keys[timed.nodes[rows[0]]]
                for month, readings in _node_grids(timed.take(rows), key, times, figures, tally).items():
                    grids.setdefault(month, {})[key] = readings
    _account_for(tally, figures)
    return grids


def _node_grids(
    node: Entries, key: Key, times: Times, figures: Figures, tally: _Tally
) -> dict[pd.Period, np.ndarray]:
    if len(node.values) > 100 and (np.diff(node.values) > 0).mean() > 0.98:
        raise InputError(
            f"the readings of {quoted('/'.join(key))} only ever rise, as a meter's register does. Give each "
            "interval's own MW or MWh, or leave it out with --skip."
        )
    starts, steps = _intervals(times.minutes[node.rows].astype(int), times.are_ends)
    tally.steps.update(dict(zip(*np.unique(steps, return_counts=True), strict=True)))
    is_energy = node.unit.endswith("h") if node.unit else node.measure == "energy"
    power = (
        node.values * ratio_to(node.unit, "MWh" if is_energy else "MW") * (HOUR / steps if is_energy else 1)
    )
    is_extra = times.is_extra[node.rows]
    months, grids = starts.astype("datetime64[m]").astype("datetime64[M]"), {}
    for first in np.unique(months):
        month, rows = pd.Period(first, "M"), np.flatnonzero(months == first)
        rows = rows[np.lexsort((is_extra[rows], starts[rows]))]
        is_again = np.r_[False, np.diff(starts[rows]) == 0] | is_extra[rows]
        once, again = rows[~is_again], rows[is_again]
        twins = rows[np.maximum.accumulate(np.where(is_again, 0, np.arange(len(rows))))][is_again]
        differs = power[again] != power[twins]
        repeated = _repeated_hour(starts[again], differs, is_extra[again], power[again] != 0, len(once))
        for row in np.flatnonzero(differs & ~repeated & ~is_extra[again]):
            pair = [twins[row], again[row]]
            when = f"{pd.Timestamp(starts[pair[0]], unit='m'):%Y-%m-%d %H:%M}"
            raise two_values(figures, key, when, node.rows[pair], node.values[pair])
        tally.fillers += int((is_extra[again] & ~repeated & (power[again] != 0)).sum())
        tally.repeats += int((~is_extra[again] & ~repeated).sum())
        again = again[repeated]
        tally.long_days |= {str(start)[:10] for start in starts[again].astype("datetime64[m]")}
        origin, end = first.astype("datetime64[m]").astype(int), HOUR * grid.hours_in(month)
        places = np.r_[starts[once] - origin, end + starts[again] % HOUR]
        grids[month] = _placed(places, steps[np.r_[once, again]], power[np.r_[once, again]], end + HOUR)
    return grids


def _intervals(minutes: np.ndarray, are_ends: bool) -> tuple[np.ndarray, np.ndarray]:
    """Each reading's start and length. A meter may be changed for a faster one, so each day has its own."""
    gaps, days = np.diff(minutes, prepend=minutes[0]), (minutes - are_ends) // DAY
    usual = np.median(gaps[gaps > 0]) if gaps.any() else HOUR
    if usual > 1.5 * HOUR and len(minutes) > DAY // HOUR:
        raise InputError(f"its readings are {usual / HOUR:.3g} hours apart. Give one an hour, or more.")
    by_day = pd.Series(np.where(gaps > 0, gaps, np.nan)).groupby(days)
    spacing = by_day.transform("quantile", 0.1).where(by_day.transform("count") >= FEWEST_IN_DAY, usual)
    steps = STEPS[np.abs(np.log(spacing.to_numpy()[:, None] / STEPS)).argmin(axis=1)]
    # Times such as 00:59 or 00:30 lie inside their interval, all at the same place.
    phase = np.bincount(minutes % steps).argmax()
    starts = np.rint((minutes - phase) / steps).astype(int) * steps
    return starts - steps * (are_ends and not phase), steps


def _repeated_hour(
    starts: np.ndarray, differs: np.ndarray, is_extra: np.ndarray, is_filled: np.ndarray, others: int
) -> np.ndarray:
    """Which of a month's second readings are the hour that comes twice when the clock goes back."""
    is_new = is_filled & (differs | is_extra)
    # A file that repeats many rows as they are says nothing of the clock with them.
    candidates = starts[is_new if is_new.any() or len(starts) > max(others / 100, 1) else is_filled].tolist()
    known = [start for start in candidates if clock.may_change(pd.Timestamp(start, unit="m"), forward=False)]
    if not known and is_extra[is_new].any() and np.ptp(candidates) < HOUR:
        known = candidates
    if not known:
        return np.zeros(len(starts), bool)
    first = starts[starts >= known[0] - known[0] % HOUR].min()
    return (starts >= first) & (starts < first + HOUR) & is_filled


def _placed(places: np.ndarray, steps: np.ndarray, power: np.ndarray, minutes: int) -> np.ndarray:
    finest = math.gcd(*np.unique(steps).tolist())
    readings = np.full(minutes // finest, np.nan)
    for offset in range(0, int(steps.max()), finest):
        readings[(places[steps > offset] + offset) // finest] = power[steps > offset]
    return readings


def _account_for(tally: _Tally, figures: Figures) -> None:
    account = figures.account
    account.understood["a reading every"] = f"{' or '.join(map(str, sorted(tally.steps)))} minutes"
    if tally.long_days:
        account.understood["days of 25 hours"] = ", ".join(sorted(tally.long_days))
    name_repeats(tally.repeats, account)
    if tally.fillers:
        account.warn(
            f"{tally.fillers} reading(s) of a 25th hour were left out, as their days have only 24.",
            f"se omitieron {tally.fillers} lectura(s) de la hora 25, pues sus días tienen solo 24.",
        )
