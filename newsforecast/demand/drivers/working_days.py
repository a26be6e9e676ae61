"""Working-day equivalents ("laboralidad"): how many ordinary Wednesdays a month is worth."""

import numpy as np
import pandas as pd

from newsforecast.core.holidays import WEDNESDAY, WEEK
from newsforecast.core.months import YEAR
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers.days import Weeks, kinds_of, month_numbers
from newsforecast.demand.forecaster import WEEKDAY_WEIGHTS

HOLIDAY_WEIGHT, BRIDGE_WEIGHT = 0.85, 0.95
STATED_WEIGHTS = np.array([*WEEKDAY_WEIGHTS, HOLIDAY_WEIGHT, BRIDGE_WEIGHT])
ATYPICAL = 0.04
FALSE_DAY = 0.4
RECENT_WEEKS = 156
FEWEST_WEEKS = 8
FEWEST_DAYS_OF_A_KIND = 3


def working_days(known: Snapshot, months: pd.PeriodIndex, notes: list[Note]) -> np.ndarray:
    """A measured day counts for its own weight; any other, for the usual weight of its kind and month."""
    first, last = months.asi8[[0, -1]].astype("datetime64[M]")
    days = np.arange(first, last + 1, dtype="datetime64[D]")
    numbers, kinds = month_numbers(days), kinds_of(days, known.country)
    weights = STATED_WEIGHTS[kinds]
    if "daily_energy" in known.series:
        weeks = Weeks.of(known.series["daily_energy"], "daily_energy", known.country)
        measured, typical = day_weights(weeks)
        if (~np.isnan(measured)).sum() < FEWEST_WEEKS * WEEK:
            notes.append(_too_few_days())
        else:
            weights = _usual_weights(weeks, measured, typical)[kinds, numbers % YEAR]
            places = (weeks.days - days[0]).astype(int)
            seen = (places >= 0) & (places < len(days)) & ~np.isnan(measured)
            weights[places[seen]] = measured[seen]
    return np.bincount(numbers - numbers[0], weights)


def day_weights(weeks: Weeks) -> tuple[np.ndarray, np.ndarray]:
    """Each day's energy over that of its week's Wednesday, NaN if unknown; and which days are typical."""
    plausible = ~weeks.false_days(FALSE_DAY)
    candidates = typical = weeks.ordinary & plausible
    for _ in range(2):  # the second time, without the atypical days found the first
        around = weeks.neighbours(typical)
        count = (~np.isnan(around)).sum(axis=0)
        expected = np.nansum(around, axis=0) / np.where(count, count, np.nan)
        typical = candidates & ~(np.abs(weeks.values / expected - 1) > ATYPICAL)
    wednesdays = np.where(typical, weeks.values, expected)[:, [WEDNESDAY]]
    return np.where(plausible, weeks.values / wednesdays, np.nan), typical


def _usual_weights(weeks: Weeks, measured: np.ndarray, typical: np.ndarray) -> np.ndarray:
    """(kinds, 12): means of the last three years. Holidays and bridge days have one for all months."""
    counted = (typical | (weeks.kinds >= WEEK)) & ~np.isnan(measured)
    counted[:-RECENT_WEEKS] = False
    kinds, months = weeks.kinds[counted], month_numbers(weeks.days[counted]) % YEAR
    by_kind = _means(kinds, measured[counted], STATED_WEIGHTS)
    usual = _means(kinds * YEAR + months, measured[counted], by_kind.repeat(YEAR)).reshape(-1, YEAR)
    usual[WEEK:] = by_kind[WEEK:, None]
    return usual


def _means(groups: np.ndarray, values: np.ndarray, otherwise: np.ndarray) -> np.ndarray:
    counts = np.bincount(groups, minlength=len(otherwise))
    means = np.bincount(groups, values, len(otherwise)) / counts.clip(min=1)
    return np.where(counts >= FEWEST_DAYS_OF_A_KIND, means, otherwise)


def _too_few_days() -> Note:
    return Note(
        f"daily_energy has under {FEWEST_WEEKS} usable weeks: working days come from the holiday calendar.",
        f"daily_energy tiene menos de {FEWEST_WEEKS} semanas útiles: la laboralidad sale del calendario "
        "de feriados.",
    )
