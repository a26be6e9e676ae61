"""Daily, monthly and annual series."""

import re

import numpy as np
import pandas as pd

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.reading import Account, Reading, blamed_on, quoted
from newsforecast.readers.tables.hourly import has_hours

_STEPS = {"D": "day", "M": "month", "Y": "year"}
_STANDARDISED = re.compile(r"\bstandardi[sz]ed\b")


def read_series(source: Source, hints: Hints = NO_HINTS, usual: str | None = None) -> Reading[pd.Series]:
    """Floats on a sorted PeriodIndex, named as their column is.

    A date or two cannot show whether a series is daily; `usual`, "D" or "M", then decides.
    """
    account = Account(source.name)
    with blamed_on(source.name):
        figures = read_figures(source, hints, account)
        periods = _periods(figures, usual)
        name = figures.choose(_standardised(figures) or figures.numeric)
        values = _column(figures, periods, name)
        account.require_most_rows("figures")
        if values.empty:
            raise InputError(
                f"{quoted(name)} holds no figures. Give --column one of {names.listed(figures.numeric)}."
            )
    return Reading(values, account)


def read_columns(source: Source, hints: Hints = NO_HINTS) -> Reading[pd.DataFrame]:
    """Every column of figures, on a sorted PeriodIndex."""
    account = Account(source.name)
    with blamed_on(source.name):
        figures = read_figures(source, hints, account)
        periods = _periods(figures, None)
        columns = {name: _column(figures, periods, name) for name in figures.numeric}
        account.require_most_rows("figures")
        if not any(map(len, columns.values())):
            raise InputError("it holds no figures. Check that it is the right file.")
    return Reading(pd.DataFrame(columns).sort_index(), account)


def _column(figures: Figures, periods: pd.PeriodIndex, name: str) -> pd.Series:
    return figures.one_value_each(name, pd.Series(figures.values(name), periods, name=name, dtype=float))


def _periods(figures: Figures, usual: str | None) -> pd.PeriodIndex:
    if has_hours(figures):
        raise InputError(
            "it holds hourly values. Give daily or monthly ones; `newsforecast hourly` reads hourly load."
        )
    frequency = _frequency(figures, usual)
    periods = figures.moments.to_period(frequency)
    figures.account.understood["one value for each"] = _STEPS[frequency]
    figures.check_one_series(periods, _STEPS[frequency])
    return periods


def _frequency(figures: Figures, usual: str | None) -> str:
    """Months are often written as their first or last day, and years likewise."""
    written = [stamp.precision for stamp in figures.stamps]
    for precision in "YM":
        if 2 * written.count(precision) > len(written):
            return precision
    days = figures.moments.normalize().unique().sort_values()
    gaps = np.diff(days.to_period("D").asi8)
    if len(days) <= 2 and usual:
        return usual
    if len(days) == 1:
        return "M" if days[0].is_month_start or days[0].is_month_end else "D"
    if len(days) > 2 and gaps.min() >= 360:
        return "Y"
    return "M" if gaps.max() >= 25 and days.to_period("M").nunique() > 0.6 * len(days) else "D"


def _standardised(figures: Figures) -> list[str]:
    """NOAA prints an index twice, as an anomaly and standardised. The second is the index as it is quoted."""
    columns = figures.numeric
    chosen = [name for name in columns if _STANDARDISED.search(names.fold(name))]
    if (
        figures.hints.column
        or len(columns) != 2
        or len(chosen) != 1
        or "anomaly" not in names.fold(columns[0])
    ):
        return []
    figures.account.warn(
        "of its two tables, the standardised one was read. --column anomaly reads the other.",
        "de sus dos tablas se leyó la estandarizada. --column anomaly lee la otra.",
    )
    return chosen
