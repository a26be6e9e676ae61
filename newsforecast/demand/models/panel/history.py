"""Which figures of each series can be learned from, and on what scale."""

import numpy as np

from newsforecast.core.months import YEAR
from newsforecast.demand.models.panel.arrays import TINY, by_year, mean

# Zeros are a statement and a missing figure may only be late, so zeros close a series sooner.
CLOSING_ZEROS, CLOSING_SILENCE = 6, 12
RECENT_YEARS = 5
# Fewer negative figures than this, in a series that otherwise stays well above zero, are errors.
FEWEST_EXPORTS = 3
NEAR_ZERO = 0.25


class History:
    """The state of each column of `values`, (periods, series).

    first, last: the rows of its first and last demand. closed, constant: it is forecast as `held`.
    exports, intermittent: its negative figures, or its zeros, are real. Either makes it `linear`:
    modelled in units of its `size` and not in logarithms.
    idle: (periods a year, series), the seasons in which it has lately always been zero.
    usable: the figures to learn from.
    """

    def __init__(self, values: np.ndarray, per_year: int) -> None:
        self.values = values = np.where(np.isfinite(values), values, np.nan)
        rows, zero = np.arange(len(values))[:, None], values == 0
        demand = np.isfinite(values) & ~zero
        self.empty = ~demand.any(axis=0)
        self.first = demand.argmax(axis=0)
        self.last = np.where(self.empty, -1, len(values) - 1 - demand[::-1].argmax(axis=0))
        started = rows >= self.first
        recent = slice(-RECENT_YEARS * per_year, None)

        self.intermittent = _recur((zero & started)[recent], demand[recent], per_year)
        silence = (len(values) - 1 - self.last) * YEAR // per_year
        zeros = (zero & (rows > self.last)).sum(axis=0) * YEAR // per_year
        self.closed = (
            self.empty | (silence >= CLOSING_SILENCE) | ((zeros >= CLOSING_ZEROS) & ~self.intermittent)
        )
        self.open = started & ~(self.closed & (rows > self.last))

        self.size = np.maximum(mean(np.abs(np.where(self.open, values, np.nan)[recent])), TINY)
        negatives = (values[recent] < 0).sum(axis=0)
        near_zero = (demand & (values > 0) & (values < NEAR_ZERO * self.size))[recent].any(axis=0)
        never_positive = ~(values[recent] > 0).any(axis=0)
        self.exports = (negatives >= FEWEST_EXPORTS) | ((negatives > 0) & (near_zero | never_positive))
        self.linear = (self.exports | self.intermittent) & ~self.closed
        self.usable = self.open & np.where(self.linear, demand | (zero & self.intermittent), values > 0)

        years = by_year(np.where(started, values, np.nan)[-2 * per_year :], per_year)
        self.idle = self.intermittent & (years == 0).all(axis=0)
        latest = np.where(self.usable, values, np.nan)[-max(per_year, 3) :]
        self.held = np.where(self.closed, 0.0, np.nan_to_num(np.fmax.reduce(latest)))
        self.constant = (np.fmin.reduce(latest) == self.held) & (np.isfinite(latest).sum(axis=0) > 2)
        self.constant &= ~self.closed

    def transformed(self) -> np.ndarray:
        """The usable figures on the model's scale, on which a change of 0.01 is about 1%."""
        values = np.where(self.usable, self.values, np.nan)
        return np.where(self.linear, values / self.size, np.log(np.where(self.linear, 1.0, values)))

    def in_units(self, transformed: np.ndarray) -> np.ndarray:
        linear = np.maximum(transformed * self.size, np.where(self.exports, -np.inf, 0.0))
        return np.where(self.linear, linear, np.exp(np.where(self.linear, 0.0, transformed)))


def _recur(zero: np.ndarray, demand: np.ndarray, per_year: int) -> np.ndarray:
    """Zeros that come back a year later with demand in between, as a pump's do, are not a failed meter."""
    so_far = demand.cumsum(axis=0)
    again = zero[per_year:] & zero[:-per_year] & (so_far[per_year:] > so_far[:-per_year])
    return again.sum(axis=0) >= np.maximum(2, zero[per_year:].sum(axis=0) / 4)
