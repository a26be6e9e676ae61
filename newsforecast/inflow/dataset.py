"""The target and inputs from which a model learns and forecasts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.months import months_between
from newsforecast.errors import NotEnoughDataError
from newsforecast.inflow.climate import Indices, climate_indices
from newsforecast.inflow.river import River
from newsforecast.inflow.seasons import Floats, Integers, shifted

FEWEST_YEARS = 5
# Before logarithms are taken, flows are raised so that the least is this share of their mean.
LEAST_FLOW = 0.02


@dataclass(frozen=True, eq=False)
class Dataset:
    """A row for each month, as things stood when it began. The last row is the one to forecast.

    flow: the month's own flow, which is an input only to later rows.
    target: the mean flow of the months to forecast, counted from that row; NaN until they are over.
    early: the mean flow of the month's first weeks, if the forecast is being updated.
    gap: how many months back the latest known flow is.
    """

    calendar: Integers
    flow: Floats
    target: Floats
    early: Floats | None
    gap: int
    indices: Indices
    offset: float

    @classmethod
    def at(cls, known: River, now: pd.Period, first: pd.Period, last: pd.Period) -> "Dataset":
        """The mean flow from `first` to `last`, to forecast in month `now` from the river known then."""
        years = int((known.flow.index.month == now.month).sum())
        if years < FEWEST_YEARS:
            raise NotEnoughDataError(
                f"Forecasting {now} needs {FEWEST_YEARS} earlier years of that month; "
                f"there are {years}. Give a longer record or a later month."
            )
        months = pd.period_range(known.flow.index[0], now)
        flow = known.flow.reindex(months).to_numpy()
        ahead = range(months_between(now, first), months_between(now, last) + 1)
        return cls(
            calendar=months.month.to_numpy(),
            flow=flow,
            target=np.mean([shifted(flow, -step) for step in ahead], axis=0),
            early=next((values.reindex(months).to_numpy() for values in known.first_weeks.values()), None),
            gap=months_between(known.flow.index[-1], now),
            indices=climate_indices(known.climate, months),
            offset=max(_least(flow) - known.flow.min(), 0.0),
        )

    @property
    def same_month(self) -> NDArray[np.bool_]:
        """The earlier years' rows of the month to forecast whose outcome is known."""
        return (self.calendar == self.calendar[-1]) & np.isfinite(self.target)

    def log(self, flows: Floats) -> Floats:
        return np.log(np.maximum(flows + self.offset, _least(self.flow)))

    def unlog(self, logs: Floats) -> Floats:
        flows = np.exp(logs) - self.offset
        return np.where(flows > 1e-9 * _least(self.flow), flows, 0.0)  # rounding must not wet a dry month


def _least(flow: Floats) -> float:
    return float(LEAST_FLOW * np.nanmean(flow)) or 1.0
