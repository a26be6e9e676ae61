"""The Theta method: simple smoothing plus half the linear trend, on the seasonally adjusted series."""

import pandas as pd
from numpy.typing import ArrayLike
from statsmodels.tsa.forecasting.theta import ThetaModel

from newsforecast.core.months import YEAR
from newsforecast.demand.models.base import Model


class Theta(Model):
    """The Theta method (Assimakopoulos and Nikolopoulos, 2000), seasonally adjusted."""

    monthly_only = True

    def fewest_values(self) -> int:
        return 2 * YEAR

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        # Demand has seasons, which the library's test for them misses in a short or trending series.
        self.result_ = ThetaModel(target.to_numpy(), period=YEAR, use_test=False).fit()

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        return self.result_.forecast(len(future))
