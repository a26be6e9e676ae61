"""The survey's medians of GDP growth: a row for each survey and target year, or a series for each year."""

import math
import re

import pandas as pd

from newsforecast.core.months import missing_periods, name_periods
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.dates import year_number
from newsforecast.readers.cells.numbers import is_missing
from newsforecast.readers.formats.sheet import Exact
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.reading import Account, Fault, Reading, blamed_on, quoted

# The bank goes on asking about a year until its GDP is published, early in the next.
YEARS_AHEAD = range(-1, 11)
MOST_GROWTH_PCT = 30
MOST_GROWTH_FRACTION = 0.15

_TARGET = (
    *("target year", "ano objetivo", "anio objetivo", "ano meta", "ano proyectado", "ano proyeccion"),
    *("ano de proyeccion", "forecast year", "target", "horizonte", *names.YEAR),
)
_GROWTH = ("growth pct", "growth", "crecimiento", "crecimiento pct", "pib", "gdp", "mediana", "median")
_GDP = re.compile(r"\b(pib|gdp|producto interno|gross domestic)\b")
_OTHER_SUBJECT = re.compile(
    r"\b(inflacion|inflation|ipc|cpi|tpm|tasa de (politica|interes)|(policy|interest|exchange) rate|"
    r"tipo de cambio|dolar|imacec|desempleo|unemployment|consumo|inversion|fbcf|bc[pu]|bt[pu])\b"
)
_OTHER_MEASURE = re.compile(r"\b(trim\w*|quarter\w*|[tq][1-4]|no minero|non ?mining|decil\w*|percentil\w*)\b")
_YEAR_IN_NAME = re.compile(r"(?<![\d.])(?<!referencia )(?<!base )((?:19|20)\d\d)(?!\d| 100)")
_YEARS_ON = {
    2: r"subsiguiente|(dos|2) anos|after next|\bt 2\b",
    1: r"ano (siguiente|proximo)|(proximo|siguiente) ano|dentro de (un|1) ano|next year|\bt 1\b",
    0: r"ano (actual|en curso|corriente)|(este|presente) ano|(current|this) year",
    -1: r"ano (anterior|pasado)|(previous|last) year",
}
_SHAPE = "Give the columns survey_month, target_year and growth_pct, or a column of GDP growth for each year."


def read_expectations(source: Source, hints: Hints = NO_HINTS) -> Reading[pd.DataFrame]:
    """`survey_month`, `target_year` and `growth_pct`, in order."""
    account = Account(source.name)
    with blamed_on(source.name):
        figures = read_figures(source, hints, account, carry_dates=True)
        if all(stamp.precision == "Y" for stamp in figures.stamps):
            raise InputError(f"it has years but no survey months. {_SHAPE}")
        target = _target_column(figures)
        growth = _long(figures, target) if target else _wide(figures)
        account.require_most_rows("expectations")
        table = _in_per_cent(growth, figures).rename_axis(["survey_month", "target_year"])
    if gaps := name_periods(missing_periods(table.groupby("survey_month").size())):
        account.warn(f"it has no survey for {gaps}.", f"no trae la encuesta de {gaps}.")
    return Reading(table.reset_index(name="growth_pct").astype({"target_year": "int64"}), account)


def _target_column(figures: Figures) -> str | None:
    of_years = [
        name
        for name, cells in figures.table.columns.items()
        if 2 * sum(year_number(cell) is not None for cell in cells) > len(cells)
    ]
    named = names.find(of_years, _TARGET)
    return of_years[named] if named is not None else of_years[0] if len(of_years) == 1 else None


def _long(figures: Figures, target: str) -> pd.Series:
    others = [
        name for name in figures.numeric if name != target and not year_number(figures.table.columns[name][0])
    ]
    if not others:
        raise InputError(f"it has no column of growth rates. {_SHAPE}")
    usual = None if figures.hints.column else names.find(others, _GROWTH)
    name = figures.choose(others if usual is None else [others[usual]])
    labels = {cells[0] for cells in figures.table.columns.values() if len(set(cells)) == 1}
    _require_gdp([name, *labels], figures.table.title)
    figures.account.understood["target years"] = target
    years = [year_number(cell) or 0 for cell in figures.table.columns[target]]
    figures.check_one_series(pd.MultiIndex.from_arrays([figures.moments, years]), "survey and year")
    empty = [row for row, cell in enumerate(figures.table.columns[name]) if is_missing(cell)]
    if empty:
        first = figures.table.line(name, empty[0])
        figures.account.warn(
            f"{len(empty)} row(s) with no rate were left out, the first at {figures.account.place(first)}.",
            f"{len(empty)} fila(s) no tienen tasa y se omitieron; la primera es la n.º {first}.",
        )
    return _by_survey(figures, name, years, blame=target)


