"""Support vector regression, with C, gamma and epsilon searched on folds that follow time."""

from dataclasses import dataclass
from itertools import product
from typing import Annotated, Literal

import numpy as np
from pydantic import Field
from sklearn import config_context
from sklearn.model_selection import TimeSeriesSplit
from sklearn.svm import SVR

from newsforecast.demand.models.growth import GrowthModel
from newsforecast.errors import ModelError

Positive = Annotated[float, Field(gt=0, le=1e6)] | None

# For standardised inputs and changes. Gamma is divided by the number of inputs.
C_GRID, GAMMA_GRID, EPSILON_GRID = (0.1, 1.0, 10.0), (0.03, 0.15, 0.75), (0.1, 0.4)
FOLDS = 3
MOST_ITERATIONS = 200_000


@dataclass
class SupportVectors(GrowthModel):
    """Support vector regression of monthly changes. `parameters_` holds the C, gamma and epsilon used.

    Parameters
    ----------
    options : DemandOptions, optional
        Its `forced_inputs` are kept whatever selection finds; by default there are none.
    kernel : {"rbf", "linear", "cubic"}, default "rbf"
        The kernel.
    c, gamma, epsilon : float, optional
        The penalty, the kernel's coefficient and the tube's half-width, for standardised data. Searched by
        default.
    """

    kernel: Literal["rbf", "linear", "cubic"] = "rbf"
    c: Positive = None
    gamma: Positive = None
    epsilon: Positive = None

    def _learn(self, inputs: np.ndarray, changes: np.ndarray) -> None:
        deviation = inputs.std(axis=0)
        self.centre_, self.deviation_ = inputs.mean(axis=0), np.where(deviation > 0, deviation, 1.0)
        self.size_ = float(changes.std()) or 1.0
        self.samples_, wanted = (inputs - self.centre_) / self.deviation_, changes / self.size_
        gammas = (1.0,) if self.kernel == "linear" else np.divide(GAMMA_GRID, inputs.shape[1]).tolist()
        grams = {
            gamma: self._gram(self.samples_, gamma) for gamma in ([self.gamma] if self.gamma else gammas)
        }
        grid = product(
            [self.c] if self.c else C_GRID, grams, [self.epsilon] if self.epsilon else EPSILON_GRID
        )
        for c, gamma, epsilon in sorted(
            grid, key=lambda each: _fold_error(grams[each[1]], wanted, *each[::2])
        ):
            if (solution := _solve(grams[gamma], wanted, c, epsilon)) is not None:
                self.parameters_ = {"c": c, "gamma": gamma, "epsilon": epsilon}
                self.duals_, self.offset_ = solution
                return
        raise ModelError(
            "the fit did not converge; give a smaller c or gamma, or another kernel",
            "el ajuste no convergió; indique un c o un gamma menor, u otro kernel",
        )

    def _outputs(self, inputs: np.ndarray) -> np.ndarray:
        similarities = self._gram((inputs - self.centre_) / self.deviation_, self.parameters_["gamma"])
        return self.size_ * (similarities @ self.duals_ + self.offset_)

    def _gram(self, rows: np.ndarray, gamma: float) -> np.ndarray:
        products = rows @ self.samples_.T
        if self.kernel == "rbf":
            squares = (rows**2).sum(axis=-1, keepdims=True) + (self.samples_**2).sum(axis=1)
            return np.exp(-gamma * (squares - 2 * products))
        return products if self.kernel == "linear" else (gamma * products + 1) ** 3


def _solve(gram: np.ndarray, wanted: np.ndarray, c: float, epsilon: float) -> tuple[np.ndarray, float] | None:
    """Each sample's dual coefficient and the intercept; None if the solver runs out of iterations."""
    with config_context(assume_finite=True, skip_parameter_validation=True):
        fit = SVR(kernel="precomputed", C=c, epsilon=epsilon, max_iter=MOST_ITERATIONS).fit(gram, wanted)
    duals = np.zeros(len(wanted))
    duals[fit.support_] = fit.dual_coef_[0]
    return None if fit.fit_status_ else (duals, float(fit.intercept_[0]))


def _fold_error(gram: np.ndarray, wanted: np.ndarray, c: float, epsilon: float) -> float:
    total = 0.0
    for past, following in TimeSeriesSplit(FOLDS).split(wanted):
        if (solution := _solve(gram[np.ix_(past, past)], wanted[past], c, epsilon)) is None:
            return np.inf
        duals, offset = solution
        total += float(((gram[np.ix_(following, past)] @ duals + offset - wanted[following]) ** 2).sum())
    return total
