"""Joining the headlines to the economic model, by what each has got right out of time.

Four forecasters compete: the economic model alone, and with the SVM's score, the tone, or both added to
its log-odds. Each month multiplies a forecaster's weight by the probability that it gave to what then
happened. Useless headlines lose their small starting weight; good ones take over within a year or so.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, log_expit, softmax

from newsforecast.direction.logistic import LEAST_SLOPE, Floats, fit_logistic

# Which of an intercept, the SVM's score and the tone each forecaster adds, and its starting weight.
_USES = np.array([[0, 0, 0], [1, 1, 0], [0, 0, 1], [1, 1, 1]], dtype=bool)
_STARTING_WEIGHTS = np.array([0.8, 0.1, 0.07, 0.03])
_PRIORS = np.array([(0.0, 0.3), (1.0, 1.5), (0.25, 0.5)])
_FLOORS = np.array([-np.inf, LEAST_SLOPE, 0.0])

# Archives change, and later searches see more months than earlier ones: old evidence fades.
HALF_LIFE_MONTHS = 48
_FADE = 0.5 ** (1 / HALF_LIFE_MONTHS)
# No record of a few hundred months can justify more certainty.
PROBABILITY_RANGE = (0.01, 0.99)


@dataclass(frozen=True, eq=False)
class Combination:
    """weights: of the forecasters; the first is the economic model alone.
    slopes: forecasters by signals (1, score, tone).
    calibration: the same for the SVM alone, which starts from the past rate of rises.
    """

    weights: Floats
    slopes: Floats
    calibration: Floats

    def log_odds(self, macro: float, score: float, tone: float) -> Floats:
        return macro + self.slopes @ [1.0, score, tone]

    def probability(self, macro: float, score: float, tone: float) -> float:
        return float(self.weights @ bounded_probability(self.log_odds(macro, score, tone)))

    def text_probability(self, base: float, score: float) -> float:
        return float(bounded_probability(base + self.calibration @ [1.0, score, 0.0]))


def bounded_probability(log_odds: Floats | float) -> Floats:
    return np.clip(expit(log_odds), *PROBABILITY_RANGE)


def walk_combination(record: pd.DataFrame, use_tone: bool) -> tuple[pd.DataFrame, Combination]:
    """Each month's `default` and `text_svm` from earlier months alone, and the last month's combination.

    `record` has the outcome `up`, the log-odds `base` and `macro`, and the out-of-time `score` and `tone`.
    A month without a score gets the economic model, and the past rate for `text_svm`.
    """
    up, base, macro, score, tone = record[["up", "base", "macro", "score", "tone"]].to_numpy(float).T
    signals = np.column_stack([np.ones(len(record)), score, tone])
    default, text, text_weight = bounded_probability(macro), bounded_probability(base), np.zeros(len(record))
    starting = np.where(use_tone | ~_USES[:, 2], np.log(_STARTING_WEIGHTS), -np.inf)
    evidence = np.zeros(len(_USES))
    past: list[int] = []

    def fit() -> Combination:
        slopes = [_slopes(signals[past], up[past], macro[past], uses) for uses in _USES]
        calibration = _slopes(signals[past], up[past], base[past], _USES[1])
        return Combination(softmax(starting + evidence), np.array(slopes), calibration)

    for at in np.flatnonzero(~np.isnan(score)).tolist():
        combination = fit()
        default[at] = combination.probability(macro[at], score[at], tone[at])
        text[at] = combination.text_probability(base[at], score[at])
        text_weight[at] = 1 - combination.weights[0]
        if at < len(record) - 1 and not np.isnan(up[at]):
            said = combination.log_odds(macro[at], score[at], tone[at])
            evidence = _FADE * evidence + log_expit(said if up[at] else -said)
            past.append(at)
    columns = {"default": default, "text_svm": text, "text_weight": text_weight}
    return pd.DataFrame(columns, index=record.index), fit()


def _slopes(signals: Floats, up: Floats, offset: Floats, uses: np.typing.NDArray[np.bool_]) -> Floats:
    slopes = np.zeros(len(uses))
    if uses.any():
        importance = _FADE ** np.arange(len(up), dtype=float)[::-1]
        slopes[uses] = fit_logistic(signals[:, uses], up, _PRIORS[uses].tolist(), offset, importance)
    return np.where(uses, np.maximum(slopes, _FLOORS), 0.0)
