"""The two protocols by which features are selected and the SVM tuned."""

from dataclasses import dataclass

import numpy as np
from sklearn.model_selection import StratifiedKFold, TimeSeriesSplit
from sklearn.pipeline import Pipeline

from newsforecast.direction.evolution import EvolutionarySelector
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.screening import CorrelationFilter, RelevanceScreen
from newsforecast.direction.svm import FOLDS
from newsforecast.direction.swarm import SwarmSVC

FEWEST_TEXT_MONTHS = 24
# How likely a word is to matter at each lag, before the data is seen: old news is already in the survey.
LAG_PRIORS = {0: 8.0, 1: 3.0, 2: 1.0, 3: 1.0, 4: 1.0, 5: 1.0, 6: 1.0, 12: 1.0}
LAGS = {"default": tuple(LAG_PRIORS), "study": (0, 1, 3, 4, 5, 6, 12)}

# Screened features look better on the inner folds than they are, which tempts a search to a hard margin
# and a steep kernel. These keep both soft.
_SOFT_SVM = {"C": 0.5, "gamma": 0.1}
_SOFT_RANGES = {"C_range": (0.1, 2.0), "gamma_range": (0.02, 0.2), "coef0_range": (0.7, 1.4)}
_DROP_COST = 0.5
# The first fold in time order trains on this many folds' worth of months.
_FIRST_TRAINING_FOLDS = 3


@dataclass(frozen=True)
class SearchReport:
    """counts: the terms, then the features left after each stage.
    candidates: SVM cross-validations run.
    inner_score: on the folds that steered the search, so no measure of accuracy.
    """

    counts: dict[str, int]
    candidates: int
    seconds: float
    inner_score: float


def build_pipeline(options: DirectionOptions, months: int, width: int, seed: int) -> Pipeline:
    """For `months` rows in order of time, with `width` places at each of the preset's lags."""
    selector = EvolutionarySelector(options.population, options.generations, random_state=seed)
    svm = SwarmSVC(options.particles, options.swarm_steps, random_state=seed)
    steps = [("filter", CorrelationFilter()), ("select", selector), ("svm", svm)]
    if options.preset == "study":
        shuffled = StratifiedKFold(FOLDS, shuffle=True, random_state=seed)
        selector.set_params(cv=shuffled, scoring="accuracy", balanced=False, seeded=False)
        svm.set_params(cv=shuffled, scoring="accuracy", balanced=False)
        return Pipeline(steps)
    in_order = TimeSeriesSplit(FOLDS, test_size=months // (FOLDS + _FIRST_TRAINING_FOLDS))
    selector.set_params(cv=in_order, drop_cost=_DROP_COST, **_SOFT_SVM)
    svm.set_params(cv=in_order, **_SOFT_RANGES)
    return Pipeline([("screen", RelevanceScreen(prior=np.repeat(list(LAG_PRIORS.values()), width))), *steps])
