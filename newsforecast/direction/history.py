"""The outcomes, economic calls and headlines that the walk reads, worked out once."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import logit

from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.caveats import too_few_outcomes
from newsforecast.direction.economy import economic_inputs
from newsforecast.direction.macro import macro_log_odds, walk_macro
from newsforecast.direction.news import chosen_headlines, tone_signal
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.target import FEWEST_OUTCOMES, SURVEY, Target
from newsforecast.text.corpus import Corpus, read_corpus
from newsforecast.text.tokens import stop_words


@dataclass(frozen=True, eq=False)
class History:
    """By as-of month. Apart from its outcome, no month's row depends on anything later.

    record: the `move` that followed and whether it was `up`; how many outcomes were `known`, and the `latest`
        of them; the log-odds `base` (the past rate) and `macro`; and `tone`.
    macro_weights: the economic model of the last month.
    """

    snapshot: Snapshot
    target: Target
    corpus: Corpus
    record: pd.DataFrame
    macro_weights: pd.Series


def read_history(
    snapshot: Snapshot,
    options: DirectionOptions,
    runner: Runner = SERIAL,
    target: Target = SURVEY,
    tones: dict[str, float] | None = None,
) -> History:
    """`tones` are those already read, as `tone_series` keeps them."""
    snapshot = snapshot.as_of()
    labels = target.labels(snapshot)
    if len(labels) < FEWEST_OUTCOMES:
        raise too_few_outcomes(len(labels), snapshot.month, target)
    months = pd.period_range(labels.index[0], snapshot.month, name="month")
    known = pd.Series(pd.PeriodIndex(labels["known_in"]).searchsorted(months, side="right"), months)
    up = (labels["move"] > 0).astype(float)
    inputs = economic_inputs(snapshot, months, options.indicators, target).scaled
    weights = walk_macro(inputs, labels["move"], known, target)
    headlines = chosen_headlines(snapshot, options)
    record = pd.DataFrame(
        {
            "move": labels["move"],
            "up": up,
            "known": known,
            "latest": np.r_[0.0, labels["move"]][known],
            "base": logit((np.r_[0, up.cumsum()][known] + 0.5) / (known + 1)),
            "macro": macro_log_odds(weights, inputs),
            "tone": target.sign
            * tone_signal(headlines, months, options, {} if tones is None else tones, runner),
        },
        index=months,
    )
    corpus = read_corpus(headlines, stop_words(), options.bodies, runner)
    return History(snapshot, target, corpus, record, weights.iloc[-1].rename(None))
