"""Steps in a series that are more likely a change of scope or a fault than a real movement."""

import numpy as np
import pandas as pd

JUMP = {"D": 0.4, "M": 0.15, "Y": 0.25}
JUMP_DEVIATIONS = 6
FEWEST_FOR_JUMP = 8
# In a series as rough as this, only a change of unit stands out.
MOST_DEVIATION = 0.1
# Rain or a river may differ this much from one season to the next.
OTHER_UNIT_UNKNOWN_SERIES = 100


def find_jumps(series: pd.Series) -> pd.PeriodIndex:
    """Steps far outside the series' usual ones for that month or weekday."""
    if (series > 0).mean() < 0.95:
        return series.index[:0]
    steps = np.log(series.where(series > 0)).diff()
    adjacent = steps[np.diff(series.index.asi8, prepend=0) == 1].dropna()
    frequency = series.index.freqstr[0]
    seasons = adjacent.groupby(adjacent.index.day_of_week if frequency == "D" else adjacent.index.month)
    unusual = (adjacent - seasons.transform("median").where(seasons.transform("size") >= 5, 0)).abs()
    deviation = 1.4826 * unusual.median()  # the standard deviation, were the steps normal
    other_unit = steps.index[steps.abs() > np.log(OTHER_UNIT_UNKNOWN_SERIES)]
    if len(adjacent) < FEWEST_FOR_JUMP or deviation > MOST_DEVIATION:
        return other_unit
    jumps = (unusual > max(JUMP[frequency], JUMP_DEVIATIONS * deviation)) & (adjacent.abs() > JUMP[frequency])
    return other_unit.union(adjacent.index[jumps])
