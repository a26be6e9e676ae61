"""Weather stations' tables, joined into one row a day."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.errors import InputError

# The first pattern that a column's name matches says what it holds.
VARIABLES = {
    "humidity": r"hum|\b(rh|hr)\b",
    "wind": r"wind|viento",
    "rain": r"rain|lluvia|precip|agua caida|\b(pp|prcp)\b",
    "temperature_max": r"(\bt|temp.*) ?max|max.*temp|^max(ima|imum)?( c)?$",
    "temperature_min": r"(\bt|temp.*) ?min|min.*temp|^min(ima|imum)?( c)?$",
    "temperature": r"temp|\bt ?(mid|med|mean|avg|prom)",
}
CELSIUS_RANGE = (-70, 58)
MOST_OUT_OF_RANGE = 0.05


def daily_weather(
    stations: Mapping[str, pd.DataFrame], weights: Sequence[float] = ()
) -> tuple[pd.DataFrame, list[Note]]:
    """Join weather stations into one row a day: the weighted mean of those that report it.

    Parameters
    ----------
    stations : mapping of str to pandas.DataFrame
        Each station's table under a name for messages, with a daily or monthly index. Columns are known by
        their Spanish or English names: maximum, minimum and mean temperature in °C, humidity, wind and rain.
        A month's value is known once it is over, so it is given to the days of the next month.
    weights : sequence of float, default equal
        A weight above zero for each station, in their order, such as its region's share of the load.

    Returns
    -------
    weather : pandas.DataFrame
        The `weather` of `forecast_day` and `backtest_days`.
    notes : list of Note
        The columns that were not recognised.

    References
    ----------
    docs/hourly.md. Weighting the stations follows a study of day-ahead load for Paraguay's ANDE.
    """
    shares = np.array(weights if len(weights) else [1.0] * len(stations), dtype=float)
    if len(shares) != len(stations) or not (np.isfinite(shares) & (shares > 0)).all():
        raise InputError(
            f"Give one --weight above zero for each of the {len(stations)} weather files, or none."
        )
    tables, notes = [], []
    for name, table in stations.items():
        variables, ignored = _variables(name, table)
        tables.append(_by_day(name, variables))
        notes += [_ignored_note(name, ignored)] if ignored else []
    joined = pd.concat(tables, keys=range(len(tables)))
    share = joined.notna().mul(shares[joined.index.get_level_values(0)], axis=0)
    weather = (joined * share).groupby(level=1).sum(min_count=1) / share.groupby(level=1).sum()
    daily = [name for name in VARIABLES if name in weather]
    # A day that has only last month's means has no weather of its own, unless that is all there is.
    weather = weather.dropna(subset=daily or list(weather), how="all")
    return weather[sorted(weather, key=lambda name: (name != "temperature_max", name))], notes


def _variable(column: object) -> str | None:
    letters = unicodedata.normalize("NFKD", str(column).lower()).encode("ascii", "ignore").decode()
    words = " ".join(re.findall("[a-z]+", letters))
    return next((name for name, pattern in VARIABLES.items() if re.search(pattern, words)), None)


def _variables(station: str, table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Columns that hold the same variable are averaged."""
    names = [_variable(column) for column in table]
    if not any(names):
        raise InputError(
            f"{station} has no weather among its columns ({', '.join(map(str, table))}). "
            "Name them tmax, tmin, temperature, humidity, wind or rain."
        )
    columns = {}
    for name in filter(None, dict.fromkeys(names)):
        values = table.loc[:, [found == name for found in names]].astype(float)
        columns[name] = (_celsius(station, values) if name.startswith("temperature") else values).mean(axis=1)
    return pd.DataFrame(columns), [str(column) for column, name in zip(table, names, strict=True) if not name]


def _celsius(station: str, values: pd.DataFrame) -> pd.DataFrame:
    impossible = (values < CELSIUS_RANGE[0]) | (values > CELSIUS_RANGE[1])
    if (impossible.sum() > MOST_OUT_OF_RANGE * values.count()).any():
        raise InputError(f"{station}: {impossible.sum().idxmax()} is not in degrees Celsius. Convert it.")
    return values.mask(impossible)


def _by_day(station: str, table: pd.DataFrame) -> pd.DataFrame:
    if isinstance(table.index, pd.DatetimeIndex):
        table = table.tz_localize(None).to_period("D")
    step = getattr(table.index, "freqstr", None)
    if step not in ("D", "M") or table.index.has_duplicates:
        raise InputError(f"{station} must have one row a day, or one a month.")
    if step == "D":
        return table.to_timestamp()
    days = pd.date_range((table.index.min() + 1).start_time, (table.index.max() + 1).end_time)
    return table.reindex(days.to_period("M") - 1).set_axis(days).add_prefix("last_month_")


def _ignored_note(station: str, columns: list[str]) -> Note:
    named = ", ".join(columns)
    return Note(
        f"{station}: not recognised as weather, so left out: {named}.",
        f"{station}: no se reconocen como variables del tiempo y se omiten: {named}.",
    )
