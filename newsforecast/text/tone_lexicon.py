"""The tone lexicon of corpora/tone.toml with the user's additions, and finding its terms in a text."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import TypeVar

from newsforecast.errors import InputError
from newsforecast.text.tone_forms import PAUSE, SENTENCE_END, Phrase, forms_of, words_of

Meaning = TypeVar("Meaning")

# Each word of an entry doubles its forms.
MOST_ENTRY_WORDS = 6


@dataclass(frozen=True, slots=True)
class Term:
    """What an entry means. corpora/tone.toml describes the fields."""

    tone: float = 0.0
    sense: float = 0.0
    move: float = 0.0
    role: str = ""


class Lexicon:
    def __init__(self, extra_words: Mapping[str, float], extra_subjects: Mapping[str, float]) -> None:
        self._terms = dict(_shipped_terms())
        words, subjects = _spread(extra_words, "tone_words"), _spread(extra_subjects, "tone_subjects")
        for form in words.keys() | subjects.keys():
            known = self._terms.get(form, Term())
            self._terms[form] = Term(words.get(form, known.tone), subjects.get(form, known.sense))
        self._single = {form[0]: term for form, term in self._terms.items() if len(form) == 1}
        self._longest: dict[Phrase, int] = {}
        for form in sorted(self._terms, key=len):
            self._longest[form[:2]] = len(form)

    def find(self, words: Phrase) -> list[tuple[int, Term]]:
        """Each term in `words` with its place, a phrase taking one place like a word."""
        found = []
        start = place = 0
        while start < len(words):
            term, size = self._single.get(words[start]), 1
            for length in range(self._longest.get(words[start : start + 2], 0), 1, -1):
                if phrase := self._terms.get(words[start : start + length]):
                    term, size = phrase, length
                    break
            if term:
                found.append((place, term))
            start += size
            place += 1
        return found


@cache
def _shipped_terms() -> dict[Phrase, Term]:
    text = files("newsforecast.corpora").joinpath("tone.toml").read_text(encoding="utf-8")
    entries = {}
    for group in tomllib.loads(text)["group"]:
        names = group.pop("entries").split(",")
        entries.update({name.strip(): Term(**group) for name in names})
    return _by_form(entries) | {(SENTENCE_END,): Term(role="end"), (PAUSE,): Term(role="break")}


def _spread(weights: Mapping[str, float], setting: str) -> dict[Phrase, float]:
    for entry, weight in weights.items():
        words = words_of(entry)
        if not 0 < len(words) <= MOST_ENTRY_WORDS or not -1 <= weight <= 1:
            raise InputError(
                f"{setting} has {entry!r} = {weight}. "
                f"Give a word, or a phrase of up to {MOST_ENTRY_WORDS}, and a weight from -1 to 1."
            )
    return _by_form(weights)


def _by_form(entries: Mapping[str, Meaning]) -> dict[Phrase, Meaning]:
    forms = [(forms_of(entry), meaning) for entry, meaning in entries.items()]
    derived = {form: meaning for all_forms, meaning in forms for form in all_forms}
    return derived | {all_forms[0]: meaning for all_forms, meaning in forms}
