"""The economic tone of Spanish text: what moves, which way, and whether that is denied."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.text.tone_clauses import Mention, clauses_of, join_complements
from newsforecast.text.tone_forms import words_of
from newsforecast.text.tone_lexicon import Lexicon, Term

NO_ENTRIES: Mapping[str, float] = MappingProxyType({})

# How many words may part a movement from its subject. The bound also keeps the work linear.
NEAR = 4
FAR = 12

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
    for mentions, opener, opens_sentence in clauses_of(terms):
        if opens_sentence:
            topic = 0.0
        if opener in ("aside", "concession"):
            _read_clause(mentions, 0.0)
        else:
            topic = _read_clause(mentions, topic)
        for mention in mentions:
            tone = _denied_tone(mention) if mention.denied else mention.tone
            tone *= CONCEDED if opener == "concession" else 1.0
            total += tone
            strength += abs(tone)
    # The 1 makes a lone word count for less than several that agree.
    return total / (strength + 1)


def _read_clause(mentions: list[Mention], topic: float) -> float:
    """Settle each mention's tone. `topic` is the sense of the sentence's subject so far; returns the new."""
    if len(mentions) == 1 and not mentions[0].move:  # most clauses, and nothing in them to settle
        return topic if mentions[0].link == "preposition" else mentions[0].sense or topic
    join_complements(mentions)
    subject = next((m.sense for m in mentions if m.sense and m.link != "preposition"), topic)
    # Nouns go first, innermost first, since they become subjects: `se modera el alza de los precios`.
    for index in reversed(range(len(mentions))):
        if mentions[index].role == "noun":
            _move(mentions, index, topic)
            mentions[index].sense = mentions[index].tone
    join_complements(mentions)
    for index, mention in enumerate(mentions):
        if mention.move and mention.role != "noun":
            _move(mentions, index, topic)
    return subject


def _move(mentions: list[Mention], index: int, topic: float) -> None:
    movement = mentions[index]
    if subject := _subject(mentions, index):
        movement.take(subject)
    elif topic and movement.role != "quantifier":
        movement.tone = movement.move * topic


def _subject(mentions: list[Mention], index: int) -> Mention | None:
    movement, previous = mentions[index], mentions[index - 1]
    if movement.role == "quantifier":
        return _subject_ahead(mentions, index, 1)
    if index and movement.role == "noun":
        if movement.completes(previous):  # in `proyección de crecimiento` it is not the forecast that grows
            return _subject_ahead(mentions, index, NEAR)
        if previous.sense and previous.place == movement.place - 1:  # without its accent, `aumentó` is a noun
            return _subject_behind(mentions, index)
    return (
        _subject_ahead(mentions, index, NEAR)
        or _subject_behind(mentions, index)
        or _subject_ahead(mentions, index, FAR)
    )


def _subject_ahead(mentions: list[Mention], index: int, window: int) -> Mention | None:
    """`sube el desempleo` and `alza en el desempleo`, but not `el desempleo sube en el comercio`."""
    movement = mentions[index]
    for mention in mentions[index + 1 : index + 1 + window]:
        if mention.place - movement.place > window:
            break
        if mention.sense:
            return mention if movement.role == "noun" or mention.link != "preposition" else None
    return None


def _subject_behind(mentions: list[Mention], index: int) -> Mention | None:
    """The nearest that no preposition governs, else the first: `la tasa de desempleo en el comercio sube`."""
    earliest = mentions[index].place - FAR
    subjects = [m for m in mentions[max(0, index - FAR) : index] if m.sense and m.place >= earliest]
    return next((m for m in reversed(subjects) if not m.link), subjects[0] if subjects else None)


def _denied_tone(mention: Mention) -> float:
    tone = mention.tone or mention.sense
    return -tone if tone > 0 else -tone * DENIED_BAD_NEWS
