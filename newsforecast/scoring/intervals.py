"""Intervals from past errors.

The variance of the relative error is fitted as a + b t + c t², t years ahead: a level that is misjudged,
shocks that add up, and a growth rate that is wrong. No term is negative, so intervals widen with t.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize, special

from newsforecast.core.months import periods_a_year
from newsforecast.scoring.measures import LEVELS

FITTED_YEARS = 5
# Calm and turbulent years come in runs, so an error's weight halves with each two years of age.
HALF_LIFE_YEARS = 2
# Errors of a fit on fewer years than this count for less: they are larger than today's fit will make.
AMPLE_YEARS = 15
# A stated guess counts as one independent error. It is all there is where the history is short.
GUESSED_GROWTH_ERROR = 0.015
GUESSED_YEARLY_CHANGE = 0.05
DEVIATION_PER_MEDIAN = 1.4826
# A short history shows few surprises and hardly fixes the seasons: at this length the guess is doubled.
SHORT_YEARS = 3
# Keeps the intervals of a series without noise open, and widening.
SMALLEST_VARIANCE = 1e-8
# Errors are relative to the forecast, but to no less than this share of the last year's mean size.
SMALLEST_SCALE = 0.25
REWEIGHTINGS = 3
DRAWS = 4000


@dataclass(frozen=True, eq=False)
class ErrorModel:
    """terms: a, b and c. passing: the part of a that is each period's own noise."""

    history: pd.Series
    terms: np.ndarray
    passing: float

    def limits(self, forecast: pd.Series) -> pd.DataFrame:
        """The 80% and 95% limits of a forecast that starts after `history`."""
        values = forecast.to_numpy()
        variance = _powers(self._years(len(values))) @ self.terms
        deviation = np.sqrt(variance) * self._size(values)
        limits = {}
        for level in LEVELS:
            margin = special.ndtri(0.5 + level / 200) * deviation
            limits[f"lower_{level}"] = self._possible(values - margin, values)
            limits[f"upper_{level}"] = values + margin
        return pd.DataFrame(limits, index=forecast.index)

    def draws(self, forecast: pd.Series, seed: int) -> np.ndarray:
        """Whole futures, one to a column, each of whose periods has the distribution of `limits`."""
        random = np.random.default_rng(seed)
        level, growth = random.standard_normal((2, DRAWS))
        noise, shocks = random.standard_normal((len(forecast), 2, DRAWS)).swapaxes(0, 1)
        a, b, c = self.terms
        errors = np.sqrt(self.passing) * noise + np.sqrt(a - self.passing) * level
        errors += np.sqrt(b / periods_a_year(self.history)) * shocks.cumsum(axis=0)
        errors += np.sqrt(c) * np.outer(self._years(len(forecast)), growth)
        values = forecast.to_numpy()[:, None]
        return self._possible(values + errors * self._size(values), values)

    def _size(self, forecast: np.ndarray) -> np.ndarray:
        return _scale(forecast, self.history.to_numpy(), periods_a_year(self.history))

    def _years(self, count: int) -> np.ndarray:
        return np.arange(1, count + 1) / periods_a_year(self.history)

    def _possible(self, outcomes: np.ndarray, forecast: np.ndarray) -> np.ndarray:
        """What has never been negative is not expected to be, unless the model itself says so."""
        return outcomes if self.history.min() < 0 else np.maximum(outcomes, np.minimum(forecast, 0))


def fit_error_model(history: pd.Series, past: Sequence[pd.DataFrame]) -> ErrorModel:
    """`past` holds, for each earlier origin, `forecast` and `actual` from one period ahead onwards."""
    per_year, values = periods_a_year(history), history.to_numpy()
    years = np.arange(1, FITTED_YEARS * per_year + 1) / per_year
    starts = np.array([table.index[0].ordinal for table in past], dtype=int) - history.index[0].ordinal
    errors = np.full((len(past), len(years)), np.nan)
    for row, start, table in zip(errors, starts, past, strict=True):
        forecast, actual = table["forecast"].to_numpy(), table["actual"].to_numpy()
        scale = _scale(forecast, values[:start], per_year)
        row[: len(table)] = ((actual - forecast) / scale)[: len(years)]
    observed, evidence = _observed_variances(errors, starts / per_year, years)
    guess = _powers(years) @ _guessed_terms(values, per_year)
    terms = _fit_terms(years, (evidence * observed + guess) / (evidence + 1), evidence + 1)
    steps = np.diff(errors, axis=1)
    passing = np.nanmean(steps**2) / 2 if np.isfinite(steps).any() else terms[0]
    return ErrorModel(history, terms, float(min(passing, terms[0])))


def _observed_variances(
    errors: np.ndarray, years_fitted: np.ndarray, years: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each time ahead, the weighted mean squared error and how many independent errors it is worth."""
    if not len(errors):
        return np.zeros(len(years)), np.zeros(len(years))
    seen = np.isfinite(errors)
    recency = 0.5 ** ((years_fitted[-1] - years_fitted) / HALF_LIFE_YEARS)
    weights = seen * (recency * np.minimum(years_fitted, AMPLE_YEARS) ** 2)[:, None]
    observed = np.nansum(weights * errors**2, axis=0) / np.where(seen.any(axis=0), weights.sum(axis=0), 1)
    # Forecasts that overlap share their shocks: what counts is how many of them fit end to end.
    span = np.ptp(years_fitted) * seen.mean(axis=0)
    return observed, np.minimum(seen.sum(axis=0), 1 + span / years)


def _guessed_terms(values: np.ndarray, per_year: int) -> np.ndarray:
    """Half of the variance of the changes on the year is taken to pass, and half to stay."""
    now, before = values[per_year:], values[:-per_year]
    changes = (now - before) / _scale(before, values, per_year)
    deviation = GUESSED_YEARLY_CHANGE
    if len(changes) > 2:
        deviation = DEVIATION_PER_MEDIAN * np.median(np.abs(changes - np.median(changes)))
    years = len(values) / per_year
    staying = deviation**2 / 2 * (1 + (SHORT_YEARS / years) ** 2)
    return np.array([staying / 2, staying, GUESSED_GROWTH_ERROR**2 + staying / years])


def _fit_terms(years: np.ndarray, variances: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Least squares of the relative misfit, so that the fifth year's large errors do not set the first's."""
    powers, fitted = _powers(years), np.ones(len(years))
    for _ in range(REWEIGHTINGS):
        rows = np.sqrt(weights) / fitted
        terms = np.maximum(optimize.nnls(powers * rows[:, None], variances * rows)[0], SMALLEST_VARIANCE)
        fitted = powers @ terms
    return terms


def _powers(years: np.ndarray) -> np.ndarray:
    return np.vander(years, 3, increasing=True)


def _scale(forecast: np.ndarray, history: np.ndarray, per_year: int) -> np.ndarray:
    usual = np.abs(history[-per_year:]).mean() or np.abs(history).mean() or 1.0
    return np.maximum(np.abs(forecast), SMALLEST_SCALE * usual)
