"""The default model: three views of where demand is going, averaged with equal weights.

The calendar, the weather, other drivers and the seasons are taken out first and put back last. A history
holds too few five-year spans to learn the weights from.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.core.months import YEAR
from newsforecast.demand.forecaster import ACTIVITY, WORKING_DAYS
from newsforecast.demand.models.base import Model, require_positive, steps_ahead
from newsforecast.demand.models.default_parts import (
    fit_effects,
    latest_level,
    seasonal_indices,
    trend_credibility,
)
from newsforecast.errors import ModelError

WINDOW_MONTHS = 15 * YEAR
DRIFT_MONTHS = 11 * YEAR
SEASON_HALF_LIFE_YEARS = 7
# The seasons of activity come from the years that shape its path, so that they cancel.
ACTIVITY_SEASON_MONTHS = 6 * YEAR

ENERGY_BELIEFS = {WORKING_DAYS: (1.0, 0.3), ACTIVITY: (0.7, 0.25)}
# Demand does not fall because the economy grows, whatever the two trends have happened to do.
ELASTICITY_RANGE = (0.2, 1.5)
# What is left, from one month to the next, of a drift and of a gap from the long-run relation.
DRIFT_KEPT = 0.99
GAP_KEPT = 0.98


@dataclass(frozen=True)
class View:
    """A projection of adjusted demand, in logs.

    level: last month's, less its part of activity. elasticity: to activity.
    rise: a straight line's step, as a share of the level. drift: a step that fades. gap: one that closes.
    """

    level: float
    elasticity: float = 0.0
    rise: float = 0.0
    drift: float = 0.0
    gap: float = 0.0

    def project(self, ahead: np.ndarray, activity: np.ndarray) -> np.ndarray:
        # A line that falls is followed at its present rate, which never reaches zero.
        line = np.log1p(self.rise * ahead) if self.rise > 0 else self.rise * ahead
        fading = self.drift * np.cumsum(DRIFT_KEPT**ahead) - self.gap * (1 - GAP_KEPT**ahead)
        return self.level + self.elasticity * activity + line + fading


@dataclass
class DefaultForecaster(Model):
    follows_energy: bool = False

    def fewest_values(self) -> int:
        return 2 * YEAR

    def _check(self, target: pd.Series) -> None:
        if not self.monthly_:
            raise ModelError("it needs a monthly series; for an annual one use the model ols")
        super()._check(target)

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:
        target, drivers = target.iloc[-WINDOW_MONTHS:], drivers.iloc[-WINDOW_MONTHS:]
        self.follows_energy_ = self.follows_energy and ACTIVITY in drivers
        logs = np.log(require_positive(target).to_numpy()) - self._mean_load(drivers)
        if self.follows_energy_:
            self.effects_ = fit_effects(logs, drivers.drop(columns=ACTIVITY), {})
        else:
            self.effects_ = fit_effects(logs, drivers, ENERGY_BELIEFS)
        logs -= self.effects_.besides_activity(drivers)
        self.seasons_ = seasonal_indices(logs, target.index, SEASON_HALF_LIFE_YEARS)
        self.views_ = self._views(logs - self.seasons_[target.index.month - 1], drivers)

    def _predict(self, future: pd.DataFrame) -> ArrayLike:
        ahead, activity = steps_ahead(future), self._activity(future)
        adjusted = np.mean([view.project(ahead, activity) for view in self.views_], axis=0)
        seasons = self.seasons_[future.index.month - 1]
        return np.exp(adjusted + seasons + self.effects_.besides_activity(future) + self._mean_load(future))

    def _views(self, adjusted: np.ndarray, drivers: pd.DataFrame) -> list[View]:
        if self.follows_energy_:
            return [View(latest_level(adjusted)), _drifting(adjusted)]
        if ACTIVITY not in drivers:
            return [_line(adjusted), _line(adjusted, kept=0.5), _drifting(adjusted)]
        recent = drivers[ACTIVITY].iloc[-ACTIVITY_SEASON_MONTHS:]
        self.activity_seasons_ = seasonal_indices(np.log(recent.to_numpy()), recent.index, np.inf)
        activity = self._activity(drivers)
        short_run = float(np.clip(self.effects_.coefficients[ACTIVITY], *ELASTICITY_RANGE))
        rest = adjusted - short_run * activity
        return [_line(rest, short_run), _drifting(rest, short_run), _long_run(adjusted, activity)]

    def _activity(self, drivers: pd.DataFrame) -> np.ndarray:
        """The log of the index, seasonally adjusted."""
        if self.follows_energy_ or ACTIVITY not in drivers:
            return np.zeros(len(drivers))
        logs = np.log(require_positive(drivers[ACTIVITY], "activity").to_numpy())
        return logs - self.activity_seasons_[drivers.index.month - 1]

    def _mean_load(self, drivers: pd.DataFrame) -> np.ndarray:
        """For peak, the log of a working day's energy: what is modelled is the ratio of peak to it."""
        if not self.follows_energy_:
            return np.zeros(len(drivers))
        days = drivers.get(WORKING_DAYS, drivers.index.days_in_month)
        return np.log(require_positive(drivers[ACTIVITY], "energy").to_numpy() / days.to_numpy())


def _line(rest: np.ndarray, elasticity: float = 0.0, kept: float = 1.0) -> View:
    """What activity leaves unexplained follows a straight line. With half its slope kept, this is Theta."""
    values = np.exp(rest)
    slope = np.polyfit(np.arange(len(values)), values, 1)[0]
    level = max(latest_level(values, slope), values.min())
    return View(np.log(level), elasticity, rise=kept * trend_credibility(rest) * slope / level)


def _long_run(adjusted: np.ndarray, activity: np.ndarray) -> View:
    """Demand keeps its long-run relation to activity, and slowly returns to it."""
    centred = activity - activity.mean()
    slope = np.linalg.lstsq(centred[:, None], adjusted - adjusted.mean())[0][0]
    elasticity = float(np.clip(slope, *ELASTICITY_RANGE))
    gap = latest_level(adjusted - adjusted.mean() - slope * centred)
    return View(latest_level(adjusted - elasticity * activity), elasticity, gap=gap)


def _drifting(rest: np.ndarray, elasticity: float = 0.0) -> View:
    """What activity leaves unexplained, such as efficiency or new uses, drifts as it did for ten years."""
    recent = rest[-DRIFT_MONTHS:]
    drift = (recent[-YEAR:].mean() - recent[:YEAR].mean()) / (len(recent) - YEAR)
    return View(latest_level(rest, drift), elasticity, drift=trend_credibility(rest) * drift)
