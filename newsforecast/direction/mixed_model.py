"""Screening for both kinds of signal at once: spread thinly over the vocabulary, and held in a few words.

The model is the sparse linear mixed model of genetics: every term of the month has a small effect, and a few
keywords, at any lag, have a large one. A keyword is judged on what the whole vocabulary leaves unexplained,
so that a word which was merely in fashion during a run of rises is not taken for one.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.special import expit
from scipy.stats import zscore

from newsforecast.direction.estimator import column_moments, dense
from newsforecast.direction.screening import BLOCK, EXPECTED_SIGNALS, independent_rows, log_bayes_factor
from newsforecast.direction.svm import Floats

MOST_TERMS = 3000
MOST_KEYWORDS = 60
# The variance of the outcome's noise, where that of the vocabulary's whole effect is 1.
_NOISE = 0.5
# So large that no keyword gets credit for what the volume explains: rare words turn up in busy months.
_VOLUME_VARIANCE = 100.0
# The vocabulary's share of the kernel is the first, plus the second times the variance that it explains. A
# keyword's is the variance that it explains; it needs less, having one dimension and not thousands.
_VOCABULARY_SHARE = (0.05, 10.0)
# A signal is thin if it is still there without this many of the best keywords.
_FEW_WORDS = 10
# Products of word and outcome that vary up to this many times more than normal ones are taken as they are.
_USUAL_EXCESS = 1.5
# A term that shows no correlation yet keeps a little weight.
_LEAST_CORRELATION = 0.02


class Screened(NamedTuple):
    """columns: the features kept, the weightiest first.
    scaling: the mean, inverse deviation and weight of each.
    confidence: the probability that the vocabulary, or the best keyword, is more than luck.
    thinness: the vocabulary's share of the kernel, the rest being the keywords'.
    """

    columns: NDArray[np.int64]
    scaling: Floats
    confidence: float
    thinness: float


def screen(
    features: sparse.csr_array, outcome: Floats, graded: Floats, volume: Floats, lag_priors: Floats
) -> Screened:
    """`features` has a row for each month in order, and a block of columns for each lag, from 0.

    Keywords are judged on the `outcome`, and the vocabulary on a `graded` one, which may say more. `volume`
    is the number of headlines in each month.
    """
    label, by_column = zscore(graded), features.tocsc()
    width = features.shape[1] // len(lag_priors)
    terms = dense(by_column[:, :width])
    terms -= terms.mean(axis=0)
    mean, deviation = column_moments(features)
    inverse = np.divide(1, deviation, out=np.zeros_like(deviation), where=deviation > 0)
    busy = np.log(volume) - np.log(volume).mean()
    values, vectors = np.linalg.eigh(_covariance(terms) + _VOLUME_VARIANCE * np.outer(busy, busy))
    whitening = (vectors / np.sqrt(values)) @ vectors.T
    variances, best_keyword = _keyword_variances(
        by_column, mean, zscore(outcome), whitening, np.repeat(lag_priors, width)
    )
    best = np.argsort(-variances, kind="stable")[:_FEW_WORDS]
    explained, log_odds = _vocabulary_skill(np.delete(terms, best[best < width], axis=1), label)
    shares = _term_shares(np.abs(label @ terms) / len(label), deviation[:width], inverse[:width])
    vocabulary = _VOCABULARY_SHARE[0] + _VOCABULARY_SHARE[1] * explained
    variances[:width] += vocabulary * shares

    columns = np.argsort(-variances, kind="stable")[: np.count_nonzero(variances)]
    scaling = np.array([mean, inverse, np.sqrt(variances)])[:, columns]
    return Screened(columns, scaling, float(expit(max(log_odds, best_keyword))), vocabulary / variances.sum())


def _covariance(terms: Floats) -> Floats:
    """Of the months' outcomes, if every term has a small effect."""
    gram = terms @ terms.T
    return gram / (gram.diagonal().mean() or 1.0) + _NOISE * np.eye(len(gram))


def _vocabulary_skill(terms: Floats, label: Floats) -> tuple[float, float]:
    """The variance that ridge regression explains in months left out, and the log-odds against luck."""
    precision = np.linalg.inv(_covariance(terms))
    left_out = label - precision @ label / precision.diagonal()
    correlation = max(float(np.corrcoef(left_out, label)[0, 1]), 0.0) if left_out.std() > 0 else 0.0
    return correlation**2, log_bayes_factor(np.array(correlation), np.array(float(len(label)))).item()


def _term_shares(covariance: Floats, deviation: Floats, inverse: Floats) -> Floats:
    """Each term's share of the vocabulary's variance: its own, tilted by its correlation with the outcome."""
    shares = deviation**2 * (covariance * inverse + _LEAST_CORRELATION)
    shares[np.argsort(-covariance, kind="stable")[MOST_TERMS:]] = 0.0
    return shares / (shares.sum() or 1.0)


def _keyword_variances(
    features: sparse.csc_array, mean: Floats, label: Floats, whitening: Floats, prior: Floats
) -> tuple[Floats, float]:
    """What each feature explains, times the probability that it is a keyword; and the best log-odds."""
    residual = whitening @ label
    residual /= residual.std()
    blocks = [
        _evidence(whitening @ (dense(features[:, at : at + BLOCK]) - mean[at : at + BLOCK]), residual)
        for at in range(0, len(mean), BLOCK)
    ]
    correlation, log_odds = np.hstack(blocks)
    log_odds += np.log(EXPECTED_SIGNALS * prior / prior.sum())
    variances = expit(log_odds) * correlation**2
    variances[np.argsort(-log_odds, kind="stable")[MOST_KEYWORDS:]] = 0.0
    return variances, float(log_odds.max())


def _evidence(block: Floats, label: Floats) -> Floats:
    """Each centred column's correlation with the label, and the log Bayes factor for that not being luck.

    A rare word that met a rare outcome three times correlates well, on the evidence of three months. So the
    sample size is cut by the products' excess variance, as a sandwich standard error would.
    """
    deviation = np.sqrt(np.einsum("ij,ij->j", block, block) / len(label))
    standard = block / np.where(deviation > 1e-6, deviation, np.inf)
    correlation = label @ standard / len(label)
    excess = (label**2 @ standard**2 / len(label) - correlation**2) / np.maximum(1 - correlation**2, 0.1)
    rows = independent_rows(standard, label) / np.maximum(excess / _USUAL_EXCESS, 1)
    return np.array([correlation, log_bayes_factor(correlation, rows)])
