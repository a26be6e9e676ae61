"""The default: the mean of a trend model and a regression on activity, both per working day."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.demand.forecaster import ACTIVITY, WORKING_DAYS
from newsforecast.demand.models.base import YEAR, Model, require_positive
from newsforecast.demand.models.theta import Theta


class DefaultForecaster(Model):
    monthly_only = True

    def fewest_values(self) -> int:
        return 2 * YEAR

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        daily = require_positive(target) / drivers.get(WORKING_DAYS, 1)
        self.theta_ = Theta().fit(daily, drivers)
        if ACTIVITY in drivers:
            self.weights_ = np.linalg.lstsq(_design(drivers), np.log(daily))[0]
            self.carried_ = (np.log(daily) - _design(drivers) @ self.weights_).iloc[-YEAR:].mean()

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        daily = self.theta_.predict(future)
        if ACTIVITY in future:
            daily = (daily + np.exp(_design(future) @ self.weights_ + self.carried_)) / 2
        return daily * future.get(WORKING_DAYS, 1)


def _design(drivers: pd.DataFrame) -> np.ndarray:
    return np.column_stack([np.eye(YEAR)[drivers.index.month - 1], np.log(drivers[ACTIVITY])])
