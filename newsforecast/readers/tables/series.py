"""Daily, monthly and annual series."""

import re

import pandas as pd

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.numbers import is_missing
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.layouts.hours import has_hours
from newsforecast.readers.reading import Account, Reading, blamed_on, quoted

_STEPS = {"D": "day", "M": "month", "Y": "year"}
_STANDARDISED = re.compile(r"\bstandardi[sz]ed\b")


def read_series(source: Source, hints: Hints = NO_HINTS, usual: str | None = None) -> Reading[pd.Series]:
    """Read one daily, monthly or annual series.

    Parameters
    ----------
    source : Source
        The file.
    hints : Hints, default Hints()
        What the file leaves in doubt.
    usual : {"D", "M"}, optional
        Whether days or months are expected. It decides where the dates cannot: when there are only one or
        two, or when 1/1, 2/1, 3/1 could be either.

    Returns
    -------
    Reading
        `values` holds floats on a sorted PeriodIndex, named as their column is. `notes` has the warnings.

    Raises
    ------
    InputError
        If the file is refused, or can be read in two ways. The message names the hint that settles it.
    """
    account = Account(source.name)
    with blamed_on(source.name):
        figures = read_figures(source, hints, account, usual=usual)
        periods = _periods(figures, usual)
        name = figures.choose(_standardised(figures) or figures.numeric)
        values = _column(figures, periods, name)
        account.require_most_rows("figures")
        if values.empty:
            raise InputError(
                f"{quoted(name)} holds no figures. Give --column one of {names.listed(figures.numeric)}."
            )
        empty = periods[list(map(is_missing, figures.table.columns[name]))]
        account.empty = empty.difference(values.index).astype(str).tolist()
    return Reading(values, account)


def read_columns(source: Source, hints: Hints = NO_HINTS) -> Reading[pd.DataFrame]:
    """Read every column of figures, as a frame on a sorted PeriodIndex.

    Parameters
    ----------
    source : Source
        The file.
    hints : Hints, default Hints()
        What the file leaves in doubt. `column` is not used.
    """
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
    frequency = figures.frequency(usual)
    periods = figures.moments.to_period(frequency)
    if frequency == "D" and periods.nunique() > 3 and len(set(periods.day_of_week)) == 1:
        figures.account.assume(
            "it is weekly, and each figure was read as that of one day.",
            "es semanal, y cada cifra se leyó como la de un solo día.",
        )
    figures.account.understood["one value for each"] = _STEPS[frequency]
    figures.check_one_series(periods, _STEPS[frequency])
    return periods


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
