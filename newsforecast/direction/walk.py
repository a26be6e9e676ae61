"""The walk through time that training, evaluation and backtests all take.

Each month is called from what was known in it. The search is redone as training months accumulate, and
the SVM, the economic model and their combination are refitted every month. Training is this walk ending
at the as-of month, so what is evaluated is what is delivered.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import logit

from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import survey_labels
from newsforecast.direction.classifier import TextClassifier, fit_classifier, search
from newsforecast.direction.combination import Combination, bounded_probability, walk_combination
from newsforecast.direction.economy import economic_inputs, study_inputs
from newsforecast.direction.macro import fit_macro, walk_macro
from newsforecast.direction.news import chosen_headlines, tone_signal
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.search import SearchReport
from newsforecast.direction.svm import FOLDS
from newsforecast.errors import NotEnoughDataError
from newsforecast.text.corpus import Corpus, Integers, read_corpus
from newsforecast.text.tokens import stop_words

FEWEST_REVISIONS = 12
FEWEST_TEXT_MONTHS = 24
# Until there are this many training months the search is redone every six of them; then every twelve.
_YOUNG = 60


@dataclass(frozen=True, eq=False)
class History:
    """What the walk reads, worked out once. No month's row depends on anything later.

    record: by month, the outcome `up`, the log-odds `base` (the past rate) and `macro`, and `tone`.
    """

    snapshot: Snapshot
    corpus: Corpus
    record: pd.DataFrame
    macro_weights: pd.Series


@dataclass(frozen=True, eq=False)
class Fold:
    """One search, the scores of the months that it serves, and the classifier of the last of them."""

    scores: pd.Series
    classifier: TextClassifier
    report: SearchReport


@dataclass(frozen=True, eq=False)
class Walk:
    """calls: by month, `up`, each model's probability, and whether headlines were `read`.
    classifier, combination: as they stand in the last month.
    """

    calls: pd.DataFrame
    classifier: TextClassifier | None
    combination: Combination
    searches: list[SearchReport]


def read_history(snapshot: Snapshot, options: DirectionOptions, runner: Runner = SERIAL) -> History:
    snapshot = snapshot.as_of()
    labels = survey_labels(snapshot.expectations)
    if len(labels) < FEWEST_REVISIONS:
        raise NotEnoughDataError(
            f"The classifier needs {FEWEST_REVISIONS} revisions from one monthly survey to the next, and as "
            f"of {snapshot.month} there are {len(labels)}. Add earlier surveys with `newsforecast import "
            "expectations FILE` or `newsforecast fetch bcch`, or choose a later month."
        )
    months = pd.period_range(labels.index[0], snapshot.month, name="month")
    headlines = chosen_headlines(snapshot, options)
    inputs = economic_inputs(snapshot, months, options.indicators)
    up = labels["up"].reindex(months)
    rises, known = (column.cumsum().shift(fill_value=0) for column in (up == 1, up.notna()))
    record = pd.DataFrame(
        {
            "up": up,
            "known": known,
            "base": logit((rises + 0.5) / (known + 1)),
            "macro": walk_macro(inputs, labels["revision_pct"]),
            "tone": tone_signal(headlines, months, options, runner),
        }
    )
    corpus = read_corpus(headlines, stop_words(), options.bodies, runner)
    return History(snapshot, corpus, record, fit_macro(inputs, labels["revision_pct"]))


def walk(history: History, options: DirectionOptions, seed: int, runner: Runner) -> Walk:
    record = history.record
    months = record.index[record.index.isin(history.corpus.covered) | (record.index == record.index[-1])]
    economy = svm_economy(history.snapshot, months, options)
    up = record.loc[months[:-1], "up"].dropna().astype(bool)
    sizes = _search_sizes(up.index.searchsorted(months))
    work = partial(_run_fold, history.corpus, economy, up, options, seed)
    items = [(int(size), months[sizes == size]) for size in np.unique(sizes[sizes > 0])]
    folds = [fold for fold in runner.map(work, items, "Searching the headlines") if fold]

    scores = pd.concat([fold.scores for fold in folds]) if folds else pd.Series(dtype=float)
    record = record.assign(score=scores.reindex(history.corpus.covered).reindex(record.index))
    combined, combination = walk_combination(record, options.tone)
    calls = combined.assign(
        up=record["up"],
        macro=bounded_probability(record["macro"]),
        majority=bounded_probability(record["base"]),
        read=record["score"].notna(),
    )
    current = folds[-1].classifier if months[-1] in scores.index else None
    return Walk(calls[record["known"] >= FEWEST_REVISIONS], current, combination, [f.report for f in folds])


def svm_economy(snapshot: Snapshot, months: pd.PeriodIndex, options: DirectionOptions) -> pd.DataFrame:
    """The study gives its SVM the economic inputs too. The default keeps them apart, to weigh each."""
    return study_inputs(snapshot, months) if options.preset == "study" else pd.DataFrame(index=months)


def _search_sizes(available: Integers) -> Integers:
    """For each number of training months, how many the latest search saw; 0 before the first."""
    step = np.where(available < _YOUNG, 6, 12)
    return np.where(available < FEWEST_TEXT_MONTHS, 0, available // step * step)


def _run_fold(
    corpus: Corpus,
    economy: pd.DataFrame,
    up: pd.Series,
    options: DirectionOptions,
    seed: int,
    item: tuple[int, pd.PeriodIndex],
) -> Fold | None:
    size, months = item
    searched = up.iloc[:size]
    if min(searched.sum(), (~searched).sum()) < FOLDS:
        return None
    own_seed = int(np.random.SeedSequence([abs(seed), size]).generate_state(1)[0])
    found = search(corpus, economy.loc[searched.index], searched.to_numpy(), options, own_seed)
    if found is None:
        return None
    selection, report = found
    rows = selection.rows(corpus, economy.loc[: months[-1]])
    scores = []
    for month in months:
        past = up.loc[: month - 1]
        classifier = fit_classifier(selection, rows[economy.index.get_indexer(past.index)], past.to_numpy())
        scores.append(classifier.score(rows[[economy.index.get_loc(month)]])[0])
    return Fold(pd.Series(scores, index=months), classifier, report)
