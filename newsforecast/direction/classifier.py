"""The headline classifier: what a search chose, and the SVM fitted on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from newsforecast.direction.design import Design
from newsforecast.direction.estimator import column_moments, dense
from newsforecast.direction.screening import rescale
from newsforecast.direction.svm import FittedSvm, Floats, SvmSettings, fit_svm
from newsforecast.text.corpus import Corpus
from newsforecast.text.vectors import Vectoriser

# Months before a rise score 2 more than the others. A cubic kernel can give far more, on no more evidence.
LARGEST_SCORE = 2.0
# How far looking like a month before a fall counts against a rise.
OPPOSITE_WEIGHT = 0.5


@dataclass(frozen=True, eq=False)
class Selection:
    """The features that a search chose, as columns of the lagged vectors followed by any economic inputs.

    scaling: the screen's mean, inverse deviation and weight of each column; empty without a screen.
    alike: pairs of a chosen column and one that the correlation filter dropped in its favour.
    trust: from 0 to 1, how far what the screen found stood out from luck.
    thinness: from 0 to 1, how much of the signal is spread over the vocabulary and not held in keywords.
    """

    vectoriser: Vectoriser
    lags: NDArray[np.int64]
    columns: NDArray[np.int64]
    scaling: Floats
    alike: NDArray[np.int64]
    trust: float
    settings: SvmSettings
    thinness: float

    def rows(self, corpus: Corpus, economy: pd.DataFrame) -> Floats:
        """The SVM's inputs for the months of `economy`."""
        rows = dense(lagged_features(self.vectoriser, corpus, economy, self.lags.tolist())[:, self.columns])
        return rescale(rows, *self.scaling) if len(self.scaling) else rows

    def locate(self, column: int) -> tuple[int, list[str]] | None:
        """A column's lag and its term, or its topic's leading terms. None for an economic input."""
        block, place = divmod(column, len(self.vectoriser.usual))
        return (int(self.lags[block]), self.vectoriser.terms_at(place)) if block < len(self.lags) else None


@dataclass(frozen=True, eq=False)
class TextClassifier:
    """The SVM fitted on a selection.

    centre, scale: its mean decision in the training months, and half the gap between the classes' means.
    usual: the mean training row.
    correlations: each column's, with a rise in the training months.
    """

    selection: Selection
    svm: FittedSvm
    centre: float
    scale: float
    usual: Floats
    correlations: Floats

    def score(self, rows: Floats) -> Floats:
        """On one scale whatever the search chose, so that one calibration serves every year's SVM."""
        standard = (self.svm.decide(rows) - self.centre) / self.scale
        return self.selection.trust * LARGEST_SCORE * np.tanh(standard / LARGEST_SCORE)


def fit_classifier(
    selection: Selection, rows: Floats, moves: Floats, latest: Floats, design: Design
) -> TextClassifier:
    """Fit to the `moves` that followed the training months. `latest` is the last move known in each."""
    up, borrowed = moves > 0, selection.thinness
    # Related outcomes are more to learn from, which a thin signal needs. They only blur a few clear words.
    signs = {1: 1.0, -1: -borrowed * OPPOSITE_WEIGHT} if design.opposite else {1: 1.0}
    tasks = [(weight, sign * moves > 0) for sign, weight in signs.items()]
    if design.latest_move and (runs := _autocorrelation(np.sign(moves), np.sign(latest))) > 0:
        tasks += [(borrowed * runs * weight, sign * latest > 0) for sign, weight in signs.items()]
    svm = fit_svm(rows, tasks, selection.settings)
    decisions = svm.decide(rows)
    scale = max(float(decisions[up].mean() - decisions[~up].mean()) / 2, 1e-6)
    usual, deviation = column_moments(rows)
    correlations = (up - up.mean()) @ rows / (len(up) * up.std() * np.where(deviation > 0, deviation, np.inf))
    return TextClassifier(selection, svm, float(decisions.mean()), scale, usual, correlations)


def _autocorrelation(later: Floats, earlier: Floats) -> float:
    return float(np.corrcoef(later, earlier)[0, 1]) if earlier.std() > 0 else 0.0


def lagged_features(
    vectoriser: Vectoriser, corpus: Corpus, economy: pd.DataFrame, lags: Sequence[int]
) -> sparse.csr_array:
    vectors = vectoriser.transform(corpus, economy.index, lags)
    if economy.columns.empty:
        return vectors
    return sparse.hstack([vectors, sparse.csr_array(economy.to_numpy(np.float32))], format="csr")
