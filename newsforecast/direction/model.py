"""A trained classifier: it calls a month, and is saved as a header and plain arrays."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

import pandas as pd
from numpy.typing import NDArray

from newsforecast.core.months import to_month
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.call import Call
from newsforecast.direction.caveats import economic_caveats, stale_headlines
from newsforecast.direction.classifier import TextClassifier
from newsforecast.direction.combination import Combination, Signals, bounded_probability
from newsforecast.direction.economy import economic_inputs
from newsforecast.direction.explanation import effects, explain
from newsforecast.direction.macro import INTERCEPT, macro_log_odds
from newsforecast.direction.news import TONE_MEMORY, chosen_headlines, tone_signal
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.reasons import list_reasons
from newsforecast.direction.reuse import Memo
from newsforecast.direction.saving import put_together, take_apart
from newsforecast.direction.target import SURVEY, Target
from newsforecast.direction.walk import svm_economy
from newsforecast.errors import InputError, StoreError
from newsforecast.text import stemming_format_1
from newsforecast.text.corpus import read_corpus
from newsforecast.text.tokens import stem


@dataclass(frozen=True, eq=False)
class TextModel:
    """The part of a model that reads headlines.

    base: the log-odds of a rise at its past rate.
    words: the readable form of each term that an explanation may show.
    verdict, adds_skill: whether the headlines have improved on the economic inputs so far.
    format: 1 for a model that release 0.1.0 saved, whose terms are its stemmer's.
    """

    classifier: TextClassifier
    combination: Combination
    base: float
    stop_words: list[str]
    words: dict[str, str]
    verdict: Note
    adds_skill: bool
    memo: Memo
    format: int = 2


@dataclass(frozen=True, eq=False)
class DirectionModel:
    """A trained classifier.

    summary: the object that `train --json` prints.
    text: None when there were too few headlines to learn from.
    calls: by month, what each model said on the walk that trained this one. None if saved in format 1.
    """

    as_of: pd.Period
    options: DirectionOptions
    macro_weights: pd.Series
    text: TextModel | None
    summary: dict[str, Any]
    notes: tuple[Note, ...]
    target: Target = SURVEY
    calls: pd.DataFrame | None = None

    def predict(self, snapshot: Snapshot) -> Call:
        """Call the survey after the snapshot's month, which must not precede the model's."""
        snapshot = snapshot.as_of()
        if snapshot.month < self.as_of:
            raise InputError(
                f"The model was trained as of {self.as_of}, so it has seen what followed {snapshot.month}. "
                f"Run `newsforecast train --as-of {snapshot.month}`."
            )
        months = pd.PeriodIndex([snapshot.month])
        inputs = economic_inputs(snapshot, months, self.options.indicators, self.target)
        macro = macro_log_odds(self.macro_weights.to_frame(snapshot.month).T, inputs.scaled).item()
        probability = float(bounded_probability(macro))
        call = Call(
            snapshot.month,
            probability,
            probability,
            notes=(*self.notes, *economic_caveats(snapshot, self.options, self.target)),
            base_log_odds=float(self.macro_weights[INTERCEPT]),
            target=self.target.name,
            falls=self.target.falls,
            months_ahead=(self.target.outcome_month(snapshot) - snapshot.month).n,
        )
        if self.text:
            call = self._with_headlines(call, self.text, snapshot, macro)
        return replace(
            call, reasons=list_reasons(self.macro_weights, inputs, probability, call.probability_up)
        )

    def _with_headlines(self, call: Call, text: TextModel, snapshot: Snapshot, macro: float) -> Call:
        months = pd.PeriodIndex([snapshot.month])
        recent = snapshot.headlines[snapshot.headlines["date"] >= (snapshot.month - TONE_MEMORY).start_time]
        headlines = chosen_headlines(replace(snapshot, headlines=recent), self.options)
        stemmer = stemming_format_1.stem if text.format == 1 else stem
        corpus = read_corpus(headlines, frozenset(text.stop_words), self.options.bodies, stemmer=stemmer)
        call = replace(call, headlines_add_skill=text.adds_skill)
        if snapshot.month not in corpus.covered:
            return replace(call, notes=(*call.notes, stale_headlines(snapshot)))

        selection, combination = text.classifier.selection, text.combination
        rows = selection.rows(corpus, svm_economy(snapshot, months, self.options))
        score, tone = (
            text.classifier.score(rows)[0],
            tone_signal(headlines, months, self.options, dict(text.memo.tones)).iloc[0],
        )
        month = Signals(text.base, macro, score, self.target.sign * tone)
        effect_of = effects(
            text.classifier, rows[0], lambda other: combination.log_odds(month._replace(score=other))
        )
        return replace(
            call,
            probability_up=combination.probability(month),
            probability_text=combination.text_probability(month),
            text_weight=combination.text_weight,
            terms=explain(selection, effect_of, text.words, corpus, headlines),
            notes=call.notes if text.adds_skill else (*call.notes, text.verdict),
        )

    def to_saved(self) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
        arrays: dict[str, NDArray[Any]] = {}
        header = {
            "as_of": str(self.as_of),
            "settings": self.options.model_dump(mode="json"),
            "macro_weights": list(self.macro_weights.items()),
            "text": take_apart(self.text, "text", arrays) if self.text else None,
            "target": asdict(self.target),
            "calls": None if self.calls is None else self.calls.rename(index=str).to_dict("split"),
            "summary": self.summary,
            "notes": [asdict(note) for note in self.notes],
        }
        return header, arrays

    @classmethod
    def from_saved(cls, header: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> Self:
        try:
            return cls(
                to_month(header["as_of"]),
                DirectionOptions.model_validate(header["settings"]),
                pd.Series(dict(header["macro_weights"]), dtype=float),
                _read_text(header["text"], arrays) if header["text"] else None,
                dict(header["summary"]),
                tuple(Note(**note) for note in header["notes"]),
                Target(**header.get("target", {})),
                _read_calls(header["calls"]) if header.get("calls") else None,
            )
        except (KeyError, TypeError, ValueError):
            raise StoreError("The saved classifier is damaged. Run `newsforecast train` again.") from None


def _read_text(header: Mapping[str, Any], arrays: Mapping[str, NDArray[Any]]) -> TextModel:
    if "format" not in header:
        old = header["classifier"]
        selection = {**old["selection"], "thinness": 0.0}
        classifier = {**old, "selection": selection, "svm": old["machine"], "scale": old["reach"]}
        header = {**header, "classifier": classifier, "memo": asdict(Memo()), "format": 1}
        arrays = {
            name.replace(".machine.", ".svm.").replace(".leaning", ".correlations"): array
            for name, array in arrays.items()
        }
    return put_together(TextModel, "text", header, arrays)


def _read_calls(saved: Mapping[str, Any]) -> pd.DataFrame:
    return pd.DataFrame(
        saved["data"], pd.PeriodIndex(saved["index"], freq="M", name="month"), saved["columns"]
    )
