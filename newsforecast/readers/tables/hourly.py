"""Hourly load, from readings of power or energy, without the hours of a stuck meter."""

import re

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import unit_in
from newsforecast.core.months import TIMEZONE
from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.clocks import DAY_SECONDS
from newsforecast.readers.cells.date_columns import offset_in_name
from newsforecast.readers.cells.numbers import parse_number
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.layouts import hours
from newsforecast.readers.layouts.figures import Figures, read_figures
from newsforecast.readers.reading import Account, Reading, blamed_on, quoted

# The clock goes back once a year, so few hours can rightly come twice.
HOURS_PER_REPEAT = 2000
# A meter is stuck if it repeats one value this many hours, and thrice as long as on an ordinary day.
FEWEST_STUCK_HOURS = 6

_ENERGY_WORDS = re.compile(r"\b(energia|energy|consumo|consumption|[kmg]?wh\w?)\b")
_POWER_WORDS = re.compile(r"\b(potencia|power|demanda?|load|carga)\b")


def read_hourly(source: Source, hints: Hints = NO_HINTS, country: str = "CL") -> Reading[pd.Series]:
    """Read hourly load, or shorter readings of it.

    Parameters
    ----------
    source : Source
        The file.
    hints : Hints, default Hints()
        What the file leaves in doubt.
    country : str, default "CL"
        In Chile, times in a stated zone are turned to Santiago's clock. Elsewhere they stay as written.

    Returns
    -------
    Reading
        `values` holds floats by the start of their hour, in order, and NaN where a meter was stuck. A
        repeated hour is there twice, and so are shorter readings of power: their mean is the hour's load.
    """
    account = Account(source.name)
    with blamed_on(source.name):
        in_chile = country.upper() == "CL"
        figures = read_figures(source, hints, account, carry_dates=True, in_chile=in_chile, usual="D")
        load, offset = _across(figures) if hours.hour_columns(figures) else _down(figures)
        account.require_most_rows("hourly figures")
        load = load[load.index.notna()].dropna()
        if load.empty:
            raise InputError(
                f"{quoted(str(load.name))} holds no figures. Choose another column with --column."
            )
    if in_chile and offset is not None:
        in_utc = (load.index - pd.Timedelta(seconds=offset)).tz_localize("UTC")
        load.index = in_utc.tz_convert(TIMEZONE).tz_localize(None)
    elif not in_chile and (offset == 0 or all(stamp.offset == 0 for stamp in figures.stamps)):
        account.warn(
            "its times are in UTC and were kept so. Holidays and weekends fit local times better.",
            "sus horas están en UTC y así se dejaron. Los feriados calzan mejor con la hora local.",
        )
    return Reading(_without_stuck(_by_hour(load.sort_index(kind="stable"), figures), account), account)


def _down(figures: Figures) -> tuple[pd.Series, int | None]:
    """The load, and the offset from UTC that the names of separate columns of dates and hours give it."""
    starts, keys, column = hours.row_starts(figures)
    figures.check_one_series(keys, "hour")
    loads = [name for name in figures.numeric if name != column and not hours.is_named_hours(name)]
    name = figures.choose(loads or figures.numeric)
    values = hours.without_false_25th(np.array(figures.values(name)), starts, keys, figures.account)
    _check_few_repeats(keys[np.isfinite(values)], values[np.isfinite(values)])
    labels = figures.account.understood.get("column of hours")
    offset = offset_in_name(f"{labels} {figures.table.date_name}") if labels else None
    return pd.Series(values, starts, name=name), offset


def _across(figures: Figures) -> tuple[pd.Series, int | None]:
    columns = hours.hour_columns(figures)
    days = figures.moments.normalize()
    figures.check_one_series(days, "day")
    figures.leave_out(name for name in figures.numeric if name not in columns)
    if not figures.table.column_lines:
        figures.account.understood["layout"] = "a day in each row, hours across"
    values = np.concatenate([figures.values(name) for name in columns])
    labels = np.repeat(list(columns.values()), len(days)).astype(float)
    # The day on which the clock goes forward has no 24th hour, which such tables fill with zero.
    is_short = np.tile(list(map(hours.skips_midnight, days)), len(columns))
    known = np.isfinite(values) & ~(is_short & (labels >= DAY_SECONDS) & (values == 0))
    every_day = pd.DatetimeIndex(np.tile(days, len(columns))[known])
    starts, keys = hours.label_starts(every_day, labels[known], figures.account)
    values = hours.without_false_25th(values[known], starts, keys, figures.account)
    _check_few_repeats(keys, values)
    return pd.Series(values, starts, name="load"), offset_in_name(figures.table.date_name)


