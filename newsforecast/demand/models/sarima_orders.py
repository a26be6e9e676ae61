"""The search for SARIMA's orders, on conditional sums of squares, which cost a hundredth of a likelihood."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import least_squares
from scipy.signal import lfilter
from statsmodels.tsa.stattools import kpss

from newsforecast.core.months import YEAR

LARGEST_ORDER, LARGEST_SEASONAL_ORDER = 2, 1
# Partial autocorrelations stay inside this, so that every candidate is stationary and invertible.
LIMIT = 0.98
KPSS_AT_5_PCT = 0.463
STRONG_SEASONS = 0.3


@dataclass(frozen=True, eq=False)
class Arma:
    """`coefficients` has an array for each of p, q, P and Q, signed as statsmodels signs them."""

    coefficients: tuple[np.ndarray, ...]
    weights: np.ndarray
    bic: float

    @property
    def orders(self) -> tuple[int, ...]:
        return tuple(map(len, self.coefficients))


def differencing(regular: int, seasonal: int) -> np.ndarray:
    """The lag polynomial that takes so many differences."""
    polynomial = np.ones(1)
    for span in [1] * regular + [YEAR] * seasonal:
        polynomial = np.convolve(polynomial, _polynomial(-np.ones(1), span))
    return polynomial


def seasonal_differences(values: np.ndarray) -> int:
    """One if the calendar month explains a good share of the changes from month to month."""
    changes = np.diff(values)
    months = np.arange(len(changes)) % YEAR
    left = changes - (np.bincount(months, changes) / np.bincount(months))[months]
    return int(left.var(ddof=YEAR) < (1 - STRONG_SEASONS) * changes.var(ddof=1))


def regular_differences(values: np.ndarray) -> int:
    """One if the KPSS test rejects a steady level."""
    if np.ptp(values) < 1e-9:
        return 0
    return int(kpss(values, nlags=int(3 * len(values) ** 0.5 / 13) + 1)[0] > KPSS_AT_5_PCT)


def best_arma(values: np.ndarray, terms: np.ndarray, given: Sequence[int | None]) -> Arma:
    """From the airline model, change the regular or the seasonal orders while that lowers the BIC.

    `values` and the regression's `terms` are already differenced. `given` fixes any of p, q, P and Q.
    """
    largest = (LARGEST_ORDER, LARGEST_ORDER, LARGEST_SEASONAL_ORDER, LARGEST_SEASONAL_ORDER)
    ranges = [
        range(most + 1) if fixed is None else [fixed] for fixed, most in zip(given, largest, strict=True)
    ]
    start = tuple(usual if fixed is None else fixed for fixed, usual in zip(given, (0, 1, 0, 1), strict=True))
    table = np.column_stack([values, terms])
    fits: dict[tuple[int, ...], Arma] = {}
    centre, best = None, start
    while best != centre:
        centre = best
        for orders in product(*ranges):
            if orders not in fits and (orders[:2] == centre[:2] or orders[2:] == centre[2:]):
                fits[orders] = _fit(table, orders)
        best = min(fits, key=lambda orders: fits[orders].bic)
    return fits[best]


def _fit(table: np.ndarray, orders: tuple[int, ...]) -> Arma:
    def solve(free: np.ndarray) -> tuple[tuple[np.ndarray, ...], np.ndarray, np.ndarray]:
        ar, ma, seasonal_ar, seasonal_ma = map(_stationary, np.split(free, np.cumsum(orders)[:-1]))
        filtered = lfilter(
            np.convolve(_polynomial(-ar, 1), _polynomial(-seasonal_ar, YEAR)),
            np.convolve(_polynomial(-ma, 1), _polynomial(-seasonal_ma, YEAR)),
            table,
            axis=0,
        )
        weights = np.linalg.lstsq(filtered[:, 1:], filtered[:, 0])[0]
        return (ar, -ma, seasonal_ar, -seasonal_ma), weights, filtered[:, 0] - filtered[:, 1:] @ weights

    free = np.zeros(sum(orders))
    if len(free):
        free = least_squares(lambda trial: solve(trial)[2], free, method="lm", ftol=1e-4, x_scale=1.0).x
    coefficients, weights, errors = solve(free)
    count = len(errors)
    return Arma(coefficients, weights, count * np.log(np.mean(errors**2) + 1e-20) + len(free) * np.log(count))


def _stationary(free: np.ndarray) -> np.ndarray:
    """Autoregressive coefficients from any numbers, by way of partial autocorrelations."""
    coefficients = np.zeros(0)
    for partial in LIMIT * np.tanh(free):
        coefficients = np.append(coefficients - partial * coefficients[::-1], partial)
    return coefficients


def _polynomial(coefficients: np.ndarray, span: int) -> np.ndarray:
    polynomial = np.zeros(span * len(coefficients) + 1)
    polynomial[0], polynomial[span::span] = 1, coefficients
    return polynomial
