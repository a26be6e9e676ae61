"""Targets and drivers without their units, and in logarithms where they can be."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.demand.forecaster import TEMPERATURE
from newsforecast.demand.models.base import require_positive


@dataclass(frozen=True)
class Scale:
    """Logarithms make a coefficient an elasticity. A series that has been zero or less stays linear."""

    unit: float
    in_logs: bool

    @classmethod
    def of(cls, series: pd.Series) -> "Scale":
        is_distance = str(series.name).startswith(TEMPERATURE)
        return cls(float(series.abs().mean()) or 1.0, bool(series.min() > 0) and not is_distance)

    def apply(self, series: pd.Series) -> np.ndarray:
        values = (series.to_numpy(dtype=float) / self.unit).round(12)
        if self.in_logs and values.min() <= 0:
            require_positive(series, str(series.name))
        return np.log(values) if self.in_logs else values

    def undo(self, values: np.ndarray) -> np.ndarray:
        return self.unit * (np.exp(values) if self.in_logs else values)


class ScaledDrivers:
    """The drivers that vary, scaled as they were in the history."""

    def __init__(self, drivers: pd.DataFrame) -> None:
        self._scales = {str(name): Scale.of(values) for name, values in drivers.items() if np.ptp(values) > 0}
        self.past = {name: scale.apply(drivers[name]) for name, scale in self._scales.items()}

    def through(self, future: pd.DataFrame) -> dict[str, np.ndarray]:
        """Each driver's history followed by its future."""
        return {
            name: np.concatenate([self.past[name], scale.apply(future[name])])
            for name, scale in self._scales.items()
        }
