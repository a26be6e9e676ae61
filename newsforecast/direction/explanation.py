"""The terms that move a month's call, in readable words and with headlines that carry them."""

from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np
import pandas as pd
from scipy.special import logit

from newsforecast.direction.call import Term
from newsforecast.direction.classifier import Selection, TextClassifier
from newsforecast.direction.svm import Floats
from newsforecast.text.corpus import Corpus

MOST_TERMS = 10
MOST_HEADLINES = 3
MOST_ALIKE = 8
# The study's preset keeps thousands of features. Only those that could matter most are tried.
_MOST_TRIED = 300


def readable_words(selection: Selection, corpus: Corpus) -> dict[str, str]:
    """The commonest wording of every term that an explanation may show."""
    columns = np.union1d(selection.columns, selection.alike[:, 1]).tolist()
    places = filter(None, map(selection.locate, columns))
    return {term: corpus.readable(term) for _, terms in places for term in terms}


def leading_terms(classifier: TextClassifier, words: Mapping[str, str], sign: int) -> list[dict[str, object]]:
    """The selected terms that went most with a rise (1) or with its absence (-1) in the training months."""
    leading: list[dict[str, object]] = []
    for at in np.argsort(-sign * classifier.leaning, kind="stable")[: 2 * MOST_TERMS]:
        place = classifier.selection.locate(int(classifier.selection.columns[at]))
        if place and sign * classifier.leaning[at] > 0:
            correlation = float(classifier.leaning[at])
            leading.append({"word": _wording(place[1], words), "lag": place[0], "correlation": correlation})
    return leading[:MOST_TERMS]


def effects(
    classifier: TextClassifier, row: Floats, probability: Callable[[float], float]
) -> dict[int, float]:
    """By column, strongest first: the log-odds lost if that feature alone were as common as usual."""
    promise = np.abs((row - classifier.usual) * classifier.leaning)
    tried = np.argsort(-promise, kind="stable")[:_MOST_TRIED]
    rows = np.tile(row, (len(tried) + 1, 1))
    rows[np.arange(len(tried)), tried] = classifier.usual[tried]
    scores = classifier.score(rows)
    log_odds = logit([probability(score) for score in scores])
    order = np.argsort(-np.abs(scores[-1] - scores[:-1]), kind="stable")
    moved = [at for at in order if scores[at] != scores[-1]]
    return {int(classifier.selection.columns[tried[at]]): float(log_odds[-1] - log_odds[at]) for at in moved}


def explain(
    selection: Selection,
    effect_of: Mapping[int, float],
    words: Mapping[str, str],
    corpus: Corpus,
    headlines: pd.DataFrame,
) -> tuple[Term, ...]:
    """`corpus` is `headlines` as read, and ends with the as-of month. Each word is shown at one lag."""
    shown: dict[str, Term] = {}
    for column, effect in effect_of.items():
        place = selection.locate(column)
        if place is None or (word := _wording(place[1], words)) in shown:
            continue
        lag, terms = place
        carriers = reduce(np.union1d, map(corpus.carriers, terms))
        age = len(corpus.months) - 1 - lag - corpus.month_of[carriers]
        earlier = headlines.iloc[carriers[age == age[age >= 0].min()] if (age >= 0).any() else []]
        examples = earlier.sort_values(["date", "headline"])["headline"].iloc[::-1].unique()[:MOST_HEADLINES]
        alike = _alike(selection, column, words)
        shown[word] = Term(
            word, " / ".join(terms), lag, effect, int((age == 0).sum()), tuple(examples), alike
        )
        if len(shown) == MOST_TERMS:
            break
    return tuple(shown.values())


def _alike(selection: Selection, column: int, words: Mapping[str, str]) -> tuple[str, ...]:
    places = filter(None, map(selection.locate, selection.alike[selection.alike[:, 0] == column, 1].tolist()))
    return tuple(dict.fromkeys(_wording(terms, words) for _, terms in places))[:MOST_ALIKE]


def _wording(terms: list[str], words: Mapping[str, str]) -> str:
    return " / ".join(words[term] for term in terms)
