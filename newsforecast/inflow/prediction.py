"""A forecast distribution of flow, in the figures that are reported of it."""

from dataclasses import dataclass

import numpy as np

from newsforecast.inflow.seasons import Floats
from newsforecast.scoring.measures import LIMITS

# Percentage errors reward a low forecast; the cautious figure is never put below this quantile.
LOWEST_QUANTILE = 0.2


@dataclass(frozen=True, eq=False)
class Prediction:
    """One model's forecast of one period.

    bounds: in the order of LIMITS.
    outcomes, weights: the flows that past errors would give, and how much each counts; by default, alike.
    residuals: of the month's earlier years, each left out of its own fit, on the scale that was modelled.
    indices: the climate indices that it drew on.
    """

    median: float
    bounds: Floats
    outcomes: Floats
    form: str
    residuals: Floats
    indices: tuple[str, ...] = ()
    weights: Floats | None = None

    @property
    def mean(self) -> float:
        return float(np.average(self.outcomes, weights=self.weights))

    @property
    def cautious(self) -> float:
        """The flow with the least expected percentage error: the median under weights of 1 / flow."""
        flowing = self.outcomes > 0
        if not flowing.any():
            return 0.0
        weights = np.ones_like(self.outcomes) if self.weights is None else self.weights
        [best] = quantiles(self.outcomes[flowing], [0.5], weights[flowing] / self.outcomes[flowing])
        [lowest] = quantiles(self.outcomes, [LOWEST_QUANTILE], weights)
        return float(min(max(best, lowest), self.median))

    @property
    def flows(self) -> dict[str, float]:
        bounds = dict(zip(LIMITS, self.bounds.tolist(), strict=True))
        centres = {"median": self.median, "mean": self.mean, "cautious": self.cautious}
        return {"value": self.median, **bounds, **centres}


def quantiles(values: Floats, levels: list[float], weights: Floats) -> Floats:
    return np.quantile(values, levels, weights=weights, method="inverted_cdf")
