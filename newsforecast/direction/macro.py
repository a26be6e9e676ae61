"""The economic model: a logistic regression that starts from what economics expects.

A survey history is a hundred or two months, too few to learn eight weights from nothing. So each weight
is shrunk towards a modest positive value, not towards zero, and the data moves it from there. Falls
teach as much as rises: the same weights must also tell a fall from a month with no fall.
"""

import numpy as np
import pandas as pd

from newsforecast.direction.economy import SCALES
from newsforecast.direction.logistic import fit_logistic

INTERCEPT = "intercept"

# Mean and standard deviation before any data. Nothing is assumed about a user's indicator, not even its sign.
_OWN_PRIOR = (0.5, 0.5)
_INDICATOR_PRIOR = (0.0, 0.5)
# The log-odds of a rise, and of no fall: surveys often stay as they were.
_INTERCEPT_PRIORS = [(-0.5, 1.0), (0.5, 1.0)]


def fit_macro(inputs: pd.DataFrame, revisions: pd.Series) -> pd.Series:
    """The intercept and a weight for each input, from the months of `revisions`."""
    rows = inputs.loc[revisions.index].to_numpy()
    design = np.hstack([np.repeat(np.eye(2), len(rows), axis=0), np.vstack([rows, rows])])
    outcomes = np.concatenate([revisions > 0, revisions >= 0])
    priors = [_OWN_PRIOR if name in SCALES else _INDICATOR_PRIOR for name in inputs]
    weights = fit_logistic(design, outcomes, _INTERCEPT_PRIORS + priors)
    return pd.Series(np.delete(weights, 1), index=[INTERCEPT, *inputs])


def macro_log_odds(weights: pd.Series, inputs: pd.Series) -> float:
    slopes = weights.drop(INTERCEPT)
    return float(weights[INTERCEPT] + slopes @ inputs.reindex(slopes.index, fill_value=0.0))


def walk_macro(inputs: pd.DataFrame, revisions: pd.Series) -> pd.Series:
    """The log-odds of a rise in each month, from a fit on the months before it."""
    log_odds = [
        macro_log_odds(fit_macro(inputs, revisions[: month - 1]), row) for month, row in inputs.iterrows()
    ]
    return pd.Series(log_odds, index=inputs.index)
