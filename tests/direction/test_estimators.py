import tracemalloc

import numpy as np
import pytest
from scipy import sparse
from sklearn.base import clone
from sklearn.model_selection import StratifiedKFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC
from sklearn.utils.estimator_checks import check_estimator

from newsforecast.direction import svm
from newsforecast.direction.evolution import EvolutionarySelector, SubsetScorer
from newsforecast.direction.screening import CorrelationFilter, RelevanceScreen
from newsforecast.direction.svm import CrossValidation, SvmSettings
from newsforecast.direction.swarm import SwarmSVC

FOLDS = StratifiedKFold(5, shuffle=True, random_state=0)


def problem(features=300, seed=0):
    """The class shifts the first four features. Rows are grouped by class, as example data often is."""
    y = np.repeat([False, True], 40)
    X = np.random.default_rng(seed).normal(size=(len(y), features))
    X[:, :4] += 1.5 * y[:, np.newaxis]
    return X, y


def pipeline():
    return make_pipeline(
        RelevanceScreen(20),
        CorrelationFilter(),
        EvolutionarySelector(6, 2, random_state=0),
        SwarmSVC(4, 2, random_state=0),
    )


@pytest.mark.parametrize(
    "estimator",
    [RelevanceScreen(), CorrelationFilter(), EvolutionarySelector(4, 1), SwarmSVC(2, 2)],
    ids=repr,
)
def test_scikit_learn_accepts_the_estimator(estimator):
    results = check_estimator(estimator, on_skip=None, on_fail=None)
    assert [result["check_name"] for result in results if result["status"] == "failed"] == []


def test_a_cloned_pipeline_cross_validates_on_sparse_rows_and_named_classes():
    X, y = problem()
    assert cross_val_score(clone(pipeline()), sparse.csr_array(X), np.where(y, "up", "not up")).mean() > 0.8


def test_selection_inside_the_folds_finds_nothing_in_noise():
    X, y = problem()
    assert cross_val_score(pipeline(), X[:, 4:], y, cv=FOLDS).mean() < 0.65


def test_a_seeded_search_finds_a_few_features_among_thousands():
    chosen = EvolutionarySelector(random_state=0).fit(*problem(3000)).get_support(indices=True)
    assert len(set(chosen) & {0, 1, 2, 3}) >= 3
    assert len(chosen) < 300


@pytest.mark.parametrize(
    ("search", "longer"),
    [(EvolutionarySelector(8, 0, seeded=False), {"generations": 15}), (SwarmSVC(3, 1), {"steps": 15})],
)
def test_a_longer_search_improves_on_its_start(search, longer):
    start = clone(search).set_params(random_state=0).fit(*problem(40))
    assert clone(start).set_params(**longer).fit(*problem(40)).inner_score_ > start.inner_score_


def test_a_repeated_candidate_is_not_run_again():
    assert EvolutionarySelector(20, 10, random_state=0).fit(*problem(4)).candidates_ <= 15


@pytest.mark.parametrize("solver", [svm.solve_with_libsvm, svm.solve_with_estimator])
def test_shared_gram_matrices_score_as_scikit_learn_does(solver, monkeypatch):
    monkeypatch.setattr(svm, "_solver", lambda: solver)
    X, y = problem(40)
    X[:, -1] *= 1e6  # taking this out of a parent's matrix must leave no rounding behind
    score = SubsetScorer(X, CrossValidation(y, FOLDS, "accuracy"), SvmSettings(balanced=False))
    score(np.ones(40, dtype=bool))
    for start, end in [(0, 39), (2, 30), (1, 33)]:
        rows = X[:, start:end]
        plain = SVC(kernel="poly", coef0=1, gamma=1 / (rows**2).sum(axis=1).mean())
        subset = np.isin(np.arange(40), range(start, end))
        assert score(subset) == pytest.approx(cross_val_score(plain, rows, y, cv=FOLDS).mean())


def test_the_direct_solver_is_in_use_with_the_tested_scikit_learn():
    assert svm._solver() is svm.solve_with_libsvm


def test_the_filter_agrees_with_a_full_correlation_matrix():
    random = np.random.default_rng(0)
    X = random.normal(size=(30, 200))[:, random.integers(200, size=1200)] * random.choice([-1, 1], 1200)
    X += random.normal(0, 0.4, X.shape)
    close, kept = np.abs(np.corrcoef(X.T)) > 0.85, []
    for column in range(X.shape[1]):
        if not close[column, kept].any():
            kept.append(column)
    with_constant = np.column_stack([X, np.full(30, 0.1)])
    assert CorrelationFilter().fit(with_constant).get_support(indices=True).tolist() == kept


def test_the_filter_never_holds_a_features_by_features_matrix():
    X = sparse.random_array((40, 12_000), density=0.3, rng=0)
    tracemalloc.start()
    CorrelationFilter().fit(X)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < X.shape[1] ** 2 / 2
