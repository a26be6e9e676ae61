"""Each month's headlines as one sparse vector, beside the vectors of earlier months.

Archives grow and shrink, so every month is measured as if it held the same number of headlines, `draw`.
With c of a month's n headlines carrying a term:

binary  the chance that it is in `draw` headlines taken at random; in a month of that many or fewer, 0 or 1
tf      c / n * draw
tfidf   a damped tf, times 1 + log(training months / training months that have the term)

The damped tf sums the binary weights for `draw`, half of it, a quarter and so on. That grows like
log(1 + tf) but, unlike the logarithm, is on average no higher in a busy month than in a quiet one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from newsforecast.text import Weighting
from newsforecast.text.corpus import Corpus, Integers
from newsforecast.text.themes import PHRASE_SAMPLE, TOPIC_SAMPLE, learn_phrases, learn_topics

FEWEST_MONTHS_OF_A_TERM = 2
_DRAW_QUANTILE = 0.1
_WORDS_IN_A_TOPIC_NAME = 3


@dataclass(frozen=True, eq=False)
class Vectoriser:
    """What the training months taught. A month's vector has a place for each term, then each topic.

    topics: terms by topics, the share of a term's uses that each topic takes.
    usual: the training months' mean vector, which stands in for a month without headlines.
    """

    weighting: Weighting
    draw: int
    terms: NDArray[np.str_]
    idf: NDArray[np.float32]
    topics: NDArray[np.float32]
    usual: NDArray[np.float32]

    def transform(self, corpus: Corpus, months: pd.PeriodIndex, lags: Sequence[int]) -> sparse.csr_array:
        """A row for each month: its vector at the first lag, then at the next, and so on."""
        # A month that is not covered gets position -1, the last row.
        vectors = sparse.vstack(
            [self.monthly(corpus), sparse.csr_array(self.usual[np.newaxis])], format="csr"
        )
        blocks = [vectors[corpus.covered.get_indexer(months - lag)] for lag in lags]
        return sparse.hstack(blocks, format="csr")

    def monthly(self, corpus: Corpus) -> sparse.csr_array:
        """A row for each of the corpus's covered months."""
        rows = corpus.months.get_indexer(corpus.covered)
        counts, volume = corpus.count(self.terms.tolist())[rows], corpus.volume[rows]
        counts.sort_indices()
        weights = counts.copy()
        for month, (start, end) in enumerate(pairwise(counts.indptr)):
            weights.data[start:end] = self._weigh(counts.data[start:end].astype(int), int(volume[month]))
        if self.weighting == "tfidf":
            weights.data *= self.idf[weights.indices]
        topics = (counts @ self.topics) * (self.draw / volume[:, np.newaxis])
        return sparse.hstack([weights, sparse.csr_array(topics)], format="csr", dtype=np.float32)

    def terms_at(self, place: int) -> list[str]:
        """The term at a place in the vector, or the leading terms of the topic there."""
        if place < len(self.terms):
            return [str(self.terms[place])]
        leading = -self.topics[:, place - len(self.terms)] * self.usual[: len(self.terms)]
        return self.terms[np.argsort(leading, kind="stable")[:_WORDS_IN_A_TOPIC_NAME]].tolist()

    def _weigh(self, counts: Integers, volume: int) -> NDArray[np.float64]:
        if self.weighting == "tf":
            return counts / volume * self.draw
        halvings = np.arange(self.draw.bit_length() if self.weighting == "tfidf" else 1)
        draws = (self.draw >> halvings)[:, np.newaxis]
        # The chance that a draw misses the first carrier, then the second too, and so on.
        missed = np.maximum(1 - draws / (volume - np.arange(counts.max(initial=0))), 0).cumprod(axis=1)
        return (1 - missed).sum(axis=0)[counts - 1]


def fit_vectoriser(
    corpus: Corpus,
    until: pd.Period,
    weighting: Weighting,
    phrases: bool = False,
    topics: int = 0,
    seed: int = 0,
) -> Vectoriser:
    """Learn from the months up to `until`. Later headlines in the corpus change nothing."""
    rows = corpus.months.get_indexer(corpus.covered[corpus.covered <= until])
    candidates = list(corpus.stems)
    if phrases:
        candidates += learn_phrases(corpus.sentences(until, PHRASE_SAMPLE))
    months_with = np.bincount(corpus.count(candidates)[rows].indices, minlength=len(candidates))
    kept = np.flatnonzero(months_with >= FEWEST_MONTHS_OF_A_TERM)
    terms = [candidates[column] for column in kept]
    loadings = np.zeros((len(terms), 0), dtype=np.float32)
    if topics:
        loadings = learn_topics(corpus.sentences(until, TOPIC_SAMPLE), terms, topics, seed)
    vectoriser = Vectoriser(
        weighting,
        draw=int(np.quantile(corpus.volume[rows], _DRAW_QUANTILE)),
        terms=np.array(terms, dtype=np.str_),
        idf=(1 + np.log(len(rows) / months_with[kept])).astype(np.float32),
        topics=loadings,
        usual=np.zeros(0, dtype=np.float32),
    )
    return replace(vectoriser, usual=vectoriser.monthly(corpus)[: len(rows)].sum(axis=0) / len(rows))