def _wide(figures: Figures) -> pd.Series:
    columns = figures.numeric
    if figures.hints.column:
        columns = [columns[place] for place in names.matching(columns, figures.hints.column)] or [
            figures.choose(columns)
        ]
    _require_gdp(columns, figures.table.title)
    about_gdp = [name for name in columns if _GDP.search(names.fold(name))] or columns
    annual = [name for name in about_gdp if not _OTHER_MEASURE.search(names.fold(name))]
    targets = {
        name: years for name in annual if (years := _target_years(name, figures)) and not _subject(name)
    }
    if not targets:
        raise InputError(f"none of its columns ({names.listed(columns)}) names a target year. {_SHAPE}")
    figures.account.understood["columns"] = "; ".join(targets)
    if unused := [name for name in columns if name not in targets]:
        figures.account.warn(
            f"left out, as not a year's GDP growth: {names.listed(unused)}.",
            f"se omiten, por no ser el crecimiento anual del PIB: {names.listed(unused)}.",
        )
    growth = pd.concat([_by_survey(figures, name, years, blame=name) for name, years in targets.items()])
    spread = growth.groupby(level=[0, 1]).agg(["min", "max"])
    if len(torn := spread.index[spread["min"] < spread["max"]]):
        raise InputError(
            f"two of its columns differ on {torn[0][1]} in the survey of {torn[0][0]}. "
            "Keep the medians with --column and a part of their names."
        )
    return spread["min"]


def _target_years(name: str, figures: Figures) -> list[int]:
    words = names.fold(name)
    if years := _YEAR_IN_NAME.findall(words):
        return [int(years[-1])] * len(figures.moments)
    ahead = next((ahead for ahead, pattern in _YEARS_ON.items() if re.search(pattern, words)), None)
    return [] if ahead is None else (figures.moments.year + ahead).tolist()


def _by_survey(figures: Figures, name: str, years: list[int], blame: str) -> pd.Series:
    values = figures.values(name)
    for row, (survey_year, year) in enumerate(zip(figures.moments.year, years, strict=True)):
        if year - survey_year not in YEARS_AHEAD and not math.isnan(values[row]):
            figures.reject(blame, row, Fault.TARGET_YEAR)
            values[row] = math.nan
    keys = pd.MultiIndex.from_arrays([figures.moments.to_period("M"), years])
    return figures.one_value_each(name, pd.Series(values, keys, dtype=float))


def _subject(text: str) -> str | None:
    """What a name or title says it is about, if that is not GDP."""
    words = names.fold(text)
    other = _OTHER_SUBJECT.search(words)
    return other[0] if other and not _GDP.search(words) else None


def _require_gdp(columns: list[str], title: str) -> None:
    if any(_GDP.search(names.fold(name)) for name in columns):
        return
    about = next((text for text in (title, *columns) if _subject(text)), None)
    if about:
        raise InputError(
            f"it is about {quoted(about)}, not GDP growth. Download the survey's GDP table, "
            "or store this one with `newsforecast import series NAME FILE`."
        )


def _in_per_cent(growth: pd.Series, figures: Figures) -> pd.Series:
    if growth.empty:
        raise InputError(f"it holds no growth rates. {_SHAPE}")
    (month, year), largest = growth.abs().idxmax(), growth.abs().max()
    if largest > MOST_GROWTH_PCT:
        raise InputError(
            f"the survey of {month} expects {growth[month, year]:.10g} for {year}, which is not GDP growth "
            "in per cent. Correct it, or check --column and --decimal."
        )
    if not 0 < largest < MOST_GROWTH_FRACTION or growth.round(1).equals(growth):
        return growth
    if not any(isinstance(cell, Exact) for cells in figures.table.columns.values() for cell in cells):
        raise InputError(
            f"its rates are fractions, {largest:.10g} at most. Write them in per cent: 2.5, not 0.025."
        )
    figures.account.warn(
        "its rates are fractions, as a workbook stores 2.5%, and were multiplied by 100.",
        "sus tasas son fracciones, como una planilla guarda 2,5%, y se multiplicaron por 100.",
    )
    return (100 * growth).round(10)
