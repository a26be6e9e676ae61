import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from newsforecast.direction.combination import walk_combination
from newsforecast.direction.scores import headline_gain, score_calls

MONTHS = 120


def record(seed=0, **skills):
    """Each named signal is the true log-odds of an observation that far apart; the others are noise."""
    random = np.random.default_rng(seed)
    up = random.random(MONTHS) < 0.5
    columns = {name: random.normal(size=MONTHS) for name in ("macro", "score", "tone")}
    columns |= {name: gap * (columns[name] + gap * (up - 0.5)) for name, gap in skills.items()}
    return pd.DataFrame({"up": up.astype(float), "known": range(MONTHS), "base": 0.0, **columns})


def calls_of(months, use_tone=True):
    calls, combination = walk_combination(months, use_tone)
    return calls.assign(up=months["up"], macro=expit(months["macro"]), majority=0.5, read=True), combination


@pytest.mark.parametrize("signal", ["score", "tone"])
def test_a_good_signal_takes_over(signal):
    calls, combination = calls_of(record(macro=1, **{signal: 2}))
    assert combination.text_weight > 0.95
    assert headline_gain(calls, 0).is_clear


def test_tone_can_be_switched_off():
    months = record(macro=1, tone=2)
    assert calls_of(months, use_tone=False)[0].equals(calls_of(months.assign(tone=0.0), use_tone=False)[0])


@pytest.mark.parametrize("seed", range(5))
def test_useless_signals_do_no_harm(seed):
    gain = headline_gain(calls_of(record(seed, macro=1))[0], 0)
    assert gain.mean > -0.005
    assert not gain.is_clear


def test_beating_a_useless_economic_model_is_not_skill():
    months = record()
    calls = calls_of(months.assign(macro=3 * months["macro"]))[0]
    errors = calls[["default", "macro"]].sub(calls["up"], axis="index")
    assert (errors**2).mean().diff().iloc[-1] > 0.05
    gain = headline_gain(calls, 0)
    assert (gain.over, gain.is_clear) == ("majority", False)


def test_a_months_own_outcome_never_reaches_its_call():
    months = record(score=2)
    reversed_later = months.assign(up=months["up"].where(months.index < 60, 1 - months["up"]))
    one, other = (walk_combination(table, True)[0] for table in (months, reversed_later))
    assert one[:61].equals(other[:61])
    assert not one[61:62].equals(other[61:62])


def test_scores_agree_with_scikit_learn():
    from sklearn import metrics

    months = record(macro=1)
    up, said = months["up"].to_numpy(bool), expit(months["macro"].to_numpy()).round(1)
    scores, called = score_calls(up, said, 0), said > 0.5
    counts = [scores[name] for name in ("true_not_up", "false_up", "false_not_up", "true_up")]
    assert counts == metrics.confusion_matrix(up, called).ravel().tolist()
    expected = {
        "auc": metrics.roc_auc_score(up, said),
        "brier": metrics.brier_score_loss(up, said),
        "balanced_accuracy": metrics.balanced_accuracy_score(up, called),
        "precision_up": metrics.precision_score(up, called),
        "recall_not_up": metrics.recall_score(~up, ~called),
    }
    assert {name: scores[name] for name in expected} == pytest.approx(expected)


def test_intervals_widen_when_misses_come_in_runs():
    in_runs = np.tile(np.repeat([True, False], 12), 5)
    scattered = np.random.default_rng(0).permutation(in_runs)
    wide, narrow = (
        np.ptp(score_calls(up, np.full(MONTHS, 0.9), 0)["intervals"]["accuracy"])
        for up in (in_runs, scattered)
    )
    assert wide > 1.5 * narrow
