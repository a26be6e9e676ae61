"""The terms that move a month's call, in readable words and with headlines that carry them."""

from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np
import pandas as pd

from newsforecast.direction.call import Term
from newsforecast.direction.classifier import Selection, TextClassifier
from newsforecast.direction.svm import Floats
from newsforecast.text.corpus import Corpus

MOST_TERMS = 10
MOST_HEADLINES = 3
# Beside a word that matters, one with less than this share of its effect is clutter.
LEAST_SHARE = 0.05
# A selection may keep thousands of features. Only those that could matter most are tried.
_MOST_TRIED = 300


def readable_words(selection: Selection, corpus: Corpus) -> dict[str, str]:
    """The commonest wording of every term that an explanation may show."""
    columns = np.union1d(selection.columns, selection.alike[:, 1]).tolist()
    places = filter(None, map(selection.locate, columns))
    return {term: corpus.readable(term) for _, terms in places for term in terms}


def leading_terms(classifier: TextClassifier, words: Mapping[str, str], sign: int) -> list[dict[str, object]]:
    """The selected terms that went most with a rise (1) or with its absence (-1) in the training months."""
    leading: list[dict[str, object]] = []
    for at in np.argsort(-sign * classifier.correlations, kind="stable")[: 2 * MOST_TERMS]:
        place = classifier.selection.locate(int(classifier.selection.columns[at]))
        if place and sign * classifier.correlations[at] > 0:
            correlation = float(classifier.correlations[at])
            leading.append({"word": _wording(place[1], words), "lag": place[0], "correlation": correlation})
    return leading[:MOST_TERMS]


def effects(classifier: TextClassifier, row: Floats, log_odds: Callable[[float], float]) -> dict[int, float]:
    """By column: the log-odds lost if that feature alone were as common as usual.

    The correlation filter keeps one of several features that move together, and which is an accident.
    So the one that it kept shares its effect with those that it dropped.
    """
    promise = np.abs((row - classifier.usual) * classifier.correlations)
    tried = np.argsort(-promise, kind="stable")[:_MOST_TRIED]
    rows = np.tile(row, (len(tried) + 1, 1))
    rows[np.arange(len(tried)), tried] = classifier.usual[tried]
    *without, actual = map(log_odds, classifier.score(rows))
    leaders, followers = classifier.selection.alike.T
    shares: dict[int, float] = {}
    for column, other in zip(classifier.selection.columns[tried].tolist(), without, strict=True):
        group = [column, *followers[leaders == column].tolist()]
        shares |= dict.fromkeys(group, (actual - other) / len(group))
    return shares


def explain(
    selection: Selection,
    effect_of: Mapping[int, float],
    words: Mapping[str, str],
    corpus: Corpus,
    headlines: pd.DataFrame,
) -> tuple[Term, ...]:
    """The strongest terms, each at one lag. `corpus` is `headlines` as read, up to the as-of month."""
    shown: dict[str, Term] = {}
    least = 0.0
    for column, effect in sorted(effect_of.items(), key=lambda item: -abs(item[1])):
        if len(shown) == MOST_TERMS or abs(effect) <= least:
            break
        place = selection.locate(column)
        if place is None or (word := _wording(place[1], words)) in shown:
            continue
        lag, terms = place
        mentions, examples = _mentions(terms, lag, corpus, headlines)
        if examples:  # a word that the press has stopped using explains nothing
            shown[word] = Term(word, " / ".join(terms), lag, effect, mentions, examples)
            least = max(least, LEAST_SHARE * abs(effect))
    return tuple(shown.values())


def _mentions(
    terms: list[str], lag: int, corpus: Corpus, headlines: pd.DataFrame
) -> tuple[int, tuple[str, ...]]:
    """How many of that month's headlines carry a term, and a few from the nearest month that has any."""
    carriers = reduce(np.union1d, map(corpus.carriers, terms))
    distance = np.abs(len(corpus.months) - 1 - lag - corpus.month_of[carriers])
    nearest = headlines.iloc[carriers[distance == distance.min(initial=len(corpus.months))]]
    examples = nearest.sort_values(["date", "headline"], ascending=False)["headline"].unique()
    return int((distance == 0).sum()), tuple(examples[:MOST_HEADLINES])


def _wording(terms: list[str], words: Mapping[str, str]) -> str:
    return " / ".join(words[term] for term in terms)
