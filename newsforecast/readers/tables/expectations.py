"""The survey's medians of GDP growth: a row for each survey and target year, or a series for each year."""

import math
from functools import cache

import pandas as pd

from newsforecast.core.months import missing_periods, name_periods
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import parse_date, year_number
from newsforecast.readers.cells.numbers import Exact, Percentage, is_missing, parse_number
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.reading import Account, Fault, Reading, blamed_on, quoted
from newsforecast.readers.tables.survey_names import (
    SHAPE,
    TARGET_COLUMNS,
    of_gdp,
    says_gdp,
    says_otherwise,
    target_year,
)

# The bank goes on asking about a year until its GDP is published, early in the next.
YEARS_AHEAD = range(-1, 11)
MOST_GROWTH_PCT = 30
MOST_GROWTH_FRACTION = 0.15


def read_expectations(source: Source, hints: Hints = NO_HINTS) -> Reading[pd.DataFrame]:
    """Read the survey's medians of GDP growth.

    Parameters
    ----------
    source : Source
        A table that says it is of GDP, or that has the columns survey_month, target_year and growth_pct.
    hints : Hints, default Hints()
        What the file leaves in doubt. `column` keeps every series whose name holds it.

    Returns
    -------
    Reading
        `values` has `survey_month`, `target_year` and `growth_pct`, in order. `notes` has the warnings.

    Raises
    ------
    InputError
        If the file is refused, as one of inflation or of non-mining GDP is.
    """
    account = Account(source.name)
    with blamed_on(source.name):
        figures = read_figures(source, hints, account, carry_dates=True, usual="M")
        if all(stamp.precision == "Y" for stamp in figures.stamps):
            raise InputError(f"it has years but no survey months. {SHAPE}")
        growth = _growth(figures)
        account.require_most_rows("expectations")
        table = _in_per_cent(growth, figures).rename_axis(["survey_month", "target_year"])
    if gaps := name_periods(missing_periods(table.groupby("survey_month").size())):
        account.warn(f"it has no survey for {gaps}.", f"no trae la encuesta de {gaps}.")
    return Reading(table.reset_index(name="growth_pct").astype({"target_year": "int64"}), account)


def _growth(figures: Figures) -> pd.Series:
    """Each figure is described by its column's name and its row's labels, wherever the layout puts them."""
    target = _target_column(figures)
    columns = [name for name in figures.numeric if not _holds_years(figures.table.columns[name])]
    if not columns:
        raise InputError(f"it has no column of growth rates. {SHAPE}")
    if figures.hints.column:
        places = names.matching(columns, figures.hints.column)
        columns = [columns[place] for place in places] or [figures.choose(columns)]
    labels = _row_labels(figures, with_years=target is None)
    described = {name: [f"{label} {name}".strip() for label in labels] for name in columns}
    every = list(dict.fromkeys(text for texts in described.values() for text in texts))
    gdp = of_gdp(every, target, figures.table.title, figures.account)
    read, used = {}, set()
    for name, texts in described.items():
        years = _target_years(texts, target, figures)
        kept = {row: year for row, year in enumerate(years) if texts[row] in gdp and year is not None}
        if kept:
            read[name] = _by_survey(figures, name, kept, target)
            used |= {texts[row] for row in kept}
    if not read:
        raise InputError(f"none of its series ({names.listed(gdp)}) names a target year. {SHAPE}")
    figures.account.understood["columns" if target is None else "column"] = "; ".join(read)
    if unused := [text for text in every if text not in used]:
        figures.account.warn(
            f"left out, as not a year's GDP growth: {names.listed(unused)}.",
            f"se omiten, por no ser el crecimiento anual del PIB: {names.listed(unused)}.",
        )
    spread = pd.concat(read.values()).groupby(level=[0, 1]).agg(["min", "max"])
    if len(torn := spread.index[spread["min"] < spread["max"]]):
        raise InputError(
            f"its columns ({names.listed(read)}) differ on {torn[0][1]} in the survey of {torn[0][0]}. "
            "Keep the right ones, such as the medians, with --column and a part of their names."
        )
    return spread["min"]


def _holds_years(cells: list[str]) -> bool:
    return 2 * sum(year_number(cell) is not None for cell in cells) > len(cells)


def _target_column(figures: Figures) -> str | None:
    of_years = [name for name, cells in figures.table.columns.items() if _holds_years(cells)]
    named = names.find(of_years, TARGET_COLUMNS + names.YEAR)
    return of_years[named] if named is not None else of_years[0] if len(of_years) == 1 else None


def _row_labels(figures: Figures, with_years: bool) -> list[str]:
    """Each row's cells in the columns of text that say what it is. Remarks are on too few rows to count."""

    @cache
    def tells(cell: str) -> bool:
        return says_gdp(cell) or says_otherwise(cell) or bool(with_years and target_year(cell, 1))

    columns = [
        cells
        for name, cells in figures.table.columns.items()
        if name not in figures.numeric
        and not parse_date(cells[0])
        and names.fold(name) not in names.BESIDE_HEADLINE["source"]
        and any(map(tells, cells))
        and 2 * sum(map(bool, cells)) > len(cells)
    ]
    return [" ".join(cells[row] for cells in columns) for row in range(len(figures.moments))]


