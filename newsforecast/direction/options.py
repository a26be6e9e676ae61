"""Settings of the classifier that calls the next survey's direction."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from newsforecast.core.catalogue import PUBLICATION_LAGS, TARGETS
from newsforecast.core.options import Options
from newsforecast.text import Weighting

Preset = Literal["default", "study"]


class DirectionOptions(Options):
    """Will the next survey of GDP expectations rise?"""

    preset: Preset = Field(
        default="default",
        description='"study" trains the SVM as first published: no screening, shuffled folds, accuracy.',
    )
    weighting: Weighting = Field(
        default="tfidf", description='How a term counts in a month: "binary", "tf" or "tfidf".'
    )
    phrases: bool = Field(default=True, description='Also count two-word phrases, such as "banco central".')
    topics: int = Field(
        default=0, ge=0, le=100, description="Topics to learn from the headlines; 0 for none."
    )
    tone: bool = Field(default=True, description="Use the headlines' economic tone once it has shown skill.")
    tone_words: dict[str, float] = Field(
        default={}, description="Your own good (+1) and bad (-1) words, such as { apagón = -1 }."
    )
    tone_subjects: dict[str, float] = Field(
        default={},
        description="Your own subjects whose rise is good (+1) or bad (-1), such as { litio = 1 }.",
    )
    bodies: bool = Field(default=False, description="Read each article's body too, where one is stored.")
    sections: list[str] = Field(
        default=[], description='Use only headlines whose section holds one of these, such as ["economía"].'
    )
    keywords: list[str] = Field(
        default=[], description="Use only headlines with one of these words, or a word of the same stem."
    )
    indicators: dict[str, Annotated[int, Field(ge=0, le=24)]] = Field(
        default={},
        description="Stored series to use as inputs, with their publication lags in months: { copper = 0 }.",
    )
    population: int = Field(default=12, ge=4, le=1000, description="Feature subsets in each generation.")
    generations: int = Field(default=6, ge=1, le=1000, description="Generations of the feature search.")
    particles: int = Field(default=8, ge=2, le=1000, description="Particles in the swarm that tunes the SVM.")
    swarm_steps: int = Field(default=5, ge=1, le=1000, description="Steps that the swarm takes.")

    @field_validator("indicators")
    @classmethod
    def _keep_known_lags(cls, lags: dict[str, int]) -> dict[str, int]:
        """A lag holds for every stage, so another one would show them the future or hide the present."""
        for name, usual in (dict.fromkeys(TARGETS, 0) | PUBLICATION_LAGS).items():
            if lags.get(name, usual) != usual:
                raise ValueError(
                    f"the publication lag of {name} is {usual} and cannot be changed here: use [lags]"
                )
        return lags
