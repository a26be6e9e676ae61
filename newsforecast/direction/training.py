"""Training the classifier as of a month."""

from collections.abc import Iterable
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.caveats import STUDY_PRESET, too_few_headlines, verdict
from newsforecast.direction.explanation import leading_terms, readable_words
from newsforecast.direction.history import History, read_history
from newsforecast.direction.model import DirectionModel, TextModel
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.scores import headline_gain
from newsforecast.direction.search import SearchReport
from newsforecast.direction.target import SURVEY, Target
from newsforecast.direction.walk import Walk, walk
from newsforecast.errors import NotEnoughDataError
from newsforecast.text.tokens import stop_words

_NO_COUNTS = dict.fromkeys(("terms", "features", "after_screening", "after_filter", "after_selection"), 0)


def train(
    snapshot: Snapshot,
    options: DirectionOptions,
    seed: int = DEFAULT_SEED,
    runner: Runner = SERIAL,
    target: Target = SURVEY,
    earlier: DirectionModel | None = None,
) -> DirectionModel:
    """Walk through the snapshot's past: only out-of-time calls can calibrate and weigh the headlines.

    `earlier` is a model of the same code, settings and seed. Its searches are reused where their data is
    unchanged, which saves time and changes no number.
    """
    tones = dict(earlier.text.memo.tones) if earlier and earlier.text else {}
    history = read_history(snapshot, options, runner, target, tones)
    reusable = (earlier.text.memo, earlier.text.classifier.selection) if earlier and earlier.text else None
    walked = walk(history, options, seed, runner, earlier=reusable)
    text = _text_model(history, walked, tones, seed)
    outcomes = history.record["up"].dropna()
    text_months = int(outcomes.index.isin(history.corpus.covered).sum())
    notes = [too_few_headlines(text_months, options)] if text is None else []
    if text and options.preset == "study":
        notes.append(STUDY_PRESET)
    summary = {
        "as_of": str(history.snapshot.month),
        "target": target.name,
        "falls": target.falls,
        "preset": options.preset,
        "weighting": options.weighting,
        "months": len(outcomes),
        "months_with_headlines": text_months,
        "headlines": len(history.corpus.month_of),
        "stems": len(history.corpus.stems),
        **(walked.searches[-1].counts if text else _NO_COUNTS),
        "searches": len(walked.searches),
        "candidates": sum(report.candidates for report in walked.searches),
        "search_seconds": round(sum(report.seconds for report in walked.searches), 3),
        **(_text_summary(text, walked.searches[-1], options) if text else {}),
        "macro_weights": history.macro_weights.to_dict(),
        "notes": [note.en for note in notes],
    }
    return DirectionModel(
        history.snapshot.month,
        options,
        history.macro_weights,
        text,
        summary,
        tuple(notes),
        target,
        walked.calls,
    )


def probabilities_at(
    snapshot: Snapshot,
    months: Iterable[pd.Period],
    options: DirectionOptions,
    seed: int = DEFAULT_SEED,
    runner: Runner = SERIAL,
) -> pd.Series:
    """What `train` and `predict` give as of each month. A month too early to be called is left out."""
    wanted = pd.PeriodIndex(list(months), freq="M", name="month")
    nothing = pd.Series(index=wanted[:0], dtype=float, name="probability_up")
    if wanted.empty:
        return nothing
    try:
        history = read_history(snapshot.as_of(wanted.max()), options, runner)
    except NotEnoughDataError:
        return nothing
    probabilities = walk(history, options, seed, runner).calls["default"]
    return probabilities.reindex(wanted).dropna().rename(nothing.name)


def _text_model(history: History, walked: Walk, tones: dict[str, float], seed: int) -> TextModel | None:
    if walked.classifier is None:
        return None
    gain = headline_gain(walked.calls, seed)
    return TextModel(
        walked.classifier,
        walked.combination,
        base=float(history.record["base"].iloc[-1]),
        stop_words=sorted(stop_words()),
        words=readable_words(walked.classifier.selection, history.corpus),
        verdict=verdict(gain),
        adds_skill=gain.is_clear,
        memo=replace(walked.memo, tones=tones),
    )


def _text_summary(text: TextModel, report: SearchReport, options: DirectionOptions) -> dict[str, Any]:
    measure = (
        "accuracy on shuffled folds" if options.preset == "study" else "1 - hinge loss on folds in time order"
    )
    return {
        "svm": asdict(text.classifier.selection.settings),
        "inner_score": report.inner_score,
        "inner_score_is": f"{measure}, which steered the search: not the accuracy to expect (see `evaluate`)",
        "text_weight": text.combination.text_weight,
        "headlines_add_skill": text.adds_skill,
        "terms_up": leading_terms(text.classifier, text.words, 1),
        "terms_not_up": leading_terms(text.classifier, text.words, -1),
    }