def _target_years(described: list[str], target: str | None, figures: Figures) -> list[int | None]:
    """A column of years gives the targets, unless it only repeats the survey's and the names say better."""
    surveys = figures.moments.year.tolist()
    named = list(map(cache(target_year), described, surveys))
    if target is None:
        return named
    listed = [year_number(cell) or 0 for cell in figures.table.columns[target]]
    # 0 is a cell with no readable year.
    repeats_survey_year = all(year in (0, survey) for year, survey in zip(listed, surveys, strict=True))
    is_of_survey = repeats_survey_year and names.fold(target) not in TARGET_COLUMNS
    if is_of_survey and any(named):
        return named
    if is_of_survey and target_year(figures.table.title, 0) in (-1, 1, 2):
        return [target_year(figures.table.title, survey) for survey in surveys]
    if is_of_survey:
        figures.account.assume(
            f"{quoted(target)} only repeats the survey's year, and was taken as the year that is forecast. "
            "If it is, name it target_year; if not, add that column.",
            f"{quoted(target)} solo repite el año de la encuesta, y se tomó como el año pronosticado. "
            "Si lo es, titúlela target_year; si no, agregue esa columna.",
        )
    if any(year and other and year != other for year, other in zip(named, listed, strict=True)):
        raise InputError(
            f"{quoted(target)} and the names of its series give different target years. Delete one."
        )
    figures.account.understood["target years"] = target
    return [*listed]


def _by_survey(figures: Figures, name: str, years: dict[int, int], target: str | None) -> pd.Series:
    """`years` has the target year of each row that is read."""
    values, surveys = figures.values(name, in_per_cent=True), figures.moments
    for row, survey_year in enumerate(surveys.year):
        if row in years and years[row] - survey_year not in YEARS_AHEAD and not math.isnan(values[row]):
            figures.reject(target or name, row, Fault.TARGET_YEAR)
        if years.get(row, 0) - survey_year not in YEARS_AHEAD:
            values[row] = math.nan
    keys = pd.MultiIndex.from_arrays(
        [surveys.to_period("M"), [years.get(row, 0) for row in range(len(values))]]
    )
    if len(years) == len(values):
        figures.check_one_series(keys, "survey and year")
    if target and (empty := [row for row in years if is_missing(figures.table.columns[name][row])]):
        first = figures.table.line(name, empty[0])
        figures.account.warn(
            f"{len(empty)} row(s) with no rate were left out, the first at {figures.account.place(first)}.",
            f"{len(empty)} fila(s) no tienen tasa y se omitieron; la primera es la n.º {first}.",
        )
    return figures.one_value_each(name, pd.Series(values, keys, dtype=float))


def _in_per_cent(growth: pd.Series, figures: Figures) -> pd.Series:
    if growth.empty:
        raise InputError(f"it holds no growth rates. {SHAPE}")
    (month, year), largest = growth.abs().idxmax(), growth.abs().max()
    if largest > MOST_GROWTH_PCT:
        raise InputError(
            f"the survey of {month} expects {growth[month, year]:.10g} for {year}, which is not GDP growth "
            "in per cent. Correct it, or check --column and --decimal."
        )
    cells = [cell for cells in figures.table.columns.values() for cell in cells]
    figured = [(cell, figure) for cell in cells if (figure := parse_number(cell))]
    stated = {round(100 * float(cell), 10) for cell, _ in figured if isinstance(cell, Percentage)}
    stated |= {value for _, figure in figured if figure.unit == "%" for value in figure[:2] if value}
    size = growth.abs()
    # Medians move in steps of 0.05. A year whose growth is really near zero has other values near it.
    odd = (size < MOST_GROWTH_FRACTION) & ((20 * growth).round(6) % 1 != 0) & ~growth.isin(stated)
    near_zero = ((size < 1) & (size >= 0.1) & ~odd).groupby(level=1).transform("any")
    if not (odd & ~near_zero).any():
        return growth
    if largest >= MOST_GROWTH_FRACTION or not any(isinstance(cell, Exact) for cell in cells):
        month, year = (odd & ~near_zero).idxmax()
        rate = growth[month, year]
        raise InputError(
            f"the survey of {month} expects {rate:.10g} for {year}, which looks like a fraction. "
            f"Write it in per cent: {100 * rate:.10g}, or {rate:.10g}% if that is meant."
        )
    figures.account.assume(
        "its rates are fractions, as a workbook stores 2.5%, and were multiplied by 100.",
        "sus tasas son fracciones, como una planilla guarda 2,5%, y se multiplicaron por 100.",
    )
    return (100 * growth).round(10)
