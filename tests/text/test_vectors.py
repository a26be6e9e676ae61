import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.stats import binom

from benchmarks.direction_archives import headline_table
from newsforecast.text.corpus import read_corpus
from newsforecast.text.tokens import stop_words
from newsforecast.text.vectors import fit_vectoriser

MONTHS = pd.period_range("2020-01", periods=60, freq="M")


def corpus_of(*months):
    dates = [month.start_time for month, texts in zip(MONTHS, months, strict=False) for _ in texts]
    return read_corpus(headline_table(dates, [text for texts in months for text in texts]), stop_words())


def month(copper, volume=10):
    return ["cobre"] * copper + ["lluvia"] * (volume - copper)


def copper_weights(corpus, until, weighting):
    vectoriser = fit_vectoriser(corpus, until, weighting)
    return vectoriser.monthly(corpus).toarray()[:, vectoriser.terms.tolist().index("cobre")]


def test_the_three_weightings():
    corpus = corpus_of(month(1), month(0), month(4), month(0))
    assert copper_weights(corpus, MONTHS[3], "binary").tolist() == [1, 0, 1, 0]
    assert copper_weights(corpus, MONTHS[3], "tf").tolist() == [1, 0, 4, 0]
    once, _, four_times, _ = copper_weights(corpus, MONTHS[3], "tfidf")
    assert once == pytest.approx((1 + 0.5 + 0.2 + 0.1) * (1 + np.log(2)))
    assert once < four_times < 2 * once


@pytest.mark.parametrize("weighting", ["binary", "tf", "tfidf"])
def test_a_busy_month_weighs_on_average_as_much_as_a_quiet_one(weighting):
    quiet, busy = [month(count, 8) for count in range(9)], [month(count, 40) for count in range(41)]
    weights = copper_weights(corpus_of(*quiet, *busy), MONTHS[8], weighting)
    expected_when_busy = binom.pmf(range(41), 40, 0.1) @ weights[9:]
    assert expected_when_busy == pytest.approx(binom.pmf(range(9), 8, 0.1) @ weights[:9], rel=1e-5)


def test_lags_stand_side_by_side_and_a_missing_month_is_a_usual_one():
    corpus = corpus_of(month(2), month(1, volume=2), month(6))
    rows = fit_vectoriser(corpus, MONTHS[2], "tf").transform(corpus, MONTHS[2:3], [0, 1, 2, 12])
    assert sparse.issparse(rows)
    assert rows.toarray().tolist() == [[6, 4, 4, 6, 2, 8, 4, 6]]


def themed(count):
    return ["banco central sube tasa"] * count + ["gol partido estadio"] * count + ["tasa gol"] * count


def test_phrases_and_topics_are_learned():
    corpus = corpus_of(*[themed(20)] * 6)
    vectoriser = fit_vectoriser(corpus, MONTHS[5], "tf", phrases=True, topics=2)
    assert "banc central" in vectoriser.terms
    assert "central banc" not in vectoriser.terms
    topic_of = dict(zip(vectoriser.terms, vectoriser.topics.argmax(axis=1), strict=True))
    assert topic_of["banc"] == topic_of["central"] != topic_of["estadi"]
    assert vectoriser.monthly(corpus).shape == (6, len(vectoriser.terms) + 2)


def test_later_months_teach_nothing():
    known, later = [themed(6), themed(8), themed(7)], [["nueva pandemia mundial"] * 99] * 3
    alone, beside = (
        fit_vectoriser(corpus_of(*months), MONTHS[2], "tfidf", phrases=True, topics=2)
        for months in (known, known + later)
    )
    np.testing.assert_equal(vars(alone), vars(beside))
