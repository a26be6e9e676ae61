"""The base of the models that cannot extrapolate a level: the networks and the SVR.

A regression takes out what grows and what repeats: activity (or time), the working days and the seasons.
The model learns how the remainder changes from month to month, which stays in the range it was trained on.
"""

from abc import abstractmethod
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.core.months import YEAR
from newsforecast.demand.forecaster import ACTIVITY, WORKING_DAYS
from newsforecast.demand.models.base import Model
from newsforecast.demand.models.inputs import OWN, Columns, Input, Inputs, month_dummies
from newsforecast.demand.models.scale import Scale, ScaledDrivers
from newsforecast.demand.options import DemandOptions

# A remainder this small is rounding: the regression fits exactly, and there is nothing to learn.
NOTHING_LEFT = 1e-8


@dataclass
class GrowthModel(Model):
    """The base of the learners of monthly changes. `inputs_.names` lists the inputs that selection kept.

    Parameters
    ----------
    options : DemandOptions, optional
        Its `forced_inputs` are kept whatever selection finds; by default there are none.
    """

    monthly_only = True

    options: DemandOptions = field(default_factory=DemandOptions)

    def fewest_values(self) -> int:
        return 3 * YEAR

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        self.scale_, self.drivers_ = Scale.of(target), ScaledDrivers(drivers)
        values, terms = self.scale_.apply(target), self._terms(self.drivers_.past, len(target))
        self.weights_ = np.linalg.lstsq(terms, values)[0]
        self.remainder_ = (values - terms @ self.weights_).round(10)
        columns = self._changes(self.drivers_.past, len(target))
        self.inputs_ = self._choose_inputs(columns)
        inputs, changes = self.inputs_.samples(columns)
        self.exact_ = changes.std() < NOTHING_LEFT or not inputs.size
        if not self.exact_:
            self._learn(inputs, changes)
            # Growth is the regression's to give. The least bias in a change would add up over sixty months.
            self.bias_ = float(self._outputs(inputs).mean())

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        drivers, steps = self.drivers_.through(future), len(future)
        count = len(self.history_) + steps
        changes = self.inputs_.recurse(self._changes(drivers, count), steps, self._next_change)
        explained = self._terms(drivers, count)[-steps:] @ self.weights_
        return self.scale_.undo(explained + self.remainder_[-1] + changes.cumsum())

    def _next_change(self, inputs: np.ndarray) -> float:
        return 0.0 if self.exact_ else self._outputs(inputs[None])[0] - self.bias_

    def _choose_inputs(self, columns: Columns) -> Inputs:
        return Inputs.select(columns, self.monthly_, self.options.forced_inputs, [Input(OWN, 1)])

    @abstractmethod
    def _learn(self, inputs: np.ndarray, changes: np.ndarray) -> None: ...

    @abstractmethod
    def _outputs(self, inputs: np.ndarray) -> np.ndarray:
        """The change that each row of inputs leads to."""

    def _terms(self, drivers: Columns, count: int) -> np.ndarray:
        growing = drivers.get(ACTIVITY, np.arange(count) / len(self.history_))
        calendar = [drivers[WORKING_DAYS]] if WORKING_DAYS in drivers else []
        seasons = month_dummies(self.history_.index[0].month, count).values()
        return np.column_stack([np.ones(count), growing, *calendar, *seasons])

    def _changes(self, drivers: Columns, count: int) -> dict[str, np.ndarray]:
        changes = {name: np.diff(values) for name, values in {OWN: self.remainder_, **drivers}.items()}
        return changes | month_dummies((self.history_.index[0] + 1).month, count - 1)
