"""Readers for clean CSV files, well-formed feeds and the services' replies."""

import gzip
import io
import json
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from newsforecast.errors import InputError
from newsforecast.months import TIMEZONE
from newsforecast.readers.hints import NO_HINTS


@dataclass(frozen=True)
class Source:
    data: bytes
    name: str

    @classmethod
    def from_path(cls, path):
        try:
            data = sys.stdin.buffer.read() if str(path) == "-" else Path(path).read_bytes()
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}. Check the path.") from None
        return cls.from_bytes(data, str(path))

    @classmethod
    def from_bytes(cls, data, name):
        return cls(gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data, name)


@dataclass
class Account:
    rows: int = 0
    rejected: int = 0
    understood: dict = field(default_factory=dict)
    simulated: bool = False


@dataclass(frozen=True)
class Reading:
    values: Any
    account: Account
    notes: tuple = ()


def _reading(values):
    return Reading(values, Account(len(values)))


def _table(source):
    return pd.read_csv(io.BytesIO(source.data), index_col=0)


def _column(source, table, hints):
    names = [name for name in table if name == hints.column] or [n for n in table if (hints.column or "") in n]
    if len(names) != 1:
        raise InputError(f"{source.name}: choose one of {', '.join(table)} with --column.")
    return table[names[0]].dropna().astype(float)


def _days(texts):
    moments = pd.to_datetime(texts, utc=True, format="mixed").dt.tz_convert(TIMEZONE)
    return moments.dt.tz_localize(None).dt.normalize()


def read_headlines(source, hints=NO_HINTS):
    if source.data.lstrip()[:1] == b"{":
        table = pd.DataFrame(json.loads(source.data).get("articles", []), columns=["seendate", "title", "domain", "url"])
        table = table.set_axis(["date", "headline", "source", "url"], axis=1).assign(date=_days(table["seendate"]))
    elif source.data.lstrip()[:1] == b"<":
        import feedparser

        entries = feedparser.parse(io.BytesIO(source.data)).entries
        rows = [(entry.get("published") or entry.get("updated"), entry.title, entry.get("link", "")) for entry in entries]
        table = pd.DataFrame(rows, columns=["date", "headline", "url"])
        table = table.assign(date=_days(table["date"]))
    else:
        table = pd.read_csv(io.BytesIO(source.data), dtype="str", parse_dates=["date"])
    return Reading(iter([table] if len(table) else []), Account(len(table)))


def read_columns(source, hints=NO_HINTS):
    table = _table(source)
    frequency = {4: "Y", 7: "M"}.get(len(str(table.index[0])), "D")
    return _reading(table.set_axis(pd.PeriodIndex(table.index.astype(str), freq=frequency)).select_dtypes("number"))


def read_series(source, hints=NO_HINTS):
    if source.data.lstrip()[:1] == b"{":
        rows = pd.DataFrame(json.loads(source.data.decode("latin-1"))["Series"]["Obs"])
        months = pd.DatetimeIndex(pd.to_datetime(rows["indexDateString"], dayfirst=True)).to_period("M")
        return _reading(rows["value"].astype(float).set_axis(months).dropna())
    return _reading(_column(source, read_columns(source).values, hints))


def read_hourly(source, hints=NO_HINTS):
    values = _column(source, _table(source), hints)
    return _reading(values.set_axis(pd.to_datetime(values.index)))


def read_expectations(source, hints=NO_HINTS):
    return _reading(_table(source).reset_index().astype({"survey_month": "period[M]"}))


def check_series(name, values, stored=None):
    from newsforecast.months import missing_periods, name_periods
    from newsforecast.notes import Note

    gaps = name_periods(missing_periods(values))
    return (Note(f"{name} has no value for {gaps}.", f"{name} no tiene valor en {gaps}."),) if gaps else ()
