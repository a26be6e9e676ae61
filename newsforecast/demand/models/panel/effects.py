"""The effects of the calendar, the weather, activity and other drivers, which all the series share."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from newsforecast.demand.forecaster import ACTIVITY, TEMPERATURE, WORKING_DAYS
from newsforecast.demand.models.panel.arrays import TINY, deviation, mean
from newsforecast.demand.models.panel.pooling import Groups
from newsforecast.errors import ModelError

# The standard deviations of the priors: of an elasticity, and of the effect of one standard deviation of
# a driver that is not taken in logarithms.
ELASTICITY_DEVIATION = 0.3
ACTIVITY_DEVIATION = 0.15
EFFECT_DEVIATION = 0.05
# Changes on the year persist. Taking off this share of last month's leaves errors that are nearly new.
PERSISTENCE = 0.6
# Each month enters two changes on the year, so the rows hold half the evidence that their number suggests.
OVERLAP = 2
HUBER_LIMIT = 1.5
REWEIGHTINGS = 3
# Noise is taken to be this large until this many rows say otherwise.
PRIOR_NOISE, PRIOR_ROWS = 0.03, 12

Drivers = Mapping[str, np.ndarray]


@dataclass(frozen=True, eq=False)
class Effects:
    """Each driver's coefficient for each series, and which drivers are taken in logarithms."""

    coefficients: dict[str, np.ndarray]
    logged: frozenset[str]

    def besides_activity(self, drivers: Drivers) -> np.ndarray | float:
        """(periods, series)."""
        names = [name for name in self.coefficients if name != ACTIVITY]
        if not names:
            return 0.0
        return _inputs(drivers, names, self.logged) @ np.array([self.coefficients[name] for name in names])


def fit_effects(
    values: np.ndarray, drivers: Drivers, priors: Mapping[str, np.ndarray], groups: Groups, per_year: int
) -> Effects:
    """Regress changes on the year, which hold no seasons and no shared trend, with Huber's weights.

    Each coefficient is shrunk to its group's, and that to its mean in `priors`, or else to zero.
    """
    names = [name for name, column in drivers.items() if name in priors or np.ptp(column) > 0]
    logged = frozenset(
        name
        for name in names
        if name in (ACTIVITY, WORKING_DAYS) or (drivers[name].min() > 0 and TEMPERATURE not in name)
    )
    if not names:
        return Effects({}, logged)
    inputs = _inputs(drivers, names, logged)
    means = np.array([priors.get(name, np.zeros(values.shape[1])) for name in names])
    scales = np.array([_prior_deviation(name, drivers[name], name in logged) for name in names])
    outcomes, design = (_innovations(each, per_year) for each in (values - inputs @ means, inputs * scales))
    coefficients = means + scales[:, None] * _regress(outcomes, design, groups)
    return Effects(dict(zip(names, coefficients, strict=True)), logged)


def logarithms(name: str, values: np.ndarray) -> np.ndarray:
    if (values <= 0).any():
        raise ModelError(
            f"the driver {name} is zero or less in places, and the model needs it positive; correct it",
            f"la variable {name} tiene valores nulos o negativos y el modelo la requiere positiva; corríjala",
        )
    return np.log(values)


def _prior_deviation(name: str, column: np.ndarray, in_logs: bool) -> float:
    if name == ACTIVITY:
        return ACTIVITY_DEVIATION
    return ELASTICITY_DEVIATION if in_logs else EFFECT_DEVIATION / column.std()


def _regress(outcomes: np.ndarray, design: np.ndarray, groups: Groups) -> np.ndarray:
    """(inputs, series), under priors of variance 1."""
    seen, size = np.isfinite(outcomes), design.shape[1]
    outcomes, count = np.nan_to_num(outcomes), seen.sum(axis=0)
    products = (design[:, :, None] * design[:, None, :]).reshape(len(design), size * size)
    evidence = count / max(count.max(), 1)
    others = (groups.total(evidence) - evidence).clip(0)
    errors, prior = outcomes, np.zeros((size, outcomes.shape[1]))
    for _ in range(REWEIGHTINGS):
        limit = HUBER_LIMIT * deviation(np.where(seen, errors, np.nan)) + TINY
        weights = seen * limit / np.maximum(np.abs(errors), limit)
        guessed = PRIOR_NOISE**2 * (PRIOR_ROWS - count).clip(0)
        noise = OVERLAP * ((weights * errors**2).sum(axis=0) + guessed) / count.clip(PRIOR_ROWS) + TINY
        precision = (weights.T @ products).reshape(-1, size, size) + noise[:, None, None] * np.eye(size)
        target = design.T @ (weights * outcomes) + noise * prior
        estimates = np.linalg.solve(precision, target.T[:, :, None])[:, :, 0].T
        errors = outcomes - design @ estimates
        prior = groups.mean(estimates, evidence) * others / (others + 1)
    return estimates


def _innovations(values: np.ndarray, per_year: int) -> np.ndarray:
    changes = values[per_year:] - values[:-per_year]
    if per_year > 1:
        changes = changes[1:] - PERSISTENCE * changes[:-1]
    return changes - mean(changes)


def _inputs(drivers: Drivers, names: list[str], logged: frozenset[str]) -> np.ndarray:
    return np.column_stack(
        [logarithms(name, drivers[name]) if name in logged else drivers[name] for name in names]
    )
