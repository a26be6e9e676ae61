"""Hourly load: times beside or within the dates, hours numbered 1 to 24 or 25, or one column an hour."""

import re
from datetime import datetime

import numpy as np
import pandas as pd

from newsforecast.core.months import name_periods
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.date_columns import SANTIAGO
from newsforecast.readers.cells.dates import DAY_SECONDS, parse_time
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.reading import Account, Fault, Reading, blamed_on, quoted

HOUR = 3600
# The clock goes back once a year, so few hours can rightly come twice.
HOURS_PER_REPEAT = 2000

_NUMBERED = re.compile(r"(?:h(?:ora|our|r|e)?[ _.]?)?(\d\d?)(?:\.0| ?h)?", re.IGNORECASE)
_RANGE = re.compile(r"(\d\d?:\d\d) ?(?:-|–|a) ?\d\d?:\d\d")


def read_hourly(source: Source, hints: Hints = NO_HINTS, country: str = "CL") -> Reading[pd.Series]:
    """Floats by the start of their hour on the local clock, in order. A repeated hour is there twice."""
    account = Account(source.name)
    with blamed_on(source.name):
        in_chile = country.upper() == "CL"
        figures = read_figures(source, hints, account, carry_dates=True, in_chile=in_chile)
        if not in_chile and all(stamp.offset == 0 for stamp in figures.stamps):
            account.warn(
                "its times are in UTC and were kept so. Holidays and weekends fit local times better.",
                "sus horas están en UTC y así se dejaron. Los feriados calzan mejor con la hora local.",
            )
        load = _across(figures) if _hour_columns(figures) else _down(figures)
        account.require_most_rows("hourly figures")
        load = load[load.index.notna()].dropna().sort_index(kind="stable")
        if load.empty:
            raise InputError(
                f"{quoted(str(load.name))} holds no figures. Choose another column with --column."
            )
    return Reading(load.set_axis(load.index.floor("h")), account)


def has_hours(figures: Figures) -> bool:
    """Whether a day has values at several hours."""
    days = figures.moments.normalize()
    column = _hour_column(figures)
    times = (
        set(zip(figures.moments, figures.table.columns[column], strict=True))
        if column
        else set(figures.moments)
    )
    return len(times) > 3 * days.nunique() or bool(_hour_columns(figures) and not figures.hints.column)


def _seconds(label: str) -> int | None:
    if numbered := _NUMBERED.fullmatch(label):
        return HOUR * int(numbered[1]) if int(numbered[1]) <= 25 else None
    span = _RANGE.fullmatch(label)
    return parse_time(span[1] if span else label)


def _hour_column(figures: Figures) -> str | None:
    """The column named as hours; else the one of clock times, or that runs through the day's hours."""
    held = {name: set(map(_seconds, set(cells))) - {None} for name, cells in figures.table.columns.items()}
    named = (name for name in held if held[name] and not names.spellings(name).isdisjoint(names.HOUR))
    rows = len(figures.moments)
    others = (
        name
        for name, cells in figures.table.columns.items()
        if len(held[name]) >= 24
        and len(set(cells)) <= len(held[name]) + 1
        and rows >= 12 * figures.moments.nunique()
    )
    return next(named, None) or next(others, None)


def _hour_columns(figures: Figures) -> dict[str, int]:
    labels = {name: _seconds(name.rpartition(names.LEVELS)[2]) for name in figures.table.columns}
    hours = {name: seconds for name, seconds in labels.items() if seconds is not None}
    return hours if len(hours) >= 24 else {}


def _down(figures: Figures) -> pd.Series:
    column = _hour_column(figures)
    days = figures.moments.normalize()
    if figures.moments.nunique() > 3 * days.nunique():
        # Times that run from 01:00 to 24:00 mark the hours' ends.
        written = {stamp.seconds for stamp in figures.stamps}
        ends = DAY_SECONDS in written and 0 not in written
        starts = keys = figures.moments - pd.Timedelta(seconds=min(filter(None, written)) if ends else 0)
    elif column:
        labels = [_seconds(cell) for cell in figures.table.columns[column]]
        for row in (row for row, label in enumerate(labels) if label is None):
            figures.reject(column, row, Fault.HOUR)
        starts, keys = _starts(days, np.array(labels, dtype=float), figures.account)
    else:
        raise InputError("it has no hours. Give times with the dates, or a column `hora` from 1 to 24.")
    figures.check_one_series(keys, "hour")
    name = figures.choose([name for name in figures.numeric if name != column] or figures.numeric)
    values = np.array(figures.values(name))
    _check_few_repeats(keys[np.isfinite(values)], values[np.isfinite(values)])
    return pd.Series(values, starts, name=name)


def _across(figures: Figures) -> pd.Series:
    hours = _hour_columns(figures)
    days = figures.moments.normalize()
    figures.check_one_series(days, "day")
    figures.account.understood["layout"] = "a day in each row, hours across"
    values = np.concatenate([figures.values(name) for name in hours])
    labels = np.repeat(list(hours.values()), len(days)).astype(float)
    known = np.isfinite(values)
    starts, keys = _starts(pd.DatetimeIndex(np.tile(days, len(hours))[known]), labels[known], figures.account)
    _check_few_repeats(keys, values[known])
    return pd.Series(values[known], starts, name="load")


def _starts(
    days: pd.DatetimeIndex, labels: np.ndarray, account: Account
) -> tuple[pd.DatetimeIndex, pd.Index]:
    """When each value's hour starts, and a key that also tells the 25th hour from the 24th."""
    known = labels[np.isfinite(labels)]
    ends = bool(known.size) and known.min() > 0 and known.max() >= DAY_SECONDS
    account.understood["hours"] = "numbered by their end" if ends else "numbered by their start"
    seconds = labels - (known.min() if ends and known.min() < HOUR else HOUR * ends)
    if ends:
        last = pd.Series(labels).groupby(days).max()
        # In Chile the clock skips from 00:00 to 01:00, so the first of 23 hours starts at 01:00.
        seconds += HOUR * days.isin([day for day in last.index[last == 23 * HOUR] if _skips_midnight(day)])
    extra = seconds >= DAY_SECONDS
    if extra.any():
        named = name_periods(days[extra].unique().to_period("D"))
        account.warn(
            f"a 25th hour was read as 23:00 again, as when the clock goes back, on {named}.",
            f"la hora 25 se leyó como un segundo 23:00, como al atrasar el reloj, en {named}.",
        )
    starts = days + pd.to_timedelta(np.where(extra, seconds - HOUR, seconds), unit="s")
    return starts, starts + pd.to_timedelta(extra.astype(int), unit="s")


def _skips_midnight(day: pd.Timestamp) -> bool:
    midnight = datetime(day.year, day.month, day.day, tzinfo=SANTIAGO)
    return midnight.utcoffset() != midnight.replace(hour=2).utcoffset()


def _check_few_repeats(keys: pd.Index, values: np.ndarray) -> None:
    distinct = pd.DataFrame({"key": keys, "value": values}).dropna().drop_duplicates()["key"]
    repeated = distinct[distinct.duplicated()].dt.floor("h").unique()
    if len(repeated) > 1 + len(distinct) // HOURS_PER_REPEAT:
        raise InputError(
            f"it has two values for {repeated[0]:%Y-%m-%d %H:%M} and {len(repeated) - 1} other hour(s). "
            "Delete the extra rows, or keep one kind of row with --where."
        )
