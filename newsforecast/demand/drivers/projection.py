"""The rules that give a driver a value where it has none. Each reads only the driver's own past."""

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, periods_a_year

WINDOWS_IN_YEARS = (10, 7, 5, 3)  # the longest wins a tie
TRIAL_YEARS = 15
TREND_YEARS = 10
# The share of years that must have moved the same way for a driver to be taken as trending.
STEADY = 0.75


def usual_weather(observed: pd.Series, months: pd.PeriodIndex) -> np.ndarray:
    """Each calendar month's mean over its last years, as many as have best forecast this series."""
    years = _by_years_back(observed)
    return _recent_means(years, best_window(years))[months.asi8 % YEAR]


def long_run_mean(observed: pd.Series) -> float:
    """Of the twelve calendar months, so that a part year does not tilt it."""
    return float(np.nanmean(_by_years_back(observed), axis=0).mean())


def best_window(years: np.ndarray) -> int:
    """The window whose means were nearest to the twelve months after them, over the last years."""
    trials = min(TRIAL_YEARS, len(years) - max(WINDOWS_IN_YEARS))
    if trials < 1:
        return max(WINDOWS_IN_YEARS)
    seen = ~np.isnan(years)
    sums, counts = np.where(seen, years, 0).cumsum(axis=0), seen.cumsum(axis=0)
    errors = []
    for window in WINDOWS_IN_YEARS:
        count = counts[window : window + trials] - counts[:trials]
        means = (sums[window : window + trials] - sums[:trials]) / np.where(count, count, np.nan)
        errors.append(np.abs(means - years[:trials]))
    scored = ~np.isnan(errors).any(axis=0)
    return WINDOWS_IN_YEARS[int(np.argmin([error[scored].sum() for error in errors]))]


def held(observed: pd.Series, periods: pd.PeriodIndex) -> np.ndarray:
    """A line across gaps, and the first and last values before and after."""
    return np.interp(periods.asi8, observed.index.asi8, observed.to_numpy(dtype=float))


def continued(observed: pd.Series, periods: pd.PeriodIndex) -> np.ndarray:
    """As `held`, but after the last value come its usual seasons and, if it has been steady, its trend."""
    values = held(observed, periods)
    first, last = observed.index.asi8[[0, -1]]
    season = periods_a_year(periods)
    years = min(TREND_YEARS, (last - first) // season)
    ahead = periods.asi8 - last
    if years < 2 or ahead[-1] <= 0:
        return values
    recent = np.interp(np.arange(last - years * season, last + 1), observed.index.asi8, observed.to_numpy())
    in_logs = recent.min() > 0
    changes = np.diff(np.log(recent) if in_logs else recent).reshape(years, season)
    yearly, seasonal = changes.sum(axis=1), np.median(changes, axis=0)
    steady = max((yearly > 0).mean(), (yearly < 0).mean()) >= STEADY
    steps = seasonal - seasonal.mean() + (np.median(yearly) / season if steady else 0)
    moves = np.resize(steps, ahead[-1]).cumsum()[ahead[ahead > 0] - 1]
    values[ahead > 0] = recent[-1] * np.exp(moves) if in_logs else recent[-1] + moves
    return values


def _by_years_back(observed: pd.Series) -> np.ndarray:
    """(years, 12), January first: row 0 is the last twelve months, row 1 the twelve before, and so on."""
    numbers = observed.index.asi8
    back = (numbers[-1] - numbers) // YEAR
    years = np.full((back[0] + 1, YEAR), np.nan)
    years[back, numbers % YEAR] = observed.to_numpy()
    return years


def _recent_means(years: np.ndarray, window: int) -> np.ndarray:
    """A month that is missing from the window is taken from earlier years."""
    seen = ~np.isnan(years)
    return np.nanmean(np.where(seen.cumsum(axis=0) <= window, years, np.nan), axis=0)
