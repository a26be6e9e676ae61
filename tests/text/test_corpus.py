from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.direction_archives import headline_table
from newsforecast.errors import InputError
from newsforecast.text import corpus as corpus_module
from newsforecast.text.corpus import read_corpus
from newsforecast.text.filters import select_headlines
from newsforecast.text.tokens import stems, stop_words

HEADLINES = headline_table(
    ["2020-01-31", "2020-01-31", "2020-03-01", "2020-03-02"],
    ["Crece y crece el Banco Central", "Creció el banco", "Central eléctrica crece", "2020"],
    section=["Economía", "ECONOMIA y negocios", "Energía", ""],
    body=["", "", "Habrá un apagón", ""],
)
PIECES = ["el", "Cobre", "cae,", "2,5%", "EE.UU.", "sube-baja", "\n", "  ", "\u00a0", "¿más?"]


def read(headlines=HEADLINES, **options):
    return read_corpus(headlines, stop_words(), **options)


@given(st.lists(st.lists(st.sampled_from(PIECES)).map(" ".join), max_size=8))
def test_the_fast_reader_agrees_with_reading_each_headline(texts):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(corpus_module, "_BATCH_CHARACTERS", 20)
        corpus = read(headline_table(["2020-01-01"] * len(texts), texts))
    names = list(corpus.stems)
    found = [[names[token] for token in corpus.tokens[start:end]] for start, end in pairwise(corpus.starts)]
    assert found == [stems(text) for text in texts]


def test_a_headline_counts_once_for_a_term_and_an_empty_month_keeps_its_row():
    assert read().count(["crec", "unseen"]).toarray().tolist() == [[2, 0], [0, 0], [1, 0]]


def test_a_phrase_never_spans_two_headlines():
    assert read().carriers("banc central").tolist() == [0]


def test_a_stem_is_shown_as_its_commonest_word():
    assert read().readable("crec electr") == "crece eléctrica"


def test_bodies_are_read_only_on_request():
    assert "apagon" not in read().stems
    assert read(bodies=True).carriers("apagon").tolist() == [2]


@pytest.mark.parametrize(
    ("sections", "keywords", "rows"),
    [
        ([], [], [0, 1, 2, 3]),
        (["economia"], [], [0, 1]),
        ([], ["bancos", "eléctrico"], [0, 1, 2]),
        ([], ["Banco Central"], [0]),
        (["energía"], ["crecer"], [2]),
        (["deportes"], ["banco"], []),
    ],
)
def test_filters_ignore_case_accents_and_endings(sections, keywords, rows):
    assert select_headlines(HEADLINES, sections, keywords).index.tolist() == rows


def test_a_keyword_that_could_never_match_is_refused():
    with pytest.raises(InputError, match="'de la' is only stop words"):
        select_headlines(HEADLINES, [], ["de la"])
