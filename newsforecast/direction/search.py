"""The search for the features and settings of the SVM: screen, correlation filter, evolution and swarm."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.model_selection import StratifiedKFold, TimeSeriesSplit

from newsforecast.direction.classifier import OPPOSITE_WEIGHT, Selection, lagged_features
from newsforecast.direction.design import Design
from newsforecast.direction.estimator import column_moments, dense
from newsforecast.direction.evolution import EvolutionarySelector
from newsforecast.direction.mixed_model import screen
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.screening import CorrelationFilter, rescale
from newsforecast.direction.svm import FOLDS, Floats, SvmSettings
from newsforecast.direction.swarm import SwarmSVC
from newsforecast.text.corpus import Corpus
from newsforecast.text.vectors import fit_vectoriser

# How likely a keyword is at each lag, before the data is seen: old news is already in the outcome.
LAG_PRIORS = {0: 8.0, 1: 3.0, 2: 1.0, 3: 1.0, 4: 1.0, 5: 1.0, 6: 1.0, 12: 1.0}
STUDY_LAGS = (0, 1, 3, 4, 5, 6, 12)
# What is left of a search's scores when all that it found looks like luck.
LEAST_TRUST = 0.4

# Screened features look better on the inner folds than they are, which tempts a search to too few of them
# and a flat kernel. These hold it back.
_SELECTION = {"drop_cost": 0.3, "start_range": (0.5, 0.8)}
_RANGES = {"C_range": (1.0, 10.0), "gamma_range": (0.7, 2.5), "coef0_range": (0.7, 1.4)}
# A few keywords span few dimensions, where a steep kernel bends round single months. So it is flattened, and
# the margin softened, once keywords have more than this share of it.
_MOST_KEYWORD_SHARE = 0.08
# The first fold in time order trains on this many folds' worth of months.
_FIRST_TRAINING_FOLDS = 3


@dataclass(frozen=True)
class SearchReport:
    """What a search did.

    counts: the terms, then the features left after each stage.
    candidates: SVM cross-validations run.
    inner_score: on the folds that steered the search, so no measure of accuracy.
    """

    counts: dict[str, int]
    candidates: int
    seconds: float
    inner_score: float


def search(
    corpus: Corpus, economy: pd.DataFrame, moves: Floats, options: DirectionOptions, design: Design, seed: int
) -> tuple[Selection, SearchReport] | None:
    """Learn vocabulary, selection and tuning from the months of `economy`. None if no term varies."""
    vectoriser = fit_vectoriser(
        corpus, economy.index[-1], options.weighting, options.phrases, options.topics, seed
    )
    lags = STUDY_LAGS if options.preset == "study" else tuple(LAG_PRIORS) if design.screen else (0,)
    features, up = lagged_features(vectoriser, corpus, economy, lags), moves > 0
    if not len(vectoriser.terms) or not column_moments(features[:, : len(vectoriser.usual)])[1].any():
        return None
    started = time.perf_counter()
    rows, columns, scaling, trust = (
        features,
        np.arange(features.shape[1]),
        np.zeros((0, features.shape[1])),
        1.0,
    )
    thinness = 1.0
    if design.screen:
        graded = up - design.opposite * OPPOSITE_WEIGHT * (moves < 0)
        volume = corpus.volume[corpus.months.get_indexer(economy.index)].astype(float)
        columns, scaling, confidence, thinness = screen(
            features, up.astype(float), graded, volume, np.array(list(LAG_PRIORS.values()))
        )
        rows, trust = (
            rescale(dense(features[:, columns]), *scaling),
            LEAST_TRUST + (1 - LEAST_TRUST) * confidence,
        )

    places = np.arange(len(columns))
    leaders = CorrelationFilter().fit(rows).leader_ if design.correlation_filter else places
    chosen = unlike = np.flatnonzero(leaders == places)
    steepness = _MOST_KEYWORD_SHARE / max(1 - thinness, _MOST_KEYWORD_SHARE)
    settings = SvmSettings(C=steepness**0.5, gamma=steepness)
    selector, swarm = _searchers(options, settings, len(up), seed)
    inner_score, candidates = np.nan, 0
    if design.evolution:
        chosen = unlike[selector.fit(rows[:, unlike], up).get_support()]
        candidates += selector.candidates_
    if design.swarm:
        settings, inner_score = swarm.fit(rows[:, chosen], up).settings_, swarm.inner_score_
        candidates += swarm.candidates_

    alike = columns[_followers(leaders, chosen)]
    selection = Selection(
        vectoriser, np.array(lags), columns[chosen], scaling[:, chosen], alike, trust, settings, thinness
    )
    counts = {
        "terms": len(vectoriser.usual),
        "features": features.shape[1],
        "after_screening": len(columns),
        "after_filter": len(unlike),
        "after_selection": len(chosen),
    }
    return selection, SearchReport(counts, candidates, time.perf_counter() - started, inner_score)


def _searchers(
    options: DirectionOptions, start: SvmSettings, months: int, seed: int
) -> tuple[EvolutionarySelector, SwarmSVC]:
    """The selector judges subsets with the `start` settings, and the swarm's ranges are relative to them."""
    selector = EvolutionarySelector(options.population, options.generations, random_state=seed)
    swarm = SwarmSVC(options.particles, options.swarm_steps, random_state=seed)
    if options.preset == "study":
        shuffled = StratifiedKFold(FOLDS, shuffle=True, random_state=seed)
        protocol: dict[str, Any] = {"cv": shuffled, "scoring": "accuracy", "balanced": False}
        return selector.set_params(seeded=False, **protocol), swarm.set_params(**protocol)
    in_order = TimeSeriesSplit(FOLDS, test_size=months // (FOLDS + _FIRST_TRAINING_FOLDS))
    factors = {"C_range": start.C, "gamma_range": start.gamma, "coef0_range": start.coef0}
    ranges = {name: tuple(factors[name] * end for end in ends) for name, ends in _RANGES.items()}
    selector.set_params(cv=in_order, C=start.C, gamma=start.gamma, **_SELECTION)
    return selector, swarm.set_params(cv=in_order, **ranges)


def _followers(leaders: NDArray[np.int64], chosen: NDArray[np.int64]) -> NDArray[np.int64]:
    """Pairs of a chosen feature and one that the filter dropped in its favour."""
    followers = np.flatnonzero(np.isin(leaders, chosen) & (leaders != np.arange(len(leaders))))
    return np.column_stack([leaders[followers], followers])
