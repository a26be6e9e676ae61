"""The default: a periodic regression on log anomalies that borrows from the neighbouring months.

Thirty or sixty years are too few to fit twelve separate models well. Here a month's coefficients start from
those of the whole year, and move as far as its own season's data warrants.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.errors import ModelError
from newsforecast.inflow.dataset import FEWEST_YEARS, Dataset
from newsforecast.inflow.prediction import Prediction, quantiles
from newsforecast.inflow.residuals import scaled_to_flow, scaled_to_month
from newsforecast.inflow.seasons import Floats, Integers, anomalies, shifted, smoothed_normals
from newsforecast.scoring.measures import LIMITS

# A row counts this much less for each month between its season and the one forecast.
NEIGHBOUR_WEIGHT = 0.4
# Catchments and climates drift, so a year counts half after this many more.
HALF_LIFE_YEARS = 20
YEAR_PENALTY = 5.0
SEASON_PENALTY = 10.0
# The mean of flows so many months before the latest, as (nearest, how many): its weight, larger for
# less shrinkage.
MEMORY = {(1, 1): 0.5, (2, 4): 0.65, (0, 12): 0.75}
EARLY_WEIGHT = 3.0
# A flood recedes faster than a drought ends, so the line on the latest flow may bend at its normal.
BEND_WEIGHT = 0.7
# The share of the forecast that comes from the month's own line on the latest flow, whose errors differ.
OWN_LINE_SHARE = 0.35
# Dozens of indices and lags are tried, so one enters only with a t statistic that chance seldom gives.
LEAST_T = 4.0
MOST_INDICES = 2
# A distribution's tails need more rows than a regression, so its weights are flattened by this power.
ERROR_WEIGHT_POWER = 0.6
# New years miss by a little more than left-out ones, so intervals are widened.
WIDENING = 1.04


@dataclass(frozen=True, eq=False)
class _Fit:
    point: float
    residuals: Floats  # each row left out of the season's fit


def pooled(data: Dataset, _seed: int) -> Prediction:
    logs = data.log(data.target)
    means, deviations = smoothed_normals(logs, data.calendar)
    target = (logs - means) / deviations
    inputs = _flow_inputs(data)
    rows = np.flatnonzero(np.isfinite(target) & np.isfinite(inputs).all(axis=1))
    years = data.same_month.sum()
    if years < FEWEST_YEARS - 1 or len(rows) < YEAR:
        raise ModelError("too few years have the months that it needs")
    weights = _weights(data.calendar, rows)
    fit, indices = _fit_with_indices(data, inputs, target, rows, weights)
    own = data.same_month[rows]
    line = _own_line(inputs[:, : 1 if data.early is None else 2], target, rows[own])
    point = means[-1] + deviations[-1] * (OWN_LINE_SHARE * line + (1 - OWN_LINE_SHARE) * fit.point)
    # The month's mean and deviation were estimated from these same years, which hides some of the error.
    errors = deviations[-1] * fit.residuals * np.sqrt((years + 1) / (years - 1))
    errors = scaled_to_month(errors, data.calendar[rows], data.calendar[-1])
    weights = weights**ERROR_WEIGHT_POWER
    errors = scaled_to_flow(errors, inputs[rows, 0], inputs[-1, 0], weights)
    form = "pooled log(past flows)" if data.early is None else "pooled log(past flows, first weeks)"
    middle, *edges = quantiles(errors, [0.5, *LIMITS.values()], weights)
    median = float(data.unlog(point + middle))
    bounds = data.unlog(point + middle + WIDENING * (np.array(edges) - middle))
    return Prediction(median, bounds, data.unlog(point + errors), form, errors[own], indices, weights)


def _weights(calendar: Integers, rows: Integers) -> Floats:
    apart = np.abs(calendar[rows] - calendar[-1])
    recency = 0.5 ** ((len(calendar) - rows) / (YEAR * HALF_LIFE_YEARS))
    return NEIGHBOUR_WEIGHT ** np.minimum(apart, YEAR - apart) * recency / recency.mean()


def _flow_inputs(data: Dataset) -> Floats:
    """The latest flow, any first weeks, the longer memories (where a gap counts as normal) and the bend."""
    past = anomalies(data.log(data.flow), data.calendar)
    columns = [shifted(past, data.gap)]
    if data.early is not None:
        columns.append(EARLY_WEIGHT * anomalies(data.log(data.early), data.calendar))
    for (nearest, count), weight in MEMORY.items():
        means = pd.Series(past).rolling(count, min_periods=1).mean().to_numpy()
        columns.append(weight * np.nan_to_num(shifted(means, data.gap + nearest)))
    distance = np.abs(columns[0])
    return np.column_stack([*columns, BEND_WEIGHT * (distance - np.nanmean(distance))])


def _own_line(inputs: Floats, target: Floats, rows: Integers) -> float:
    gram = inputs[rows].T @ inputs[rows] + np.eye(inputs.shape[1])
    return float(inputs[-1] @ np.linalg.solve(gram, inputs[rows].T @ target[rows]))


def _fit_with_indices(
    data: Dataset, inputs: Floats, target: Floats, rows: Integers, weights: Floats
) -> tuple[_Fit, tuple[str, ...]]:
    lagged = data.indices.lagged
    chosen: list[int] = []
    while True:
        wider = np.hstack([inputs, np.nan_to_num(lagged[:, chosen])])
        fit = _fit(wider[rows], target[rows], weights, wider[-1])
        column = _significant_index(lagged[rows], lagged[-1], fit.residuals, weights)
        if column is None or column in chosen or len(chosen) == MOST_INDICES:
            return fit, tuple(map(data.indices.name, chosen))
        chosen.append(column)


def _fit(inputs: Floats, target: Floats, weights: Floats, new: Floats) -> _Fit:
    identity = np.eye(inputs.shape[1])
    yearly = np.linalg.solve(inputs.T @ inputs + YEAR_PENALTY * identity, inputs.T @ target)
    weighted = inputs.T * weights
    influence = np.linalg.solve(weighted @ inputs + SEASON_PENALTY * identity, weighted)
    coefficients = yearly + influence @ (target - inputs @ yearly)
    leverage = (inputs * influence.T).sum(axis=1)
    return _Fit(float(new @ coefficients), (target - inputs @ coefficients) / (1 - leverage))


def _significant_index(lagged: Floats, now: Floats, residuals: Floats, weights: Floats) -> int | None:
    """The index and lag that best explain what is left, over the year or in this season, if any does."""
    if not lagged.size:
        return None
    values = np.nan_to_num(lagged)
    strengths = []
    for weight in (np.ones_like(weights), weights):
        products = values * (weight * residuals)[:, None]
        strengths.append(np.abs(products.sum(axis=0)) / np.sqrt((products**2).sum(axis=0) + 1e-12))
    strength = np.where(np.isfinite(now), np.maximum(*strengths), 0)
    return int(strength.argmax()) if strength.max() > LEAST_T else None
