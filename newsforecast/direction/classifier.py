"""The headline classifier: what a search chose, and the SVM fitted on it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from newsforecast.direction.estimator import column_moments, dense
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.screening import rescale
from newsforecast.direction.search import LAGS, SearchReport, build_pipeline
from newsforecast.direction.svm import Flags, Floats, Machine, SvmSettings, fit_machine
from newsforecast.text.corpus import Corpus
from newsforecast.text.vectors import Vectoriser, fit_vectoriser

# A score of 1 is a typical month before a rise. A cubic kernel can give far more, on no more evidence.
LARGEST_SCORE = 2.0
# What is left of a search's scores when its best feature looks like pure luck.
LEAST_TRUST = 0.4


@dataclass(frozen=True, eq=False)
class Selection:
    """The features that a search chose, as columns of the lagged vectors followed by any economic inputs.

    scaling: the screen's mean, inverse deviation and weight of each column; empty without a screen.
    alike: pairs of a chosen column and one that the correlation filter dropped in its favour.
    trust: from 0 to 1, how far the best feature stood out from luck.
    """

    vectoriser: Vectoriser
    lags: NDArray[np.int64]
    columns: NDArray[np.int64]
    scaling: Floats
    alike: NDArray[np.int64]
    trust: float
    settings: SvmSettings

    def rows(self, corpus: Corpus, economy: pd.DataFrame) -> Floats:
        """The SVM's inputs for the months of `economy`."""
        rows = dense(_features(self.vectoriser, corpus, economy, self.lags.tolist())[:, self.columns])
        return rescale(rows, *self.scaling) if len(self.scaling) else rows

    def locate(self, column: int) -> tuple[int, list[str]] | None:
        """A column's lag and its term, or its topic's leading terms. None for an economic input."""
        block, place = divmod(column, len(self.vectoriser.usual))
        return (int(self.lags[block]), self.vectoriser.terms_at(place)) if block < len(self.lags) else None


@dataclass(frozen=True, eq=False)
class TextClassifier:
    """centre, reach: the SVM's decision midway between the classes' means, and from there to either.
    usual: the mean training row.
    leaning: each column's correlation with a rise in the training months.
    """

    selection: Selection
    machine: Machine
    centre: float
    reach: float
    usual: Floats
    leaning: Floats

    def score(self, rows: Floats) -> Floats:
        """On one scale whatever the search chose, so that one calibration serves every year's SVM."""
        standard = (self.machine.decide(rows) - self.centre) / self.reach
        return self.selection.trust * LARGEST_SCORE * np.tanh(standard / LARGEST_SCORE)


def search(
    corpus: Corpus, economy: pd.DataFrame, up: Flags, options: DirectionOptions, seed: int
) -> tuple[Selection, SearchReport] | None:
    """Learn vocabulary, selection and tuning from the months of `economy`. None if no term varies."""
    vectoriser = fit_vectoriser(
        corpus, economy.index[-1], options.weighting, options.phrases, options.topics, seed
    )
    lags = LAGS[options.preset]
    features = _features(vectoriser, corpus, economy, lags)
    if not len(vectoriser.terms) or not column_moments(features[:, : len(vectoriser.usual)])[1].any():
        return None
    started = time.perf_counter()
    steps = build_pipeline(options, len(up), len(vectoriser.usual), seed).fit(features, up).named_steps
    seconds = time.perf_counter() - started

    screen, leaders = steps.get("screen"), steps["filter"].leader_
    screened = screen.columns_ if screen else np.arange(features.shape[1])
    chosen = steps["filter"].get_support(indices=True)[steps["select"].get_support()]
    followers = np.flatnonzero(np.isin(leaders, chosen) & ~steps["filter"].get_support())
    selection = Selection(
        vectoriser,
        np.array(lags),
        screened[chosen],
        np.array([screen.mean_, screen.inverse_, screen.weight_])[:, chosen] if screen else np.zeros(0),
        np.column_stack([screened[leaders[followers]], screened[followers]]),
        LEAST_TRUST + (1 - LEAST_TRUST) * screen.confidence_ if screen else 1.0,
        steps["svm"].settings_,
    )
    counts = {
        "terms": len(vectoriser.usual),
        "features": features.shape[1],
        "after_screening": len(screened),
        "after_filter": steps["select"].n_features_in_,
        "after_selection": len(chosen),
    }
    candidates = steps["select"].candidates_ + steps["svm"].candidates_
    return selection, SearchReport(counts, candidates, seconds, steps["svm"].inner_score_)


def fit_classifier(selection: Selection, rows: Floats, up: Flags) -> TextClassifier:
    machine = fit_machine(rows, up, selection.settings)
    decisions = machine.decide(rows)
    high, low = float(decisions[up].mean()), float(decisions[~up].mean())
    usual, deviation = column_moments(rows)
    leaning = (up - up.mean()) @ rows / (len(up) * up.std() * np.where(deviation > 0, deviation, np.inf))
    return TextClassifier(selection, machine, (high + low) / 2, max((high - low) / 2, 1e-6), usual, leaning)


def _features(
    vectoriser: Vectoriser, corpus: Corpus, economy: pd.DataFrame, lags: Sequence[int]
) -> sparse.csr_array:
    vectors = vectoriser.transform(corpus, economy.index, lags)
    if economy.columns.empty:
        return vectors
    return sparse.hstack([vectors, sparse.csr_array(economy.to_numpy(np.float32))], format="csr")
