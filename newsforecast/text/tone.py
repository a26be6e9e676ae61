"""The economic tone of Spanish text: what moves, which way, and whether that is denied."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.text.tone_clauses import Mention, clauses_of
from newsforecast.text.tone_forms import words_of
from newsforecast.text.tone_lexicon import Lexicon, Term

NO_ENTRIES: Mapping[str, float] = MappingProxyType({})

# In words. They also keep the work linear in a text without punctuation.
REACH_AHEAD = 4
REACH_BACK = 15

# `no cae` is a relief rather than good news, and `pese a la crisis` is not what the sentence is about.
DENIED_BAD_NEWS = 0.5
CONCEDED = 0.25


def headline_tones(
    texts: Sequence[str],
    extra_words: Mapping[str, float] = NO_ENTRIES,
    extra_subjects: Mapping[str, float] = NO_ENTRIES,
) -> NDArray[np.float64]:
    """Each text's tone, from -1 to 1; 0 when it is neutral.

    `extra_words` gives words a tone, and `extra_subjects` says whether more of a thing is good or bad.

    >>> headline_tones(["Sube el desempleo", "Cae el desempleo", "La economía no crece", "Hoy es lunes"])
    array([-0.5,  0.5, -0.5,  0. ])
    """
    lexicon = Lexicon(extra_words, extra_subjects)
    return np.array([_tone(lexicon.find(words_of(text))) for text in texts], dtype=float)


def monthly_tone(
    headlines: pd.DataFrame,
    extra_words: Mapping[str, float] = NO_ENTRIES,
    extra_subjects: Mapping[str, float] = NO_ENTRIES,
) -> pd.Series:
    """The mean tone of each month's headlines. A month without any is absent."""
    tones = headline_tones(headlines["headline"].tolist(), extra_words, extra_subjects)
    months = pd.PeriodIndex(headlines["date"].dt.to_period("M"), name="month")
    return pd.Series(tones, index=months, name="tone").groupby(level="month").mean()


def _tone(terms: list[tuple[int, Term]]) -> float:
    total = strength = topic = 0.0
    for clause in clauses_of(terms):
        if clause.opens_sentence:
            topic = 0.0
        subject = 0.0 if clause.is_aside else clause.subject_sense()
        _apply_movements(clause.mentions, 0.0 if clause.is_aside else topic)
        topic = subject or topic
        for mention in clause.mentions:
            tone = _affirmed(mention) * (CONCEDED if clause.is_conceded else 1.0)
            total += tone
            strength += abs(tone)
    # The 1 makes a lone word count for less than several that agree.
    return total / (strength + 1)


def _apply_movements(mentions: list[Mention], topic: float) -> None:
    """Give each movement the sense of its subject, or else of `topic`, the previous clause's."""
    movements = [index for index, mention in enumerate(mentions) if mention.move]
    # Nouns go first, innermost first, since they become subjects: `se modera el alza de los precios`.
    nouns = [index for index in reversed(movements) if mentions[index].role == "noun"]
    for index in nouns + [index for index in movements if mentions[index].role != "noun"]:
        movement = mentions[index]
        subject = _subject_ahead(mentions, index)
        if subject is None and movement.role == "quantifier":
            continue
        if subject := subject or _subject_behind(mentions, index):
            movement.take(subject)
        elif topic:
            movement.tone = movement.move * topic
        if movement.role == "noun":
            movement.sense = movement.tone


def _subject_ahead(mentions: list[Mention], index: int) -> Mention | None:
    """`sube el desempleo` and `alza en el desempleo`, but not `el desempleo sube en el comercio`."""
    movement = mentions[index]
    for mention in mentions[index + 1 : index + 1 + REACH_AHEAD]:
        if mention.place - movement.place > (1 if movement.role == "quantifier" else REACH_AHEAD):
            break
        if mention.sense:
            return mention if movement.role == "noun" or mention.link != "preposition" else None
    return None


def _subject_behind(mentions: list[Mention], index: int) -> Mention | None:
    """The nearest that no preposition governs, else the first: `la tasa de desempleo en el comercio sube`."""
    earliest = mentions[index].place - REACH_BACK
    subjects = [m for m in mentions[max(0, index - REACH_BACK) : index] if m.sense and m.place >= earliest]
    return next((m for m in reversed(subjects) if not m.link), subjects[0] if subjects else None)


def _affirmed(mention: Mention) -> float:
    if not mention.denied:
        return mention.tone
    tone = mention.tone or mention.sense
    return -tone if tone > 0 else -tone * DENIED_BAD_NEWS
