"""The walk-forward test: every model's calls on months that no stage of it had seen."""

from dataclasses import asdict, dataclass
from functools import cache
from typing import Any, get_args

import pandas as pd

from newsforecast.core.months import months_between, to_month
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction import caveats
from newsforecast.direction.history import read_history
from newsforecast.direction.options import DirectionOptions, Preset
from newsforecast.direction.scores import headline_gain, score_calls
from newsforecast.direction.target import FEWEST_OUTCOMES, SURVEY, Target
from newsforecast.direction.walk import Walk, walk
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.text import Weighting

RECENT_MONTHS = 120
_BASELINES = ["macro", "majority", "persistence"]


@dataclass(frozen=True, eq=False)
class Evaluation:
    """The scores of a walk-forward test.

    summary: the object that `evaluate --json` prints.
    table: a row for each model, indexed by its name.
    predictions: by as-of month, the outcome `up` and each model's probability of it.
    verdict: whether the headlines add skill over the economic inputs.
    """

    summary: dict[str, Any]
    table: pd.DataFrame
    predictions: pd.DataFrame
    verdict: Note
    notes: tuple[Note, ...]


def evaluate(
    snapshot: Snapshot,
    start: str | pd.Period,
    end: str | pd.Period | None,
    options: DirectionOptions,
    seed: int = DEFAULT_SEED,
    runner: Runner = SERIAL,
    weightings: bool = False,
    study: bool = False,
    target: Target = SURVEY,
) -> Evaluation:
    """Score the as-of months from `start` to `end`, or to the last whose outcome is known.

    `weightings` adds the text SVM under each weighting. `study` adds the study's protocol.
    """
    first, last = to_month(start), snapshot.month - 1 if end is None else to_month(end)
    if end is not None and last < first:
        raise InputError(f"The evaluation would end ({last}) before it starts ({first}). Swap the months.")
    outcomes = target.labels(snapshot.as_of()).loc[:last, "known_in"]
    known_in = min(max([last + 1, *outcomes[-1:]]), snapshot.month)
    history = read_history(snapshot.as_of(known_in), options, runner, target)
    months = _scorable(history.record, first, last, target)

    @cache
    def walked(preset: Preset, weighting: Weighting) -> Walk:
        return walk(
            history, options.model_copy(update={"preset": preset, "weighting": weighting}), seed, runner
        )

    calls = walked(options.preset, options.weighting).calls.loc[months]
    svms = {"text_svm": walked("default", options.weighting)}
    if weightings:
        svms |= {f"text_svm_{name}": walked("default", name) for name in get_args(Weighting)}
    if study or options.preset == "study":
        svms["study"] = walked("study", options.weighting)
        if weightings:
            svms |= {f"study_{name}": walked("study", name) for name in get_args(Weighting)}
    texts = {name: svm.calls["text_svm"] for name, svm in svms.items()}
    inner = {n: svm.searches[-1].inner_score for n, svm in svms.items() if "study" in n and svm.searches}
    notes = _notes(calls, months_between(first, last) + 1, bool(inner))
    notes += caveats.economic_caveats(history.snapshot.as_of(months[-1]), options, target)
    return _evaluation(calls, texts, inner, notes, target, seed)


def evaluate_recent(calls: pd.DataFrame, target: Target, seed: int) -> Evaluation | None:
    """Score the last ten years of a walk's calls. None while too few of them have an outcome."""
    calls = calls.iloc[-RECENT_MONTHS - 1 :].dropna(subset="up")
    if len(calls) < FEWEST_OUTCOMES:
        return None
    return _evaluation(
        calls, {"text_svm": calls["text_svm"]}, {}, _notes(calls, len(calls), False), target, seed
    )


def _scorable(record: pd.DataFrame, first: pd.Period, last: pd.Period, target: Target) -> pd.PeriodIndex:
    possible = record.index[record["up"].notna() & (record["known"] >= FEWEST_OUTCOMES)]
    months = possible[(possible >= first) & (possible <= last)]
    if months.empty:
        what = f"series {target.name}" if target.name else "expectations"
        remedy = f"Add more with `newsforecast import {what} FILE`, or choose later months."
        raise NotEnoughDataError(
            f"No month from {first} on can be scored: each needs its outcome and {FEWEST_OUTCOMES} earlier "
            "ones. " + (f"Choose months from {possible[0]} to {possible[-1]}." if len(possible) else remedy)
        )
    return months


def _notes(calls: pd.DataFrame, asked: int, study: bool) -> list[Note]:
    notes = [caveats.STUDY_PRESET] if study else []
    if asked > len(calls):
        notes.append(caveats.months_scored(calls.index[0], calls.index[-1], asked - len(calls)))
    if unread := int((~calls["read"]).sum()):
        notes.append(caveats.unread_months(unread, len(calls)))
    return notes


def _evaluation(
    calls: pd.DataFrame,
    texts: dict[str, pd.Series],
    inner: dict[str, float],
    notes: list[Note],
    target: Target,
    seed: int,
) -> Evaluation:
    predictions = calls[["up", "default"]].astype({"up": "int64"}).assign(**texts).join(calls[_BASELINES])
    up = predictions["up"].to_numpy(bool)
    models = {
        name: score_calls(up, said.to_numpy(), seed) for name, said in predictions.drop(columns="up").items()
    }
    for name, accuracy in inner.items():
        models[name]["inner_accuracy"] = accuracy
    gain = headline_gain(calls, seed)
    verdict = caveats.verdict(gain)
    summary = {
        "target": target.name,
        "falls": target.falls,
        "months": len(predictions),
        "first": str(predictions.index[0]),
        "last": str(predictions.index[-1]),
        "months_up": int(up.sum()),
        "months_with_headlines": gain.months,
        "models": models,
        "brier_gain": asdict(gain),
        "headlines_add_skill": gain.is_clear,
        "verdict": verdict.en,
        "notes": [note.en for note in notes],
    }
    table = pd.DataFrame([_flat(scores) for scores in models.values()], index=pd.Index(models, name="model"))
    return Evaluation(summary, table, predictions, verdict, tuple(notes))


def _flat(scores: dict[str, Any]) -> dict[str, float]:
    row = {name: value for name, value in scores.items() if name != "intervals"}
    for name, (low, high) in scores["intervals"].items():
        row |= {f"{name}_low": low, f"{name}_high": high}
    return row
