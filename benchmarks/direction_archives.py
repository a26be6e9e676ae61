"""Simulated headline archives with a known answer, for tests and benchmarks of the classifier."""

from dataclasses import replace
from itertools import islice, product

import numpy as np
import pandas as pd

from newsforecast.direction.labels import survey_labels
from newsforecast.snapshot import HEADLINE_TEXT_COLUMNS, Snapshot

# Words with no economic tone, so that only the SVM can find them.
UP_WORDS = ("cóndor", "volcán", "glaciar")
DOWN_WORDS = ("pingüino", "archipiélago", "salar")
WORDS_IN_A_HEADLINE = 7


def noise_archive(months=140, stems=1500, volume=(30, 150), seed=0) -> Snapshot:
    """A survey whose rises come in runs, and headlines of invented words that know nothing of it."""
    random = np.random.default_rng(seed)
    index = pd.period_range("2010-01", periods=months + 1, freq="M")
    # Volume drifts, as an archive's does when outlets come and go.
    drift = np.cumsum(random.normal(size=len(index)))
    counts = np.interp(drift, (drift.min(), drift.max()), volume).astype(int)
    return Snapshot(noise_headlines(index, counts, stems, random), _survey(index, random), simulated=True)


def noise_headlines(months, counts, stems, random) -> pd.DataFrame:
    """Words of Zipf's frequencies, each with a stem of its own."""
    syllables = [consonant + vowel for consonant, vowel in product("bcdfglmnprtv", "aeiou")]
    words = np.array(["".join(parts) + "x" for parts in islice(product(syllables, repeat=3), stems)], object)
    frequency = 1 / (np.arange(stems) + 10)
    drawn = random.choice(words, (counts.sum(), WORDS_IN_A_HEADLINE), p=frequency / frequency.sum())
    days = np.repeat(months.start_time.to_numpy("datetime64[D]"), counts) + random.integers(28, size=len(drawn))
    return headline_table(days, [" ".join(row) for row in drawn]).sort_values("date", ignore_index=True)


def headline_table(dates, texts) -> pd.DataFrame:
    table = pd.DataFrame({"date": pd.to_datetime(dates).astype("datetime64[s]"), "headline": texts})
    absent = dict.fromkeys(HEADLINE_TEXT_COLUMNS[1:], "")
    return table.assign(**absent).astype(dict.fromkeys(HEADLINE_TEXT_COLUMNS, "str"))


def plant(snapshot, lag=0, share=0.0, mentions=2.0, contrast=8.0, down_words=DOWN_WORDS, seed=0) -> Snapshot:
    """Add UP_WORDS to headlines `lag` months before each rise, and `down_words` before the other months.

    Each word goes into about `mentions` headlines plus a `share` of the month's, and `contrast` times
    fewer in the wrong months.
    """
    random = np.random.default_rng(seed)
    up = survey_labels(snapshot.expectations)["up"]
    texts = snapshot.headlines["headline"].to_numpy(object, copy=True)
    for month, rows in snapshot.headlines.groupby(snapshot.headlines["date"].dt.to_period("M")).indices.items():
        for word in UP_WORDS + down_words:
            fitting = up.get(month + lag, 0) == (word in UP_WORDS)
            count = random.poisson((mentions + share * len(rows)) / (1 if fitting else contrast))
            texts[random.choice(rows, min(count, len(rows)), replace=False)] += f" {word}"
    headlines = snapshot.headlines.assign(headline=pd.array(texts, dtype="str"))
    return replace(snapshot, headlines=headlines, simulated=True)


def _survey(months, random) -> pd.DataFrame:
    mood, growth, rows = 0.0, 3.0, []
    for month in months:
        rows += [(month, month.year + ahead, round(growth, 1)) for ahead in range(3)]
        mood = 0.5 * mood + random.normal()
        growth += 0.1 if mood > 0.4 else -0.1 if mood < -0.3 else 0.0
    return pd.DataFrame(rows, columns=["survey_month", "target_year", "growth_pct"])
