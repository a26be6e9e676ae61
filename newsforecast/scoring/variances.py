"""Fit the variance of each series' relative error, a + b t + c t², to its past errors and a prior."""

from dataclasses import dataclass
from itertools import product

import numpy as np

FITTED_YEARS = 5
# Calm and turbulent years come in runs, so an error's weight halves with each two years of age.
HALF_LIFE_YEARS = 2
# Errors of a fit on fewer years than this count for less: they are larger than today's fit will make.
AMPLE_YEARS = 15
PRIOR_YEARLY_CHANGE = 0.05
DEVIATION_PER_MEDIAN = 1.4826
# The prior widens as the history shortens, down to this length. Less would make it meaningless.
FEWEST_YEARS = 1.5
# Growth is that of these last years. Faster than this is a start-up, which does not last.
GROWTH_YEARS, FASTEST_GROWTH = 10, 0.1
LEAST_LASTING_SHARE = 0.1
# Keeps the intervals of a series without noise open, and widening.
SMALLEST_VARIANCE = 1e-8
# Errors are relative to the forecast, but to no less than this share of the last year's mean size.
SMALLEST_SCALE = 0.25
# An error counts for at most this many deviations, so that a false spike does not set the intervals.
LARGEST_DEVIATIONS = 4
REWEIGHTINGS = 3


@dataclass(frozen=True)
class Prior:
    """What is assumed of a series' errors before any is seen. It is all there is where the history is short.

    weight: how many independent errors it counts as.
    growth_error, growth_share: the deviation of yearly growth has a fixed part, and one that is this share of
        the series' own growth.
    short_years: the length of history at which the prior is doubled, since a short one shows few surprises
        and hardly fixes the seasons.
    even_years: half of the changes on the year is taken to last, with the weight of this many years of the
        series' own evidence. With None, it is always half.
    heavy_tails: whether errors are Student's t, not normal.
    """

    weight: float = 1
    growth_error: float = 0.015
    growth_share: float = 0
    short_years: float = 3
    even_years: float | None = None
    heavy_tails: bool = False


SERIES_PRIOR = Prior()


def fit_variances(
    history: np.ndarray, starts: np.ndarray, errors: np.ndarray, per_year: int, prior: Prior
) -> tuple[np.ndarray, np.ndarray]:
    """The terms a, b and c of each column of `history`, and the part of a that is each period's own noise.

    `errors` is by origin, time ahead and series; each origin's first error is of the row `starts`.
    """
    years = np.arange(1, errors.shape[1] + 1) / per_year
    years_fitted = (starts[:, None] - np.isfinite(history).argmax(axis=0)) / per_year
    assumed = powers(years) @ _prior_terms(history, per_year, prior)
    errors = _winsorised(errors, assumed, per_year)
    observed, evidence = _observed_variances(errors, years_fitted, years)
    weights = evidence + prior.weight
    terms = _fit_terms(years, (evidence * observed + prior.weight * assumed) / weights, weights)
    passing = _mean(np.diff(errors, axis=1).reshape(-1, history.shape[1]) ** 2) / 2
    return terms, np.fmin(passing, terms[0])


def powers(years: np.ndarray) -> np.ndarray:
    return np.vander(years, 3, increasing=True)


def smallest_scale(history: np.ndarray, per_year: int) -> np.ndarray:
    usual = _mean(np.abs(history[-per_year:]))
    idle = ~(usual > 0)
    usual[idle] = _mean(np.abs(history[:, idle]))
    return SMALLEST_SCALE * np.where(usual > 0, usual, 1.0)


