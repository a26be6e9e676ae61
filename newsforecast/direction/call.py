"""This month's call, and the inputs and words behind it."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

import pandas as pd

from newsforecast.core.notes import Note


@dataclass(frozen=True)
class Term:
    """A stem, phrase or topic that moves the call.

    word: how the headlines most often write it.
    lag: months before the as-of month in which it was counted.
    effect: log-odds that it adds to a rise, against a month in which it is as common as usual. Terms
        that always come and go together share theirs equally.
    mentions: headlines that carry it in that month. A term can move the call by its absence.
    headlines: a few that carry it: from that month, else from the nearest that has any.
    """

    word: str
    stem: str
    lag: int
    effect: float
    mentions: int = 0
    headlines: tuple[str, ...] = ()


@dataclass(frozen=True)
class Reason:
    """An input that moved the call.

    effect: the log-odds that it adds, against a month in which it is neutral.
    text: what it says this month, as a sentence without its full stop.
    """

    input: str
    effect: float
    text: Note


@dataclass(frozen=True)
class Call:
    """The probability that the survey after `as_of` expects more growth than the latest.

    With a `target` it is about that series' next month, and with `falls` each probability is of a fall.

    probability_macro: from the economic inputs alone.
    probability_text: from the SVM alone; None when it had too few headlines.
    text_weight: the share, from 0 to 1, that forecasts using the headlines have in `probability_up`.
    headlines_add_skill: whether they have clearly improved on the economic inputs in past months.
    reasons: largest first. Their effects and `base_log_odds` add up to the log-odds of `probability_up`.
    months_ahead: from the as-of month to the outcome; more than 1 only for a survey that is not monthly.
    """

    as_of: pd.Period
    probability_up: float
    probability_macro: float
    probability_text: float | None = None
    text_weight: float = 0.0
    headlines_add_skill: bool = False
    terms: tuple[Term, ...] = ()
    notes: tuple[Note, ...] = ()
    reasons: tuple[Reason, ...] = ()
    base_log_odds: float = 0.0
    target: str | None = None
    falls: bool = False
    months_ahead: int = 1

    @property
    def survey_month(self) -> pd.Period:
        return self.as_of + self.months_ahead

    @property
    def direction(self) -> Literal["up", "not_up", "down", "not_down"]:
        if self.falls:
            return "down" if self.probability_up > 0.5 else "not_down"
        return "up" if self.probability_up > 0.5 else "not_up"

    @property
    def text_effect(self) -> float:
        """What the headlines add to the probability that the economic inputs give."""
        return self.probability_up - self.probability_macro

    @property
    def summary(self) -> dict[str, Any]:
        """The object that `predict --json` prints."""
        return {
            "as_of": str(self.as_of),
            "survey_month": str(self.survey_month),
            "target": self.target,
            "falls": self.falls,
            "direction": self.direction,
            "probability_up": self.probability_up,
            "probability_macro": self.probability_macro,
            "probability_text": self.probability_text,
            "text_weight": self.text_weight,
            "text_effect": self.text_effect,
            "headlines_add_skill": self.headlines_add_skill,
            "base_log_odds": self.base_log_odds,
            "reasons": [
                {"input": one.input, "effect": one.effect, "text": one.text.en} for one in self.reasons
            ],
            "terms": [asdict(term) for term in self.terms],
            "notes": [note.en for note in self.notes],
        }
