"""A column of hours or of numbered intervals, and the time of day that each label means."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import parse_time
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.hours import is_named_hours
from newsforecast.readers.reading import quoted
from newsforecast.readers.tables.network.options import NetworkOptions

HOURS_IN_DAY, HOUR, DAY = 24, 60, 1440
# The day of a clock change has this share more intervals, or fewer, at most.
LONG_OR_SHORT_DAY = 0.05

# A mark after the hour, as in 2*, 02X or 3B, tells the one that comes twice.
_NUMBER = re.compile(
    r"(?:(?:h(?:ora|our|r|e)?|t?p|q)[ _.]?)?(\d{1,3})(?:\.0| ?h|\*|[abx]| \(2\))?", re.IGNORECASE
)
_CLOCK = re.compile(
    r"(\d\d?)[abAB]?(:\d\d(?::\d\d)?(?: ?[ap]\.? ?m\.?)?)( ?(?:-|–|a|to) ?\d\d?:\d\d.*)?.{0,4}", re.I
)
_TIME_WORDS = re.compile(r"\b(horas?|hour\w*|hr|he|time|periodo?|interval\w*|bloque|cuarto|quarter|slot)\b")


class Label(NamedTuple):
    """An interval's `number` in its day, or a time in minutes, which may be the start of a range."""

    number: int
    is_time: bool = False
    is_range: bool = False


def label_of(cell: str) -> Label | None:
    if numbered := _NUMBER.fullmatch(cell):
        return Label(int(numbered[1]))
    clock = _CLOCK.fullmatch(cell)
    if clock and clock[1] == "25":
        return Label(DAY + HOUR, True)
    seconds = parse_time(clock[1] + clock[2]) if clock else None
    return Label(round(seconds / 60), True, bool(clock[3])) if clock and seconds is not None else None


def hour_column(figures: Figures, levels: set[str]) -> str | None:
    """The one named as such; else the first that runs through the day."""
    fitting = []
    for place, (name, cells) in enumerate(figures.table.columns.items()):
        is_named = is_named_hours(name) or bool(_TIME_WORDS.search(names.fold(name)))
        if name in levels or (not is_named and place > len(levels) + 1):
            continue
        distinct = set(cells)
        labels = (
            {label for cell in distinct if (label := label_of(cell))}
            if len(distinct) <= DAY + HOUR
            else set()
        )
        runs = len(labels) >= HOURS_IN_DAY - 1 and min(labels).number <= (HOUR if min(labels).is_time else 1)
        if runs and len(cells) >= 12 * figures.moments.nunique():
            fitting.append((not is_named, names.date_rank(name), -len(labels), place, name))
        elif is_named_hours(name) and len(labels) > 3 and len(cells) > 3 * figures.moments.nunique():
            places = list(
                zip(figures.table.dates, *(figures.table.columns[level] for level in levels), strict=True)
            )
            # The hour of each month's peak is no timeline: there, a node has one row a date.
            if len(set(zip(places, cells, strict=True))) > 3 * len(set(places)):
                fitting.append((True, 0, 0, place, name))
    return min(fitting)[-1] if fitting and figures.stamps[0].precision == "D" else None


def interval_starts(
    numbers: np.ndarray, days: np.ndarray, column: str, options: NetworkOptions
) -> np.ndarray:
    """Days of 24, 48 or 96 intervals, counted from 0 or from 1. A file may change from one to another."""
    by_day = pd.Series(numbers).groupby(days)
    counts = np.array([24, 48, 96, 144, 288])
    highest = by_day.max().fillna(HOURS_IN_DAY).clip(lower=1)
    own = np.abs(np.log(highest.to_numpy()[:, None] / counts))
    # A day that is cut short is not one of longer intervals, so it goes by the days beside it.
    near = highest.rolling(3, center=True, min_periods=1).max()
    nearest = np.abs(np.log(near.to_numpy()[:, None] / counts)).argmin(axis=1)
    count = np.where(own.min(axis=1) < LONG_OR_SHORT_DAY, own.argmin(axis=1), nearest)
    if highest.median() > (1 + LONG_OR_SHORT_DAY) * counts[-1]:
        raise InputError(f"{quoted(column)} is not a day's hours or intervals. Write its times as 14:30.")
    from_one = options.stamps == "end" or by_day.min().median() > 0
    return (numbers - from_one) * DAY / pd.Series(counts[count], highest.index)[days].to_numpy()


def within_hour(cells: list[str]) -> np.ndarray:
    """Minutes 0, 15, 30, 45, or 15 to 60, or quarters 1 to 4: each is a place in the hour."""
    labels = {cell: label.number for cell in set(cells) if (label := label_of(cell))}
    order = sorted(set(labels.values()))
    return np.array(
        [HOUR * order.index(labels[cell]) / len(order) if cell in labels else np.nan for cell in cells]
    )
