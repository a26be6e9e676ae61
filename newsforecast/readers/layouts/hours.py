"""The hour of each value: in its date, in a column of hours, or in its column's name."""

import re
from datetime import datetime

import numpy as np
import pandas as pd

from newsforecast.core.months import name_periods
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.clocks import DAY_SECONDS
from newsforecast.readers.cells.date_columns import SANTIAGO
from newsforecast.readers.cells.dates import parse_time
from newsforecast.readers.layouts.figures import Figures
from newsforecast.readers.layouts.table import small_number
from newsforecast.readers.reading import Account, Fault

HOUR = 3600

_NUMBERED = re.compile(r"(?:h(?:ora|our|r|e)?[ _.]?)?(\d\d?)(?:\.0| ?h)?", re.IGNORECASE)
_RANGE = re.compile(r"(\d\d?:\d\d)(?::00)? ?(?:-|–|a|to) ?\d\d?:\d\d(?::\d\d)?")
_OF_CLOCK = re.compile(r" (local|utc|gmt)\b.*")


def has_hours(figures: Figures) -> bool:
    """Whether a day has values at several hours."""
    days = figures.moments.normalize()
    column = _hour_column(figures)
    times = (
        set(zip(figures.moments, figures.table.columns[column], strict=True))
        if column
        else set(figures.moments)
    )
    return len(times) > 3 * days.nunique() or bool(hour_columns(figures) and not figures.hints.column)


def label_seconds(label: str) -> int | None:
    if numbered := _NUMBERED.fullmatch(label):
        return HOUR * int(numbered[1]) if int(numbered[1]) <= 25 else None
    span = _RANGE.fullmatch(label)
    return parse_time(span[1] if span else label)


def is_named_hours(name: str) -> bool:
    return any(_OF_CLOCK.sub("", spelling) in names.HOUR for spelling in names.spellings(name))


def _hour_column(figures: Figures) -> str | None:
    """The column named as hours; else the one of clock times, or that runs through the day's hours."""
    columns = dict(sorted(figures.table.columns.items(), key=lambda column: names.date_rank(column[0])))
    held = {name: set(map(label_seconds, set(cells))) - {None} for name, cells in columns.items()}
    named = (name for name in held if held[name] and is_named_hours(name))
    rows = len(figures.moments)
    others = (
        name
        for name, cells in columns.items()
        if len(held[name]) >= 24
        and len(set(cells)) <= len(held[name]) + 1
        and rows >= 12 * figures.moments.nunique()
    )
    return next(named, None) or next(others, None)


def hour_columns(figures: Figures) -> dict[str, int]:
    labels = (
        (name, label_seconds(part)) for name in figures.table.columns for part in name.split(names.LEVELS)
    )
    hours = {name: seconds for name, seconds in labels if seconds is not None}
    return hours if len(hours) >= 24 else {}


def row_starts(figures: Figures) -> tuple[pd.DatetimeIndex, pd.Index, str | None]:
    """When each row's interval starts, its key as in `label_starts`, and the column of hours, if any."""
    column, moments = _hour_column(figures), figures.moments
    days = moments.normalize()
    if moments.nunique() > 3 * days.nunique():
        starts = moments - _lag_of_ends(figures)
        return starts, starts, column
    if not column:
        raise InputError("it has no hours. Give times with the dates, or a column `hora` from 1 to 24.")
    labels = [label_seconds(cell) for cell in figures.table.columns[column]]
    for row in (row for row, label in enumerate(labels) if label is None):
        figures.reject(column, row, Fault.HOUR)
    figures.account.understood["column of hours"] = column
    starts, keys = label_starts(days, np.array(labels, dtype=float), figures.account)
    return starts + (minutes := _minutes(figures)), keys + minutes, column


def _minutes(figures: Figures) -> pd.TimedeltaIndex:
    """How far into its hour each row starts, by a column of minutes: 0 to 45, or 15 to 60."""
    named = (cells for name, cells in figures.table.columns.items() if names.fold(name) in names.MINUTE)
    minutes = np.array([small_number(cell, 60) or 0 for cell in next(named, [""] * len(figures.moments))])
    return pd.to_timedelta(minutes - minutes.min(), unit="min")


def _lag_of_ends(figures: Figures) -> pd.Timedelta:
    """Times from 01:00 to 24:00, or a file from 00:15 to a later 00:00, mark the intervals' ends."""
    written = {stamp.seconds for stamp in figures.stamps}
    step = pd.Timedelta(seconds=min(filter(None, written), default=0))
    first, last = figures.moments.min(), figures.moments.max()
    fills_days = step.seconds < HOUR and first - step == first.normalize() and last == last.normalize()
    return step if fills_days or (DAY_SECONDS in written and 0 not in written) else pd.Timedelta(0)


def label_starts(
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
        seconds += HOUR * days.isin([day for day in last.index[last == 23 * HOUR] if skips_midnight(day)])
    extra = seconds >= DAY_SECONDS
    starts = days + pd.to_timedelta(np.where(extra, seconds - HOUR, seconds), unit="s")
    return starts, starts + pd.to_timedelta(extra.astype(int), unit="s")


def without_false_25th(
    values: np.ndarray, starts: pd.DatetimeIndex, keys: pd.Index, account: Account
) -> np.ndarray:
    """The clock goes back once a year. On the other days a table's 25th hour is a filler, and becomes NaN."""
    extra = np.asarray(keys > starts) & np.isfinite(values)
    filler = extra & (values == 0)
    real = starts[extra & ~filler].to_period("D").unique()
    if len(real) > 2 * real.year.nunique():
        filler = extra
    elif len(real):
        account.warn(
            f"a 25th hour was read as 23:00 again, as when the clock goes back, on {name_periods(real)}.",
            f"la hora 25 se leyó como un segundo 23:00, como al atrasar el reloj, en {name_periods(real)}.",
        )
    if filler.any():
        account.warn(
            f"{filler.sum()} value(s) of hour 25 were left out, as their days have only 24 hours.",
            f"se omitieron {filler.sum()} valor(es) de la hora 25, pues sus días tienen solo 24 horas.",
        )
    return np.where(filler, np.nan, values)


def skips_midnight(day: pd.Timestamp) -> bool:
    midnight = datetime(day.year, day.month, day.day, tzinfo=SANTIAGO)
    return midnight.utcoffset() != midnight.replace(hour=2).utcoffset()
