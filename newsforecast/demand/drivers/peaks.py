"""The weekday correction: what each month's peak would have been on the week's highest day."""

import numpy as np
import pandas as pd

from newsforecast.core.holidays import WEEK
from newsforecast.core.months import name_periods
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers.days import Weeks, month_numbers

FALSE_DAY = 0.2
FEWEST_WEEKS = 8
FEWEST_DAYS_A_MONTH = 24
LARGE_CORRECTION = 0.95


def correct_peaks(
    known: Snapshot, peak: pd.Series, daily: str = "daily_peak"
) -> tuple[pd.Series, tuple[Note, ...]]:
    """Divide each month's peak by the ratio of the weekday on which the series `daily` says it fell.

    A month stays as it is if the daily figures miss it, or put its peak on a holiday or a false day.
    """
    if daily not in known.series or peak.index.freqstr != "M":
        return peak, ()
    weeks = Weeks.of(known.series[daily], daily, known.country)
    ratios = weekday_ratios(weeks)
    if ratios is None:
        return peak, (_too_few_weeks(),)
    false = weeks.false_days(FALSE_DAY)
    days = _peak_days(weeks).reindex(peak.index.asi8, fill_value=-1).to_numpy()
    spikes = (days >= 0) & false.ravel()[days]
    corrected = (days >= 0) & weeks.ordinary.ravel()[days] & ~spikes
    divisors = np.where(corrected, ratios[days % WEEK], 1.0)
    notes = [_ignored(pd.PeriodIndex(weeks.days[false], freq="D"))] if false.any() else []
    if spikes.any():
        notes.append(_spikes(peak.index[spikes]))
    if (large := divisors < LARGE_CORRECTION).any():
        notes.append(_large(peak.index[large]))
    return peak / divisors, tuple(notes)


def weekday_ratios(weeks: Weeks) -> np.ndarray | None:
    """Monday to Sunday over the highest of them, from whole weeks with no holiday and no false day."""
    clean = weeks.values[(weeks.ordinary & ~weeks.false_days(FALSE_DAY)).all(axis=1)]
    if len(clean) < FEWEST_WEEKS:
        return None
    shape = (clean / clean.mean(axis=1, keepdims=True)).mean(axis=0)
    ratios = (clean / clean[:, [shape.argmax()]]).mean(axis=0)
    return ratios / ratios.max()


def _peak_days(weeks: Weeks) -> pd.Series:
    """By month number, the place among the days of the highest one, for months that are nearly whole."""
    values = pd.Series(weeks.values.ravel()).dropna()
    by_month = values.groupby(month_numbers(weeks.days.ravel()[values.index]))
    return by_month.idxmax()[by_month.size() >= FEWEST_DAYS_A_MONTH]


def _ignored(days: pd.PeriodIndex) -> Note:
    named = name_periods(days)
    return Note(
        f"The weekday correction of peaks ignores implausible days in daily_peak: {named}.",
        f"La corrección por día de la semana ignora días inverosímiles de daily_peak: {named}.",
    )


def _spikes(months: pd.PeriodIndex) -> Note:
    named = name_periods(months)
    return Note(
        f"The highest day of {named} in daily_peak is far from the weeks around it. Check those peaks.",
        f"El día más alto de {named} en daily_peak se aleja mucho de las semanas vecinas. Revíselo.",
    )


def _large(months: pd.PeriodIndex) -> Note:
    named = name_periods(months)
    return Note(
        f"The peak of {named} fell on a day of low demand, so its correction is over 5%.",
        f"La demanda máxima de {named} cayó en un día de baja demanda, y su corrección supera el 5%.",
    )


def _too_few_weeks() -> Note:
    return Note(
        f"daily_peak has under {FEWEST_WEEKS} whole ordinary weeks: peaks are not corrected for the weekday.",
        f"daily_peak tiene menos de {FEWEST_WEEKS} semanas normales completas: las demandas máximas no se "
        "corrigen por día de la semana.",
    )
