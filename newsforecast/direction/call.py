"""This month's call on the survey, and the words behind it."""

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
class Call:
    """Will the survey after `as_of` expect more growth than that month's?

    probability_macro: from the economic inputs alone.
    probability_text: from the SVM alone; None when it had too few headlines.
    text_weight: the share, from 0 to 1, that forecasts using the headlines have in `probability_up`.
    headlines_add_skill: whether they have clearly improved on the economic inputs in past months.
    """

    as_of: pd.Period
    probability_up: float
    probability_macro: float
    probability_text: float | None = None
    text_weight: float = 0.0
    headlines_add_skill: bool = False
    terms: tuple[Term, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def survey_month(self) -> pd.Period:
        return self.as_of + 1

    @property
    def direction(self) -> Literal["up", "not_up"]:
        return "up" if self.probability_up > 0.5 else "not_up"

    @property
    def summary(self) -> dict[str, Any]:
        """The object that `predict --json` prints."""
        return {
            "as_of": str(self.as_of),
            "survey_month": str(self.survey_month),
            "direction": self.direction,
            "probability_up": self.probability_up,
            "probability_macro": self.probability_macro,
            "probability_text": self.probability_text,
            "text_weight": self.text_weight,
            "headlines_add_skill": self.headlines_add_skill,
            "terms": [asdict(term) for term in self.terms],
            "notes": [note.en for note in self.notes],
        }
