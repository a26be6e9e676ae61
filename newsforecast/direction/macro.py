"""The economic model: a logistic regression that starts from what economics expects.

A survey history is a hundred or two months, too few to learn seventeen weights from nothing. So each weight
is shrunk towards a small positive value, not towards zero, and the data moves it from there. The size of
a revision teaches too: the same weights must tell large rises, no fall and no large fall from the rest.
"""

import numpy as np
import pandas as pd

from newsforecast.direction.economy import MOMENTUM_SCALES, SCALES, SEASON
from newsforecast.direction.logistic import Prior, fit_logistic
from newsforecast.direction.svm import Floats
from newsforecast.direction.target import Target

INTERCEPT = "intercept"

# Each weight's mean and standard deviation before any data.
_SURVEY_PRIORS = {
    **dict.fromkeys(SCALES, (0.2, 0.15)),
    **dict.fromkeys(MOMENTUM_SCALES, (0.35, 0.15)),
    **dict.fromkeys(SEASON, (0.0, 0.3)),
    "unchanged": (0.0, 0.5),
    # The survey's own error is the most direct news there is, and is stored for few years.
    "imacec_surprise": (0.75, 0.4),
}
# A policy rate moves in long runs and a price hardly at all, so a series' momentum is left to the data.
_MOMENTUM_PRIOR = (0.2, 0.8)
# Nothing is assumed about a user's indicator, not even its sign.
_INDICATOR_PRIOR = (0.0, 0.4)
# A shift that the survey's signed weights share, so that a few years show how far economics holds at all.
_SHARED_PRIOR = (0.0, 0.15)
# Moves that part the months above from the rest, with the prior of each intercept. The first is the event.
_SIGN_THRESHOLDS = {0.0: (-0.5, 1.0), -1e-10: (0.5, 1.0)}
_SURVEY_THRESHOLDS = _SIGN_THRESHOLDS | {0.15: (-0.9, 1.0), -0.25: (1.5, 1.0)}
# A month gives a row for each threshold, and those rows are far from independent.
_ROW_WEIGHT = 0.5
# Forecasters and their habits change, so an outcome counts half after this many more.
_HALF_LIFE = 96


def walk_macro(inputs: pd.DataFrame, moves: pd.Series, known: pd.Series, target: Target) -> pd.DataFrame:
    """Each month's intercept and weights, fitted on the first `known` of the `moves`."""
    rows, names = target.sign * inputs.loc[moves.index].to_numpy(), list(inputs)
    fits = {count: _fit(rows[:count], moves.to_numpy()[:count], names, target) for count in set(known)}
    weights = pd.DataFrame([fits[count] for count in known], index=known.index, columns=[INTERCEPT, *names])
    return weights * [1, *[target.sign] * len(names)]


def macro_log_odds(weights: pd.DataFrame, inputs: pd.DataFrame) -> pd.Series:
    """The log-odds of the event in each month. An input that is missing counts as neutral."""
    return (weights * inputs.assign(**{INTERCEPT: 1.0}).reindex(columns=weights.columns)).sum(axis="columns")


def _fit(rows: Floats, moves: Floats, names: list[str], target: Target) -> Floats:
    thresholds = _SIGN_THRESHOLDS if target.name else _SURVEY_THRESHOLDS
    count, signed = len(thresholds), np.isin(names, list(SCALES))
    columns = np.column_stack([rows, rows @ signed])
    design = np.hstack([np.repeat(np.eye(count), len(rows), axis=0), np.tile(columns, (count, 1))])
    outcomes = np.concatenate([moves > threshold for threshold in thresholds])
    priors = [*thresholds.values(), *(_prior(name, target) for name in names), _SHARED_PRIOR]
    recency = np.tile(0.5 ** (np.arange(len(rows))[::-1] / _HALF_LIFE), count)
    weights = fit_logistic(design, outcomes, priors, sample_weight=_ROW_WEIGHT * recency)
    return np.concatenate([weights[:1], weights[count:-1] + weights[-1] * signed])


def _prior(name: str, target: Target) -> Prior:
    if name.rpartition(":")[0] == target.name:
        return _MOMENTUM_PRIOR
    return _SURVEY_PRIORS.get(name, _INDICATOR_PRIOR)
