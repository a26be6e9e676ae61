"""What a series' group says of it."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from newsforecast.demand.models.panel.arrays import TINY

# A group's departure from the wider groups is shrunk as if this many more members had shown none.
PRIOR_MEMBERS = 1.0


class Groups:
    """The whole panel, then each level of grouping from the coarsest to the finest. Levels may cross.

    Series of different `strata` are on different scales, and learn nothing from one another.
    """

    def __init__(self, levels: Sequence[np.ndarray], strata: np.ndarray) -> None:
        count, top = len(strata), _codes(strata)
        inner = (_codes(_codes(level) * count + top) for level in levels)
        self._codes = [
            top,
            *sorted((each for each in inner if top.max() < each.max() < count - 1), key=np.max),
        ]
        self._members = [sparse.csr_array((np.ones(count), (each, np.arange(count)))) for each in self._codes]

    def total(self, weights: np.ndarray) -> np.ndarray:
        """For each series, the sum of the weights of all that it can learn from, itself included."""
        return (self._members[0] @ weights)[self._codes[0]]

    def mean(self, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """For each series, the panel's weighted mean plus each of its groups' departure from it.

        `values` is (series,) or (figures, series). A weight of 1 is a series with an ample history.
        """
        table, weights = np.atleast_2d(values).T, weights[:, None]
        expected, prior = np.zeros_like(table), TINY
        for codes, members in zip(self._codes, self._members, strict=True):
            expected += (members @ (weights * (table - expected)) / (members @ weights + prior))[codes]
            prior = PRIOR_MEMBERS
        return expected.T.reshape(values.shape)


def _codes(labels: np.ndarray) -> np.ndarray:
    return np.unique(labels, return_inverse=True)[1]
