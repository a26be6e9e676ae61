"""Whether figures that were read correctly make sense as the series that they are offered as."""

import re

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import TARGETS, SeriesInfo, infer_info, is_money, unit_in
from newsforecast.core.doubts import series_doubts
from newsforecast.core.jumps import OTHER_UNIT_UNKNOWN_SERIES, is_cumulative
from newsforecast.core.notes import Note
from newsforecast.errors import InputError
from newsforecast.readers.cells.names import fold
from newsforecast.readers.reading import quoted

INDICES = ("imacec", "imacec_sa")
LEVELS = (*INDICES, *TARGETS, "daily_energy", "daily_peak")

MOST_RATE = 30
# Revisions move an index by a per cent or two, in both directions; a new base moves all of it one way.
REBASED = 0.04
FEWEST_FOR_BASE = 6
OTHER_UNIT = 4

_RATE_WORDS = re.compile(r"\b(var|variacion|crecimiento|growth|change|yoy|porcentaje|pct)\b")
_RUNNING_WORDS = re.compile(r"\b(acum\w*|a?c?cumul\w*|ytd|to date|lectura|reading|register)\b")
_ROLLING_WORDS = re.compile(
    r"\b((acum\w*|ultimos|movil|rolling|trailing|last) (de )?12 m\w*|ano movil|ttm)\b"
)
_REMEDY = "Convert the file, or import the whole series with --replace."


def check_series(
    name: str, values: pd.Series, stored: pd.Series | None = None, info: SeriesInfo | None = None
) -> tuple[Note, ...]:
    """Refuse figures that would corrupt a series, and return the doubts that they bring to it.

    Parameters
    ----------
    name : str
        The series' name.
    values : Series
        The new figures, on a sorted PeriodIndex. Its own name is read as a column's header.
    stored : Series, optional
        The figures that they are added to. By default none.
    info : SeriesInfo, optional
        What the series is. By default what its name says.
    """
    info = info or infer_info(name)
    is_level = name in INDICES or info.is_demand
    if name != name.lower() and name.lower() in (*LEVELS, "temperature", "price"):
        raise InputError(f"a run would not know the name {name}. Write it in lower case: {name.lower()}.")
    if name in (*INDICES, *TARGETS) and values.index.freqstr == "D":
        raise InputError(
            f"its figures are daily, and {name} is monthly. Daily demand goes in daily_energy or daily_peak."
        )
    if name in INDICES:
        _check_index(name, values)
    if info.is_demand:
        _check_demand(name, values, info)
    if stored is None or stored.index.dtype != values.index.dtype:
        whole = values
    else:
        _check_same_scale(name, values, stored, is_level)
        whole = values.combine_first(stored)
    # From the stored value before the new ones to the one after them, so that the seams are seen.
    first, last = whole.index.get_indexer(values.index[[0, -1]])
    return tuple(series_doubts(name, whole, info, whole.index[max(first - 1, 0) : last + 2]))


def _check_demand(name: str, values: pd.Series, info: SeriesInfo) -> None:
    """Refuse what only the header shows, since no forecast could warn of it later."""
    header = values.name if isinstance(values.name, str) else ""
    if is_money(header) and (not info.unit or unit_in(info.unit)):
        raise InputError(
            f"{quoted(header)} is money, and {name} is demand. Choose another column with --column, or give "
            "the currency with --unit if sales in money are meant."
        )
    rises = len(values) > 3 and (values.diff().dropna() > 0).all() and not is_cumulative(values)
    if _ROLLING_WORDS.search(fold(header)) or (rises and _RUNNING_WORDS.search(fold(header))):
        raise InputError(
            f"{quoted(header)} is cumulative, and {name} needs each period's own figure. Choose another "
            "column with --column, or rename this one if it does hold those."
        )


def _check_index(name: str, values: pd.Series) -> None:
    is_small = values.abs().median() < MOST_RATE
    is_rough = len(values) > 2 and values.diff().abs().median() > 0.1 * values.abs().median()
    if is_small and ((values <= 0).any() or is_rough or _RATE_WORDS.search(fold(str(values.name)))):
        raise InputError(
            f"these look like growth rates (from {values.min():.3g} to {values.max():.3g}), and {name} "
            "must be an index level, such as 2018 = 100. Download the index, or give these another name."
        )
    if (values <= 0).any():
        raise InputError(
            f"{name} is {values.min():.10g} in {values.idxmin()}, and an index is above zero. "
            "Correct or empty that cell."
        )


def _check_same_scale(name: str, values: pd.Series, stored: pd.Series, is_level: bool) -> None:
    ratios = (values / stored).replace([np.inf, -np.inf], np.nan).dropna()
    if ratios.empty:
        before = stored[stored.index < values.index[0]]
        new, old = (values.head(12), before.tail(12)) if len(before) else (values.tail(12), stored.head(12))
    else:
        new, old = values[ratios.index], stored[ratios.index]
    new_size, old_size = new.abs().median(), old.abs().median()
    is_level = is_level or len(ratios) >= FEWEST_FOR_BASE
    factor = OTHER_UNIT if is_level else OTHER_UNIT_UNKNOWN_SERIES
    comparable = new_size > 0 and old_size > 0 and (is_level or (stored > 0).all())
    if comparable and not 1 / factor < new_size / old_size < factor:
        raise InputError(
            f"its values are {new_size / old_size:,.4g} times those stored as {name} "
            f"(about {new_size:,.6g} against {old_size:,.6g}), so the unit or the series is another. "
            f"{_REMEDY}"
        )
    moved = max((ratios > 1 + REBASED).mean(), (ratios < 1 - REBASED).mean())
    if len(ratios) >= FEWEST_FOR_BASE and moved >= 0.9:
        raise InputError(
            f"its values differ by {ratios.median() - 1:+.1%} from those stored as {name}, all through the "
            f"{len(ratios)} that they share, so the base, the unit or the scope is another. {_REMEDY}"
        )
