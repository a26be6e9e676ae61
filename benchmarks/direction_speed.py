"""The classifier's speed and memory on simulated headlines, beside the usual ways of doing the same.

    python -m venv PEERS && PEERS/bin/pip install -r benchmarks/peers-genetic.txt
    python -m benchmarks.direction_speed --peer-python PEERS/bin/python

Without the flag, sklearn-genetic-opt is left out. Name a part, such as `train`, to run it alone.
Times are CPU seconds on one thread.
"""

import argparse
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import spacy
from nltk.stem.snowball import SpanishStemmer
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.model_selection import StratifiedKFold, cross_val_score
from sklearn.svm import SVC
from threadpoolctl import threadpool_limits

from benchmarks.direction_archives import noise_archive
from benchmarks.measure import NEWSFORECAST, measure
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.evolution import EvolutionarySelector
from newsforecast.direction.svm import solve_with_estimator, solve_with_libsvm
from newsforecast.store.workspace import Workspace
from newsforecast.text.corpus import read_corpus
from newsforecast.text.tokens import stems, stop_words
from newsforecast.text.vectors import fit_vectoriser

STUDY_MONTHS, STUDY_STEMS, STUDY_HEADLINES = 143, 13_000, 81_000


def study_archive(times: int = 1) -> Snapshot:
    volume = times * -(-STUDY_HEADLINES // (STUDY_MONTHS + 1))
    return noise_archive(STUDY_MONTHS, STUDY_STEMS, (volume, volume))


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def search(peer_python: str | None) -> None:
    """The same job for all: random halves of the features, a cubic SVM, five shuffled folds, accuracy."""
    random = np.random.default_rng(0)
    X, y = (random.random((131, 7000)) < 0.3).astype(float), random.random(131) < 0.4
    folds = StratifiedKFold(5, shuffle=True, random_state=0)
    job = {"seeded": False, "balanced": False, "cv": folds, "scoring": "accuracy", "random_state": 0}
    bred, unrelated = EvolutionarySelector(20, 30, **job), EvolutionarySelector(100, 0, **job)
    ours, first = (seconds(partial(one.fit, X, y)) / one.candidates_ for one in (bred, unrelated))
    print(f"A candidate at 131 x 7,000, over 30 generations, breeding included: {1000 * ours:.2f} ms")
    print(f"  in the first generation, with no parent's matrix to start from: {1000 * first:.2f} ms")

    svm, halves = SVC(kernel="poly", degree=3, coef0=1), random.random((20, 7000)) < 0.5
    plain = seconds(lambda: [cross_val_score(svm, X[:, half], y, cv=folds) for half in halves])
    others = {"cross_val_score": plain / len(halves)}
    if peer_python:
        with tempfile.TemporaryDirectory() as folder:
            np.savez(problem := Path(folder, "problem.npz"), X=X, y=y)
            command = [peer_python, Path(__file__).with_name("direction_peer.py"), problem]
            others["sklearn-genetic-opt"] = float(subprocess.check_output(command))
    for name, theirs in others.items():
        print(f"  {name}: {1000 * theirs:.1f} ms, {theirs / ours:.0f} times ours")


def solver() -> None:
    """Whether the private call into scikit-learn still pays, on a fold of the usual size."""
    random = np.random.default_rng(0)
    rows = random.normal(size=(80, 1500)) / 1500**0.5
    problem = (rows @ rows.T + 1) ** 3, random.random(80) < 0.35, 1.0, np.ones(2)
    direct, public = (
        seconds(lambda solve=solve: [solve(*problem) for _ in range(1000)])
        for solve in (solve_with_libsvm, solve_with_estimator)
    )
    print(
        f"A fit on 80 months: libsvm {direct:.2f} ms; SVC {public:.2f} ms, {public / direct:.1f} times that"
    )


def vectors() -> None:
    """Both sides have their libraries loaded, and have seen none of the words."""
    headlines = study_archive().headlines
    months = headlines["date"].dt.to_period("M")
    nlp, stemmer, dropped = spacy.blank("es"), SpanishStemmer(), stop_words()
    stems("(carga)")

    def plain() -> object:
        kept = [
            [stemmer.stem(token.lower_) for token in doc if token.is_alpha and token.lower_ not in dropped]
            for doc in nlp.pipe(headlines["headline"])
        ]
        documents = pd.Series(kept).groupby(months).agg(lambda rows: [term for row in rows for term in row])
        return TfidfVectorizer(analyzer=list, min_df=2).fit_transform(documents)

    def ours() -> object:
        corpus = read_corpus(headlines, dropped)
        return fit_vectoriser(corpus, months.max(), "tfidf").monthly(corpus)

    fast, slow = seconds(ours), seconds(plain)
    print(f"{len(headlines):,} headlines to vectors: {fast:.2f} s")
    print(f"  a plain spaCy and NLTK loop: {slow:.2f} s, {slow / fast:.1f} times ours")


def train() -> None:
    """The whole command, from starting Python to the saved model."""
    costs = []
    for times in (1, 10):
        archive = study_archive(times)
        with tempfile.TemporaryDirectory() as folder:
            workspace = Workspace.create(folder)
            workspace.add_headlines([archive.headlines])
            workspace.put_expectations(archive.expectations)
            run = measure([*NEWSFORECAST, "-w", folder, "train", "--json"])
        costs.append(run.cpu_seconds)
        size = "{headlines:,} headlines, {months} months, {stems:,} stems".format(**json.loads(run.stdout))
        print(f"train on {size}: {run.cpu_seconds:.1f} s of CPU; {run}", flush=True)
    print(f"  ten times the headlines: {costs[1] / costs[0]:.1f} times the time")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", nargs="?", choices=["search", "solver", "vectors", "train"])
    parser.add_argument("--peer-python", help="the Python of an environment with sklearn-genetic-opt")
    given = parser.parse_args()
    parts = {
        "search": lambda: search(given.peer_python),
        "solver": solver,
        "vectors": vectors,
        "train": train,
    }
    with threadpool_limits(1):
        for name in [given.part] if given.part else parts:
            parts[name]()


if __name__ == "__main__":
    main()
