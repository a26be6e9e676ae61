"""A polynomial SVM whose cost and kernel are tuned by a particle swarm."""

from functools import cache
from typing import Any, Self

import numpy as np
from deap import algorithms, base, tools
from numpy.typing import NDArray
from scipy.special import expit
from sklearn.base import ClassifierMixin
from sklearn.utils import Tags, check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from newsforecast.direction.estimator import Candidate, TwoClassEstimator, dense
from newsforecast.direction.logistic import fit_calibration
from newsforecast.direction.svm import CrossValidation, FittedSvm, Floats, Scoring, SvmSettings, fit_svm

Range = tuple[float, float]

# Clerc and Kennedy's constriction values, with which a swarm settles.
INERTIA = 0.73
PULL = 1.5
# Positions run from 0 to 1. Two that agree to this many decimals are one candidate.
POSITION_DECIMALS = 2


class SwarmSVC(ClassifierMixin, TwoClassEstimator):
    """A polynomial SVM for two classes. A swarm searches C, gamma and coef0, on one Gram matrix.

    `predict_proba` is a sigmoid fitted to the folds' held-out decisions (Platt scaling), and `predict` agrees
    with it. Features that were selected on these same rows make it overconfident: calibrate the whole
    pipeline on later rows then, as `train` does.

    Parameters
    ----------
    particles : int, default 10
        The size of the swarm.
    steps : int, default 6
        The steps that it takes.
    degree : int, default 3
        The kernel's degree.
    C_range : (float, float), default (0.01, 100)
        The bounds of the cost of an error. Each range is searched on a log scale.
    gamma_range : (float, float), default (0.01, 10)
        The bounds of the kernel's coefficient, relative to the rows' mean squared length.
    coef0_range : (float, float), default (0.1, 2)
        The bounds of the kernel's constant.
    balanced : bool, default True
        Weigh each class the same, however rare it is.
    cv : int, splitter or iterable, optional
        As in scikit-learn; by default five stratified folds. Give a `TimeSeriesSplit` for rows in time order.
    scoring : {"hinge", "accuracy"}, default "hinge"
        One less the hinge loss, or accuracy.
    random_state : int or RandomState, optional
        The same seed gives the same settings.

    Attributes
    ----------
    settings_ : SvmSettings
        The best C, gamma and coef0 found.
    inner_score_ : float
        Their score on the folds. It steered the search, so it overstates accuracy.
    candidates_ : int
        The cross-validations run.
    """

    def __init__(
        self,
        particles: int = 10,
        steps: int = 6,
        degree: int = 3,
        C_range: Range = (0.01, 100.0),
        gamma_range: Range = (0.01, 10.0),
        coef0_range: Range = (0.1, 2.0),
        balanced: bool = True,
        cv: Any = None,
        scoring: Scoring = "hinge",
        random_state: Any = None,
    ) -> None:
        self.particles = particles
        self.steps = steps
        self.degree = degree
        self.C_range = C_range
        self.gamma_range = gamma_range
        self.coef0_range = coef0_range
        self.balanced = balanced
        self.cv = cv
        self.scoring = scoring
        self.random_state = random_state

    def fit(self, X: Any, y: Any) -> Self:
        X, positive = self._training_data(X, y)
        rows = dense(X)
        gram = rows @ rows.T
        validation = CrossValidation(positive, self.cv, self.scoring)
        score = cache(lambda settings: validation.score(gram, settings))
        swarm = _Swarm(self.particles, check_random_state(self.random_state))
        best, toolbox = tools.HallOfFame(1), base.Toolbox()
        toolbox.register("generate", swarm.generate)
        toolbox.register("update", swarm.update)
        toolbox.register("evaluate", lambda particle: (score(self._settings(particle.genes)),))
        algorithms.eaGenerateUpdate(toolbox, self.steps, halloffame=best, verbose=False)

        self.settings_, self.inner_score_ = self._settings(best[0].genes), best[0].fitness.values[0]
        self.svm_ = fit_svm(rows, [(1.0, positive)], self.settings_)
        self.calibration_ = fit_calibration(validation.decisions(gram, self.settings_), validation.outcomes)
        self.candidates_ = validation.runs
        return self

    def decision_function(self, X: Any) -> Floats:
        """The log-odds of the second class."""
        check_is_fitted(self)
        rows = dense(validate_data(self, X, accept_sparse="csr", reset=False))
        intercept, slope = self.calibration_
        return intercept + slope * self.svm_.decide(rows)

    def predict_proba(self, X: Any) -> Floats:
        log_odds = self.decision_function(X)
        return expit(np.column_stack([-log_odds, log_odds]))

    def predict(self, X: Any) -> NDArray[Any]:
        second = self.decision_function(X) > 0
        return self.classes_[second.astype(int)]

    @property
    def machine_(self) -> FittedSvm:
        """`svm_`, by its name in release 0.1.0."""
        return self.svm_

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__({"svm_" if name == "machine_" else name: value for name, value in state.items()})

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.classifier_tags.multi_class = False  # ClassifierMixin puts its own default back
        return tags

    def _settings(self, position: Floats) -> SvmSettings:
        low, high = np.transpose([self.C_range, self.gamma_range, self.coef0_range])
        cost, gamma, coef0 = (low * (high / low) ** position.round(POSITION_DECIMALS)).tolist()
        return SvmSettings(cost, gamma, coef0, self.degree, self.balanced)


class _Swarm:
    """Particles in the unit cube, each drawn to its own best place and to the swarm's."""

    def __init__(self, size: int, random: np.random.RandomState) -> None:
        self.random = random
        self.positions = random.random_sample((size, 3))
        self.speeds = random.uniform(-0.25, 0.25, (size, 3))
        self.bests: list[Candidate] = []

    def generate(self) -> list[Candidate]:
        return [Candidate(position) for position in self.positions]

    def update(self, particles: list[Candidate]) -> None:
        self.bests = [
            tools.selBest(pair, 1)[0] for pair in zip(self.bests or particles, particles, strict=True)
        ]
        own, leader = np.array([best.genes for best in self.bests]), tools.selBest(self.bests, 1)[0].genes
        to_own, to_leader = PULL * self.random.random_sample((2, *self.positions.shape))
        pull = to_own * (own - self.positions) + to_leader * (leader - self.positions)
        self.speeds = INERTIA * self.speeds + pull
        self.positions = np.clip(self.positions + self.speeds, 0, 1)
