"""The default model, fitted to every series of a panel at once."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
import pandas as pd

from newsforecast.core.months import periods_a_year
from newsforecast.demand.forecaster import ACTIVITY, WORKING_DAYS
from newsforecast.demand.models.panel.activity import ELASTICITY_RANGE, PRIOR_ELASTICITY, Index, follow_index
from newsforecast.demand.models.panel.arrays import interpolate
from newsforecast.demand.models.panel.effects import Drivers, fit_effects
from newsforecast.demand.models.panel.faults import find_faults
from newsforecast.demand.models.panel.fitted import PanelFit, log_daily_energy, with_working_days
from newsforecast.demand.models.panel.history import History
from newsforecast.demand.models.panel.pooling import Groups
from newsforecast.demand.models.panel.seasons import seasonal_indices, tiled, typical_indices
from newsforecast.demand.models.panel.trend import own_trend

WINDOW_YEARS = 20
# An index, or the energy that a peak follows, is done without if it covers less than this.
FEWEST_SHARED_YEARS = 2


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
    """Fit the default model to every column of an array.

    Parameters
    ----------
    values : ndarray of shape (periods, series)
        The demand, with NaN where there is no figure.
    months : PeriodIndex
        The consecutive months, or years, of the rows.
    groups : sequence of ndarray, default ()
        For each level of grouping, a code for each series. The whole panel is always a group.
    activity : ndarray, optional
        The activity index on `months`, NaN before it starts. Without it each series follows its own trend.
    working_days : ndarray, optional
        Working-day equivalents. By default, the days of each month with weekends weighing less.
    drivers : mapping of str to ndarray, optional
        Other drivers, which all the series share.
    kind : {"energy", "peak"}, default "energy"
        The prior elasticity to working days is 1 for an energy and 0 for a peak.
    energy : PanelFit, optional
        For peaks, the fit of the same columns' energy, which they then follow.
    """
    per_year = periods_a_year(months)
    history, past = History(values, per_year), with_working_days(months, working_days, drivers)
    follows = _followers(history, energy, per_year)
    activity = None if activity is None or follows.all() else _usable_index(activity, per_year)
    window = slice(-min(WINDOW_YEARS * per_year, len(months if activity is None else activity)), None)
    series = (history.transformed() - log_daily_energy(energy, past, follows))[window]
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

    rough = series - tiled(typical_indices(series, pools, per_year), len(series))
    faults = find_faults(
        rough, per_year, None if index is None else ELASTICITY_RANGE[1] * ~follows * index.past
    )
    series = np.where(faults.outliers == 0, series, np.nan) + faults.later_steps
    # Without the economy's swings, so that a lockdown in April is not taken for April's season.
    seasons = seasonal_indices(series if index is None else series - elasticity * index.past, pools, per_year)
    series -= tiled(seasons, len(series))
    if index is None:
        trend = own_trend(series, pools, per_year, follows)
    else:
        elasticity, trend = follow_index(series, index, elasticity, pools, per_year)
    return PanelFit(
        months, history, past, effects, seasons, faults, index, elasticity, trend, energy, follows
    )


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
