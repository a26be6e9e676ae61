"""The tone lexicon of corpora/tone.toml with the user's additions, and finding its terms in a text."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import TypeVar

from newsforecast.errors import InputError
from newsforecast.text.tone_forms import NUMBER, PAUSE, SENTENCE_END, Phrase, forms_of, words_of

Meaning = TypeVar("Meaning")

# Each word of an entry doubles its forms.
MOST_ENTRY_WORDS = 6


@dataclass(frozen=True)
class Term:
    """What an entry means. corpora/tone.toml describes the fields."""

    tone: float = 0.0
    sense: float = 0.0
    move: float = 0.0
    role: str = ""

    @cached_property
    def has_content(self) -> bool:
        """False for grammar, and for a phrase that is listed only to hide its words."""
        return bool(self.tone or self.sense or self.move)


class Lexicon:
    def __init__(self, extra_words: Mapping[str, float], extra_subjects: Mapping[str, float]) -> None:
        self._terms = dict(_shipped_terms())
        words, subjects = _spread(extra_words, "tone_words"), _spread(extra_subjects, "tone_subjects")
        for form in words.keys() | subjects.keys():
            known = self._terms.get(form, Term())
            self._terms[form] = Term(words.get(form, known.tone), subjects.get(form, known.sense))
        self._by_first_word: dict[str, tuple[Term | None, dict[str, int]]] = {}
        for form in sorted(self._terms, key=len):
            # A word's own term, and the longest phrase that each second word can lead to.
            _, longest = self._by_first_word.setdefault(form[0], (self._terms.get(form[:1]), {}))
            if len(form) > 1:
                longest[form[1]] = len(form)

    def find(self, words: Phrase) -> list[tuple[int, Term]]:
        """Each term in `words` with its place, a phrase taking one place like a word."""
        found = []
        resume = merged = 0
        for start, known in enumerate(map(self._by_first_word.get, words)):
            if known is None or start < resume:
                continue
            term, longest = known
            place = start - merged
            if start + 1 < len(words) and words[start + 1] in longest:
                term, size = self._longest_term(words[start : start + longest[words[start + 1]]])
                resume, merged = start + size, merged + size - 1
            if term is not None:
                found.append((place, term))
        return found

    def _longest_term(self, words: Phrase) -> tuple[Term | None, int]:
        while len(words) > 1 and words not in self._terms:
            words = words[:-1]
        return self._terms.get(words), len(words)


@cache
def _shipped_terms() -> dict[Phrase, Term]:
    text = files("newsforecast.corpora").joinpath("tone.toml").read_text(encoding="utf-8")
    entries = {}
    for group in tomllib.loads(text)["group"]:
        names = group.pop("entries").split(",")
        entries.update({name.strip(): Term(**group) for name in names})
    marks = {SENTENCE_END: "end", PAUSE: "break", NUMBER: "number"}
    return _by_form(entries) | {(mark,): Term(role=role) for mark, role in marks.items()}


def _spread(weights: Mapping[str, float], setting: str) -> dict[Phrase, float]:
    for entry, weight in weights.items():
        words = words_of(entry)
        if not any(map(str.isalpha, words)) or len(words) > MOST_ENTRY_WORDS or not -1 <= weight <= 1:
            raise InputError(
                f"{setting} has {entry!r} = {weight}. "
                f"Give a word, or a phrase of up to {MOST_ENTRY_WORDS}, and a weight from -1 to 1."
            )
    return _by_form(weights)


def _by_form(entries: Mapping[str, Meaning]) -> dict[Phrase, Meaning]:
    forms = [(forms_of(entry), meaning) for entry, meaning in entries.items()]
    derived = {form: meaning for all_forms, meaning in forms for form in all_forms}
    return derived | {all_forms[0]: meaning for all_forms, meaning in forms}
