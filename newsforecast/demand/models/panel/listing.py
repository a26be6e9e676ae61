"""The faults that a fit found, as a list for people to read."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from newsforecast.core.months import periods_a_year
from newsforecast.demand.models.panel.faults import Faults
from newsforecast.demand.models.panel.history import History
from newsforecast.demand.models.treatments import Kind, Treatment

SHORT_YEARS = 2

# A series, the kind, the first and last rows, and the size in per cent.
_Found = tuple[int, Kind, int, int, float]


def list_treatments(months: pd.PeriodIndex, history: History, faults: Faults) -> tuple[Treatment, ...]:
    found = [*_of_whole_series(history, periods_a_year(months)), *_of_figures(history, faults)]
    periods = list(months)
    return tuple(
        Treatment(int(series), kind, periods[first], periods[last], float(size))
        for series, kind, first, last, size in sorted(found, key=lambda each: (each[0], each[2]))
    )


def _of_whole_series(history: History, per_year: int) -> Iterator[_Found]:
    end, is_open = np.full_like(history.last, len(history.values) - 1), ~history.closed
    short = history.usable.sum(axis=0) < SHORT_YEARS * per_year
    changed = history.usable & (history.values != history.held)
    steady_from = np.where(changed.any(axis=0), end + 1 - changed[::-1].argmax(axis=0), history.first)
    spans: dict[Kind, tuple[np.ndarray, np.ndarray, np.ndarray]] = {
        "late start": (history.first > 0, history.first, history.first),
        "closed": (history.closed, history.last + 1, end),
        "too short": (is_open & short, history.first, end),
        "constant": (history.constant, steady_from, end),
        "negative": (is_open & history.exports, *_span(history.values < 0)),
        "intermittent": (is_open & history.intermittent, *_span(history.open & (history.values == 0))),
    }
    for kind, (applies, first, last) in spans.items():
        for series in np.flatnonzero(applies):
            yield int(series), kind, first[series], last[series], np.nan


def _of_figures(history: History, faults: Faults) -> Iterator[_Found]:
    """A closed or constant series is not fitted, so its outliers and steps change nothing."""
    values, fitted = history.values, ~(history.closed | history.constant)
    unused, earlier = history.open & ~history.usable, ((len(values) - len(faults.steps), 0), (0, 0))
    missing: dict[Kind, np.ndarray] = {"gap": np.isnan(values), "zero": values == 0, "below zero": values < 0}
    for kind, cells in missing.items():
        for series, first, last in _runs(unused & cells):
            yield series, kind, first, last, np.nan
    for kind, sizes in (("outlier", faults.outliers), ("step", faults.steps)):
        percent = 100 * np.pad(
            np.where(history.linear, sizes, np.expm1(sizes.clip(max=50))) * fitted, earlier
        )
        for series, first, last in _runs(percent != 0):
            yield series, kind, first, last, max(percent[first : last + 1, series], key=abs)


def _span(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return cells.argmax(axis=0), len(cells) - 1 - cells[::-1].argmax(axis=0)


def _runs(cells: np.ndarray) -> Iterator[tuple[int, int, int]]:
    edges = np.diff(np.pad(cells.T, ((0, 0), (1, 1))).astype(np.int8))
    series, first = np.nonzero(edges == 1)
    return zip(series, first, np.nonzero(edges == -1)[1] - 1, strict=True)
