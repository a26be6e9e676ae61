"""Simulated headline archives with a known answer, for tests and benchmarks of the classifier."""

from dataclasses import replace
from itertools import islice, product

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import HEADLINE_TEXT_COLUMNS, Snapshot
from newsforecast.core.survey import survey_labels

# Words with no economic tone, so that only the SVM can find them.
UP_WORDS = ("cóndor", "volcán", "glaciar")
DOWN_WORDS = ("pingüino", "archipiélago", "salar")

WORDS_IN_A_HEADLINE = 7
ENDINGS = {"a": 0.6, "os": 0.3, "ó": 0.1}
# What stands round a word. With these, a headline has about as many distinct pieces as a real one.
FRAMES = {
    "{}": 0.5,
    "de {}": 0.15,
    "en la {}": 0.12,
    "por {}": 0.1,
    "{},": 0.05,
    "{}:": 0.03,
    "“{}”": 0.02,
    "{} 2,5%": 0.015,
    "{}.": 0.01,
    "({}-US$1.200)": 0.005,
}


def noise_archive(months=140, stems=1500, volume=(30, 150), runs=0.5, busier=1.0, seed=0) -> Snapshot:
    """A survey, and headlines of invented words that know nothing of it.

    runs: how much each month's mood carries into the next; 0 makes the revisions independent.
    busier: how many times more headlines a month has when a rise follows.
    """
    random = np.random.default_rng(seed)
    index = pd.period_range("2010-01", periods=months + 1, freq="M")
    survey = _survey(index, runs, random)
    # Volume drifts, as an archive's does when outlets come and go.
    drift = np.cumsum(random.normal(size=len(index)))
    counts = np.interp(drift, (drift.min(), drift.max()), volume)
    counts *= busier ** survey_labels(survey)["up"].reindex(index, fill_value=0).to_numpy()
    return Snapshot(_noise_headlines(index, counts.astype(int), stems, random), survey, simulated=True)


def headline_table(dates, texts, **columns) -> pd.DataFrame:
    table = pd.DataFrame({"date": pd.to_datetime(dates).astype("datetime64[s]"), "headline": texts})
    others = dict.fromkeys(HEADLINE_TEXT_COLUMNS[1:], "") | columns
    return table.assign(**others).astype(dict.fromkeys(HEADLINE_TEXT_COLUMNS, "str"))


def plant(
    snapshot, up_words=UP_WORDS, down_words=DOWN_WORDS, mentions=2.0, contrast=8.0, lag=0, misled=0.0, seed=0
) -> Snapshot:
    """Add `up_words` to headlines `lag` months before each rise, and `down_words` before the other months.

    Each word goes into about `mentions` of a month's headlines, and `contrast` times fewer in the wrong
    months. In a share `misled` of the months, all the words point the wrong way.
    """
    random = np.random.default_rng(seed)
    up, headlines = survey_labels(snapshot.expectations)["up"], snapshot.headlines
    texts = headlines["headline"].to_numpy(object, copy=True)
    for month, rows in headlines.groupby(headlines["date"].dt.to_period("M")).indices.items():
        rise = bool(up.get(month + lag, 0)) ^ (random.random() < misled)
        for word in up_words + down_words:
            count = random.poisson(mentions if rise == (word in up_words) else mentions / contrast)
            texts[random.choice(rows, min(count, len(rows)), replace=False)] += f" {word}"
    return replace(snapshot, headlines=headlines.assign(headline=pd.array(texts, "str")), simulated=True)


def plant_thinly(snapshot, words=300, mentions=1.0, contrast=1.35, seed=0) -> Snapshot:
    """A signal that no word shows alone: half of `words` are a little commoner before rises, half rarer."""
    invented = ["".join(letters) + "ol" for letters in product("jhqsz", "aeiou", "bcdfg", "aeiou", "k")][
        :words
    ]
    return plant(snapshot, tuple(invented[::2]), tuple(invented[1::2]), mentions, contrast, seed=seed)


def _noise_headlines(months, counts, stems, random) -> pd.DataFrame:
    """Stems of Zipf's frequencies, inflected and punctuated."""
    syllables = [consonant + vowel for consonant, vowel in product("bcdfglmnprtv", "aeiou")]
    roots = ["".join(parts) + "x" for parts in islice(product(syllables, repeat=3), stems)]
    frequency = 1 / (np.arange(stems) + 10)
    pieces = np.array(
        [frame.format(root + end) for root, end, frame in product(roots, ENDINGS, FRAMES)], object
    )
    chances = np.einsum("i,j,k", frequency / frequency.sum(), [*ENDINGS.values()], [*FRAMES.values()])
    drawn = random.choice(pieces, (counts.sum(), WORDS_IN_A_HEADLINE), p=chances.ravel())
    firsts = np.repeat(months.start_time.to_numpy("datetime64[D]"), counts)
    days = np.sort(firsts + random.integers(28, size=len(drawn)))
    return headline_table(days, [" ".join(row).capitalize() for row in drawn])


def _survey(months, runs, random) -> pd.DataFrame:
    mood, growth, rows = 0.0, 3.0, []
    for month in months:
        rows += [(month, month.year + ahead, round(growth, 1)) for ahead in range(3)]
        mood = runs * mood + random.normal()
        growth += 0.1 if mood > 0.35 else -0.1 if mood < -0.3 else 0.0
    return pd.DataFrame(rows, columns=["survey_month", "target_year", "growth_pct"])
