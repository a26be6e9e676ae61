"""Choosing headlines by section or keyword."""

import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd

from newsforecast.errors import InputError
from newsforecast.text.accents import fold
from newsforecast.text.corpus import read_corpus
from newsforecast.text.tokens import stems, stop_words


def select_headlines(
    headlines: pd.DataFrame, sections: Sequence[str], keywords: Sequence[str]
) -> pd.DataFrame:
    """Those in any of the sections that have any of the keywords. An empty list lets all through."""
    if sections:
        wanted = [_plain(section) for section in sections]
        names = [name for name in headlines["section"].unique() if any(w in _plain(name) for w in wanted)]
        headlines = headlines[headlines["section"].isin(names)]
    if keywords:
        corpus = read_corpus(headlines, stop_words())
        matches = np.zeros(len(headlines), dtype=bool)
        for keyword in keywords:
            carriers = [set(corpus.carriers(part).tolist()) for part in _keyword_stems(keyword)]
            matches[list(set.intersection(*carriers))] = True
        headlines = headlines[matches]
    return headlines


def _keyword_stems(keyword: str) -> list[str]:
    """A keyword of several words asks for them all."""
    if found := stems(keyword):
        return found
    raise InputError(
        f"direction.keywords: {keyword!r} is only stop words or numbers, which are never counted. "
        "Remove it from newsforecast.toml."
    )


def _plain(text: str) -> str:
    return fold(unicodedata.normalize("NFC", text).lower()).strip()
