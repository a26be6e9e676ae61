"""The tone lexicon against labelled Chilean economic news, and its speed.

The labels are from Guillermo Acuña (2021), Base de datos de sentimiento económico, Observatorio de
Percepciones Económicas. The lexicon is written against the development half. The test half is only scored.
"""

import hashlib
from pathlib import Path

import pandas as pd


def labelled_half(data: Path, half: str) -> pd.DataFrame:
    """`development` or `test`, by a hash of each text, so that a repeated text stays on one side."""
    texts = pd.read_csv(data / "sentiment/chile_economy_labelled.csv.gz")
    odd = texts["headline"].map(lambda text: hashlib.sha256(text.encode()).digest()[0] % 2 == 1)
    return texts[odd == (half == "test")]
