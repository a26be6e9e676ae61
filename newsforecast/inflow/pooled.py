"""The default: a periodic regression on log anomalies that borrows from the neighbouring months.

Thirty or sixty years are too few to fit twelve separate models well. Here a month's coefficients start from
those of the whole year, and move as far as its own season's data warrants.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.errors import ModelError
from newsforecast.inflow.problem import FEWEST_YEARS, Answer, Problem
from newsforecast.inflow.seasons import YEAR, Floats, Integers, anomalies, normals, shifted
from newsforecast.scorecard import BOUNDS

# A row counts this much less for each month between its season and the one forecast.
NEIGHBOUR_WEIGHT = 0.4
YEAR_PENALTY = 5.0
SEASON_PENALTY = 10.0
# The mean of flows so many months before the latest, as (nearest, how many): its weight, larger for
# less shrinkage.
MEMORY = {(0, 1): 1.0, (1, 1): 0.5, (2, 4): 0.65, (0, 12): 0.75}
EARLY_WEIGHT = 3.0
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
    inputs, names = _flow_inputs(problem)
    rows = np.isfinite(target) & np.isfinite(inputs).all(axis=1)
    if problem.same_month.sum() < FEWEST_YEARS - 1 or rows.sum() < YEAR:
        raise ModelError("too few years have the months that it needs")
    apart = np.abs(problem.calendar[rows] - problem.calendar[-1])
    weights = NEIGHBOUR_WEIGHT ** np.minimum(apart, YEAR - apart)
    fit = _fit(inputs[rows], target[rows], weights, inputs[-1])
    for _ in range(MOST_INDICES):
        column = _telling_index(
            problem.indices.lagged[rows], problem.indices.lagged[-1], fit.residuals, weights
        )
        if column is None or problem.indices.name(column) in names:
            break
        inputs = np.column_stack([inputs, np.nan_to_num(problem.indices.lagged[:, column])])
        names.append(problem.indices.name(column))
        fit = _fit(inputs[rows], target[rows], weights, inputs[-1])
    # The month's mean and spread were estimated from these same years, which hides some of the error.
    years = problem.same_month.sum()
    errors = spreads[-1] * fit.residuals * np.sqrt((years + 1) / (years - 1))
    errors = _at_own_scale(errors, problem.calendar[rows], problem.calendar[-1])
    flows = _flows(problem, means[-1] + spreads[-1] * fit.centre, errors, weights)
    return Answer(*flows, f"pooled log({', '.join(names)})", errors[apart == 0])


def _flow_inputs(problem: Problem) -> tuple[Floats, list[str]]:
    past = anomalies(problem.log(problem.flow), problem.calendar)
    columns = [
        weight
        * shifted(pd.Series(past).rolling(count, min_periods=1).mean().to_numpy(), problem.gap + nearest)
        for (nearest, count), weight in MEMORY.items()
    ]
    columns[1:] = map(np.nan_to_num, columns[1:])
    if problem.early is None:
        return np.column_stack(columns), ["past flows"]
    early = EARLY_WEIGHT * anomalies(problem.log(problem.early), problem.calendar)
    return np.column_stack([*columns, early]), ["past flows", "first weeks"]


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
    """Other months lend the shape of their errors, but not the size: a recession is far surer than a flood."""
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
    middle, *edges = _quantiles(errors, [0.5, *BOUNDS.values()], weights)
    bounds = problem.unlog(centre + middle + WIDENING * (np.array(edges) - middle))
    return value, median, float(np.average(outcomes, weights=weights)), bounds


def _quantiles(values: Floats, levels: list[float], weights: Floats) -> Floats:
    return np.quantile(values, levels, weights=weights, method="inverted_cdf")
