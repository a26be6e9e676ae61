"""What the scikit-learn estimators of this package share."""

from typing import Any

import numpy as np
from deap import base
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator
from sklearn.utils import ClassifierTags, Tags
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import validate_data


class TwoClassEstimator(BaseEstimator):
    """Learns from dense or sparse rows of two classes."""

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.target_tags.required = True
        tags.classifier_tags = ClassifierTags(multi_class=False)
        return tags

    def _training_data(self, X: Any, y: Any) -> tuple[Any, NDArray[np.bool_]]:
        """The checked rows, and which are of the second class. Sets `classes_`."""
        X, y = validate_data(self, X, y, accept_sparse="csr", dtype=[np.float64, np.float32])
        check_classification_targets(y)
        self.classes_ = np.unique(y)
        if len(self.classes_) != 2:
            raise ValueError(
                f"Only binary classification is supported. y has {len(self.classes_)} class(es)."
            )
        return X, y == self.classes_[1]


class _Score(base.Fitness):
    weights = (1.0,)


class Candidate:
    """An individual or particle for DEAP. Its `creator` would put a class in a namespace that all share."""

    def __init__(self, genes: NDArray[Any]) -> None:
        self.genes = genes
        self.fitness = _Score()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Candidate) and np.array_equal(self.genes, other.genes)


def dense(matrix: Any, dtype: Any = np.float64) -> NDArray[Any]:
    return np.asarray(matrix.toarray() if sparse.issparse(matrix) else matrix, dtype=dtype)


def column_moments(matrix: Any) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each column's mean and standard deviation, which is exactly 0 for a constant."""
    if sparse.issparse(matrix):
        from sklearn.utils.sparsefuncs import mean_variance_axis

        mean, variance = mean_variance_axis(matrix.astype(np.float64, copy=False), axis=0)
    else:
        mean, variance = matrix.mean(axis=0, dtype=np.float64), matrix.var(axis=0, dtype=np.float64)
    return mean, np.where(variance > 1e-12 * mean**2, np.sqrt(np.maximum(variance, 0)), 0.0)
