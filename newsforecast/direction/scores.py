"""How good a run of calls was, with intervals that allow for one month resembling the next."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.stats import rankdata
from sklearn.metrics import roc_auc_score

from newsforecast.direction.svm import Floats

RESAMPLES = 2000
CONFIDENCE = 0.95
HEADLINE_MEASURES = ("accuracy", "balanced_accuracy", "auc", "brier")

# A verdict in the headlines' favour needs this many months with headlines, and a gain that matters.
FEWEST_MONTHS_FOR_A_VERDICT = 12
LEAST_GAIN = 0.005


@dataclass(frozen=True)
class Gain:
    """A baseline's Brier score less the default's, over the `months` in which headlines were read.

    `over` is "macro", or "majority" where the past rate did better: beating a poor model is no skill.
    """

    over: str
    months: int
    mean: float
    low: float
    high: float

    @property
    def is_clear(self) -> bool:
        return self.months >= FEWEST_MONTHS_FOR_A_VERDICT and self.low > 0 and self.mean >= LEAST_GAIN


def score_calls(up: NDArray[np.bool_], probability: Floats, seed: int) -> dict[str, Any]:
    """A measure that the months cannot define, such as precision with no rise called, is NaN."""
    measures = {name: values[0].item() for name, values in _measures(up[None], probability[None]).items()}
    auc = float(roc_auc_score(up, probability)) if 0 < up.sum() < len(up) else np.nan
    measures = dict.fromkeys(HEADLINE_MEASURES) | measures | {"auc": auc}
    draws = _resamples(len(up), seed)
    resampled = _measures(up[draws], probability[draws]) | {"auc": _auc_by_row(up[draws], probability[draws])}
    return measures | {"intervals": {name: _interval(resampled[name]) for name in HEADLINE_MEASURES}}


def headline_gain(calls: pd.DataFrame, seed: int) -> Gain:
    read = calls[calls["read"] & calls["up"].notna()]
    if read.empty:
        return Gain("macro", 0, np.nan, np.nan, np.nan)
    losses = read[["macro", "majority", "default"]].sub(read["up"], axis="index") ** 2
    over = losses[["macro", "majority"]].mean().idxmin()
    gains = (losses[over] - losses["default"]).to_numpy()
    interval = _interval(gains[_resamples(len(gains), seed)].mean(axis=1))
    return Gain(over, len(gains), float(gains.mean()), *interval)


def _resamples(count: int, seed: int) -> NDArray[np.int64]:
    """A circular block bootstrap: months are drawn in runs, as rises and falls come."""
    length = max(1, round(1.5 * count ** (1 / 3)))
    starts = np.random.default_rng(abs(seed)).integers(count, size=(RESAMPLES, -(-count // length), 1))
    return (starts + np.arange(length)).reshape(RESAMPLES, -1)[:, :count] % count


def _interval(values: Floats) -> tuple[float, float]:
    defined = values[~np.isnan(values)]
    if len(defined) < len(values) / 2:
        return np.nan, np.nan
    low, high = np.quantile(defined, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    return float(low), float(high)


def _auc_by_row(up: NDArray[np.bool_], probability: Floats) -> Floats:
    """By Mann and Whitney's U, since `roc_auc_score` takes seconds over all the resamples."""
    rises, others = up.sum(axis=1), (~up).sum(axis=1)
    wins = (rankdata(probability, axis=1) * up).sum(axis=1) - rises * (rises + 1) / 2
    with np.errstate(invalid="ignore"):
        return wins / (rises * others)


def _measures(up: NDArray[np.bool_], probability: Floats) -> dict[str, NDArray[Any]]:
    """Each measure but AUC, for each row."""
    called = probability > 0.5
    true_up, false_up = (called & up).sum(axis=1), (called & ~up).sum(axis=1)
    true_not_up, false_not_up = (~called & ~up).sum(axis=1), (~called & up).sum(axis=1)
    rises, others = up.sum(axis=1), (~up).sum(axis=1)
    with np.errstate(invalid="ignore"):
        return {
            "accuracy": (called == up).mean(axis=1),
            "balanced_accuracy": (true_up / rises + true_not_up / others) / 2,
            "brier": ((probability - up) ** 2).mean(axis=1),
            "true_up": true_up,
            "false_up": false_up,
            "true_not_up": true_not_up,
            "false_not_up": false_not_up,
            "precision_up": true_up / (true_up + false_up),
            "recall_up": true_up / rises,
            "precision_not_up": true_not_up / (true_not_up + false_not_up),
            "recall_not_up": true_not_up / others,
        }
