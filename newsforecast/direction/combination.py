"""Joining the headlines to the economic model, by what each has got right out of time.

Five forecasters compete: the economic model, the SVM, and the economic model with the SVM's score, the
tone, or both added to its log-odds. Each month multiplies a forecaster's weight by the probability that it
gave to what then happened. Useless headlines lose their small starting weight; good ones take over within
a year or so.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit, log_expit, softmax

from newsforecast.direction.logistic import fit_logistic
from newsforecast.direction.svm import Flags, Floats


class Signals(NamedTuple):
    """What a month offers: the log-odds of a rise at its past rate and by the economic model, and the
    headlines' out-of-time score and tone."""

    base: float
    macro: float
    score: float
    tone: float


# For each forecaster: whether it starts from the economic model or the past rate, which of an intercept,
# the score and the tone it adds, and its starting weight.
_FROM_MACRO = np.array([1, 0, 1, 1, 1], dtype=bool)
_USES = np.array([[0, 0, 0], [1, 1, 0], [1, 1, 0], [0, 0, 1], [1, 1, 1]], dtype=bool)
_STARTING_WEIGHTS = np.array([0.8, 0.04, 0.07, 0.06, 0.03])
_MACRO_ALONE, _SVM_ALONE = 0, 1
# By forecaster, the priors of the intercept and the two slopes. Beside the economic model, much of what the
# score knows is known already.
_PRIORS = np.tile([(0.0, 0.15), (1.0, 1.5), (0.25, 0.5)], (len(_USES), 1, 1))
_PRIORS[_SVM_ALONE, 1] = (2.0, 1.0)
# A signal that did worse than chance is unlucky, not a guide to be read backwards. The score keeps some
# say, or `text_svm` would rank months by the past rate's drift and not by their headlines.
_FLOORS = np.array([-np.inf, 0.35, 0.0])

# Archives change, and later searches see more months than earlier ones: old evidence fades.
HALF_LIFE_MONTHS = 48
_FADE = 0.5 ** (1 / HALF_LIFE_MONTHS)
# No record of a few hundred months can justify more certainty.
PROBABILITY_RANGE = (0.01, 0.99)


@dataclass(frozen=True, eq=False)
class Combination:
    """The forecasters' weights, and for each its intercept and its slopes on the score and the tone."""

    weights: Floats
    slopes: Floats

    @property
    def text_weight(self) -> float:
        return float(1 - self.weights[_MACRO_ALONE])

    def each_log_odds(self, month: Signals) -> Floats:
        return np.where(_FROM_MACRO, month.macro, month.base) + self.slopes @ [1.0, month.score, month.tone]

    def probability(self, month: Signals) -> float:
        return float(self.weights @ bounded_probability(self.each_log_odds(month)))

    def text_probability(self, month: Signals) -> float:
        return float(bounded_probability(self.each_log_odds(month)[_SVM_ALONE]))

    def log_odds(self, month: Signals) -> float:
        """Without the bounds, at which a word would seem to move nothing."""
        each = self.each_log_odds(month)
        return float(np.log((self.weights @ expit(each)) / (self.weights @ expit(-each))))


def bounded_probability(log_odds: Floats | float) -> Floats:
    return np.clip(expit(log_odds), *PROBABILITY_RANGE)


def walk_combination(record: pd.DataFrame, use_tone: bool) -> tuple[pd.DataFrame, Combination]:
    """Each month's `default` and `text_svm` from earlier months alone, and the last month's combination.

    `record` has the outcome `up`, the count of outcomes `known`, and the fields of Signals. A month without
    a score gets the economic model, and the past rate for `text_svm`.
    """
    up, signals = record["up"].to_numpy(float), record[list(Signals._fields)].to_numpy(float)
    default, text = (bounded_probability(record[name].to_numpy()) for name in ("macro", "base"))
    starting = np.where(use_tone | ~_USES[:, -1], np.log(_STARTING_WEIGHTS), -np.inf)
    evidence = np.zeros(len(_USES))
    rank, known = np.isfinite(up).cumsum(), record["known"].to_numpy()
    past: list[int] = []
    pending: dict[int, Floats] = {}  # each forecaster's log-odds, until the month's outcome is published
    for at in np.union1d(np.flatnonzero(record["score"].notna()), len(record) - 1).tolist():
        for settled in [earlier for earlier in pending if rank[earlier] <= known[at]]:
            said = pending.pop(settled)
            evidence = _FADE * evidence + log_expit(said if up[settled] else -said)
            past.append(settled)
        month, combination = Signals(*signals[at]), _fit(signals[past], up[past], starting + evidence)
        if not np.isnan(month.score):
            default[at], text[at] = combination.probability(month), combination.text_probability(month)
            if not np.isnan(up[at]):
                pending[at] = combination.each_log_odds(month)
    return pd.DataFrame({"default": default, "text_svm": text}, index=record.index), combination


def _fit(signals: Floats, up: Floats, log_weights: Floats) -> Combination:
    base, macro, score, tone = signals.T
    design = np.column_stack([np.ones(len(up)), score, tone])
    slopes = [
        _slopes(design, up, macro if from_macro else base, uses, priors)
        for from_macro, uses, priors in zip(_FROM_MACRO, _USES, _PRIORS, strict=True)
    ]
    return Combination(softmax(log_weights), np.array(slopes))


def _slopes(design: Floats, up: Floats, offset: Floats, uses: Flags, priors: Floats) -> Floats:
    slopes = np.zeros(len(uses))
    if uses.any():
        sample_weight = _FADE ** np.arange(len(up), dtype=float)[::-1]
        slopes[uses] = fit_logistic(design[:, uses], up, priors[uses].tolist(), offset, sample_weight)
    return np.where(uses, np.maximum(slopes, _FLOORS), 0.0)
