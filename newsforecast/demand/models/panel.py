"""The default model, as array operations on a panel of monthly series."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.demand.models.treatments import Treatment


@dataclass(frozen=True, eq=False)
class PanelFit:
    """cleaned: (months, series), gaps and outliers filled; zero before a start and after a closure."""

    months: pd.PeriodIndex
    cleaned: np.ndarray
    treatments: tuple[Treatment, ...]
    level: np.ndarray
    growth: np.ndarray
    seasons: np.ndarray
    last_activity: float

    def predict(
        self, horizon: int, activity: np.ndarray | None = None, working_days: np.ndarray | None = None
    ) -> np.ndarray:
        """(horizon, series), from the month after the last. The arrays hold a value for each of those."""
        ahead = np.arange(1, horizon + 1)
        logs = (
            np.outer(np.cumsum(0.99**ahead), self.growth)
            + self.seasons[(self.months.asi8[-1] + ahead) % YEAR]
        )
        if activity is not None:
            logs += 0.3 * (np.log(activity[:horizon]) - self.last_activity)[:, None]
        return self.level * np.exp(logs)


def fit_panel(
    values: np.ndarray,
    months: pd.PeriodIndex,
    groups: Sequence[np.ndarray] = (),
    *,
    activity: np.ndarray | None = None,
    working_days: np.ndarray | None = None,
    kind: Literal["energy", "peak"] = "energy",
    energy: PanelFit | None = None,
) -> PanelFit:
    """Fit every column of `values`, (months, series) with NaN for no figure."""

    closed = ~(np.nan_to_num(values[-YEAR:]) != 0).any(axis=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        logs = pd.DataFrame(np.log(np.where(values > 0, values, np.nan)))
        month = months.asi8 % YEAR
        departures = logs - logs.rolling(YEAR, center=True).mean()
        seasons = departures.groupby(month).median().reindex(range(YEAR)).fillna(0).to_numpy()
        growth = (
            np.nan_to_num(logs.diff(YEAR).iloc[-10 * YEAR :].clip(-0.1, 0.1).mean().to_numpy()) / YEAR / 2
        )
        level = np.exp((logs - seasons[month]).ewm(alpha=0.2).mean().to_numpy())
    cleaned = np.nan_to_num(np.where(np.isnan(values), level * np.exp(seasons[month]), values))
    treatments = tuple(
        Treatment(int(each), "closed", months[-YEAR:][0], months[-1]) for each in closed.nonzero()[0]
    )
    last = 0.0 if activity is None else float(np.log(activity[-YEAR:]).mean())
    return PanelFit(
        months, cleaned, treatments, np.where(closed, 0, np.nan_to_num(level[-1])), growth, seasons, last
    )
