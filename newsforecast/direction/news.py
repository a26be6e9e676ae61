"""A snapshot's headlines as the settings want them read."""

import numpy as np
import pandas as pd

from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.options import DirectionOptions
from newsforecast.direction.reuse import digest
from newsforecast.text.corpus import FEWEST_HEADLINES
from newsforecast.text.filters import select_headlines
from newsforecast.text.tone import monthly_tone

# A month's tone is set against the months before it, since each outlet has a tone of its own.
TONE_MEMORY = 24
_FEWEST_TONE_MONTHS = 6
_BATCH_HEADLINES = 50_000


def chosen_headlines(snapshot: Snapshot, options: DirectionOptions) -> pd.DataFrame:
    return select_headlines(snapshot.headlines, options.sections, options.keywords)


def tone_series(
    headlines: pd.DataFrame, options: DirectionOptions, known: dict[str, float], runner: Runner = SERIAL
) -> pd.Series:
    """Each month's mean tone, from -1 to 1. A month with too few headlines is absent.

    `known` has tones by the digest of a month's headlines. Those that it lacks are read and added to it.
    """
    texts = headlines[["date", "headline"]].reset_index(drop=True)
    months = texts["date"].dt.to_period("M")
    digests = {
        month: digest("\0".join(month_texts.tolist()))
        for month, month_texts in texts["headline"].groupby(months)
        if len(month_texts) >= FEWEST_HEADLINES
    }
    unread = months[months.isin([month for month, key in digests.items() if key not in known])]
    batches = texts.loc[unread.index].groupby(
        unread.map(unread.value_counts().sort_index().cumsum() // _BATCH_HEADLINES)
    )
    for _, batch in runner.track(batches, batches.ngroups, "Reading the tone"):
        read = monthly_tone(batch, options.tone_words, options.tone_subjects)
        known.update({digests[month]: tone for month, tone in read.items()})
    index = pd.PeriodIndex(list(digests), freq="M", name="month")
    return pd.Series([known[key] for key in digests.values()], index, dtype=float, name="tone")


def tone_signal(
    headlines: pd.DataFrame,
    months: pd.PeriodIndex,
    options: DirectionOptions,
    known: dict[str, float],
    runner: Runner = SERIAL,
) -> pd.Series:
    """How unusual each month's tone is, from -2 to 2; 0 where that cannot be told or tone is off."""
    tone = tone_series(headlines if options.tone else headlines.iloc[:0], options, known, runner)
    if tone.empty:
        return pd.Series(0.0, index=months)
    tone = tone.reindex(pd.period_range(tone.index[0], tone.index[-1]))
    before = tone.shift().rolling(TONE_MEMORY, _FEWEST_TONE_MONTHS)
    unusual = (tone - before.mean()) / before.std().clip(lower=1e-3)
    return (2 * np.tanh(unusual / 2)).reindex(months).fillna(0.0)
