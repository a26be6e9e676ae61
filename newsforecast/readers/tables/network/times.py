"""When each row of readings is: from times in its date, or from a column of hours or numbered intervals."""

import re
from dataclasses import dataclass
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from newsforecast.core.months import TIMEZONE
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.date_columns import offset_in_name
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.lists import column_named
from newsforecast.readers.reading import Fault, quoted
from newsforecast.readers.tables.network.hour_labels import (
    DAY,
    HOUR,
    hour_column,
    interval_starts,
    label_of,
    within_hour,
)
from newsforecast.readers.tables.network.options import NetworkOptions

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
    elif column := hour_column(figures, levels):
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


def _from_labels(figures: Figures, column: str, options: NetworkOptions, levels: set[str]) -> Times:
    cells, days = figures.table.columns[column], _minutes(figures.moments.normalize())
    labels = {cell: label_of(cell) for cell in set(cells)}
    known = [label for label in labels.values() if label]
    numbers = np.array([label.number if (label := labels[cell]) else np.nan for cell in cells])
    figures.account.understood["column of hours"] = column
    columns = {column}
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
        numbers, are_ends = interval_starts(numbers, days, column, options), False
        figures.account.understood["times"] = "numbered intervals of the day"
        if within := column_named(set(figures.table.columns) - {column, *levels}, _WITHIN_HOUR):
            numbers, columns = numbers + within_hour(figures.table.columns[within]), {*columns, within}
        numbers[numbers >= DAY + HOUR] = np.nan
        is_extra = numbers >= DAY
    for row in np.flatnonzero(np.isnan(numbers)).tolist():
        figures.reject(column, row, Fault.HOUR)
    return Times(days + numbers - HOUR * is_extra, are_ends, is_extra, columns)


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
