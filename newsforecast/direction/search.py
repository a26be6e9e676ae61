"""The two protocols by which features are selected and the SVM tuned."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.model_selection import StratifiedKFold
from sklearn.pipeline import Pipeline

from newsforecast.direction.evolution import EvolutionarySelector
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.screening import CorrelationFilter, RelevanceScreen
from newsforecast.direction.svm import FOLDS, SvmSettings
from newsforecast.direction.swarm import SwarmSVC

# How likely a word is to matter at each lag, before the data is seen: old news is already in the survey.
LAG_PRIORS = {0: 8.0, 1: 3.0, 2: 1.0, 3: 1.0, 4: 1.0, 5: 1.0, 6: 1.0, 12: 1.0}
LAGS = {"default": tuple(LAG_PRIORS), "study": (0, 1, 3, 4, 5, 6, 12)}

GA_SVM = SvmSettings(C=0.5, gamma=0.1)
C_RANGE = (0.1, 2.0)
GAMMA_RANGE = (0.02, 0.2)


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


def build_pipeline(options: DirectionOptions, width: int, seed: int) -> Pipeline:
    """For rows of `width` places at each of the preset's lags."""
    selector = EvolutionarySelector(options.population, options.generations, random_state=seed)
    svm = SwarmSVC(options.particles, options.swarm_steps, random_state=seed)
    steps: list[tuple[str, Any]] = [("filter", CorrelationFilter()), ("select", selector), ("svm", svm)]
    if options.preset == "study":
        protocol = {"cv": StratifiedKFold(FOLDS, shuffle=True, random_state=seed), "scoring": "accuracy"}
        selector.set_params(seeded=False, svm=SvmSettings(balanced=False), **protocol)
        svm.set_params(balanced=False, **protocol)
        return Pipeline(steps)
    # Screened features look better on the inner folds than they are, which tempts the swarm to a hard
    # margin and a steep kernel. The ranges keep both soft.
    selector.set_params(svm=GA_SVM)
    svm.set_params(C_range=C_RANGE, gamma_range=GAMMA_RANGE, coef0_range=(0.7, 1.4))
    return Pipeline([("screen", RelevanceScreen(prior=np.repeat(list(LAG_PRIORS.values()), width))), *steps])
