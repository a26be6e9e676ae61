"""The walk through time that training, evaluation and backtests all take.

Each month is called from what was known in it. The search is redone as training months accumulate, and
the SVM, the economic model and their combination are refitted every month. Training is this walk ending
at the as-of month, so what is evaluated is what is delivered.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.classifier import TextClassifier, fit_classifier, search
from newsforecast.direction.combination import Combination, bounded_probability, walk_combination
from newsforecast.direction.economy import study_inputs
from newsforecast.direction.history import History
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.search import FEWEST_TEXT_MONTHS, SearchReport
from newsforecast.direction.svm import FOLDS
from newsforecast.direction.target import FEWEST_OUTCOMES
from newsforecast.text.corpus import Corpus, Integers

# Until there are this many training months the search is redone every six of them; then every twelve.
_YOUNG = 60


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


def walk(history: History, options: DirectionOptions, seed: int, runner: Runner) -> Walk:
    record = history.record
    months = record.index[record.index.isin(history.corpus.covered) | (record.index == record.index[-1])]
    economy = svm_economy(history.snapshot, months, options)
    up = record.loc[months[:-1], "up"].dropna().astype(bool)
    labelled = record["up"].dropna().index
    available = pd.Series(np.r_[0, labelled.isin(up.index).cumsum()][record.loc[months, "known"]], months)
    sizes = _search_sizes(available.to_numpy())
    work = partial(_run_fold, history.corpus, economy, up, available, options, seed)
    items = [(int(size), months[sizes == size]) for size in np.unique(sizes[sizes > 0])]
    folds = [fold for fold in runner.map(work, items, "Searching the headlines") if fold]

    scores = pd.concat([fold.scores for fold in folds]) if folds else pd.Series(dtype=float)
    record = record.assign(score=scores.reindex(history.corpus.covered).reindex(record.index))
    combined, combination = walk_combination(record, options.tone)
    calls = combined.assign(
        up=record["up"],
        macro=bounded_probability(record["macro"]),
        majority=bounded_probability(record["base"]),
        persistence=record["persistence"],
        read=record["score"].notna(),
    )
    current = folds[-1].classifier if months[-1] in scores.index else None
    return Walk(calls[record["known"] >= FEWEST_OUTCOMES], current, combination, [f.report for f in folds])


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
    available: pd.Series,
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
        past = up.iloc[: available[month]]
        classifier = fit_classifier(selection, rows[economy.index.get_indexer(past.index)], past.to_numpy())
        scores.append(classifier.score(rows[[economy.index.get_loc(month)]])[0])
    return Fold(pd.Series(scores, index=months), classifier, report)
