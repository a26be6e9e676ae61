"""The default: a periodic regression on log anomalies that borrows from the neighbouring months.

Thirty or sixty years are too few to fit twelve separate models well. Here a month's coefficients start from
those of the whole year, and move as far as its own season's data warrants.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.errors import ModelError
from newsforecast.inflow.problem import FEWEST_YEARS, Answer, Problem
from newsforecast.inflow.seasons import Floats, Integers, anomalies, normals, shifted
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
# The share of the forecast that comes from the month's own line on the latest flow, whose errors differ.
OWN_LINE_SHARE = 0.35
# Dozens of indices and lags are tried, so one enters only with a t statistic that chance seldom gives.
LEAST_T = 4.0
MOST_INDICES = 2
# A month's error size starts from the whole year's, which counts as this many years of its own.
PRIOR_YEARS = 2
# Percentage errors reward a low forecast; it is never put below this quantile.
LOWEST_QUANTILE = 0.2
# New years miss by a little more than left-out ones: without this, 95% intervals held 93% of them.
WIDENING = 1.08


@dataclass(frozen=True, eq=False)
class _Fit:
    centre: float
    residuals: Floats  # each row left out of the season's fit


def pooled(problem: Problem, _seed: int) -> Answer:
    logs = problem.log(problem.target)
    means, spreads = normals(logs, problem.calendar)
    target = (logs - means) / spreads
    inputs = _flow_inputs(problem)
    rows = np.flatnonzero(np.isfinite(target) & np.isfinite(inputs).all(axis=1))
    years = problem.same_month.sum()
    if years < FEWEST_YEARS - 1 or len(rows) < YEAR:
        raise ModelError("too few years have the months that it needs")
    weights = _weights(problem.calendar, rows)
    fit, indices = _fit_with_indices(problem, inputs, target, rows, weights)
    own = problem.same_month[rows]
    line = _own_line(inputs[:, : 1 if problem.early is None else 2], target, rows[own])
    centre = means[-1] + spreads[-1] * (OWN_LINE_SHARE * line + (1 - OWN_LINE_SHARE) * fit.centre)
    # The month's mean and spread were estimated from these same years, which hides some of the error.
    errors = spreads[-1] * fit.residuals * np.sqrt((years + 1) / (years - 1))
    errors = _at_own_scale(errors, problem.calendar[rows], problem.calendar[-1])
    form = "pooled log(past flows)" if problem.early is None else "pooled log(past flows, first weeks)"
    return Answer(*_flows(problem, centre, errors, weights), form, errors[own], indices)


def _weights(calendar: Integers, rows: Integers) -> Floats:
    apart = np.abs(calendar[rows] - calendar[-1])
    recency = 0.5 ** ((len(calendar) - rows) / (YEAR * HALF_LIFE_YEARS))
    return NEIGHBOUR_WEIGHT ** np.minimum(apart, YEAR - apart) * recency / recency.mean()


def _flow_inputs(problem: Problem) -> Floats:
    """The latest flow, then any first weeks, then the longer memories, in which a gap counts as normal."""
    past = anomalies(problem.log(problem.flow), problem.calendar)
    columns = [shifted(past, problem.gap)]
    if problem.early is not None:
        columns.append(EARLY_WEIGHT * anomalies(problem.log(problem.early), problem.calendar))
    for (nearest, count), weight in MEMORY.items():
        means = pd.Series(past).rolling(count, min_periods=1).mean().to_numpy()
        columns.append(weight * np.nan_to_num(shifted(means, problem.gap + nearest)))
    return np.column_stack(columns)


def _own_line(inputs: Floats, target: Floats, rows: Integers) -> float:
    gram = inputs[rows].T @ inputs[rows] + np.eye(inputs.shape[1])
    return float(inputs[-1] @ np.linalg.solve(gram, inputs[rows].T @ target[rows]))


def _fit_with_indices(
    problem: Problem, inputs: Floats, target: Floats, rows: Integers, weights: Floats
) -> tuple[_Fit, tuple[str, ...]]:
    lagged = problem.indices.lagged
    chosen: list[int] = []
    while True:
        wider = np.hstack([inputs, np.nan_to_num(lagged[:, chosen])])
        fit = _fit(wider[rows], target[rows], weights, wider[-1])
        column = _telling_index(lagged[rows], lagged[-1], fit.residuals, weights)
        if column is None or column in chosen or len(chosen) == MOST_INDICES:
            return fit, tuple(map(problem.indices.name, chosen))
        chosen.append(column)


def _fit(inputs: Floats, target: Floats, weights: Floats, question: Floats) -> _Fit:
    identity = np.eye(inputs.shape[1])
    yearly = np.linalg.solve(inputs.T @ inputs + YEAR_PENALTY * identity, inputs.T @ target)
    weighted = inputs.T * weights
    influence = np.linalg.solve(weighted @ inputs + SEASON_PENALTY * identity, weighted)
    coefficients = yearly + influence @ (target - inputs @ yearly)
    leverage = (inputs * influence.T).sum(axis=1)
    return _Fit(float(question @ coefficients), (target - inputs @ coefficients) / (1 - leverage))


def _telling_index(lagged: Floats, now: Floats, residuals: Floats, weights: Floats) -> int | None:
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


def _at_own_scale(errors: Floats, calendar: Integers, month: int) -> Floats:
    """Other months lend the shape of their errors, not the size: a dry season is far surer than a wet one."""
    variances = (np.bincount(calendar, errors**2, YEAR + 1) + PRIOR_YEARS * np.mean(errors**2)) / (
        np.bincount(calendar, minlength=YEAR + 1) + PRIOR_YEARS
    )
    sizes = np.sqrt(variances) + 1e-12
    return errors * sizes[month] / sizes[calendar]


def _flows(
    problem: Problem, centre: float, errors: Floats, weights: Floats
) -> tuple[float, float, float, Floats]:
    """The value, median, mean and bounds of the flows that the past errors would give."""
    outcomes = problem.unlog(centre + errors)
    lowest, value = _quantiles(outcomes, [LOWEST_QUANTILE, 0.5], weights).tolist()
    median = value
    if median > 0:  # the median with weights of 1 / flow has the least expected percentage error
        by_size = np.divide(weights, outcomes, out=np.zeros_like(weights), where=outcomes > 0)
        value = float(np.clip(_quantiles(outcomes, [0.5], by_size)[0], lowest, median))
    middle, *edges = _quantiles(errors, [0.5, *LIMITS.values()], weights)
    bounds = problem.unlog(centre + middle + WIDENING * (np.array(edges) - middle))
    return value, median, float(np.average(outcomes, weights=weights)), bounds


def _quantiles(values: Floats, levels: list[float], weights: Floats) -> Floats:
    return np.quantile(values, levels, weights=weights, method="inverted_cdf")
