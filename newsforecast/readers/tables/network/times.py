"""When each row of readings is: from times in its date, or from a column of hours or numbered intervals."""

import re
from dataclasses import dataclass
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from newsforecast.core.months import TIMEZONE
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.date_columns import offset_in_name
from newsforecast.readers.cells.dates import parse_time
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.hours import is_named_hours
from newsforecast.readers.layouts.lists import column_named
from newsforecast.readers.reading import Fault, quoted
from newsforecast.readers.tables.network.options import NetworkOptions

HOURS_IN_DAY, HOUR, DAY = 24, 60, 1440

# A mark after the hour, as in 2*, 02X or 3B, tells the one that comes twice.
_NUMBER = re.compile(
    r"(?:(?:h(?:ora|our|r|e)?|[pq])[ _.]?)?(\d{1,3})(?:\.0| ?h|\*|[abx]| \(2\))?", re.IGNORECASE
)
_CLOCK = re.compile(
    r"(\d\d?)[abAB]?(:\d\d(?::\d\d)?(?: ?[ap]\.? ?m\.?)?)( ?(?:-|–|a|to) ?\d\d?:\d\d.*)?.{0,4}", re.I
)
_TIME_WORDS = re.compile(r"\b(horas?|hour\w*|hr|he|time|periodo?|interval\w*|bloque|cuarto|quarter|slot)\b")
_WITHIN_HOUR = (
    "minute",
    "minuto",
    "min",
    "minutos",
    "quarter",
    "cuarto",
    "cuarto de hora",
    "interval",
    "intervalo",
)
_END_WORDS = re.compile(r"\b(he|end|ending|hourending|fin|final|termino|hasta)\b")
_START_WORDS = re.compile(r"\b(start|starting|beginning|inicio|desde)\b")


class Label(NamedTuple):
    """An interval's `number` in its day, or a time in minutes, which may be the start of a range."""

    number: int
    is_time: bool = False
    is_range: bool = False


@dataclass(frozen=True, eq=False)
class Times:
    """minutes: since 1970 on the network's clock, for each row; NaN if unreadable.

    are_ends: whether they mark the ends of the intervals.
    is_extra: the rows numbered past the day's last interval, as when the clock goes back.
    columns: those that were read for this.
    """

    minutes: np.ndarray
    are_ends: bool
    is_extra: np.ndarray
    columns: set[str]


def label_of(cell: str) -> Label | None:
    if numbered := _NUMBER.fullmatch(cell):
        return Label(int(numbered[1]))
    clock = _CLOCK.fullmatch(cell)
    if clock and clock[1] == "25":
        return Label(DAY + HOUR, True)
    seconds = parse_time(clock[1] + clock[2]) if clock else None
    return Label(round(seconds / 60), True, bool(clock[3])) if clock and seconds is not None else None


def read_times(figures: Figures, options: NetworkOptions, levels: set[str]) -> Times | None:
    """None if a row is a day or a month. `levels` are the columns that name nodes."""
    moments = figures.moments
    if moments.nunique() > 3 * moments.normalize().nunique():
        minutes, is_extra = _minutes(moments), np.zeros(len(moments), bool)
        first, last = minutes.min() % DAY, minutes.max() % DAY
        is_shown = (0 < first <= HOUR and last == 0) or any(
            stamp.seconds == 60 * DAY for stamp in figures.stamps
        )
        times = Times(minutes, _are_ends(figures.table.date_name, is_shown, options), is_extra, set())
    elif column := _hour_column(figures, levels):
        times = _from_labels(figures, column, options, levels)
    else:
        return None
    marked = "end" if times.are_ends else "start"
    figures.account.understood.setdefault("times", f"each marks the {marked} of its interval")
    return _on_local_clock(times, figures, options)


def _minutes(moments: pd.DatetimeIndex) -> np.ndarray:
    return (moments.as_unit("s").asi8 / 60).round()


def _are_ends(name: str, is_shown: bool, options: NetworkOptions) -> bool:
    words = names.fold(name)
    if options.stamps:
        return options.stamps == "end"
    return not _START_WORDS.search(words) and (is_shown or bool(_END_WORDS.search(words)))


def _hour_column(figures: Figures, levels: set[str]) -> str | None:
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
            pairs = set(zip(figures.table.dates, cells, *map(figures.table.columns.get, levels), strict=True))
            # The hour of each month's peak is no timeline: there, a node has one row a date.
            if len(pairs) > 3 * len({(date, *node) for date, _, *node in pairs}):
                fitting.append((True, 0, 0, place, name))
    return min(fitting)[-1] if fitting and figures.stamps[0].precision == "D" else None


