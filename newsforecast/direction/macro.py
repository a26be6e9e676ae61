"""The economic model: a logistic regression that starts from what economics expects.

A survey history is a hundred or two months, too few to learn seventeen weights from nothing. So each weight
is shrunk towards a small positive value, not towards zero, and the data moves it from there. The size of
a revision teaches too: the same weights must tell large rises, no fall and no large fall from the rest.
"""

import numpy as np
import pandas as pd

from newsforecast.direction.economy import SCALES, SEASON
from newsforecast.direction.logistic import fit_logistic
from newsforecast.direction.svm import Floats

INTERCEPT = "intercept"

# Mean and standard deviation before any data. Nothing is assumed about a user's indicator, not even its sign.
_SIGNED_PRIOR = (0.25, 0.3)
_SEASON_PRIOR = (0.0, 0.3)
_INDICATOR_PRIOR = (0.0, 0.4)
# A shift that all the signed weights share, so that a few years show how far economics holds at all.
_SHARED_PRIOR = (0.0, 0.15)
# Revisions, in per cent, to tell the months above from the rest, with the prior of each intercept.
_THRESHOLDS = {0.0: (-0.5, 1.0), -1e-10: (0.5, 1.0), 0.15: (-0.9, 1.0), -0.25: (1.5, 1.0)}
# A month is seen once for each threshold, and those views are far from independent.
_VIEW_IMPORTANCE = 0.5


def fit_macro(inputs: pd.DataFrame, revisions: pd.Series) -> pd.Series:
    """The intercept and a weight for each input, from the months of `revisions`."""
    weights = _fit(inputs.loc[revisions.index].to_numpy(), revisions.to_numpy(), list(inputs))
    return pd.Series(weights, index=[INTERCEPT, *inputs])


def macro_log_odds(weights: pd.Series, inputs: pd.Series) -> float:
    slopes = weights.drop(INTERCEPT)
    return float(weights[INTERCEPT] + slopes @ inputs.reindex(slopes.index, fill_value=0.0))


def walk_macro(inputs: pd.DataFrame, revisions: pd.Series) -> pd.Series:
    """The log-odds of a rise in each month, from a fit on the months before it."""
    rows, outcomes, names = inputs.loc[revisions.index].to_numpy(), revisions.to_numpy(), list(inputs)
    log_odds = [
        _fit(rows[:known], outcomes[:known], names) @ [1.0, *row]
        for known, row in zip(revisions.index.searchsorted(inputs.index), inputs.to_numpy(), strict=True)
    ]
    return pd.Series(log_odds, index=inputs.index)


def _fit(rows: Floats, revisions: Floats, names: list[str]) -> Floats:
    views, signed = len(_THRESHOLDS), np.isin(names, list(SCALES))
    columns = np.column_stack([rows, rows @ signed])
    design = np.hstack([np.repeat(np.eye(views), len(rows), axis=0), np.tile(columns, (views, 1))])
    outcomes = np.concatenate([revisions > threshold for threshold in _THRESHOLDS])
    own = dict.fromkeys(SCALES, _SIGNED_PRIOR) | dict.fromkeys(SEASON, _SEASON_PRIOR)
    priors = [*_THRESHOLDS.values(), *(own.get(name, _INDICATOR_PRIOR) for name in names), _SHARED_PRIOR]
    weights = fit_logistic(design, outcomes, priors, importance=_VIEW_IMPORTANCE)
    return np.concatenate([weights[:1], weights[views:-1] + weights[-1] * signed])
