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
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, balanced_accuracy_score, f1_score, roc_auc_score
from sklearn.pipeline import make_pipeline

from benchmarks.real_data import chile, data_folder
from newsforecast.text.tone import headline_tones
from newsforecast.text.tone_forms import words_of
from newsforecast.text.tone_lexicon import Lexicon

SIGNS = {"negativo": -1, "neutral": 0, "positivo": 1}
# A tone within this of zero is called neutral. Chosen on the development half.
NEUTRAL_BAND = 0.2


def labelled_half(data: Path, half: str) -> pd.DataFrame:
    """`development` or `test`, by a hash of each text, so that a repeated text stays on one side."""
    texts = pd.read_csv(data / "sentiment/chile_economy_labelled.csv.gz")
    odd = texts["headline"].map(lambda text: hashlib.sha256(text.encode()).digest()[0] % 2 == 1)
    return texts[odd == (half == "test")]


def scores(
    sentiment: pd.Series, tones: NDArray[np.float64], called: NDArray[np.float64] | None = None
) -> dict[str, float]:
    """Over the three classes, but for the AUC, which is of positive against negative."""
    truth = sentiment.map(SIGNS).to_numpy()
    if called is None:
        called = np.sign(tones) * (np.abs(tones) > NEUTRAL_BAND)
    return {
        "accuracy": accuracy_score(truth, called),
        "balanced_accuracy": balanced_accuracy_score(truth, called),
        "macro_f1": f1_score(truth, called, average="macro"),
        "auc": roc_auc_score(truth[truth != 0] > 0, tones[truth != 0]),
    }


def counted_tones(texts: list[str]) -> NDArray[np.float64]:
    """The same entries added up, with no subjects, negation or clauses."""
    lexicon = Lexicon({}, {})
    tones = [np.array([term.tone for _, term in lexicon.find(words_of(text))]) for text in texts]
    return np.array([values.sum() / (np.abs(values).sum() + 1) for values in tones])


def trained_scores(training: pd.DataFrame, texts: pd.DataFrame) -> dict[str, float]:
    """What the development half's labels teach a standard text classifier."""
    model = make_pipeline(
        TfidfVectorizer(strip_accents="unicode", ngram_range=(1, 2), min_df=2, sublinear_tf=True),
        LogisticRegression(C=10, class_weight="balanced", max_iter=1000),
    ).fit(training["headline"], training["sentiment"].map(SIGNS))
    negative, _, positive = model.predict_proba(texts["headline"]).T
    return scores(texts["sentiment"], positive - negative, model.predict(texts["headline"]))


def score_half(texts: pd.DataFrame, training: pd.DataFrame | None = None) -> pd.DataFrame:
    # The texts are articles. Their openings are the nearest thing here to headlines.
    openings = texts["headline"].str.split("\n").str[0].str.split().str[:25].str.join(" ")
    rows = {}
    for part, cut in {"whole": texts, "first 25 words": texts.assign(headline=openings)}.items():
        for method, tones_of in {"lexicon": headline_tones, "words counted": counted_tones}.items():
            rows[part, method] = scores(cut["sentiment"], tones_of(cut["headline"].tolist()))
        if training is not None:
            rows[part, "trained classifier"] = trained_scores(training, cut)
    rows["either", "always negative"] = scores(texts["sentiment"], np.full(len(texts), -1.0))
    return pd.DataFrame(rows).T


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
    development, test = labelled_half(data, "development"), labelled_half(data, "test")
    for half, texts, training in [("development", development, None), ("test", test, development)]:
        print(f"\n{half} half: {texts['sentiment'].value_counts().to_dict()}")
        print(score_half(texts, training).round(3).to_string())


if __name__ == "__main__":
    main()
