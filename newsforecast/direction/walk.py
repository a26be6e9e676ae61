"""The walk through time that training, evaluation and backtests all take.

Each month is called from what was known in it. The search is redone as training months accumulate, and
the SVM, the economic model and their combination are refitted every month. Training is this walk ending
at the as-of month, so what is evaluated is what is delivered.
"""

from dataclasses import asdict, dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.classifier import Selection, TextClassifier, fit_classifier
from newsforecast.direction.combination import Combination, bounded_probability, walk_combination
from newsforecast.direction.design import DESIGNS, FEWEST_TEXT_MONTHS, Design
from newsforecast.direction.economy import study_inputs
from newsforecast.direction.history import History
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.reuse import Memo, digest
from newsforecast.direction.search import SearchReport, search
from newsforecast.direction.svm import FOLDS
from newsforecast.direction.target import FEWEST_OUTCOMES
from newsforecast.text.corpus import Corpus, Integers

# Until there are this many training months the search is redone every six of them; then every twelve.
_YOUNG = 60


@dataclass(frozen=True, eq=False)
class Walk:
    """The calls of a walk, and its models as they stand in the last month.

    calls: by month, `up`, each model's probability, and whether headlines were `read`.
    """

    calls: pd.DataFrame
    classifier: TextClassifier | None
    combination: Combination
    searches: list[SearchReport]
    memo: Memo


class _Fold(NamedTuple):
    """One search, on the first `size` training months, and the months that it serves.

    months: for each, the training months `available`, its `digest` and its `score`, NaN until worked out.
    """

    size: int
    digest: str
    months: pd.DataFrame
    report: SearchReport | None
    selection: Selection | None
    classifier: TextClassifier | None = None


def walk(
    history: History,
    options: DirectionOptions,
    seed: int,
    runner: Runner,
    design: Design | None = None,
    earlier: tuple[Memo, Selection] | None = None,
) -> Walk:
    """`earlier` is another walk's memo and last selection: what still holds of it is not worked out again."""
    record = history.record
    months = record.index[record.index.isin(history.corpus.covered) | (record.index == record.index[-1])]
    economy = svm_economy(history.snapshot, months, options)
    training = record.loc[months[:-1], ["move", "latest"]].dropna()
    planned = _plan_folds(history, economy, training, *(earlier or (Memo(), None)))
    work = partial(
        _run_fold, history.corpus, economy, training, options, design or DESIGNS[options.preset], seed
    )
    folds = [fold for fold in runner.map(work, planned, "Searching the headlines") if fold]

    scored = (
        pd.concat([fold.months for fold in folds]) if folds else pd.DataFrame(columns=["digest", "score"])
    )
    record = record.assign(
        score=scored["score"].astype(float).reindex(history.corpus.covered).reindex(record.index)
    )
    combined, combination = walk_combination(record, options.tone)
    calls = combined.assign(
        up=record["up"],
        macro=bounded_probability(record["macro"]),
        majority=bounded_probability(record["base"]),
        persistence=(record["latest"] > 0).astype(float),
        read=record["score"].notna(),
    )
    reports = {fold.digest: fold.report for fold in folds if fold.report}
    memo = Memo(
        {key: asdict(report) for key, report in reports.items()},
        dict(zip(scored["digest"], scored["score"], strict=True)),
        folds[-1].digest if folds else "",
    )
    current = folds[-1].classifier if months[-1] in scored.index else None
    return Walk(calls[record["known"] >= FEWEST_OUTCOMES], current, combination, list(reports.values()), memo)


def svm_economy(snapshot: Snapshot, months: pd.PeriodIndex, options: DirectionOptions) -> pd.DataFrame:
    """The study gives its SVM the economic inputs too. The default keeps them apart, to weigh each."""
    return study_inputs(snapshot, months) if options.preset == "study" else pd.DataFrame(index=months)


def _search_sizes(available: Integers) -> Integers:
    """For each number of training months, how many the latest search saw; 0 before the first."""
    step = np.where(available < _YOUNG, 6, 12)
    return np.where(available < FEWEST_TEXT_MONTHS, 0, available // step * step)


def _plan_folds(
    history: History, economy: pd.DataFrame, training: pd.DataFrame, memo: Memo, selection: Selection | None
) -> list[_Fold]:
    months, outcomes = economy.index, history.record["move"].dropna().index
    available = np.r_[0, outcomes.isin(training.index).cumsum()][history.record.loc[months, "known"]]
    labels, inputs = np.column_stack([training.index.asi8, training]), economy.to_numpy()

    def rests_on(month: pd.Period, count: int) -> str:
        text = f"{month} {history.corpus.digest(month)}"
        return digest(text, labels[:count], inputs[: months.get_loc(month) + 1])

    table = pd.DataFrame({"available": available, "size": _search_sizes(available)}, months).query("size > 0")
    table["digest"] = [rests_on(month, count) for month, count in table["available"].items()]
    # The last month is always fitted, for its classifier.
    table["score"] = table["digest"].map(memo.scores).where(table.index < months[-1]).astype(float)
    folds = []
    for size, served in table.groupby("size"):
        key = rests_on(training.index[size - 1], size)
        report = SearchReport(**memo.reports[key]) if key in memo.reports else None
        folds.append(_Fold(int(size), key, served, report, selection if key == memo.latest else None))
    return folds


def _run_fold(
    corpus: Corpus,
    economy: pd.DataFrame,
    training: pd.DataFrame,
    options: DirectionOptions,
    design: Design,
    seed: int,
    fold: _Fold,
) -> _Fold | None:
    months, report, selection = fold.months.copy(), fold.report, fold.selection
    if report and months["score"].notna().all():
        return fold
    moves, latest = training.to_numpy().T
    if selection is None:
        if np.bincount(moves[: fold.size] > 0, minlength=2).min() < FOLDS:
            return None
        own_seed = int(np.random.SeedSequence([abs(seed), fold.size]).generate_state(1)[0])
        searched = economy.loc[training.index[: fold.size]]
        if not (found := search(corpus, searched, moves[: fold.size], options, design, own_seed)):
            return None
        selection, report = found
    rows = selection.rows(corpus, economy.loc[: months.index[-1]])
    places, classifier = economy.index.get_indexer(training.index), None
    for month, count in months.loc[months["score"].isna(), "available"].items():
        classifier = fit_classifier(selection, rows[places[:count]], moves[:count], latest[:count], design)
        months.loc[month, "score"] = classifier.score(rows[[economy.index.get_loc(month)]])[0]
    is_last = months.index[-1] == economy.index[-1]
    return _Fold(fold.size, fold.digest, months, report, None, classifier if is_last else None)
