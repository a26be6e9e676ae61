"""The default model, fitted to every series of a panel at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, periods_a_year
from newsforecast.demand.forecaster import ACTIVITY, WEEKDAY_WEIGHTS, WORKING_DAYS
from newsforecast.demand.models.panel.activity import ELASTICITY_RANGE, PRIOR_ELASTICITY, Index, follow_index
from newsforecast.demand.models.panel.arrays import interpolate
from newsforecast.demand.models.panel.effects import Drivers, Effects, fit_effects
from newsforecast.demand.models.panel.faults import Faults, find_faults
from newsforecast.demand.models.panel.history import History
from newsforecast.demand.models.panel.listing import list_treatments
from newsforecast.demand.models.panel.pooling import Groups
from newsforecast.demand.models.panel.seasons import seasonal_indices, spread_over, typical_indices
from newsforecast.demand.models.panel.trend import Trend, own_trend
from newsforecast.demand.models.treatments import Treatment

WINDOW_YEARS = 20
# An index, or the energy that a peak follows, is done without if it covers less than this.
FEWEST_SHARED_YEARS = 2


@dataclass(frozen=True, eq=False)
class PanelFit:
    """The fitted model of every column. `energy` is the fit whose forecast the peaks in `follows` follow."""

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
        """(horizon, series), from the period after the last.

        `activity`, `working_days` and `drivers` hold the future of what the fit was given. Peaks follow
        `energy`, by default their energy fit's own forecast.
        """
        periods, history = pd.period_range(self.months[-1] + 1, periods=horizon), self.history
        months_ahead = np.arange(1, horizon + 1) * YEAR // periods_a_year(periods)
        future = _with_days(periods, working_days, drivers)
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
        base = _log_base(self.energy, self.drivers, self.follows)
        known = spread_over(self.seasons, count) + self.effects.besides_activity(self.drivers)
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


def fit_panel(
    values: np.ndarray,
    months: pd.PeriodIndex,
    groups: Sequence[np.ndarray] = (),
    *,
    activity: np.ndarray | None = None,
    working_days: np.ndarray | None = None,
    drivers: Drivers | None = None,
    kind: Literal["energy", "peak"] = "energy",
    energy: PanelFit | None = None,
) -> PanelFit:
    """Fit every column of `values`, which has a row for each of `months` and NaN for no figure.

    months: consecutive months, or years. groups: for each level of grouping, a code for each series.
    activity: the index on `months`, NaN before it starts. working_days: by default the days of each month.
    drivers: others that the series share, by name. energy: for peaks, the fit of the same columns' energy.
    """
    per_year = periods_a_year(months)
    history, past = History(values, per_year), _with_days(months, working_days, drivers)
    follows = _followers(history, energy, per_year)
    activity = None if activity is None or follows.all() else _usable_index(activity, per_year)
    window = slice(-min(WINDOW_YEARS * per_year, len(months if activity is None else activity)), None)
    series = (history.transformed() - _log_base(energy, past, follows))[window]
    pools = Groups(groups, np.select([history.closed | history.constant, history.linear, follows], [1, 2, 3]))

    inputs = {name: column[window] for name, column in past.items()}
    priors = {WORKING_DAYS: np.where(history.linear, 0.0, float(kind == "energy"))} if per_year > 1 else {}
    index, elasticity = None, np.zeros(len(follows))
    if activity is not None:
        inputs[ACTIVITY], priors[ACTIVITY] = activity[window], PRIOR_ELASTICITY * ~follows
        index = Index.of(activity[window], per_year)
    effects = fit_effects(series, inputs, priors, pools, per_year)
    if index is not None:
        elasticity = effects.coefficients[ACTIVITY].clip(*ELASTICITY_RANGE) * ~follows
    series -= effects.besides_activity(inputs)

    rough = series - spread_over(typical_indices(series, pools, per_year), len(series))
    faults = find_faults(
        rough, per_year, None if index is None else ELASTICITY_RANGE[1] * ~follows * index.past
    )
    series = np.where(faults.outliers == 0, series, np.nan) + faults.later_steps
    seasons = seasonal_indices(series, pools, per_year)
    series -= spread_over(seasons, len(series))
    if index is None:
        trend = own_trend(series, pools, per_year, follows)
    else:
        elasticity, trend = follow_index(series, index, elasticity, pools, per_year)
    return PanelFit(
        months, history, past, effects, seasons, faults, index, elasticity, trend, energy, follows
    )


def _with_days(periods: pd.PeriodIndex, working_days: np.ndarray | None, drivers: Drivers | None) -> Drivers:
    given = dict(drivers or {})
    if periods_a_year(periods) > 1:
        given[WORKING_DAYS] = _weighted_days(periods) if working_days is None else working_days
    return {name: np.asarray(column, dtype=float)[: len(periods)] for name, column in given.items()}


def _weighted_days(months: pd.PeriodIndex) -> np.ndarray:
    """Working-day equivalents where the holidays are not known."""
    starts = months.asi8.astype("datetime64[M]")
    counts = [np.busday_count(starts, starts + 1, weekday) for weekday in np.eye(7, dtype=bool)]
    return np.array(WEEKDAY_WEIGHTS) @ np.array(counts)


def _usable_index(activity: np.ndarray, per_year: int) -> np.ndarray | None:
    """From its first figure on."""
    known = np.isfinite(activity)
    if known.sum() < min(FEWEST_SHARED_YEARS * per_year, len(activity)):
        return None
    return interpolate(activity[known.argmax() :, None])[:, 0]


def _followers(history: History, energy: PanelFit | None, per_year: int) -> np.ndarray:
    """The peaks that have a positive energy to follow, for long enough."""
    if energy is None:
        return np.zeros(len(history.closed), dtype=bool)
    shared = (history.usable & energy.history.open).sum(axis=0)
    enough = shared >= np.minimum(FEWEST_SHARED_YEARS * per_year, history.usable.sum(axis=0) / 2)
    return enough & ~(history.linear | history.closed | energy.history.linear | energy.history.closed)


def _daily_energy(energy: np.ndarray, drivers: Drivers, follows: np.ndarray) -> np.ndarray:
    """A working day's energy, which a peak is modelled as a multiple of; 1 where it follows none."""
    days = drivers[WORKING_DAYS][:, None] if WORKING_DAYS in drivers else 1.0
    return np.where(follows, energy / days, 1.0)


def _log_base(energy: PanelFit | None, drivers: Drivers, follows: np.ndarray) -> np.ndarray | float:
    if energy is None:
        return 0.0
    daily = _daily_energy(energy.cleaned, drivers, follows)
    return np.log(np.where(daily > 0, daily, np.nan))
