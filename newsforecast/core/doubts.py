"""What looks wrong in a series. Its import says so, and so does each forecast that rests on it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import IMACEC, PUBLICATION_LAGS, SeriesInfo
from newsforecast.core.jumps import find_jumps, find_outliers, find_stuck, is_cumulative
from newsforecast.core.months import missing_periods, name_periods
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot

SURVEY = "expectations"
MOST_NAMED = 3


def doubts_behind(known: Snapshot, name: str, rests_on: Iterable[str] = ()) -> list[Note]:
    """The doubts about the series `name`, the energy that it follows, and those that it `rests_on`.

    Of the other series, only the periods since `name` starts count. Names that are not stored are skipped.
    """
    start = known.series[name].index[0].start_time
    others = [known.info(name).follows or name, *rests_on]
    notes = []
    for each in filter(known.series.__contains__, dict.fromkeys([name, *others])):
        values = known.series[each]
        periods = values.index[values.index.end_time >= start]
        notes += series_doubts(each, values, known.info(each), periods)
        notes += _assumed(each, known.assumptions.get(each, ()), periods)
    if IMACEC in (name, *others) and IMACEC in known.series:
        notes += _assumed(SURVEY, known.assumptions.get(SURVEY, ()), known.expectations["survey_month"])
    return notes


def series_doubts(name: str, values: pd.Series, info: SeriesInfo, periods: pd.PeriodIndex) -> list[Note]:
    """The gaps, outliers, jumps, zeros, repeats and running totals of a series, in these periods."""
    if periods.empty:
        return []
    is_level = _is_level(name, info)
    notes = [_gap_note(name, missing_periods(values[periods]))]
    if is_level and is_cumulative(values):
        return [*filter(None, notes), _cumulative_note(name)]
    jumps = find_jumps(values, is_level)
    outliers = find_outliers(values, jumps)
    changes = values.pct_change()
    steps = jumps.difference(outliers.union(outliers + 1)).intersection(periods[1:])
    notes += [
        _step_note(name, changes[steps.difference(values.index[-1:])]),
        _outlier_note(name, changes[outliers.intersection(periods)]),
        _last_note(name, values.index[-1]) if values.index[-1] in steps else None,
        _sign_note(name, periods[values[periods] <= 0]) if is_level else None,
        _stuck_note(name, find_stuck(values).intersection(periods)) if info.is_demand else None,
    ]
    return list(filter(None, notes))


def doubted_periods(name: str, values: pd.Series, info: SeriesInfo) -> pd.PeriodIndex:
    """The single values that `series_doubts` advises to correct or to empty."""
    is_level = _is_level(name, info)
    jumps = find_jumps(values, is_level)
    outliers = find_outliers(values, jumps)
    last = jumps.intersection(values.index[-1:]).difference(outliers + 1)
    doubted = outliers.union(last).union(values.index[(values <= 0) & is_level])
    return doubted.union(find_stuck(values)) if info.is_demand else doubted


def _is_level(name: str, info: SeriesInfo) -> bool:
    return info.is_demand or name in PUBLICATION_LAGS


def _assumed(name: str, assumptions: Sequence[Mapping[str, Any]], periods: Iterable[pd.Period]) -> list[Note]:
    known = set(map(str, periods)) if assumptions else set()
    return [
        Note(f"{name} was imported from {one['en']}", f"{name} se importó de {one['es']}")
        for one in assumptions
        if not known.isdisjoint(one["periods"])
    ]


def _gap_note(name: str, missing: pd.PeriodIndex) -> Note | None:
    if missing.empty:
        return None
    named = name_periods(missing)
    return Note(
        f"{name} has a gap: no value for {named}.", f"{name} tiene un vacío: no hay valor para {named}."
    )


def _cumulative_note(name: str) -> Note:
    return Note(
        f"The figures of {name} look cumulative, as totals for the year to date are, so a forecast of them "
        "is several times too high. Import each period's own figure, with --replace.",
        f"Las cifras de {name} parecen acumuladas, como los totales a la fecha, así que su pronóstico es "
        "varias veces mayor que lo real. Importe la cifra propia de cada período, con --replace.",
    )


def _step_note(name: str, changes: pd.Series) -> Note | None:
    if changes.empty:
        return None
    named, before = _largest(changes), (changes.index[-1] - 1).asfreq("M")
    command = f"`newsforecast remove series {name} --to {before}`"
    return Note(
        f"{name} jumps at {named}. If a figure is wrong, import the right one; if the scope or unit changes "
        f"there, retire what precedes it: {command}. A real jump needs nothing.",
        f"{name} salta en {named}. Si una cifra está errada, importe la correcta; si ahí cambia el alcance o "
        f"la unidad, retire lo anterior: {command}. Un salto real no requiere nada.",
    )


def _outlier_note(name: str, changes: pd.Series) -> Note | None:
    if changes.empty:
        return None
    named, (en, es) = _largest(changes), _remedy(name, changes.index[-1])
    return Note(
        f"{name} jumps at {named} and straight back, as a mistyped figure does. If it is one, {en}",
        f"{name} salta en {named} y vuelve de inmediato, como una cifra mal digitada. Si lo es, {es}",
    )


def _last_note(name: str, last: pd.Period) -> Note:
    en, es = _remedy(name, last)
    return Note(
        f"{name} jumps in its last period, {last}, which can move the whole forecast. "
        f"If that figure is incomplete or wrong, {en}",
        f"{name} salta en su último período, {last}, y eso puede mover todo el pronóstico. "
        f"Si esa cifra está incompleta o errada, {es}",
    )


def _sign_note(name: str, periods: pd.PeriodIndex) -> Note | None:
    if periods.empty:
        return None
    named, (en, es) = name_periods(periods), _remedy(name, periods[-1])
    return Note(
        f"{name} is zero or negative in {named}. If such a figure is only unknown, {en}",
        f"{name} es cero o negativa en {named}. Si tal cifra solo se desconoce, {es}",
    )


def _stuck_note(name: str, periods: pd.PeriodIndex) -> Note | None:
    if periods.empty:
        return None
    named = name_periods(periods)
    return Note(
        f"{name} repeats one value in {named}, as a stuck meter does. If those figures are only unknown, "
        "import the file again with their cells corrected or empty.",
        f"{name} repite un valor en {named}, como un medidor pegado. Si esas cifras solo se desconocen, "
        "importe otra vez el archivo con sus celdas corregidas o vacías.",
    )


def _remedy(name: str, period: pd.Period) -> tuple[str, str]:
    en = "import the file again with its cell corrected or empty"
    es = "importe otra vez el archivo con su celda corregida o vacía"
    if period.freqstr != "M":
        return f"{en}.", f"{es}."
    command = f"`newsforecast remove series {name} --from {period} --to {period}`"
    return f"{en}, or retire it: {command}.", f"{es}, o retírela: {command}."


def _largest(changes: pd.Series) -> str:
    largest = np.log1p(changes).abs().nlargest(MOST_NAMED).index.sort_values()
    more = f" (+{len(changes) - len(largest)})" if len(changes) > len(largest) else ""
    return ", ".join(f"{period} ({changes[period]:+,.0%})" for period in largest) + more
