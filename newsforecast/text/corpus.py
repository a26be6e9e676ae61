"""Headlines as arrays of stem numbers, and how many of each month's headlines carry a term."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray
from scipy import sparse

from newsforecast.core.runner import SERIAL, Runner
from newsforecast.text.tokens import stem, words

Integers = NDArray[np.integer[Any]]

# A month with fewer headlines says nothing about how common a word is, and counts as having none.
FEWEST_HEADLINES = 5

_BATCH_CHARACTERS = 4_000_000


@dataclass(frozen=True, eq=False)
class Corpus:
    """stems: each stem's number, in alphabetical order.
    words: each stem's commonest source word.
    tokens: the stem numbers of all the headlines, end to end; `starts` says where each headline begins.
    months: every month from the first headline's to the last's; `month_of` is each headline's place in it.
    counts: months by stems, the headlines that carry the stem.
    """

    stems: dict[str, int]
    words: list[str]
    tokens: Integers
    starts: Integers
    months: pd.PeriodIndex
    month_of: Integers
    counts: sparse.csr_array

    @cached_property
    def volume(self) -> Integers:
        return np.bincount(self.month_of, minlength=len(self.months))

    @cached_property
    def covered(self) -> pd.PeriodIndex:
        """The months with enough headlines to be read."""
        return self.months[self.volume >= FEWEST_HEADLINES]

    def digest(self, until: pd.Period) -> str:
        """Identifies the stems of every headline up to a month, whatever later months hold."""
        place = self.months.searchsorted(until, side="right")
        return self._digests[place - 1] if place else ""

    @cached_property
    def _digests(self) -> list[str]:
        hashes = pd.util.hash_array(np.array(list(self.stems), dtype=object))
        lengths, running, digests = np.diff(self.starts), hashlib.blake2b(), []
        month_of_token = np.repeat(self.month_of.astype(np.int32), lengths)
        for place, month in enumerate(self.months):
            stems = hashes[self.tokens[month_of_token == place]]
            running.update(str(month).encode() + lengths[self.month_of == place].tobytes() + stems.tobytes())
            digests.append(running.hexdigest())
        return digests

    def count(self, terms: Sequence[str]) -> sparse.csr_array:
        """Months by terms. A term is a stem, or two stems and a space; one never seen counts zero."""
        known = np.array([self.stems.get(term, -1) for term in terms], dtype=np.int64)
        found = np.flatnonzero(known >= 0)
        counts = self.counts @ _ones(known[found], found, (len(self.stems), len(terms)))
        if " " in "".join(terms):
            counts = counts + _by_month(self._phrases(terms), self.month_of, len(self.months))
        return counts

    def carriers(self, term: str) -> Integers:
        """The positions of the headlines that carry a term."""
        if " " in term:
            return self._phrases([term]).nonzero()[0]
        return np.unique(self._headline_at(np.flatnonzero(self.tokens == self.stems.get(term, -1))))

    def readable(self, term: str) -> str:
        return " ".join(self.words[self.stems[part]] if part in self.stems else part for part in term.split())

    def sentences(self, until: pd.Period, most: int) -> list[list[str]]:
        """The stems of the headlines up to a month, evenly thinned to `most` headlines."""
        chosen = np.flatnonzero(self.month_of <= until.ordinal - self.months[0].ordinal)
        names = np.array(list(self.stems), dtype=object)
        thinned = chosen[:: -(-len(chosen) // most)]
        return [names[self.tokens[self.starts[at] : self.starts[at + 1]]].tolist() for at in thinned]

    def _phrases(self, terms: Sequence[str]) -> sparse.csr_array:
        """Headlines by terms, marking where a phrase's two stems stand side by side."""
        size = len(self.stems)
        columns = {
            self.stems[first] * size + self.stems[second]: column
            for column, (first, _, second) in enumerate(term.partition(" ") for term in terms)
            if first in self.stems and second in self.stems
        }
        pairs = self.tokens[:-1].astype(np.int64) * size + self.tokens[1:]
        matches = pd.Index(columns, dtype=np.int64).get_indexer(pairs)
        places = np.flatnonzero(matches >= 0)
        places = places[self._headline_at(places) == self._headline_at(places + 1)]
        found = np.array(list(columns.values()), dtype=np.int64)[matches[places]]
        return _ones(self._headline_at(places), found, (len(self.month_of), len(terms)))

    def _headline_at(self, places: Integers) -> Integers:
        return np.searchsorted(self.starts, places, side="right") - 1


