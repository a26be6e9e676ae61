"""Classical decomposition: a trend line times, or plus, seasonal indices."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from newsforecast.core.months import YEAR
from newsforecast.demand.models.base import Model, require_positive, steps_ahead


@dataclass
class Decomposition(Model):
    """Classical decomposition into a trend and seasons. `trend_` and `seasonal_` hold the forms used.

    Parameters
    ----------
    trend : {"linear", "exponential"}, optional
        Chosen from the data by default.
    seasonal : {"multiplicative", "additive"}, optional
        By default, multiplicative when a month's ratios vary less than its differences.
    """

    monthly_only = True

    trend: Literal["linear", "exponential"] | None = None
    seasonal: Literal["multiplicative", "additive"] | None = None

    def fewest_values(self) -> int:
        return 2 * YEAR

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        centred = target.rolling(YEAR).mean().rolling(2).mean().shift(-YEAR // 2)
        self.seasonal_ = self.seasonal or _steadier_seasons(target, centred)
        if self.seasonal_ == "multiplicative":
            indices = _by_month(require_positive(target) / centred).mean()
            self.indices_ = indices / indices.mean()
            adjusted = target / self._seasons(target.index)
        else:
            indices = _by_month(target - centred).mean()
            self.indices_ = indices - indices.mean()
            adjusted = target - self._seasons(target.index)
        self.trend_ = self.trend or _closer_trend(adjusted)
        self.adjusted_ = require_positive(adjusted) if self.trend_ == "exponential" else adjusted

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        trend = _trend(self.adjusted_, self.trend_, len(self.adjusted_) - 1 + steps_ahead(future))
        seasons = self._seasons(future.index)
        return trend * seasons if self.seasonal_ == "multiplicative" else trend + seasons

    def _seasons(self, months: pd.PeriodIndex) -> np.ndarray:
        return self.indices_[months.month].to_numpy()


def _by_month(series: pd.Series) -> "pd.api.typing.SeriesGroupBy":
    return series.groupby(series.index.month)


def _steadier_seasons(target: pd.Series, centred: pd.Series) -> str:
    """Multiplicative when a month's ratios to the moving average vary less than its differences from it."""
    if target.min() <= 0:
        return "additive"
    ratios, differences = target / centred, target - centred
    ratio_scatter = ratios - _by_month(ratios).transform("mean")
    difference_scatter = (differences - _by_month(differences).transform("mean")) / centred
    return "multiplicative" if ratio_scatter.std() <= difference_scatter.std() else "additive"


def _closer_trend(adjusted: pd.Series) -> str:
    forms = ["linear", "exponential"] if adjusted.min() > 0 else ["linear"]
    times = np.arange(len(adjusted))
    return min(forms, key=lambda form: ((adjusted - _trend(adjusted, form, times)) ** 2).sum())


def _trend(adjusted: pd.Series, form: str, times: np.ndarray) -> np.ndarray:
    past = np.arange(len(adjusted))
    if form == "exponential":
        return np.exp(Polynomial.fit(past, np.log(adjusted), 1)(times))
    return Polynomial.fit(past, adjusted, 1)(times)
