"""An evolutionary search over feature subsets, each scored by cross-validating the SVM."""

from collections import deque
from typing import Any, Self

import numpy as np
from deap import algorithms, base, tools
from numpy.typing import NDArray
from sklearn.feature_selection import SelectorMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted

from newsforecast.direction.estimator import Candidate, TwoClassEstimator, column_moments, dense
from newsforecast.direction.svm import CrossValidation, Flags, Floats, Scoring, SvmSettings

CROSSOVER_RATE = 0.7
MUTATED_SHARE = 0.01
TOURNAMENT = 3
# Recent Gram matrices are kept, up to this many and this many numbers in all.
_MOST_MATRICES, _MOST_NUMBERS = 40, 2**23


class SubsetScorer:
    """One Gram matrix for each subset, sliced for its folds; a subset met before costs nothing.

    A child differs from its parent in few features, so its matrix is the parent's, corrected for those.
    """

    def __init__(self, X: Any, validation: CrossValidation, settings: SvmSettings) -> None:
        self.features = np.ascontiguousarray(dense(X, np.float32).T)
        self.validation = validation
        self.settings = settings
        self.scores: dict[bytes, float] = {}
        self.recent: deque[tuple[Flags, Floats]] = deque(
            maxlen=min(_MOST_MATRICES, _MOST_NUMBERS // X.shape[0] ** 2)
        )

    def __call__(self, subset: Flags) -> float:
        key = np.packbits(subset).tobytes()
        if key not in self.scores and subset.any():
            gram = self._gram(subset)
            self.recent.append((subset.copy(), gram))
            self.scores[key] = self.validation.score(gram, self.settings)
        return self.scores.get(key, -np.inf)

    def _gram(self, subset: Flags) -> Floats:
        changes = [np.count_nonzero(subset ^ other) for other, _ in self.recent]
        if changes and min(changes) < np.count_nonzero(subset):
            other, gram = self.recent[changes.index(min(changes))]
            corrected = gram + self._products(subset & ~other) - self._products(other & ~subset)
            if corrected.trace() > gram.trace() / 2:  # else rounding in what was taken out would show
                return corrected
        return self._products(subset).astype(np.float64)

    def _products(self, subset: Flags) -> NDArray[np.float32]:
        chosen = self.features.compress(subset, axis=0)
        return chosen.T @ chosen


class EvolutionarySelector(SelectorMixin, TwoClassEstimator):
    """Selects the features on which a polynomial SVM cross-validates best.

    Parameters
    ----------
    population : int, default 20
        Feature subsets in each generation.
    generations : int, default 10
        Rounds of selection, crossover and mutation.
    seeded : bool, default True
        Start from the features most correlated with the class. Random halves of thousands of features, the
        alternative, do not find a signal that lives in a few.
    drop_cost : float, default 0
        What a subset's score loses for leaving out all of the features' variance. Where features are scaled
        by their evidence, it keeps a few lucky folds from throwing out a good one.
    C : float, default 1
        The cost of an error to the SVM that judges a subset.
    gamma : float, default 1
        Its kernel's coefficient, relative to the rows' mean squared length.
    degree : int, default 3
        Its kernel's degree.
    balanced : bool, default True
        Weigh each class the same, however rare it is.
    cv : int, splitter or iterable, optional
        As in scikit-learn; by default five stratified folds. Give a `TimeSeriesSplit` for rows in time order.
    scoring : {"hinge", "accuracy"}, default "hinge"
        One less the hinge loss, or accuracy.
    random_state : int or RandomState, optional
        The same seed gives the same subset.
    start_range : (float, float), optional
        With `seeded`, the shares of the features in the smallest and largest starting subsets. By default
        from two features to all.

    Attributes
    ----------
    support_ : ndarray of bool
        Which features were selected.
    inner_score_ : float
        Their score on the folds. It steered the search, so it overstates accuracy.
    candidates_ : int
        The cross-validations run.
    """

    start_range: tuple[float, float] | None = None  # absent from estimators that release 0.1.0 pickled

    def __init__(
        self,
        population: int = 20,
        generations: int = 10,
        seeded: bool = True,
        drop_cost: float = 0.0,
        C: float = 1.0,
        gamma: float = 1.0,
        degree: int = 3,
        balanced: bool = True,
        cv: Any = None,
        scoring: Scoring = "hinge",
        random_state: Any = None,
        start_range: tuple[float, float] | None = None,
    ) -> None:
        self.population = population
        self.generations = generations
        self.seeded = seeded
        self.drop_cost = drop_cost
        self.C = C
        self.gamma = gamma
        self.degree = degree
        self.balanced = balanced
        self.cv = cv
        self.scoring = scoring
        self.random_state = random_state
        self.start_range = start_range

    def fit(self, X: Any, y: Any) -> Self:
        X, positive = self._training_data(X, y)
        random = check_random_state(self.random_state)
        validation = CrossValidation(positive, self.cv, self.scoring)
        settings = SvmSettings(self.C, self.gamma, degree=self.degree, balanced=self.balanced)
        score = SubsetScorer(X, validation, settings)
        deviation = column_moments(X)[1]
        costs = self.drop_cost * deviation**2 / (deviation @ deviation or 1.0)
        chances = self._chances(X, positive, deviation)
        subsets = random.random_sample(chances.shape) < chances
        subsets[~subsets.any(axis=1)] = True
        best = tools.HallOfFame(1)
        toolbox = _toolbox(random, chances.mean(axis=0), best)
        toolbox.register("evaluate", lambda candidate: (score(candidate.genes) - costs @ ~candidate.genes,))
        # Rates of 1 leave every draw to our operators: DEAP's own generator is shared by all threads.
        algorithms.eaSimple(
            list(map(Candidate, subsets)), toolbox, 1, 1, self.generations, halloffame=best, verbose=False
        )
        self.support_, self.inner_score_ = best[0].genes, score(best[0].genes)
        self.candidates_ = validation.runs
        return self

    def _chances(self, X: Any, positive: Flags, deviation: Floats) -> Floats:
        """Individuals by features: each starts with the features most correlated with the class."""
        count = X.shape[1]
        if not self.seeded:
            return np.full((self.population, count), 0.5)
        relevance = np.abs((positive - positive.mean()) @ X) / np.where(deviation > 0, deviation, np.inf)
        rank = np.argsort(np.argsort(-relevance, kind="stable"))
        fewest, most = np.multiply(self.start_range, count) if self.start_range else (min(2, count), count)
        return (rank < np.geomspace(fewest, most, self.population)[:, np.newaxis]).astype(float)

    def _get_support_mask(self) -> Flags:
        check_is_fitted(self)
        return self.support_


def _toolbox(random: np.random.RandomState, chances: Floats, best: tools.HallOfFame) -> base.Toolbox:
    """Tournaments that keep the best so far, uniform crossover, and mutation that redraws a few genes."""
    count = len(chances)

    def select(population: list[Candidate], size: int) -> list[Candidate]:
        draws = random.randint(len(population), size=(size - 1, TOURNAMENT))
        return [best[0], *(tools.selBest([population[at] for at in draw], 1)[0] for draw in draws)]

    def mate(one: Candidate, other: Candidate) -> tuple[Candidate, Candidate]:
        if random.random_sample() < CROSSOVER_RATE:
            swap = random.random_sample(count) < 0.5
            one.genes[swap], other.genes[swap] = other.genes[swap], one.genes[swap]
        return one, other

    def mutate(candidate: Candidate) -> tuple[Candidate]:
        places = random.randint(count, size=max(3, int(MUTATED_SHARE * count)))
        candidate.genes[places] = random.random_sample(len(places)) < np.clip(chances[places], 0.05, 0.95)
        return (candidate,)

    toolbox = base.Toolbox()
    toolbox.register("clone", lambda candidate: Candidate(candidate.genes.copy()))
    for operator in (select, mate, mutate):
        toolbox.register(operator.__name__, operator)
    return toolbox
