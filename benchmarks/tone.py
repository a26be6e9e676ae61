"""The tone lexicon against labelled Chilean economic news, and its speed.

The labels are from Guillermo Acuña (2021), Base de datos de sentimiento económico, Observatorio de
Percepciones Económicas. The lexicon is written against the development half. The test half is only scored.
"""

import hashlib
import time
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.metrics import accuracy_score, balanced_accuracy_score, f1_score, roc_auc_score

from benchmarks.real_data import chile, data_folder
from newsforecast.text.tone import headline_tones

SIGNS = {"negativo": -1, "neutral": 0, "positivo": 1}
# A tone within this of zero is called neutral. Chosen on the development half.
NEUTRAL_BAND = 0.2


def labelled_half(data: Path, half: str) -> pd.DataFrame:
    """`development` or `test`, by a hash of each text, so that a repeated text stays on one side."""
    texts = pd.read_csv(data / "sentiment/chile_economy_labelled.csv.gz")
    odd = texts["headline"].map(lambda text: hashlib.sha256(text.encode()).digest()[0] % 2 == 1)
    return texts[odd == (half == "test")]


def scores(sentiment: pd.Series, tones: NDArray[np.float64]) -> dict[str, float]:
    """Over the three classes, but for the AUC, which is of positive against negative."""
    truth = sentiment.map(SIGNS).to_numpy()
    called = np.sign(tones) * (np.abs(tones) > NEUTRAL_BAND)
    return {
        "accuracy": accuracy_score(truth, called),
        "balanced_accuracy": balanced_accuracy_score(truth, called),
        "macro_f1": f1_score(truth, called, average="macro"),
        "auc": roc_auc_score(truth[truth != 0] > 0, tones[truth != 0]),
    }


def score_half(texts: pd.DataFrame) -> pd.DataFrame:
    whole = texts["headline"]
    first_lines = whole.str.split("\n").str[0]
    tones = {
        "whole texts": headline_tones(whole.tolist()),
        "first lines": headline_tones(first_lines.tolist()),
        # Many first lines are a paragraph or the whole article.
        "first 25 words": headline_tones(first_lines.str.split().str[:25].str.join(" ").tolist()),
        "always negative": np.full(len(texts), -1.0),
    }
    return pd.DataFrame({name: scores(texts["sentiment"], values) for name, values in tones.items()}).T


def cpu_seconds(headlines: pd.Series, count: int) -> float:
    texts = headlines.sample(count, replace=True, random_state=0).tolist()
    start = time.process_time()
    headline_tones(texts)
    return time.process_time() - start


def main() -> None:
    data = data_folder()
    headlines = chile(data).headlines["headline"]
    for count in (80_000, 800_000):
        seconds = cpu_seconds(headlines, count)
        print(f"{count:,} headlines, drawn from {len(headlines):,}: {seconds:.2f} s of CPU")
    for half in ("development", "test"):
        texts = labelled_half(data, half)
        print(f"\n{half} half: {texts['sentiment'].value_counts().to_dict()}")
        print(score_half(texts).round(3).to_string())


if __name__ == "__main__":
    main()
