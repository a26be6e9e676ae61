"""A text's lexicon terms, grouped into clauses and marked with the negations and prepositions before them."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from newsforecast.text.tone_lexicon import Term

# In words: `no logra volver a crecer`, `en la industria`.
NEGATION_REACH = 4
PREPOSITION_REACH = 2

_OPENERS = frozenset(["end", "break", "aside", "concession"])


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

    def take(self, subject: "Mention") -> None:
        """Speak for `subject` as its movement. Only its first counts: `las ventas caen a un ritmo récord`."""
        self.tone = 0.0 if subject.moved else self.move * subject.sense
        self.denied ^= subject.denied
        subject.tone, subject.denied, subject.moved = 0.0, False, True


@dataclass(slots=True)
class Clause:
    opens_sentence: bool = True
    is_aside: bool = False
    is_conceded: bool = False
    mentions: list[Mention] = field(default_factory=list)

    def add(self, mention: Mention) -> None:
        """`expectativas de inflación` and `costo de la construcción` are one subject, bad if either part is."""
        head = self.mentions[-1] if self.mentions else None
        is_complement = head and mention.link == "of" and mention.place - head.place <= PREPOSITION_REACH + 1
        if head and is_complement and head.sense and mention.sense:
            head.sense = min(head.sense, mention.sense)
            worst, best = sorted((head.tone, mention.tone))
            head.tone = worst if head.sense < 0 else best
        else:
            self.mentions.append(mention)

    def subject_sense(self) -> float:
        return next((m.sense for m in self.mentions if m.sense and m.link != "preposition"), 0.0)


def clauses_of(terms: list[tuple[int, Term]]) -> Iterator[Clause]:
    """The clauses that hold a subject, a movement or a word with a tone."""
    clause, link, linked_until, denied_until = Clause(), "", -1, -1
    for place, term in terms:
        role = term.role
        if term.tone or term.sense or term.move:
            governed = link if place <= linked_until else ""
            clause.add(
                Mention(place, term.tone, term.sense, term.move, role, governed, place <= denied_until)
            )
            denied_until = -1
        elif role in _OPENERS:
            if clause.mentions:
                yield clause
            opens_sentence = role == "end" or (clause.opens_sentence and not clause.mentions)
            clause = Clause(opens_sentence, role in ("aside", "concession"), role == "concession")
            linked_until = denied_until = -1
        elif role in ("of", "preposition"):
            link, linked_until = role, place + PREPOSITION_REACH
        elif role in ("negation", "denial"):
            denied_until = -1 if role == "denial" and place <= denied_until else place + NEGATION_REACH
    if clause.mentions:
        yield clause