def _by_hour(load: pd.Series, figures: Figures) -> pd.Series:
    """Readings of energy are summed. Those that an hour lacks are taken to be like the others."""
    starts = load.index.floor("h")
    counts = starts[~load.index.duplicated()].value_counts()
    if counts.max() == 1 or not _is_energy(str(load.name), figures):
        return load.set_axis(starts)
    # A meter may have been changed for a faster one, so each day has its own number of readings an hour.
    readings = counts.groupby(counts.index.normalize()).transform("max")
    return (load.groupby(starts).mean() * readings).rename(load.name)


def _is_energy(name: str, figures: Figures) -> bool:
    """By the unit in the column's name, its cells or the title; failing that, by the name's words."""
    columns, account = figures.table.columns, figures.account
    name = name if name in columns else " ".join(list(columns)[:2])
    in_cells = (figure.unit for cell in columns.get(name, [])[:1] if (figure := parse_number(cell)))
    units = (cell for cells in columns.values() if len(set(cells)) == 1 for cell in cells[:1])
    texts = (name, *in_cells, *units, figures.table.title)
    unit = next(filter(None, map(unit_in, texts)), "")
    words = names.fold(name)
    is_energy = unit.endswith("h") if unit else bool(_ENERGY_WORDS.search(words))
    account.understood["readings within an hour"] = "energy, summed" if is_energy else "power, averaged"
    if not unit and is_energy:
        account.warn(
            "its readings in each hour were summed, as energy. If they are power, put kW in their header.",
            "sus lecturas de cada hora se sumaron, como energía. Si son potencia, titúlelas con kW.",
        )
    elif not unit and not _POWER_WORDS.search(words):
        account.warn(
            "its readings in each hour are averaged, as power. If they are energy, put kWh in their header.",
            "sus lecturas de cada hora se promedian, como potencia. Si son energía, titúlelas con kWh.",
        )
    return is_energy


def _without_stuck(load: pd.Series, account: Account) -> pd.Series:
    hourly = load.groupby(level=0).mean()
    runs = (hourly != hourly.shift()).cumsum()
    days = hourly.index.normalize()
    ordinary = runs.groupby([days, runs.to_numpy()]).size().groupby(level=0).max().quantile(0.25)
    lengths = runs.map(runs.value_counts())
    stuck = hourly.index[(lengths >= max(FEWEST_STUCK_HOURS, 3 * ordinary)) & (hourly > 0)]
    if stuck.empty or ordinary > 12:
        return load
    spans = [
        f"{run.index[0]:%Y-%m-%d %H:%M} - {run.index[-1]:%Y-%m-%d %H:%M}"
        for _, run in runs[stuck].groupby(runs)
    ]
    named = ", ".join(spans[:3]) + (f" (+{len(spans) - 3})" if len(spans) > 3 else "")
    account.warn(
        f"{len(stuck)} hours repeat one value, as a stuck meter does, and are taken as a gap: {named}.",
        f"{len(stuck)} horas repiten un valor, como un medidor pegado, y se toman como un vacío: {named}.",
    )
    return load.mask(load.index.isin(stuck))


def _check_few_repeats(keys: pd.Index, values: np.ndarray) -> None:
    distinct = pd.DataFrame({"key": keys, "value": values}).dropna().drop_duplicates()["key"]
    repeated = distinct[distinct.duplicated()].dt.floor("h").unique()
    if len(repeated) > 1 + len(distinct) // HOURS_PER_REPEAT:
        raise InputError(
            f"it has two values for {repeated[0]:%Y-%m-%d %H:%M} and {len(repeated) - 1} other hour(s). "
            "Delete the extra rows, or keep one kind of row with --where."
        )
