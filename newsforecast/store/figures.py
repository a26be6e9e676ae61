"""Stored series and survey expectations, and the values that they replaced."""

import dataclasses
import math
import re
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.catalogue import amend_info, infer_info, unit_in
from newsforecast.core.jumps import OTHER_UNIT_UNKNOWN_SERIES
from newsforecast.core.months import today
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError
from newsforecast.store.catalogue import put_info, read_catalogue

_NAME = re.compile(r"[^\W\d_][\w-]{0,59}")
_FREQUENCY_BY_LENGTH = {len("2023"): "Y", len("2023-05"): "M", len("2023-05-31"): "D"}
_FREQUENCY_WORDS = {"Y": "annual", "M": "monthly", "D": "daily"}


@dataclass(frozen=True)
class Revision:
    period: str
    old_value: float
    new_value: float | None  # None when the series was replaced by one without this period


@dataclass(frozen=True)
class Changes:
    name: str
    added: int
    unchanged: int
    revisions: tuple[Revision, ...]

    @property
    def revised(self) -> int:
        return len(self.revisions)

    @property
    def notes(self) -> tuple[Note, ...]:
        if not self.revisions:
            return ()
        last = self.revisions[-1]
        new = "—" if last.new_value is None else f"{last.new_value:.10g}"
        example = f"{last.period}: {last.old_value:.10g} -> {new}"
        return (
            Note(
                f"{self.name}: {self.revised} stored value(s) changed ({example}). "
                "The old ones are kept: see `newsforecast export revisions`.",
                f"{self.name}: cambiaron {self.revised} valor(es) ({example}). "
                "Los anteriores se conservan: vea `newsforecast export revisions`.",
            ),
        )

    def __str__(self) -> str:
        return f"{self.name}: {self.added} added, {self.revised} revised, {self.unchanged} unchanged"


def put_series(connection: sqlite3.Connection, name: str, values: pd.Series, replace: bool) -> Changes:
    if not _NAME.fullmatch(name):
        raise InputError(f"{name!r} cannot name a series. Use a letter, then letters, digits, _ or -.")
    new = {str(period): float(value) for period, value in values.dropna().items()}
    if not new or not all(map(math.isfinite, new.values())):
        raise InputError(f"{name}: the series is empty or holds an infinite value. Check its source.")
    old = dict(connection.execute("SELECT period, value FROM series WHERE name = ?", (name,)))
    if replace:
        connection.execute("DELETE FROM series WHERE name = ?", (name,))
    elif old and _frequency(old) != _frequency(new):
        raise InputError(
            f"{name} is stored as a {_FREQUENCY_WORDS[_frequency(old)]} series and this one is "
            f"{_FREQUENCY_WORDS[_frequency(new)]}. Give it another name, or pass --replace."
        )
    connection.executemany("REPLACE INTO series VALUES (?, ?, ?)", [(name, *item) for item in new.items()])
    return _record_changes(connection, name, old, new, replace)


def describe_series(connection: sqlite3.Connection, name: str, values: pd.Series, **stated: Any) -> None:
    """Store what `values` are, before they are put: as the user stated, else as stored, else as inferred."""
    catalogue, header = read_catalogue(connection), values.name if isinstance(values.name, str) else ""
    info = catalogue.get(name) or infer_info(name, header, catalogue)
    if name in catalogue and (unit_in(header) or _is_rescaled(connection, name, values)):
        info = dataclasses.replace(info, unit=unit_in(header))
    put_info(connection, name, amend_info(name, info, catalogue, **stated))


def _is_rescaled(connection: sqlite3.Connection, name: str, values: pd.Series) -> bool:
    """Whether the stored unit cannot be that of these values."""
    (old,) = connection.execute("SELECT avg(abs(value)) FROM series WHERE name = ?", (name,)).fetchone()
    new = values.abs().mean()
    return bool(old and new and not 1 / OTHER_UNIT_UNKNOWN_SERIES < new / old < OTHER_UNIT_UNKNOWN_SERIES)


def remove_series(
    connection: sqlite3.Connection, name: str, first: pd.Period | None, last: pd.Period | None
) -> Changes:
    stored = read_series(connection)
    values = Snapshot(series=stored).require(name)
    chosen = values[values.index.asfreq("M", "start") >= first] if first else values
    chosen = chosen[chosen.index.asfreq("M") <= last] if last else chosen
    if chosen.empty:
        raise InputError(
            f"{name} has no value in those months: it runs from {values.index[0]} to {values.index[-1]}. "
            "Change --from or --to."
        )
    old = {str(period): float(value) for period, value in chosen.items()}
    connection.executemany(
        "DELETE FROM series WHERE name = ? AND period = ?", [(name, period) for period in old]
    )
    if len(chosen) == len(values):
        connection.execute("DELETE FROM catalogue WHERE name = ?", (name,))
    return _record_changes(connection, name, old, {}, replace=True)


def put_expectations(connection: sqlite3.Connection, expectations: pd.DataFrame) -> Changes:
    columns = expectations[["survey_month", "target_year", "growth_pct"]].dropna()
    rows = [(str(month), int(year), float(growth)) for month, year, growth in columns.itertuples(index=False)]
    old, new = (
        {f"{month} for {year}": growth for month, year, growth in table}
        for table in (connection.execute("SELECT * FROM expectations"), rows)
    )
    connection.executemany("REPLACE INTO expectations VALUES (?, ?, ?)", rows)
    return _record_changes(connection, "expectations", old, new, replace=False)


def _record_changes(
    connection: sqlite3.Connection,
    name: str,
    old: Mapping[str, float],
    new: Mapping[str, float],
    replace: bool,
) -> Changes:
    shared = old.keys() & new.keys()
    # A spreadsheet keeps 15 digits, so a re-saved file differs in the last ones without being a revision.
    same = {period for period in shared if math.isclose(old[period], new[period], rel_tol=1e-12)}
    retired = (old.keys() if replace else shared) - same
    revisions = tuple(Revision(period, old[period], new.get(period)) for period in sorted(retired))
    day = str(today())
    connection.executemany(
        "INSERT INTO revisions VALUES (?, ?, ?, ?, ?)",
        [(name, change.period, change.old_value, change.new_value, day) for change in revisions],
    )
    return Changes(name, len(new) - len(shared), len(same), revisions)


def _frequency(values: Mapping[str, float]) -> str:
    return _FREQUENCY_BY_LENGTH[len(next(iter(values)))]


def read_series(connection: sqlite3.Connection) -> dict[str, pd.Series]:
    stored: dict[str, dict[str, float]] = {}
    for name, period, value in connection.execute("SELECT * FROM series ORDER BY name, period"):
        stored.setdefault(name, {})[period] = value
    return {
        name: pd.Series(list(values.values()), _periods(list(values), _frequency(values)), name=name)
        for name, values in stored.items()
    }


def read_expectations(connection: sqlite3.Connection) -> pd.DataFrame:
    rows = connection.execute("SELECT * FROM expectations ORDER BY survey_month, target_year").fetchall()
    empty = Snapshot().expectations
    frame = pd.DataFrame(rows, columns=empty.columns)
    return frame.assign(survey_month=_periods(frame["survey_month"].tolist(), "M")).astype(empty.dtypes)


def read_revisions(connection: sqlite3.Connection) -> pd.DataFrame:
    rows = connection.execute("SELECT * FROM revisions ORDER BY rowid")
    return pd.DataFrame(rows.fetchall(), columns=[column[0] for column in rows.description])


def _periods(labels: list[str], frequency: str) -> pd.PeriodIndex:
    return pd.to_datetime(labels, format="ISO8601").to_period(frequency)
