"""Logistic regression that shrinks each weight towards a prior. The libraries only shrink towards zero."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit

from newsforecast.direction.svm import Floats

Prior = tuple[float, float]  # a mean and a standard deviation

# A score that has done worse than chance is unlucky, not a guide to be read backwards.
_LEAST_SLOPE = 0.02

_NEWTON_STEPS = 50
_LONGEST_STEP = 1.0


def fit_logistic(
    design: Floats,
    outcomes: NDArray[Any],
    priors: Sequence[Prior],
    offset: Floats | float = 0.0,
    sample_weight: Floats | float = 1.0,
) -> Floats:
    """The most probable weights, by Newton's method. `offset` is log-odds that each row starts from."""
    mean, deviation = np.transpose(priors)
    precision = deviation**-2
    weights = mean
    for _ in range(_NEWTON_STEPS):
        fitted = expit(offset + design @ weights)
        gradient = design.T @ (sample_weight * (outcomes - fitted)) - precision * (weights - mean)
        curvature = (design.T * (sample_weight * fitted * (1 - fitted))) @ design + np.diag(precision)
        step = np.linalg.solve(curvature, gradient)
        length = np.abs(step).max()
        weights = weights + step * _LONGEST_STEP / max(length, _LONGEST_STEP)
        if length < 1e-8:
            break
    return weights


def fit_calibration(scores: Floats, outcomes: NDArray[Any]) -> tuple[float, float]:
    """Platt's sigmoid: the intercept and slope that turn held-out scores into log-odds."""
    design = np.column_stack([np.ones(len(scores)), scores])
    intercept, slope = fit_logistic(design, outcomes, [(0.0, 1.0), (1.0, 1.5)])
    return float(intercept), max(float(slope), _LEAST_SLOPE)
