"""Whether one word gives one term and two words give two, on the real headlines.

Run as `python -m benchmarks.terms`. simplemma's Spanish dictionary says which forms are one word.
"""

import re
import time
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable

import pandas as pd
import simplemma

from benchmarks.real_data import data_folder
from newsforecast.text import stemming, stemming_format_1
from newsforecast.text.accents import unmarked
from newsforecast.text.tokens import stop_words, words

Stemmer = Callable[[str], str]

STEMMERS: dict[str, Stemmer] = {
    "newsforecast": stemming.stem,
    "release 0.1.0": stemming_format_1.stem,
    "Snowball alone": lambda word: stemming.snowball()(word),
    "first four letters": lambda word: unmarked(word)[:4],
    "no stemming": unmarked,
}


def words_of(text: str) -> list[str]:
    return [word for chunk in text.split() for word in words(chunk, stop_words())]


def through_address(headline: str, lost: str) -> str:
    """The headline as its address spells it. Marks become hyphens, except the `lost` ones, which vanish."""
    plain = unicodedata.normalize("NFKD", headline).encode("ascii", "ignore").decode().lower()
    return re.sub(r"[^a-z0-9]+", " ", plain.translate(dict.fromkeys(map(ord, lost))))


def survival(pairs: Iterable[tuple[list[str], list[str]]], stem: Stemmer) -> tuple[float, float]:
    """The per cent of headlines' terms that their addresses give, and of addresses' terms that are right."""
    terms = [(set(map(stem, headline)), set(map(stem, address))) for headline, address in pairs]
    shared = sum(len(headline & address) for headline, address in terms)
    return 100 * shared / sum(len(h) for h, _ in terms), 100 * shared / sum(len(a) for _, a in terms)


def outside_the_commonest(uses: Counter[str], group: Stemmer, member: Stemmer) -> float:
    """The per cent of uses that are not of their group's commonest member."""
    groups: dict[str, Counter[str]] = defaultdict(Counter)
    for word, count in uses.items():
        groups[group(word)][member(word)] += count
    return 100 - 100 * sum(max(members.values()) for members in groups.values()) / uses.total()


def lemma(word: str) -> str:
    return unmarked(simplemma.lemmatize(word, "es").lower())


def main() -> None:
    tables = (pd.read_csv(path, dtype="str") for path in sorted(data_folder().glob("headlines/*.csv.gz")))
    headlines = pd.concat(tables)["headline"].drop_duplicates().tolist()
    read = [words_of(headline) for headline in headlines]
    trips = {
        name: [words_of(through_address(headline, lost)) for headline in headlines]
        for name, lost in (("hyphens", ""), ("marks lost", ".,'$%/"))
    }
    everything = Counter(word for headline in read for word in headline)
    known = Counter({word: n for word, n in everything.items() if simplemma.is_known(word, "es")})
    rows = {}
    for name, stem in STEMMERS.items():
        stem("cobro")  # loads NLTK, which is not what is timed
        start = time.process_time()
        terms = set(map(stem, everything))
        row = {"terms": len(terms), "µs a word": 1e6 * (time.process_time() - start) / len(everything)}
        for trip, addresses in trips.items():
            row[f"survive, {trip}"], row[f"right, {trip}"] = survival(zip(read, addresses, strict=True), stem)
        row["one word split"] = outside_the_commonest(known, lemma, stem)
        row["two words merged"] = outside_the_commonest(known, stem, lemma)
        rows[name] = row
    print(f"{len(headlines):,} headlines; {known.total():,} of {everything.total():,} words are known")
    print(pd.DataFrame(rows).round(1).to_string())


if __name__ == "__main__":
    main()
