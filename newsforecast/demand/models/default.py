"""The default model for one series: a panel of one."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.demand.forecaster import ACTIVITY, WORKING_DAYS
from newsforecast.demand.models.base import Model
from newsforecast.demand.models.panel import fit_panel


@dataclass
class DefaultForecaster(Model):
    """The default model of one series. `panel_` is its fit, and `treatments_` what it did about faults.

    Parameters
    ----------
    follows_energy : bool, default False
        Whether the target is a peak whose ACTIVITY column is its energy.
    is_peak : bool, default False
        Whether the target is a peak, which does not grow with the number of working days.
    """

    takes_gaps = True
    takes_constants = True

    follows_energy: bool = False
    is_peak: bool = False

    def fewest_values(self) -> int:
        return 3

    def completed(self) -> pd.Series:
        return pd.Series(self.panel_.cleaned[:, 0] * self.unit_, self.history_.index)

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        activity, days, others = _split(drivers)
        energy = None
        if self.follows_energy and activity is not None:
            energy = fit_panel(activity[:, None], target.index, working_days=days)
            activity = None
        self.panel_ = fit_panel(
            target.to_numpy()[:, None],
            target.index,
            activity=activity,
            working_days=days,
            drivers=others,
            kind="peak" if self.is_peak or self.follows_energy else "energy",
            energy=energy,
        )
        self.treatments_ = self.panel_.treatments

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        activity, days, others = _split(future)
        energy = None if activity is None else activity[:, None]
        return self.panel_.predict(len(future), activity, days, drivers=others, energy=energy)[:, 0]


def _split(drivers: pd.DataFrame) -> tuple[np.ndarray | None, np.ndarray | None, dict[str, np.ndarray]]:
    columns = dict(zip(drivers.columns, drivers.to_numpy(dtype=float).T, strict=True))
    return columns.pop(ACTIVITY, None), columns.pop(WORKING_DAYS, None), columns
