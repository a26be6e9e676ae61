"""Intervals from past errors.

The variance of the relative error is fitted as a + b t + c t², t years ahead: a level that is misjudged,
shocks that add up, and a growth rate that is wrong. No term is negative, so intervals widen with t.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import optimize, special

LEVELS = (80, 95)
LIMITS = tuple(f"{side}_{level}" for level in LEVELS for side in ("lower", "upper"))
FITTED_YEARS = 5
# A stated guess counts as this many independent errors. It is all there is where the history is short.
GUESS_WEIGHT = 2
GUESSED_GROWTH_ERROR = 0.01
GUESSED_YEARLY_CHANGE = 0.05
FEWEST_DEGREES = 6
# Keeps the intervals of a series without noise open, and widening.
SMALLEST_VARIANCE = 1e-8
# Errors are relative to the forecast, but to no less than this share of the last year's mean size.
SMALLEST_SCALE = 0.25
REWEIGHTINGS = 3
DRAWS = 4000


@dataclass(frozen=True, eq=False)
class Spread:
    """terms: a, b and c. passing: the part of a that is each period's own noise. degrees: of Student's t."""

    history: pd.Series
    terms: np.ndarray
    passing: float
    degrees: float

    def limits(self, forecast: pd.Series) -> pd.DataFrame:
        """The 80% and 95% limits of a forecast that starts after `history`."""
        values = forecast.to_numpy()
        variance = _powers(self._years(len(values))) @ self.terms
        deviation = np.sqrt(variance) * _scale(values, self.history)
        limits = {}
        for level in LEVELS:
            margin = special.stdtrit(self.degrees, 0.5 + level / 200) * deviation
            limits[f"lower_{level}"] = self._possible(values - margin, values)
            limits[f"upper_{level}"] = values + margin
        return pd.DataFrame(limits, index=forecast.index)

    def draws(self, forecast: pd.Series, seed: int) -> np.ndarray:
        """Whole futures, one to a column, each of whose periods has the distribution of `limits`."""
        random = np.random.default_rng(seed)
        level, growth = random.standard_normal((2, DRAWS))
        tails = np.sqrt(self.degrees / random.chisquare(self.degrees, DRAWS))
        noise, shocks = random.standard_normal((len(forecast), 2, DRAWS)).swapaxes(0, 1)
        a, b, c = self.terms
        errors = np.sqrt(self.passing) * noise + np.sqrt(a - self.passing) * level
        errors += np.sqrt(b / _per_year(self.history)) * shocks.cumsum(axis=0)
        errors += np.sqrt(c) * np.outer(self._years(len(forecast)), growth)
        values = forecast.to_numpy()[:, None]
        return self._possible(values + errors * tails * _scale(values, self.history), values)

    def _years(self, count: int) -> np.ndarray:
        return np.arange(1, count + 1) / _per_year(self.history)

    def _possible(self, outcomes: np.ndarray, forecast: np.ndarray) -> np.ndarray:
        """What has never been negative is not expected to be, unless the model itself says so."""
        return outcomes if self.history.min() < 0 else np.maximum(outcomes, np.minimum(forecast, 0))


def fit_spread(history: pd.Series, past: Sequence[pd.DataFrame]) -> Spread:
    """`past` holds, for each earlier origin, `forecast` and `actual` from one period ahead onwards."""
    per_year = _per_year(history)
    years = np.arange(1, FITTED_YEARS * per_year + 1) / per_year
    errors = np.full((len(past), len(years)), np.nan)
    for row, table in zip(errors, past, strict=True):
        forecast, actual = table["forecast"].to_numpy(), table["actual"].to_numpy()
        scale = _scale(forecast, history.loc[: table.index[0] - 1])
        row[: len(table)] = ((actual - forecast) / scale)[: len(years)]
    counts = np.isfinite(errors).sum(axis=0)
    # Forecasts that overlap share their shocks: what counts is how many horizons fit in the years scored.
    span = (past[-1].index[0].ordinal - past[0].index[0].ordinal + 1) / per_year if past else 0
    independent = np.minimum(counts, (counts > 0) + span * counts / max(len(past), 1) / years)
    guess = _powers(years) @ _guessed_terms(history)
    observed = np.nansum(errors**2, axis=0) / np.maximum(counts, 1)
    weights = independent + GUESS_WEIGHT
    terms = _fit_terms(years, (independent * observed + GUESS_WEIGHT * guess) / weights, weights)
    steps = np.diff(errors, axis=1)
    passing = np.nanmean(steps**2) / 2 if np.isfinite(steps).any() else terms[0]
    return Spread(history, terms, float(min(passing, terms[0])), FEWEST_DEGREES + span)


def _guessed_terms(history: pd.Series) -> np.ndarray:
    """Half of the variance of the changes on the year is taken to pass, and half to stay."""
    per_year, values = _per_year(history), history.to_numpy()
    now, before = values[per_year:], values[:-per_year]
    changes = (now - before) / _scale(before, history)
    variance = changes.var(ddof=1) if len(changes) > 2 else GUESSED_YEARLY_CHANGE**2
    growth_error = GUESSED_GROWTH_ERROR**2 + variance / 2 / (len(values) / per_year)
    return np.array([variance / 4, variance / 2, growth_error])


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


def _scale(values: np.ndarray, history: pd.Series) -> np.ndarray:
    sizes = np.abs(history.to_numpy())
    usual = sizes[-_per_year(history) :].mean() or sizes.mean() or 1.0
    return np.maximum(np.abs(values), SMALLEST_SCALE * usual)


def _per_year(history: pd.Series) -> int:
    return 12 if history.index.freqstr == "M" else 1
