"""A snapshot's headlines as the settings want them read."""

import numpy as np
import pandas as pd

from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.options import DirectionOptions
from newsforecast.text.corpus import FEWEST_HEADLINES
from newsforecast.text.filters import select_headlines
from newsforecast.text.tone import monthly_tone

# A month's tone is set against the months before it, since each outlet has a tone of its own.
TONE_MEMORY = 24
_FEWEST_TONE_MONTHS = 6
_BATCH_HEADLINES = 50_000


def chosen_headlines(snapshot: Snapshot, options: DirectionOptions) -> pd.DataFrame:
    return select_headlines(snapshot.headlines, options.sections, options.keywords)


def tone_series(snapshot: Snapshot, options: DirectionOptions) -> pd.Series:
    """Each month's mean tone, from -1 to 1. A month with too few headlines is absent."""
    return _tone(chosen_headlines(snapshot, options), options, SERIAL)


def tone_signal(
    headlines: pd.DataFrame, months: pd.PeriodIndex, options: DirectionOptions, runner: Runner = SERIAL
) -> pd.Series:
    """How unusual each month's tone is, from -2 to 2; 0 where that cannot be told or tone is off."""
    tone = _tone(headlines if options.tone else headlines.iloc[:0], options, runner)
    if tone.empty:
        return pd.Series(0.0, index=months)
    tone = tone.reindex(pd.period_range(tone.index[0], tone.index[-1]))
    before = tone.shift().rolling(TONE_MEMORY, _FEWEST_TONE_MONTHS)
    unusual = (tone - before.mean()) / before.std().clip(lower=1e-3)
    return (2 * np.tanh(unusual / 2)).reindex(months).fillna(0.0)


def _tone(headlines: pd.DataFrame, options: DirectionOptions, runner: Runner) -> pd.Series:
    texts, extras = headlines[["date", "headline"]], (options.tone_words, options.tone_subjects)
    months = texts["date"].dt.to_period("M")
    volume = months.value_counts().sort_index()
    batches = texts.groupby(months.map(volume.cumsum() // _BATCH_HEADLINES))
    steps = runner.track(batches, batches.ngroups, "Reading the tone")
    tone = pd.concat([monthly_tone(batch, *extras) for _, batch in steps] or [monthly_tone(texts, *extras)])
    return tone[volume.reindex(tone.index).to_numpy() >= FEWEST_HEADLINES]