def read_corpus(
    headlines: pd.DataFrame,
    dropped: frozenset[str],
    bodies: bool = False,
    runner: Runner = SERIAL,
    stemmer: Callable[[str], str] = stem,
) -> Corpus:
    """Tokenise the headlines, each distinct word once, leaving out the `dropped` words."""
    texts = headlines["headline"] + " " + headlines["body"] if bodies else headlines["headline"]
    source, word_numbers, starts = _read_words(texts, dropped, runner)
    stemmed = [stemmer(word) for word in source]
    stems = {name: number for number, name in enumerate(sorted(set(stemmed)))}
    tokens = np.array([stems[name] for name in stemmed], dtype=np.int32)[word_numbers]
    commonest = _commonest_words(source, stemmed, np.bincount(word_numbers))

    months, month_of = _months(headlines["date"])
    headline_of = np.repeat(np.arange(len(texts), dtype=np.int32), np.diff(starts))
    counts = _by_month(_ones(headline_of, tokens, (len(texts), len(stems))), month_of, len(months))
    return Corpus(stems, [commonest[name] for name in stems], tokens, starts, months, month_of, counts)


def _read_words(
    texts: pd.Series, dropped: frozenset[str], runner: Runner
) -> tuple[list[str], Integers, Integers]:
    """The distinct words, the texts as their numbers end to end, and where each text starts."""
    # Batches are of about equal length in characters, since an article is a hundred times a headline.
    batches = texts.groupby(texts.str.len().to_numpy(dtype=np.int64).cumsum() // _BATCH_CHARACTERS)
    reader = _WordReader(dropped)
    read = [
        reader.read(batch) for _, batch in runner.track(batches, batches.ngroups, "Reading the headlines")
    ]
    numbers = np.concatenate([np.zeros(0, dtype=np.int32), *(numbers for numbers, _ in read)])
    return list(reader.numbers), numbers, np.concatenate([[0], *(lengths for _, lengths in read)]).cumsum()


def _months(dates: pd.Series) -> tuple[pd.PeriodIndex, Integers]:
    ordinals = dates.to_numpy().astype("datetime64[M]").astype(np.int64)
    first, last = (ordinals.min(), ordinals.max()) if len(ordinals) else (0, -1)
    return pd.PeriodIndex.from_ordinals(np.arange(first, last + 1), freq="M", name="month"), ordinals - first


class _WordReader:
    """Numbers words as it meets them. Arrow splits the texts; Python sees each distinct chunk once."""

    def __init__(self, dropped: frozenset[str]) -> None:
        self.dropped = dropped
        self.numbers: dict[str, int] = {}
        self.chunks: dict[str, tuple[int, ...]] = {}

    def read(self, texts: pd.Series) -> tuple[Integers, Integers]:
        """The texts' word numbers, end to end, and how many each text has."""
        split = pc.utf8_split_whitespace(
            pa.chunked_array(pa.array(texts, pa.large_string()))
        ).combine_chunks()
        encoded = split.flatten().dictionary_encode()
        known = [self._numbers(chunk) for chunk in encoded.dictionary.to_pylist()]
        sizes = np.array([len(numbers) for numbers in known], dtype=np.int64)
        flat = np.fromiter(chain.from_iterable(known), dtype=np.int32)
        chunks = encoded.indices.to_numpy()
        ends = np.concatenate([[0], sizes[chunks].cumsum()])
        shifts = np.repeat(sizes.cumsum()[chunks] - ends[1:], sizes[chunks])
        return flat[np.arange(ends[-1]) + shifts], np.diff(ends[split.offsets.to_numpy()])

    def _numbers(self, chunk: str) -> tuple[int, ...]:
        if chunk not in self.chunks:
            found = words(chunk, self.dropped)
            self.chunks[chunk] = tuple([self.numbers.setdefault(word, len(self.numbers)) for word in found])
        return self.chunks[chunk]


def _commonest_words(source: list[str], stemmed: list[str], uses: Integers) -> dict[str, str]:
    """Of equally common words, the last in the alphabet, which is the one with its accents."""
    ranked = sorted(zip(uses.tolist(), source, stemmed, strict=True))
    return {name: word for _, word, name in ranked}


def _by_month(carried: sparse.csr_array, month_of: Integers, months: int) -> sparse.csr_array:
    """A headline counts once for a term, however often it repeats it."""
    carried.data[:] = 1
    return _ones(month_of, np.arange(len(month_of)), (months, len(month_of))) @ carried


def _ones(rows: Integers, columns: Integers, shape: tuple[int, int]) -> sparse.csr_array:
    places = rows.astype(np.int32), columns.astype(np.int32)  # wide indices would spread to every product
    return sparse.csr_array((np.ones(len(rows), dtype=np.float32), places), shape)