def _from_labels(figures: Figures, column: str, options: NetworkOptions, levels: set[str]) -> Times:
    cells, days = figures.table.columns[column], _minutes(figures.moments.normalize())
    labels = {cell: label_of(cell) for cell in set(cells)}
    known = [label for label in labels.values() if label]
    numbers = np.array([label.number if (label := labels[cell]) else np.nan for cell in cells])
    figures.account.understood["column of hours"] = column
    columns = {column, *(name for name in figures.table.columns if is_named_hours(name))} - levels
    if 2 * sum(label.is_time for label in known) > len(known):
        is_same_day = days[1:] == days[:-1]
        # 00:00 written after 23:00 of the same date is that day's end.
        closes = (is_same_day & (numbers[1:] == 0) & (numbers[:-1] >= DAY - HOUR)).sum()
        opens = (is_same_day & (numbers[:-1] == 0) & (numbers[1:] > 0) & (numbers[1:] <= HOUR)).sum()
        numbers[(numbers == 0) & (closes > opens)] = DAY
        moments = days + numbers
        is_shown = np.nanmax(numbers) >= DAY or (np.nanmin(moments) % DAY > 0 == np.nanmax(moments) % DAY)
        are_ends = not any(label.is_range for label in known) and _are_ends(column, is_shown, options)
        is_extra = numbers > DAY
    else:
        numbers, are_ends = _interval_starts(numbers, days, column, options), False
        figures.account.understood["times"] = "numbered intervals of the day"
        if within := column_named(set(figures.table.columns) - {column, *levels}, _WITHIN_HOUR):
            numbers, columns = numbers + _within_hour(figures.table.columns[within]), {*columns, within}
        numbers[numbers >= DAY + HOUR] = np.nan
        is_extra = numbers >= DAY
    for row in np.flatnonzero(np.isnan(numbers)).tolist():
        figures.reject(column, row, Fault.HOUR)
    return Times(days + numbers - HOUR * is_extra, are_ends, is_extra, columns)


def _interval_starts(
    numbers: np.ndarray, days: np.ndarray, column: str, options: NetworkOptions
) -> np.ndarray:
    """Days of 24, 48 or 96 intervals, counted from 0 or from 1. A file may change from one to another."""
    by_day = pd.Series(numbers).groupby(days)
    counts = np.array([24, 48, 96, 144, 288])
    # The median of nearby days, so that a day cut short is not taken for one of longer intervals.
    highest = by_day.max().fillna(HOURS_IN_DAY)
    sides = [highest.iloc[::way].rolling(3, min_periods=1).median().sort_index() for way in (1, -1)]
    fits = [np.abs(np.log(side.clip(lower=1).to_numpy()[:, None] / counts)) for side in (highest, *sides)]
    count = np.where(
        fits[0].min(axis=1) < 0.05,
        fits[0].argmin(axis=1),
        np.maximum(*(fit.argmin(axis=1) for fit in fits[1:])),
    )
    if highest.median() > 1.05 * counts[-1]:
        raise InputError(f"{quoted(column)} is not a day's hours or intervals. Write its times as 14:30.")
    from_one = options.stamps == "end" or by_day.min().median() > 0
    return (numbers - from_one) * DAY / pd.Series(counts[count], highest.index)[days].to_numpy()


def _within_hour(cells: list[str]) -> np.ndarray:
    """Minutes 0, 15, 30, 45, or 15 to 60, or quarters 1 to 4: each is a place in the hour."""
    labels = {cell: label.number for cell in set(cells) if (label := label_of(cell))}
    order = sorted(set(labels.values()))
    return np.array(
        [HOUR * order.index(labels[cell]) / len(order) if cell in labels else np.nan for cell in cells]
    )


def _on_local_clock(times: Times, figures: Figures, options: NetworkOptions) -> Times:
    """A written offset is the network's own. UTC is not, so it is turned to the local clock where known."""
    offsets = {stamp.offset for stamp in figures.stamps}
    named = " ".join([figures.table.date_name, figures.account.understood.get("column of hours", "")])
    is_utc = offset_in_name(named) == 0 or (offsets == {0} and not times.columns)
    zone = options.timezone or (TIMEZONE if is_utc and options.country.upper() == "CL" else None)
    if zone is None or (not is_utc and (None in offsets or times.columns)):
        if is_utc:
            figures.account.warn(
                "its times are in UTC, so its months are too. --timezone gives the local clock.",
                "sus horas están en UTC, y también sus meses. --timezone indica la hora local.",
            )
        return times
    try:
        clock = ZoneInfo(zone)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise InputError(f"there is no time zone {quoted(zone)}. Write it as Europe/Madrid is.") from None
    written = np.array([stamp.offset or 0 for stamp in figures.stamps]) / 60
    # An end belongs to the clock that was in force just before it.
    in_utc = pd.to_datetime(times.minutes - written - times.are_ends, unit="m", utc=True)
    local = np.where(in_utc.isna(), np.nan, _minutes(in_utc.tz_convert(clock).tz_localize(None)))
    figures.account.understood["clock"] = zone
    if not options.timezone:
        figures.account.warn(
            f"its times are in UTC, and were turned to {zone}. --timezone names another clock, or UTC.",
            f"sus horas están en UTC, y se pasaron a {zone}. --timezone indica otra zona, o UTC.",
        )
    return Times(local + times.are_ends, times.are_ends, times.is_extra, times.columns)
