"""A target's drivers over its history and its forecast, from what was known in a month."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, name_periods, periods_a_year
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers import plans, projection
from newsforecast.demand.drivers.frequency import on_frequency
from newsforecast.demand.drivers.working_days import working_days
from newsforecast.demand.forecaster import ACTIVITY, COOLING, TEMPERATURE, WORKING_DAYS
from newsforecast.demand.models.inputs import ALL_MONTHS, MONTHS, OWN, TREND
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError

TEMPERATURES = (TEMPERATURE, "temperature_max", "temperature_min")
WEATHER = (*TEMPERATURES, "humidity", "sun_hours")
PRICE = "price"
RESERVED = frozenset({ACTIVITY, WORKING_DAYS, OWN, TREND, ALL_MONTHS, *MONTHS})
# A driver must cover this many years of the target's history, or else half of it.
ENOUGH_YEARS = 5


@dataclass(frozen=True, eq=False)
class Drivers:
    """levels: each driver in its own unit, complete on the periods asked for.
    centres: each temperature's long-run mean.
    ahead: which periods come after the target's last.
    frame: what models take: `levels`, with each temperature as its distance from its centre and, in one
        more column, its degrees above it.
    """

    levels: pd.DataFrame
    centres: Mapping[str, float]
    ahead: np.ndarray
    notes: tuple[Note, ...]

    @property
    def frame(self) -> pd.DataFrame:
        return self._transformed(self.levels.to_numpy(dtype=float, copy=True))

    @property
    def sensitive(self) -> dict[str, str]:
        """The drivers whose future is uncertain, and the unit in which `shifted` moves each."""
        names = [name for name in self.levels if name != WORKING_DAYS]
        return {name: "degree" if name in self.centres else "%" for name in names}

    def shifted(self, driver: str, amount: float) -> pd.DataFrame:
        """`frame` with one driver higher by `amount` in every forecast period."""
        values = self.levels.to_numpy(dtype=float, copy=True)
        column = values[:, self.levels.columns.get_loc(driver)]
        column[self.ahead] += amount if driver in self.centres else np.abs(column[self.ahead]) * amount / 100
        return self._transformed(values)

    def _transformed(self, values: np.ndarray) -> pd.DataFrame:
        columns = dict(zip(self.levels.columns, values.T, strict=True))
        for name, centre in self.centres.items():
            columns.setdefault(name + COOLING, np.maximum(columns[name] - centre, 0))
            columns[name] = np.abs(columns[name] - centre)
        table = np.array(list(columns.values())).reshape(len(columns), len(values))
        return pd.DataFrame(table.T, self.levels.index, list(columns))


def prepare_drivers(
    known: Snapshot,
    name: str,
    periods: pd.PeriodIndex,
    options: DemandOptions,
    future: Mapping[str, pd.Series] | None = None,
) -> Drivers:
    """Every driver of a series but economic activity, over its history and its forecast.

    Parameters
    ----------
    known : Snapshot
        The data, already cut to its as-of month.
    name : str
        The series.
    periods : PeriodIndex
        Consecutive months or years.
    options : DemandOptions
        Its `drivers` join the weather and the price.
    future : mapping of str to Series, optional
        The planner's own future values, by driver.
    """
    future, notes = future or {}, list[Note]()
    ahead = periods.asi8 > known.require(name).index[-1].asfreq(periods.freq).ordinal
    history = periods[~ahead]
    stored = _stored_drivers(known, name, periods, options, notes)
    plans.check_names(future, list(stored), name)
    columns = {WORKING_DAYS: working_days(known, periods, notes)} if periods.freqstr == "M" else {}
    centres = {}
    for driver, observed in stored.items():
        is_weather = driver in WEATHER and periods.freqstr == "M"
        if not _covers(observed, history, is_weather):
            notes.append(_left_out(driver))
            continue
        values = _complete(driver, observed, periods, is_weather)
        notes += _on_gaps(driver, observed, history, is_weather)
        planned, last = observed.iloc[:0], observed.index[-1]
        if driver in future:
            planned = plans.planned_values(driver, future[driver], observed, periods, known.month)
            values = _overlaid(values, planned, periods)
            notes += plans.on_size(driver, planned, observed)
        elif not is_weather:
            notes.append(_projected(driver))
        if (last + 1).asfreq("M") <= known.month - known.lag(driver) and last + 1 not in planned.index:
            notes.append(_stale(driver, last))
        if is_weather and driver in TEMPERATURES:
            centres[driver] = projection.long_run_mean(observed)
        columns[driver] = values
    return Drivers(pd.DataFrame(columns, index=periods), centres, ahead, tuple(notes))


def _stored_drivers(
    known: Snapshot, target: str, periods: pd.PeriodIndex, options: DemandOptions, notes: list[Note]
) -> dict[str, pd.Series]:
    """An annual series has few values to fit, so it takes the weather only when the settings ask."""
    usual = (*WEATHER, PRICE) if periods.freqstr == "M" else (PRICE,)
    # A target must not drive itself, and the index comes in by its own way.
    barred = {target, "imacec", *(TEMPERATURES if target in TEMPERATURES else ())}
    names = [name for name in dict.fromkeys((*usual, *options.drivers)) if name not in barred]
    if taken := [name for name in names if name in RESERVED]:
        raise InputError(
            f"demand.drivers lists {taken[0]!r}, which names an input that the models make themselves. "
            "Import that series under another name.",
            f"demand.drivers incluye {taken[0]!r}, que es el nombre de una variable que crean los modelos. "
            "Importe esa serie con otro nombre.",
        )
    stored = {name: on_frequency(known.series[name], periods) for name in names if name in known.series}
    extremes = [name for name in TEMPERATURES[1:] if name in stored]
    if extremes and TEMPERATURE not in stored:
        middle = pd.concat([stored[name] for name in extremes], axis=1).dropna().mean(axis=1).sort_index()
        stored = {TEMPERATURE: middle, **stored}
    notes += [_absent(name) for name in names if name in options.drivers and name not in stored]
    return stored


def _covers(observed: pd.Series, history: pd.PeriodIndex, is_weather: bool) -> bool:
    if is_weather and len(np.unique(observed.index.asi8 % YEAR)) < YEAR:
        return False
    enough = ENOUGH_YEARS * periods_a_year(history)
    return bool(np.isin(history.asi8, observed.index.asi8).sum() >= max(1, min(enough, len(history) / 2)))


def _complete(driver: str, observed: pd.Series, periods: pd.PeriodIndex, is_weather: bool) -> np.ndarray:
    if is_weather:
        return _overlaid(projection.usual_weather(observed, periods), observed, periods)
    return (projection.held if driver == PRICE else projection.continued)(observed, periods)


def _overlaid(values: np.ndarray, series: pd.Series, periods: pd.PeriodIndex) -> np.ndarray:
    places = series.index.asi8 - periods.asi8[0]
    inside = (places >= 0) & (places < len(periods))
    values[places[inside]] = series.to_numpy()[inside]
    return values


def _on_gaps(driver: str, observed: pd.Series, history: pd.PeriodIndex, is_weather: bool) -> list[Note]:
    gaps = history[~np.isin(history.asi8, observed.index.asi8) & (history.asi8 < observed.index.asi8[-1])]
    if gaps.empty:
        return []
    named = name_periods(gaps)
    en, es = ("its usual values for the season", "sus valores habituales de la época")
    if not is_weather:
        en, es = ("the nearest known values", "los valores conocidos más cercanos")
    return [
        Note(
            f"The driver {driver} lacks {named}: filled from {en}.",
            f"A la variable {driver} le falta {named}: se completa con {es}.",
        )
    ]


def _stale(driver: str, last: pd.Period) -> Note:
    return Note(
        f"The driver {driver} ends in {last}: the time since is projected. Import newer figures.",
        f"La variable {driver} termina en {last}: lo que sigue se proyecta. Importe datos nuevos.",
    )


def _projected(driver: str) -> Note:
    if driver == PRICE:
        return Note(
            "No future prices were given: the last price is held.",
            "No se entregaron precios futuros: se mantiene el último precio.",
        )
    return Note(
        f"No future values of {driver} were given: it keeps any seasons and, if steady, its trend.",
        f"Sin valores futuros de {driver}: sigue su estacionalidad y, si es estable, su tendencia.",
    )


def _left_out(driver: str) -> Note:
    return Note(
        f"The driver {driver} covers too little of the history and is left out. Import more of it.",
        f"La variable {driver} cubre muy poco de la historia y se omite. Importe más datos.",
    )


def _absent(driver: str) -> Note:
    return Note(
        f"The driver {driver} has no values and is left out. Add it with `newsforecast import series`.",
        f"La variable {driver} no tiene datos y se omite. Agréguela con `newsforecast import series`.",
    )
