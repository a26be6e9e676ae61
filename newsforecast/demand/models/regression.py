"""Multiple regression on own lags, the drivers and their lags, and month dummies."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.core.months import YEAR
from newsforecast.demand.forecaster import ACTIVITY
from newsforecast.demand.models.base import Model
from newsforecast.demand.models.inputs import OWN, TREND, Input, Inputs, month_dummies
from newsforecast.demand.models.scale import Scale, ScaledDrivers
from newsforecast.demand.options import DemandOptions

FEWEST_YEARS = 8


@dataclass
class Regression(Model):
    """Stepwise least squares in logarithms, monthly or annual. `coefficients_` holds the inputs kept.

    Parameters
    ----------
    options : DemandOptions, optional
        Its `forced_inputs` are kept whatever selection finds; by default there are none.
    """

    options: DemandOptions = field(default_factory=DemandOptions)

    def fewest_values(self) -> int:
        return 3 * YEAR if self.monthly_ else FEWEST_YEARS

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        self.scale_, self.drivers_ = Scale.of(target), ScaledDrivers(drivers)
        columns = self._columns(self.drivers_.past, len(target))
        # Activity stays whatever its p-value: without it the scenarios would all be one.
        self.inputs_ = Inputs.select(columns, self.monthly_, self.options.forced_inputs, [Input(ACTIVITY)])
        inputs, outcomes = self.inputs_.samples(columns)
        weights = np.linalg.lstsq(np.column_stack([np.ones(len(inputs)), inputs]), outcomes)[0]
        self.coefficients_ = pd.Series(weights, ["constant", *self.inputs_.names])

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        columns = self._columns(self.drivers_.through(future), len(self.history_) + len(future))
        weights = self.coefficients_.to_numpy()
        return self.scale_.undo(
            self.inputs_.recurse(columns, len(future), lambda row: weights[0] + row @ weights[1:])
        )

    def _columns(self, drivers: dict[str, np.ndarray], count: int) -> dict[str, np.ndarray]:
        columns = {OWN: self.scale_.apply(self.history_), **drivers}
        if self.monthly_:
            columns |= month_dummies(self.history_.index[0].month, count)
        if ACTIVITY not in drivers:
            columns[TREND] = np.arange(count) / len(self.history_)
        return columns
