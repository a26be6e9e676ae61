"""A text's lexicon terms, grouped into clauses and marked with the negations and prepositions before them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from newsforecast.text.tone_lexicon import Term

# In words: `no logra volver a crecer`, `en la industria`.
NEGATION_REACH = 4
PREPOSITION_REACH = 2

_OPENERS = frozenset(["end", "break", "aside", "concession"])
_LAST = (0, Term(role="end"))


@dataclass(slots=True)
class Mention:
    """A term in its clause. `tone` and `sense` start as the term's and change as the clause is read.

    link: the role of the preposition that governs it, if one does.
    """

    place: int
    tone: float
    sense: float
    move: float
    role: str
    link: str
    denied: bool
    moved: bool = False

    def completes(self, head: "Mention") -> bool:
        return self.link == "of" and head.sense != 0 and self.place - head.place <= PREPOSITION_REACH + 1

    def take(self, subject: "Mention") -> None:
        """Speak for `subject` as its movement. Only its first counts: `las ventas caen a un ritmo récord`."""
        self.tone = 0.0 if subject.moved else self.move * subject.sense
        self.denied ^= subject.denied
        subject.tone, subject.denied, subject.moved = 0.0, False, True


class Clause(NamedTuple):
    """opener: the role of the word or mark that opens it."""

    mentions: list[Mention]
    opener: str
    opens_sentence: bool


def clauses_of(terms: list[tuple[int, Term]]) -> Iterator[Clause]:
    """The clauses that hold a subject, a movement or a word with a tone."""
    run: list[tuple[int, Term]] = []
    opener, opens_sentence, has_content = "end", True, False
    for item in (*terms, _LAST):
        term = item[1]
        if term.role not in _OPENERS:
            run.append(item)
            has_content = has_content or term.has_content
            continue
        if has_content:
            yield Clause(_mentions(run), opener, opens_sentence)
        opens_sentence = term.role == "end" or (opens_sentence and not has_content)
        run, opener, has_content = [], term.role, False


def _mentions(run: list[tuple[int, Term]]) -> list[Mention]:
    mentions: list[Mention] = []
    link, linked_until, denied_until = "", -1, -1
    for place, term in run:
        role = term.role
        if term.has_content:
            governed = link if place <= linked_until else ""
            mentions.append(
                Mention(place, term.tone, term.sense, term.move, role, governed, place <= denied_until)
            )
            denied_until = -1
            if governed and term.move and role != "noun":  # an adjective passes it on: `en su mayor recesión`
                linked_until = place + 1
        elif role in ("of", "preposition"):
            link, linked_until = role, place + PREPOSITION_REACH
        elif role == "number":  # the preposition was the number's: `sube a 9% desempleo`
            linked_until = -1
        elif role in ("negation", "denial"):
            denied_until = -1 if role == "denial" and place <= denied_until else place + NEGATION_REACH
    return mentions


def join_complements(mentions: list[Mention]) -> None:
    """Make one subject of `expectativas de inflación` or `costo de la construcción`, bad if a part is."""
    joined = mentions[:1]
    for complement in mentions[1:]:
        head = joined[-1]
        if complement.completes(head) and complement.sense and not complement.moved:
            head.sense = min(head.sense, complement.sense)
            head.tone = (min if head.sense < 0 else max)(head.tone, complement.tone)
        else:
            joined.append(complement)
    mentions[:] = joined
