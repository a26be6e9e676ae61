"""Exponential smoothing: of the level, with a trend (Holt), and with seasons too (Winters).

A weight that is not given is the one with the least squared error one step ahead.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import Annotated, Literal

import pandas as pd
from numpy.typing import ArrayLike
from pydantic import Field
from statsmodels.tsa.holtwinters import ExponentialSmoothing

from newsforecast.core.months import YEAR
from newsforecast.demand.models.base import Model, require_positive
from newsforecast.errors import ModelError

Weight = Annotated[float, Field(gt=0, le=1)] | None


class Smoothing(Model):
    """The base of the exponential smoothing models."""

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        weights = {f"smoothing_{part}": weight for part, weight in self._weights().items()}
        searched = None in weights.values()
        equations = self._equations(target)
        try:
            self.result_ = equations.fit(**weights, optimized=searched, method="least_squares")
        except ValueError as error:  # the search keeps beta under alpha, and gamma under 1 - alpha
            raise ModelError(
                "the weights given leave no room to search the others; give all",
                "los pesos dados no dejan margen para buscar los demás; indíquelos todos",
            ) from error
        if searched and not self.result_.mle_retvals.success:
            raise ModelError(
                "the search for its weights did not converge; give them in the model's name",
                "la búsqueda de sus pesos no convergió; indíquelos en el nombre del modelo",
            )

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        return self.result_.forecast(len(future))

    @abstractmethod
    def _weights(self) -> dict[str, float | None]: ...

    @abstractmethod
    def _equations(self, target: pd.Series) -> ExponentialSmoothing: ...


@dataclass
class SimpleSmoothing(Smoothing):
    """Simple exponential smoothing, started at the first value.

    Parameters
    ----------
    alpha : float, optional
        The smoothing weight of the level, from 0 to 1. Fitted by default.
    """

    alpha: Weight = None

    def _weights(self) -> dict[str, float | None]:
        return {"level": self.alpha}

    def _equations(self, target: pd.Series) -> ExponentialSmoothing:
        values = target.to_numpy()
        return ExponentialSmoothing(values, initialization_method="known", initial_level=values[0])


@dataclass
class Holt(Smoothing):
    """Holt's exponential smoothing with a trend.

    Parameters
    ----------
    alpha, beta : float, optional
        The smoothing weights of the level and the trend, from 0 to 1. Fitted by default.
    """

    alpha: Weight = None
    beta: Weight = None

    def fewest_values(self) -> int:
        return 4

    def _weights(self) -> dict[str, float | None]:
        return {"level": self.alpha, "trend": self.beta}

    def _equations(self, target: pd.Series) -> ExponentialSmoothing:
        values = target.to_numpy()
        # The mean slope: that of the first few months would be mostly season.
        slope = (values[-1] - values[0]) / (len(values) - 1)
        start = {"initial_level": values[0] - slope, "initial_trend": slope}
        return ExponentialSmoothing(values, trend="add", initialization_method="known", **start)


@dataclass
class Winters(Smoothing):
    """Holt-Winters exponential smoothing, with a trend and seasons.

    Parameters
    ----------
    alpha, beta, gamma : float, optional
        The smoothing weights of the level, the trend and the seasons, from 0 to 1. Fitted by default.
    seasonal : {"multiplicative", "additive"}, default "multiplicative"
        How the seasons join the trend.
    """

    monthly_only = True

    alpha: Weight = None
    beta: Weight = None
    gamma: Weight = None
    seasonal: Literal["multiplicative", "additive"] = "multiplicative"

    def fewest_values(self) -> int:
        return 2 * YEAR

    def _weights(self) -> dict[str, float | None]:
        return {"level": self.alpha, "trend": self.beta, "seasonal": self.gamma}

    def _equations(self, target: pd.Series) -> ExponentialSmoothing:
        if self.seasonal == "multiplicative":
            require_positive(target)
        return ExponentialSmoothing(
            target.to_numpy(),
            trend="add",
            seasonal=self.seasonal,
            seasonal_periods=YEAR,
            initialization_method="heuristic",
        )
