"""What the default model takes out of a series, in logs, before it projects the rest."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from newsforecast.core.months import YEAR
from newsforecast.demand.forecaster import ACTIVITY, WORKING_DAYS
from newsforecast.demand.models.base import require_positive

# What is believed of an elasticity before the data speaks: its mean and standard deviation.
Belief = tuple[float, float]
UNKNOWN_ELASTICITY = (0.0, 0.3)
# Likewise the effect of one standard deviation of a driver that is not taken in logs.
UNKNOWN_EFFECT = 0.05
# Changes on the year persist. Taking off this share of last month's leaves errors that are nearly new.
PERSISTENCE = 0.6
# Each month enters two changes on the year, so the rows hold half the evidence that their number suggests.
OVERLAP = 2

HUBER_LIMIT = 1.5
REWEIGHTINGS = 4
TINY = 1e-10

SMOOTHING_WEIGHTS = (0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1.0)
LEVEL_HORIZONS = (1, 2, 3, 6, 12)


@dataclass(frozen=True, eq=False)
class Effects:
    """Each driver's coefficient, and which drivers are taken in logs."""

    coefficients: dict[str, float]
    logged: frozenset[str]

    def besides_activity(self, drivers: pd.DataFrame) -> np.ndarray:
        total = np.zeros(len(drivers))
        for name, coefficient in self.coefficients.items():
            if name != ACTIVITY:
                total += coefficient * _column(drivers, name, self.logged)
        return total


def fit_effects(logs: np.ndarray, drivers: pd.DataFrame, beliefs: dict[str, Belief]) -> Effects:
    """Regress changes on the year, which hold no seasons and no shared trend, shrinking to the beliefs."""
    names = [name for name in drivers if name in beliefs or np.ptp(drivers[name]) > 0]
    logged = frozenset(
        name
        for name in names
        if name in (ACTIVITY, WORKING_DAYS) or (drivers[name].min() > 0 and "temperature" not in name)
    )
    if not names:
        return Effects({}, logged)
    inputs = np.column_stack([_column(drivers, name, logged) for name in names])
    means, deviations = np.transpose(
        [
            beliefs.get(name, UNKNOWN_ELASTICITY) if name in logged else (0, UNKNOWN_EFFECT / column.std())
            for name, column in zip(names, inputs.T, strict=True)
        ]
    )
    table = np.column_stack([logs - inputs @ means, inputs * deviations])
    changes = table[YEAR:] - table[:-YEAR]
    news = changes[1:] - PERSISTENCE * changes[:-1]
    news -= news.mean(axis=0)
    outcome, design = news[:, 0], news[:, 1:]
    errors = outcome
    for _ in range(REWEIGHTINGS):
        weights = _huber_weights(errors)
        noise = OVERLAP * np.mean(weights * errors**2) + TINY
        weighted = design.T * weights
        departures = np.linalg.solve(weighted @ design + noise * np.eye(len(names)), weighted @ outcome)
        errors = outcome - design @ departures
    return Effects(dict(zip(names, (means + deviations * departures).tolist(), strict=True)), logged)


def seasonal_indices(logs: np.ndarray, months: pd.PeriodIndex, half_life_years: float) -> np.ndarray:
    """January to December, from a centred moving average. Old years and odd months count for less."""
    half = YEAR // 2
    departures = logs[half:-half] - np.convolve(logs, np.r_[0.5, np.ones(YEAR - 1), 0.5] / YEAR, "valid")
    month = months.asi8[half:-half] % YEAR
    weights = recency = 0.5 ** (np.arange(len(month))[::-1] / YEAR / half_life_years)
    for _ in range(REWEIGHTINGS):
        indices = np.bincount(month, weights * departures) / np.bincount(month, weights)
        weights = recency * _huber_weights(departures - indices[month])
    return indices - indices.mean()


def latest_level(values: np.ndarray, slope: float = 0.0) -> float:
    """The last month's level by simple smoothing along `slope`.

    The weight is the one that has forecast best up to a year ahead: the best for one month ahead would
    carry a hot summer or a strike through five years.
    """
    flat = values - slope * np.arange(1 - len(values), 1)
    start = flat[: YEAR // 2].mean()
    smoothed = [lfilter([weight], [1, weight - 1], flat - start) + start for weight in SMOOTHING_WEIGHTS]
    levels = np.array(smoothed)
    errors = sum(np.abs(flat[ahead:] - levels[:, :-ahead]).mean(axis=1) for ahead in LEVEL_HORIZONS)
    return float(levels[np.argmin(errors), -1])


def trend_credibility(logs: np.ndarray) -> float:
    """The share of a trend to believe: t² / (t² + 1), where t tests the mean change from year to year."""
    years = logs[len(logs) % YEAR :].reshape(-1, YEAR).mean(axis=1)
    changes = np.diff(years)
    if len(changes) < 2:
        return 1.0
    signal, noise = changes.mean() ** 2, changes.var(ddof=1) / len(changes)
    return float(signal / (signal + noise + TINY))


def _column(drivers: pd.DataFrame, name: str, logged: frozenset[str]) -> np.ndarray:
    values = drivers[name]
    return np.log(require_positive(values, name).to_numpy()) if name in logged else values.to_numpy()


def _huber_weights(errors: np.ndarray) -> np.ndarray:
    """One for an ordinary error, and less for an earthquake or a lockdown."""
    sizes = np.abs(errors)
    limit = HUBER_LIMIT * 1.4826 * np.median(sizes) + TINY
    return limit / np.maximum(sizes, limit)