def median(values: np.ndarray) -> np.ndarray:
    """Of each column's figures, or NaN. Many times faster than `np.nanmedian`, and silent."""
    if not len(values):
        return np.full(values.shape[1:], np.nan)
    counts = (~np.isnan(values)).sum(axis=0)
    middle = np.stack([np.maximum(counts - 1, 0) // 2, counts // 2])
    return np.take_along_axis(np.sort(values, axis=0), middle, axis=0).mean(axis=0)


def _mean(values: np.ndarray) -> np.ndarray:
    counts = np.isfinite(values).sum(axis=0)
    return np.nansum(values, axis=0) / np.where(counts, counts, np.nan)


def _winsorised(errors: np.ndarray, prior: np.ndarray, per_year: int) -> np.ndarray:
    """The deviation is the prior's, or the robust one of the errors in that year ahead if it is larger."""
    series = errors.shape[-1]
    years = np.split(errors, FITTED_YEARS, axis=1)
    robust = [DEVIATION_PER_MEDIAN * median(np.abs(year).reshape(-1, series)) for year in years]
    largest = LARGEST_DEVIATIONS * np.fmax(np.sqrt(prior), np.repeat(robust, per_year, axis=0))
    return errors.clip(-largest, largest)


def _observed_variances(
    errors: np.ndarray, years_fitted: np.ndarray, years: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each time ahead, the weighted mean squared error and how many independent errors it is worth."""
    if not len(errors):
        return np.zeros(errors.shape[1:]), np.zeros(errors.shape[1:])
    seen = np.isfinite(errors)
    recency = 0.5 ** ((years_fitted[-1] - years_fitted) / HALF_LIFE_YEARS)
    weights = seen * (recency * np.minimum(years_fitted, AMPLE_YEARS) ** 2)[:, None]
    total = weights.sum(axis=0)
    observed = np.nansum(weights * errors**2, axis=0) / np.where(total > 0, total, 1)
    # Forecasts that overlap share their shocks: what counts is how many of them fit end to end.
    span = np.ptp(years_fitted, axis=0) * seen.mean(axis=0)
    return observed, np.minimum(seen.sum(axis=0), 1 + span / years[:, None])


def _prior_terms(history: np.ndarray, per_year: int, prior: Prior) -> np.ndarray:
    """Part of the variance of the changes on the year lasts, and the rest passes."""
    now, before = history[per_year:], history[:-per_year]
    changes = (now - before) / np.maximum(np.abs(before), smallest_scale(history, per_year))
    changes[(now == 0) & (before == 0)] = np.nan
    deviation = DEVIATION_PER_MEDIAN * median(np.abs(changes - median(changes)))
    deviation = np.where(np.isfinite(changes).sum(axis=0) > 2, deviation, PRIOR_YEARLY_CHANGE)
    years = np.maximum(np.isfinite(history).sum(axis=0) / per_year, FEWEST_YEARS)
    variance = deviation**2 * (1 + (prior.short_years / years) ** 2)
    share = (
        0.5 if prior.even_years is None else _lasting_share(changes, deviation, per_year, prior.even_years)
    )
    lasting = share * variance
    growth = np.nan_to_num(median(changes[-GROWTH_YEARS * per_year :])).clip(-FASTEST_GROWTH, FASTEST_GROWTH)
    growth_variance = prior.growth_error**2 + (prior.growth_share * growth) ** 2
    return np.array([(variance - lasting) / 2, lasting, growth_variance + lasting / years])


def _lasting_share(
    changes: np.ndarray, deviation: np.ndarray, per_year: int, even_years: float
) -> np.ndarray:
    """Averaging a year of changes keeps 2/3 of a random walk's variance, but little of the weather's."""
    largest = LARGEST_DEVIATIONS * deviation
    centred = (changes - median(changes)).clip(-largest, largest)
    sums, counts = np.nancumsum(centred, axis=0), np.isfinite(centred).cumsum(axis=0)
    whole = counts[per_year:] - counts[:-per_year] == per_year
    averages = np.where(whole, (sums[per_year:] - sums[:-per_year]) / per_year, np.nan)
    kept = _mean(averages**2) / (_mean(centred**2) + SMALLEST_VARIANCE)
    own = ((kept - 1 / per_year) / (2 / 3 - 1 / per_year)).clip(LEAST_LASTING_SHARE, 1)
    years = np.isfinite(centred).sum(axis=0) / per_year
    return np.where(np.isnan(own), 0.5, (years * own + even_years / 2) / (years + even_years))


def _fit_terms(years: np.ndarray, variances: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Least squares of the relative misfit, so that the fifth year's large errors do not set the first's."""
    design, fitted = powers(years), np.ones_like(variances)
    products = (design[:, :, None] * design[:, None, :]).reshape(len(years), -1)
    for _ in range(REWEIGHTINGS):
        precision = weights / fitted**2
        gram, moments = (precision.T @ products).reshape(-1, 3, 3), (precision * variances).T @ design
        terms = np.maximum(_nonnegative_solution(gram, moments), SMALLEST_VARIANCE).T
        fitted = design @ terms
    return terms


def _nonnegative_solution(gram: np.ndarray, moments: np.ndarray) -> np.ndarray:
    """Non-negative least squares for a stack of normal equations: three terms have few subsets to try."""
    subsets = np.array(list(product([0.0, 1.0], repeat=3)))[:, None, :]
    systems = gram * subsets[..., :, None] * subsets[..., None, :] + np.eye(3) * (1 - subsets[..., None])
    solutions = np.linalg.solve(systems, (moments * subsets)[..., None])[..., 0]
    explained = np.where((solutions >= 0).all(axis=-1), (solutions * moments).sum(axis=-1), -np.inf)
    return solutions[explained.argmax(axis=0), np.arange(len(gram))]
