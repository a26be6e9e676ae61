"""The fitted default model: its forecasts, its cleaned history and its list of treatments."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, periods_a_year
from newsforecast.demand.forecaster import WEEKDAY_WEIGHTS, WORKING_DAYS
from newsforecast.demand.models.panel.activity import Index
from newsforecast.demand.models.panel.arrays import interpolate
from newsforecast.demand.models.panel.effects import Drivers, Effects
from newsforecast.demand.models.panel.faults import Faults
from newsforecast.demand.models.panel.history import History
from newsforecast.demand.models.panel.listing import list_treatments
from newsforecast.demand.models.panel.seasons import tiled
from newsforecast.demand.models.panel.trend import Trend
from newsforecast.demand.models.treatments import Treatment


@dataclass(frozen=True, eq=False)
class PanelFit:
    """The default model of every column, as `fit_panel` returns it.

    Attributes
    ----------
    months : PeriodIndex
        The periods that it was fitted on.
    history : History
        Which figures were usable, and on what scale.
    drivers : mapping of str to ndarray
        The past of the drivers other than activity.
    effects : Effects
        Those drivers' coefficients.
    seasons : ndarray of shape (periods a year, series)
        Seasonal indices, from the period after the last.
    faults : Faults
        The outliers and steps.
    index : Index or None
        The activity index, seasonally adjusted.
    elasticity : ndarray
        Of each series to that index.
    trend : Trend
        The level and growth of what the index leaves unexplained.
    energy : PanelFit or None
        The fit whose forecast peaks follow.
    follows : ndarray of bool
        Which columns follow it.
    """

    months: pd.PeriodIndex
    history: History
    drivers: Drivers
    effects: Effects
    seasons: np.ndarray
    faults: Faults
    index: Index | None
    elasticity: np.ndarray
    trend: Trend
    energy: "PanelFit | None"
    follows: np.ndarray

    def predict(
        self,
        horizon: int,
        activity: np.ndarray | None = None,
        working_days: np.ndarray | None = None,
        *,
        drivers: Drivers | None = None,
        energy: np.ndarray | None = None,
    ) -> np.ndarray:
        """Forecast every series from the period after the last.

        Parameters
        ----------
        horizon : int
            How many periods.
        activity : ndarray, optional
            The path of the index; required if the fit had one.
        working_days : ndarray, optional
            Their future, if the fit was given their past.
        drivers : mapping of str to ndarray, optional
            The future of each driver that the fit was given.
        energy : ndarray of shape (horizon, series), optional
            The energy that peaks follow. By default, their energy fit's own forecast.

        Returns
        -------
        ndarray of shape (horizon, series)
            In the units of the history.
        """
        periods, history = pd.period_range(self.months[-1] + 1, periods=horizon), self.history
        months_ahead = np.arange(1, horizon + 1) * YEAR // periods_a_year(periods)
        future = with_working_days(periods, working_days, drivers)
        adjusted = self.trend.project(months_ahead)
        if self.index is not None:
            if activity is None:
                raise ValueError("a model that was fitted with an activity index needs its path")
            adjusted += self.elasticity * self.index.adjusted(activity[:horizon])
        seasons = np.arange(horizon) % len(self.seasons)
        forecast = history.in_units(adjusted + self.seasons[seasons] + self.effects.besides_activity(future))
        if self.energy is not None and self.follows.any():
            if energy is None:
                energy = self.energy.predict(horizon, activity, working_days, drivers=drivers)
            forecast *= _daily_energy(energy, future, self.follows)
        forecast[history.idle[seasons]] = 0.0
        return np.where(history.closed | history.constant, history.held, forecast)

    @cached_property
    def cleaned(self) -> np.ndarray:
        """The history with its gaps, false zeros and outliers filled; zero before a start and once closed."""
        history, count = self.history, len(self.months)
        base = log_daily_energy(self.energy, self.drivers, self.follows)
        known = tiled(self.seasons, count) + self.effects.besides_activity(self.drivers)
        kept = history.usable.copy()
        kept[-len(self.faults.outliers) :] &= self.faults.outliers == 0
        known += interpolate(base) if isinstance(base, np.ndarray) else 0.0
        filled = history.in_units(interpolate(np.where(kept, history.transformed() - known, np.nan)) + known)
        filled = np.where(history.constant, history.held, filled)
        return np.where(kept, history.values, filled * history.open)

    @cached_property
    def treatments(self) -> tuple[Treatment, ...]:
        """What was done about each fault, by series and then by date."""
        return list_treatments(self.months, self.history, self.faults)


def with_working_days(
    periods: pd.PeriodIndex, working_days: np.ndarray | None, drivers: Drivers | None
) -> Drivers:
    """The drivers on `periods`, with working days among them if the periods are months."""
    given = dict(drivers or {})
    if periods_a_year(periods) > 1:
        given[WORKING_DAYS] = _weighted_days(periods) if working_days is None else working_days
    return {name: np.asarray(column, dtype=float)[: len(periods)] for name, column in given.items()}


def _weighted_days(months: pd.PeriodIndex) -> np.ndarray:
    """Working-day equivalents where the holidays are not known."""
    starts = months.asi8.astype("datetime64[M]")
    counts = [np.busday_count(starts, starts + 1, weekday) for weekday in np.eye(7, dtype=bool)]
    return np.array(WEEKDAY_WEIGHTS) @ np.array(counts)


def _daily_energy(energy: np.ndarray, drivers: Drivers, follows: np.ndarray) -> np.ndarray:
    """A working day's energy, which a peak is modelled as a multiple of; 1 where it follows none."""
    days = drivers[WORKING_DAYS][:, None] if WORKING_DAYS in drivers else 1.0
    return np.where(follows, energy / days, 1.0)


def log_daily_energy(energy: PanelFit | None, drivers: Drivers, follows: np.ndarray) -> np.ndarray | float:
    """The logarithm of a past working day's energy; 0 for a series that follows none."""
    if energy is None:
        return 0.0
    daily = _daily_energy(energy.cleaned, drivers, follows)
    return np.log(np.where(daily > 0, daily, np.nan))
