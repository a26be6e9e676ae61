"""Cutting thousands of features down to those worth a search."""

from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import log_expit
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.feature_selection import SelectorMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted, validate_data

from newsforecast.direction.estimator import TwoClassEstimator, column_moments, dense
from newsforecast.direction.svm import Floats

# How many features are expected to matter, before the data is seen.
EXPECTED_SIGNALS = 3.0
# Evidence from a hundred months is rough, so a feature is scaled by the square root of its probability.
TEMPER = 0.5
# A word that floods one month counts as this many standard deviations and no more. A tighter bound would
# cut rare words only in quiet months, and so make the number of headlines a signal.
LARGEST_Z = 30.0

BLOCK = 512
_KEPT_AT_ONCE = 8192


class RelevanceScreen(TransformerMixin, TwoClassEstimator):
    """Keeps the `k` features that go most with the class, best first, each scaled by the evidence for it.

    Among thousands of features some correlate with any label by luck. Scaling by the probability of being
    more than luck lets six real ones outweigh fifty lucky ones. Rows are taken to be in order of time.

    Parameters
    ----------
    k : int, default 60
        How many features to keep.
    prior : array of positive floats, optional
        How likely each feature is to matter, relative to the others. By default all are alike.
    """

    def __init__(self, k: int = 60, prior: Any = None) -> None:
        self.k = k
        self.prior = prior

    def fit(self, X: Any, y: Any) -> Self:
        X, positive = self._training_data(X, y)
        X = X.tocsc() if sparse.issparse(X) else X
        label = (positive - positive.mean()) / positive.std()
        starts = range(0, X.shape[1], BLOCK)
        blocks = [_relevance(dense(X[:, start : start + BLOCK]), label) for start in starts]
        mean, inverse, correlation, log_odds = np.hstack(blocks)
        prior = np.ones(len(mean)) if self.prior is None else np.asarray(self.prior, dtype=float)
        if prior.shape != mean.shape or not (prior > 0).all():
            raise ValueError(f"prior must hold a positive number for each of the {len(mean)} features.")
        log_odds += np.log(EXPECTED_SIGNALS * prior / prior.sum())
        self.columns_ = np.argsort(-log_odds, kind="stable")[: self.k]
        evidence = log_expit(log_odds[self.columns_])
        self.confidence_ = float(np.exp(evidence[0]))
        self.mean_, self.inverse_ = mean[self.columns_], inverse[self.columns_]
        self.weight_ = np.exp(TEMPER * (evidence - evidence[0])) * np.abs(correlation[self.columns_])
        return self

    def transform(self, X: Any) -> Floats:
        check_is_fitted(self)
        X = validate_data(self, X, accept_sparse="csr", reset=False)
        return rescale(dense(X[:, self.columns_]), self.mean_, self.inverse_, self.weight_)


def rescale(rows: Floats, mean: Floats, inverse_deviation: Floats, weight: Floats) -> Floats:
    return np.clip((rows - mean) * inverse_deviation, -LARGEST_Z, LARGEST_Z) * weight


def _relevance(block: Floats, label: Floats) -> Floats:
    """For each column: its mean, inverse deviation, correlation with the label, and the evidence in that."""
    mean, deviation = column_moments(block)
    inverse = np.divide(1, deviation, out=np.zeros_like(deviation), where=deviation > 0)
    standard = (block - mean) * inverse
    correlation = np.einsum("i,ij->j", label, standard) / len(label)
    return np.array(
        [mean, inverse, correlation, log_bayes_factor(correlation, independent_rows(standard, label))]
    )


def independent_rows(standard: Floats, label: Floats) -> Floats:
    """Bartlett's effective sample size: a word in fashion for a year meets a run of rises by luck."""
    count = len(label)
    own = np.einsum("ij,ij->j", standard[1:], standard[:-1]) / count
    shared = np.clip(own, 0, 1) * np.clip(label[1:] @ label[:-1] / count, 0, 0.9)
    return count * (1 - shared) / (1 + shared)


def log_bayes_factor(correlation: Floats, rows: Floats) -> Floats:
    """Schwarz's approximation, for a linear relation against none."""
    return -0.5 * rows * np.log1p(-np.minimum(correlation**2, 0.999)) - 0.5 * np.log(rows)


class CorrelationFilter(SelectorMixin, BaseEstimator):
    """Of features correlated above `threshold`, either way, keeps the first. Constants go too.

    It compares a block of features at a time with those kept, so no features-by-features matrix is held.

    Parameters
    ----------
    threshold : float, default 0.85
        The largest absolute correlation allowed between two kept features.

    Attributes
    ----------
    leader_ : ndarray of int
        For each feature, the kept one that stands for it, or -1 for a constant.
    """

    def __init__(self, threshold: float = 0.85) -> None:
        self.threshold = threshold

    def fit(self, X: Any, y: Any = None) -> Self:
        X = validate_data(self, X, accept_sparse="csc", dtype=[np.float64, np.float32])
        mean, deviation = column_moments(X)
        varying = np.flatnonzero(deviation)
        self.leader_ = np.full(X.shape[1], -1)
        kept = np.zeros(0, dtype=np.int64)
        units = np.empty((len(varying), X.shape[0]), dtype=np.float32)
        for start in range(0, len(varying), BLOCK):
            columns = varying[start : start + BLOCK]
            centred = dense(X[:, columns]) - mean[columns]
            block = (centred / np.linalg.norm(centred, axis=0)).T.astype(np.float32)
            columns, block = self._unlike_kept(columns, block, kept, units[: len(kept)])
            new = self._unlike_each_other(columns, block)
            units[len(kept) : len(kept) + new.sum()] = block[new]
            kept = np.concatenate([kept, columns[new]])
        return self

    def _unlike_kept(
        self, columns: NDArray[Any], block: NDArray[Any], kept: NDArray[Any], units: NDArray[Any]
    ) -> tuple[NDArray[Any], NDArray[Any]]:
        for start in range(0, len(kept), _KEPT_AT_ONCE):
            correlations = block @ units[start : start + _KEPT_AT_ONCE].T
            close = np.abs(correlations, out=correlations) > self.threshold
            led = close.any(axis=1)
            self.leader_[columns[led]] = kept[start + close[led].argmax(axis=1)]
            columns, block = columns[~led], block[~led]
        return columns, block

    def _unlike_each_other(self, columns: NDArray[Any], block: NDArray[Any]) -> NDArray[np.bool_]:
        close = np.triu(np.abs(block @ block.T) > self.threshold, k=1)
        new = np.ones(len(columns), dtype=bool)
        self.leader_[columns] = columns
        for place in np.flatnonzero(close.any(axis=1)):
            if new[place]:
                self.leader_[columns[close[place] & new]] = columns[place]
                new &= ~close[place]
        return new

    def _get_support_mask(self) -> NDArray[np.bool_]:
        check_is_fitted(self)
        return self.leader_ == np.arange(len(self.leader_))

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags
