"""Steps in a series that are more likely a change of scope or a fault than a real movement."""

import numpy as np
import pandas as pd

JUMP = {"D": 0.4, "M": 0.15, "Y": 0.25}
JUMP_DEVIATIONS = 6
FEWEST_FOR_JUMP = 8
FEWEST_IN_TOTAL = 4
FEWEST_REPEATS = 4
# In a series as rough as this, only a change of unit stands out.
MOST_DEVIATION = 0.1
# Rain or a river may differ this much from one season to the next.
OTHER_UNIT_UNKNOWN_SERIES = 100
# Tenfold, less what a season can hide.
SLIPPED_MARK = 7


def find_jumps(series: pd.Series, is_level: bool = False) -> pd.PeriodIndex:
    """Steps far outside the series' usual ones for that month or weekday.

    Demand or an index `is_level`: however short or rough it is, a slipped decimal mark is a jump.
    """
    if (series > 0).mean() < 0.95:
        return series.index[:0]
    steps = np.log(series.where(series > 0)).diff()
    adjacent = steps[np.diff(series.index.asi8, prepend=0) == 1].dropna()
    frequency = series.index.freqstr[0]
    seasons = adjacent.groupby(adjacent.index.day_of_week if frequency == "D" else adjacent.index.month)
    unusual = (adjacent - seasons.transform("median").where(seasons.transform("size") >= 5, 0)).abs()
    deviation = 1.4826 * unusual.median()  # the standard deviation, were the steps normal
    other_unit = steps.index[steps.abs() > np.log(SLIPPED_MARK if is_level else OTHER_UNIT_UNKNOWN_SERIES)]
    if len(adjacent) < FEWEST_FOR_JUMP or deviation > MOST_DEVIATION:
        return other_unit
    jumps = (unusual > max(JUMP[frequency], JUMP_DEVIATIONS * deviation)) & (adjacent.abs() > JUMP[frequency])
    return other_unit.union(adjacent.index[jumps])


def find_outliers(series: pd.Series, jumps: pd.PeriodIndex) -> pd.PeriodIndex:
    """The single values that the series jumps to and straight back from."""
    steps = np.log(series.where(series > 0)).diff()
    back = steps.shift(-1)
    is_jump = pd.Series(series.index.isin(jumps), series.index)
    returns = (steps + back).abs() < np.minimum(steps.abs(), back.abs()) / 2
    return series.index[is_jump & is_jump.shift(-1, fill_value=False) & returns]


def find_stuck(series: pd.Series) -> pd.PeriodIndex:
    """The periods that repeat the one before, in a long run, in a series that otherwise always moves."""
    repeats = (series.diff() == 0) & (series > 0)
    is_stuck = repeats & (repeats.groupby((~repeats).cumsum()).transform("sum") >= FEWEST_REPEATS)
    others = repeats[~is_stuck]
    return series.index[is_stuck & (len(others) >= FEWEST_FOR_JUMP and others.mean() < 0.1)]


def is_cumulative(series: pd.Series) -> bool:
    """Whether values are running totals: the nth since each restart is about n times the first."""
    if (series <= 0).any():
        return False
    if series.index.freqstr == "M" and series.groupby(series.index.year).agg(_is_year_to_date).any():
        return True
    runs = series.groupby((series.diff() < 0).cumsum())
    counts = runs.transform("size")
    growth = runs.transform("last") / runs.transform("first") / counts
    # A series that merely grows from little never starts again, nor keeps its first step for long.
    is_long = counts >= (FEWEST_IN_TOTAL if runs.ngroups > 1 else 2 * FEWEST_IN_TOTAL)
    return bool((is_long & growth.between(0.6, 1.6)).mean() >= 0.5 and (series.diff() > 0).mean() > 0.7)


def _is_year_to_date(year: pd.Series) -> bool:
    """One such year is enough: a source may change its ways, or two sources be joined."""
    steps = year.diff().iloc[1:] / year.iloc[0]
    return bool(year.index[0].month == 1 and len(steps) > FEWEST_IN_TOTAL and steps.between(0.7, 1.4).all())
