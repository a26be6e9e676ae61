"""A polynomial SVM that works from a Gram matrix, so that folds and particles can share one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray
from sklearn.model_selection import check_cv
from sklearn.svm import SVC

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Scoring = Literal["hinge", "accuracy"]
Solution = tuple[NDArray[np.int32], Floats, float]

FOLDS = 5
# libsvm can crawl on a badly scaled candidate, which would lose anyway.
_MOST_ITERATIONS = 100_000


@dataclass(frozen=True)
class SvmSettings:
    """The kernel is (gamma * <x, y> / size + coef0) ** degree, where size is the rows' mean squared length.

    With `balanced`, each class weighs the same however rare it is.
    """

    C: float = 1.0
    gamma: float = 1.0
    coef0: float = 1.0
    degree: int = 3
    balanced: bool = True

    def kernel(self, gram: NDArray[Any], size: float) -> Floats:
        base = np.multiply(gram, self.gamma / size, dtype=np.float64) + self.coef0
        kernel = base.copy()
        for _ in range(self.degree - 1):  # many times faster than a power
            kernel *= base
        return kernel


@dataclass(frozen=True, eq=False)
class FittedSvm:
    """A fitted SVM as plain arrays. A positive decision is the positive class."""

    settings: SvmSettings
    size: float
    support: Floats
    dual: Floats
    intercept: float

    def decide(self, rows: Floats) -> Floats:
        return self.settings.kernel(rows @ self.support.T, self.size) @ self.dual + self.intercept


Machine = FittedSvm  # the name in estimators that release 0.1.0 pickled


def fit_svm(rows: Floats, tasks: Sequence[tuple[float, Flags]], settings: SvmSettings) -> FittedSvm:
    """The weighted sum of an SVM for each task, which is a weight and the rows of its positive class."""
    gram = rows @ rows.T
    size = _size(gram)
    kernel, duals, total = settings.kernel(gram, size), np.zeros(len(rows)), 0.0
    for weight, positive in tasks:
        support, dual, intercept = _solve(kernel, positive, settings)
        duals[support] += weight * dual
        total += weight * intercept
    return FittedSvm(settings, size, rows[duals != 0], duals[duals != 0], total)


class CrossValidation:
    """Scores candidates on fixed folds, and counts the cross-validations that it runs.

    `cv` is anything that scikit-learn takes. None gives five stratified folds, or fewer for a rare class.
    """

    def __init__(self, positive: Flags, cv: Any, scoring: Scoring) -> None:
        if scoring not in ("hinge", "accuracy"):
            raise ValueError(f"scoring must be 'hinge' or 'accuracy', not {scoring!r}.")
        if cv is None:
            cv = int(np.clip(np.bincount(positive).min(), 2, FOLDS))
        self.folds = list(check_cv(cv, positive, classifier=True).split(positive, positive))
        self.positive = positive
        self.scoring = scoring
        self.outcomes = np.concatenate([positive[test] for _, test in self.folds])
        self.runs = 0

    def decisions(self, gram: NDArray[Any], settings: SvmSettings) -> Floats:
        """The decision on each fold's test rows, in the order of `outcomes`."""
        self.runs += 1
        kernel = settings.kernel(gram, _size(gram))
        decisions = []
        for train, test in self.folds:
            columns = kernel.take(train, axis=1)
            support, dual, intercept = _solve(columns[train], self.positive[train], settings)
            decisions.append(columns[test][:, support] @ dual + intercept)
        return np.concatenate(decisions)

    def score(self, gram: NDArray[Any], settings: SvmSettings) -> float:
        """Accuracy, or one less the hinge loss, which also tells a narrow hit from a clear one."""
        margins = np.where(self.outcomes, 1, -1) * self.decisions(gram, settings)
        merits = margins > 0 if self.scoring == "accuracy" else np.minimum(margins, 1)
        weights = _class_weights(self.outcomes, settings.balanced)[self.outcomes.astype(int)]
        return float(merits @ weights / weights.sum())


def _size(gram: NDArray[Any]) -> float:
    return float(gram.diagonal().mean()) or 1.0


def _class_weights(positive: Flags, balanced: bool) -> Floats:
    if not balanced:
        return np.ones(2)
    return len(positive) / (2 * np.maximum(np.bincount(positive, minlength=2), 1))


def _solve(kernel: Floats, positive: Flags, settings: SvmSettings) -> Solution:
    if positive.all() or not positive.any():
        return np.zeros(0, dtype=np.int32), np.zeros(0), 1.0 if positive[0] else -1.0
    return _solver()(kernel, positive, settings.C, _class_weights(positive, settings.balanced))


def solve_with_estimator(kernel: Floats, positive: Flags, cost: float, weights: Floats) -> Solution:
    model = SVC(kernel="precomputed", C=cost, class_weight=dict(enumerate(weights)))
    model.fit(kernel, positive.astype(int))
    return model.support_, model.dual_coef_[0], float(model.intercept_[0])


def solve_with_libsvm(kernel: Floats, positive: Flags, cost: float, weights: Floats) -> Solution:
    """The solver inside SVC, without the checks that take longer than a fit of this size."""
    from sklearn.svm import _libsvm

    _libsvm.set_verbosity_wrap(0)
    support, _, _, dual, intercept, *_ = _libsvm.fit(
        kernel,
        positive.astype(np.float64),
        kernel="precomputed",
        C=cost,
        class_weight=weights,
        shrinking=False,
        max_iter=_MOST_ITERATIONS,
    )
    return support, -dual[0], -float(intercept[0])


@cache
def _solver() -> Callable[[Floats, Flags, float, Floats], Solution]:
    """scikit-learn keeps libsvm private, so it is used only while it still answers as SVC does."""
    problem = np.eye(3) + 1, np.array([False, True, False]), 1.0, np.array([1.0, 2.0])
    try:
        direct, checked = (np.r_[solve(*problem)] for solve in (solve_with_libsvm, solve_with_estimator))
        agrees = np.allclose(direct, checked)
    except (ImportError, AttributeError, TypeError, ValueError):
        agrees = False
    return solve_with_libsvm if agrees else solve_with_estimator
