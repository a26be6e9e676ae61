"""Seasonal ARIMA, alone or as the errors of a regression on the drivers.

The series is not taken in logarithms: recent growth would then compound, and overshoot in five years.
"""

import re
from dataclasses import dataclass, field
from typing import Annotated

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from pydantic import BeforeValidator
from scipy.signal import convolve, lfilter, lfiltic
from statsmodels.tsa.statespace.sarimax import SARIMAX

from newsforecast.core.months import YEAR
from newsforecast.demand.forecaster import ACTIVITY, COOLING, TEMPERATURE
from newsforecast.demand.models.base import Model
from newsforecast.demand.models.sarima_orders import (
    Arma,
    best_arma,
    differencing,
    regular_differences,
    seasonal_differences,
)
from newsforecast.demand.models.scale import ScaledDrivers
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import ModelError

HIGHEST, HIGHEST_SEASONAL = (YEAR - 1, 2, YEAR - 1), (3, 2, 3)
MOST_ITERATIONS = 200


def _three_numbers(text: str) -> list[str]:
    if not re.fullmatch(r"[(\[]?\d+([-, ]+\d+){2}[)\]]?", text):
        raise ValueError("Give three whole numbers, such as 0,1,1")
    return re.findall(r"\d+", text)


Order = Annotated[tuple[int, ...], BeforeValidator(_three_numbers)]


@dataclass
class Sarima(Model):
    """Seasonal ARIMA. `order_` and `seasonal_order_` hold the orders used.

    Parameters
    ----------
    order, seasonal_order : tuple of int, default ()
        (p, d, q) and (P, D, Q). If empty they come from the settings, or else from a search.
    options : DemandOptions, optional
        The settings, for `sarima_order` and `sarima_seasonal_order`.
    """

    monthly_only = True

    order: Order = ()
    seasonal_order: Order = ()
    options: DemandOptions = field(default_factory=DemandOptions)

    def fewest_values(self) -> int:
        return 3 * YEAR

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        self.values_, self.drivers_ = target.to_numpy(), ScaledDrivers(self._regressors(drivers))
        p, d, q = _within(self.order or self.options.sarima_order, HIGHEST)
        sp, sd, sq = _within(self.seasonal_order or self.options.sarima_seasonal_order, HIGHEST_SEASONAL)
        if sd is None:
            sd = seasonal_differences(self.values_)
        if d is None:
            d = regular_differences(convolve(self.values_, differencing(0, sd), "valid"))
        self.differencing_, self.drifts_ = differencing(d, sd), d + sd < 2
        changes = convolve(self.values_, self.differencing_, "valid")
        terms = self._terms(self.drivers_.past, len(target))
        if len(changes) < YEAR + terms.shape[1] + (p or 0) + (q or 0) + YEAR * max(sp or 0, sq or 0) // 2:
            raise ModelError(
                f"{len(target)} values are too few for its orders; give lower ones",
                f"{len(target)} valores son pocos para sus órdenes; indique órdenes menores",
            )
        self.useful_ = _independent(terms)
        terms = terms[:, self.useful_]
        arma = best_arma(changes, terms, (p, q, sp, sq))
        p, q, sp, sq = arma.orders
        self.order_, self.seasonal_order_ = (p, d, q), (sp, sd, sq)
        self._estimate(changes, terms, arma)

    def _estimate(self, changes: np.ndarray, terms: np.ndarray, arma: Arma) -> None:
        """Exact maximum likelihood from where the search ended, on a scale that suits the optimiser."""
        self.weights_, self.errors_ = arma.weights, None
        self.size_ = float(np.sqrt(np.mean((changes - terms @ arma.weights) ** 2)))
        if self.size_ < 1e-9 or not any(arma.orders):  # least squares has then said all
            return
        p, q, sp, sq = arma.orders
        sizes = np.sqrt(np.mean(terms**2, axis=0))
        equations = SARIMAX(
            changes / self.size_,
            exog=terms / sizes if len(sizes) else None,
            order=(p, 0, q),
            seasonal_order=(sp, 0, sq, YEAR),
            concentrate_scale=True,
        )
        start = np.concatenate([arma.weights * sizes / self.size_, *arma.coefficients])
        for method, iterations in (("lbfgs", MOST_ITERATIONS), ("powell", MOST_ITERATIONS // 10)):
            result = equations.fit(start, method=method, maxiter=iterations, disp=False, cov_type="none")
            if result.mle_retvals["converged"]:
                self.weights_, self.errors_ = result.params[: len(sizes)] * self.size_ / sizes, result
                return
        raise ModelError(
            f"the fit of {self.order_}{self.seasonal_order_} did not converge; give other orders",
            f"el ajuste de {self.order_}{self.seasonal_order_} no convergió; indique otros órdenes",
        )

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        steps = len(future)
        terms = self._terms(self.drivers_.through(future), len(self.values_) + steps)[-steps:, self.useful_]
        changes = terms @ self.weights_
        if self.errors_ is not None:
            nothing = np.zeros_like(terms) if terms.size else None
            changes += self.size_ * self.errors_.forecast(steps, exog=nothing)
        state = lfiltic([1], self.differencing_, self.values_[::-1])
        return lfilter([1], self.differencing_, changes, zi=state)[0]

    def _regressors(self, drivers: pd.DataFrame) -> pd.DataFrame:
        return drivers[[]]

    def _terms(self, drivers: dict[str, np.ndarray], count: int) -> np.ndarray:
        """Differenced drivers, after a constant where that means no more than a steady growth."""
        constant = np.ones((count - len(self.differencing_) + 1, int(self.drifts_)))
        return np.column_stack(
            [constant, *(convolve(each, self.differencing_, "valid") for each in drivers.values())]
        )


class Sarimax(Sarima):
    """Regression on the drivers with seasonal ARIMA errors. The parameters are those of `Sarima`."""

    def _regressors(self, drivers: pd.DataFrame) -> pd.DataFrame:
        """Activity, temperature, and whatever the settings list as drivers or force in."""
        forced = [name for name in self.options.forced_inputs if name != "imacec"]
        if absent := [name for name in forced if name not in drivers]:
            raise ModelError(
                f"it can be forced to take only whole drivers ({', '.join(drivers)}), not {absent[0]!r}; "
                "correct demand.forced_inputs",
                f"solo admite como forzadas variables sin rezago ({', '.join(drivers)}), no {absent[0]!r}; "
                "corrija demand.forced_inputs",
            )
        wanted = dict.fromkeys([ACTIVITY, TEMPERATURE, *self.options.drivers, *forced])
        return drivers[
            [
                each
                for each in dict.fromkeys(name + part for name in wanted for part in ("", COOLING))
                if each in drivers
            ]
        ]


def _within(order: tuple[int, ...], largest: tuple[int, ...]) -> tuple[int | None, ...]:
    if any(given > most for given, most in zip(order, largest, strict=False)):
        raise ModelError(
            f"the order {order} is too high; the most is {largest}",
            f"el orden {order} es muy alto; el máximo es {largest}",
        )
    return order or (None, None, None)


def _independent(terms: np.ndarray) -> np.ndarray:
    """Differencing can turn a driver into zeros, or into the constant."""
    kept: list[int] = []
    for place in range(terms.shape[1]):
        if np.linalg.matrix_rank(terms[:, [*kept, place]], tol=1e-8) > len(kept):
            kept.append(place)
    return np.array(kept, dtype=int)
