import json
from dataclasses import replace

import pandas as pd
import pytest

from benchmarks.direction_archives import DOWN_WORDS, UP_WORDS, plant
from newsforecast.core.survey import survey_labels
from newsforecast.direction.training import DirectionModel, train
from newsforecast.errors import InputError, NotEnoughDataError, StoreError
from newsforecast.store.models import SavedModel, load_model, save_model
from newsforecast.text.tokens import stems

PLANTED = {*UP_WORDS, *DOWN_WORDS}


@pytest.fixture(scope="module")
def model(planted, quick):
    return train(planted, quick)


def call_on(snapshot, options):
    return train(snapshot, options).predict(snapshot)


def with_columns(snapshot, **columns):
    return replace(snapshot, headlines=snapshot.headlines.assign(**columns))


@pytest.mark.parametrize("up", [0, 1])
def test_the_call_names_the_planted_words_with_headlines_that_carry_them(planted, quick, up):
    known = planted.as_of(survey_labels(planted.expectations).query("up == @up").index[-1])
    call = call_on(known, quick)
    assert call.direction == ("up" if up else "not_up")
    assert {term.word for term in call.terms[:3]} <= PLANTED
    assert (sum(term.effect for term in call.terms) > 0) == up
    for term in call.terms:
        assert set(term.headlines) <= set(known.headlines["headline"])
        assert term.headlines
        assert all(f" {term.stem} " in f" {' '.join(stems(headline))} " for headline in term.headlines)


def test_words_that_always_come_together_are_all_named(noise, quick):
    together = plant(noise, up_words=("cóndor volcán glaciar",), down_words=(), mentions=6, contrast=50)
    leading = call_on(together, quick).terms[:3]
    assert {term.word for term in leading} == set(UP_WORDS)
    assert len({term.effect for term in leading}) == 1


def test_training_reports_the_words_that_point_each_way(model):
    assert model.summary["terms_up"][0]["word"] in UP_WORDS
    assert model.summary["terms_not_up"][0]["word"] in DOWN_WORDS


def test_a_signal_in_word_order_needs_phrases(noise, quick):
    ordered = plant(noise, up_words=("cóndor volcán",), down_words=("volcán cóndor",), mentions=5)
    assert not call_on(ordered, quick.changed(phrases=False)).headlines_add_skill
    call = call_on(ordered, quick.changed(phrases=True))
    assert call.headlines_add_skill
    assert call.terms[0].word in {"cóndor volcán", "volcán cóndor"}


def test_a_signal_in_the_bodies_needs_them_read(noise, planted, quick):
    articles = with_columns(noise, body=planted.headlines["headline"])
    assert not call_on(articles, quick).headlines_add_skill
    assert call_on(articles, quick.changed(bodies=True)).headlines_add_skill


def test_a_section_filter_leaves_the_other_headlines_unread(noise, planted, quick):
    sections = [noise.headlines.assign(section="Deportes"), planted.headlines.assign(section="Economía")]
    both = replace(noise, headlines=pd.concat(sections, ignore_index=True))
    assert call_on(both, quick.changed(sections=["economia"])) == call_on(planted, quick)


def test_the_users_tone_words_reach_the_call(planted, quick, model):
    toned = call_on(planted, quick.changed(tone_words=dict.fromkeys(UP_WORDS, 1)))
    assert toned.probability_text == model.predict(planted).probability_text
    assert toned.probability_up != model.predict(planted).probability_up


@pytest.mark.parametrize("settings", [{}, {"phrases": True, "topics": 2}, {"preset": "study"}], ids=str)
def test_a_saved_model_makes_the_same_call(planted, quick, settings, tmp_path):
    trained = train(planted, quick.changed(**settings))
    save_model(tmp_path / "model.npz", SavedModel("data", *trained.to_saved()))
    saved = load_model(tmp_path / "model.npz")
    loaded = DirectionModel.from_saved(saved.header, saved.arrays)
    assert loaded.options == trained.options
    assert loaded.predict(planted) == trained.predict(planted)


def test_a_saved_model_reads_with_its_own_stop_list(planted, model):
    header, arrays = model.to_saved()
    header = json.loads(json.dumps(header))
    assert "el" in header["text"]["stop_words"]
    header["text"]["stop_words"] += ["condor", "volcan", "glaciar", "pinguino", "archipielago", "salar"]
    terms = DirectionModel.from_saved(header, arrays).predict(planted).terms
    assert not PLANTED & {term.word for term in terms}


def test_a_damaged_or_newer_model_is_refused(model):
    header, arrays = model.to_saved()
    for damaged in [(header, {}), ({}, arrays)]:
        with pytest.raises(StoreError, match="newsforecast train"):
            DirectionModel.from_saved(*damaged)


def test_a_model_will_not_call_a_month_whose_outcome_it_has_seen(planted, model):
    with pytest.raises(InputError, match="has seen what followed 2013-06"):
        model.predict(planted.as_of("2013-06"))


def test_stale_headlines_leave_the_call_to_the_economic_inputs(planted, quick):
    call = call_on(replace(planted, headlines=planted.as_of("2013-09").headlines), quick)
    assert (call.probability_up, call.text_weight, call.terms) == (call.probability_macro, 0, ())
    assert any("the last is from 2013-09" in note.en for note in call.notes)


@pytest.mark.parametrize("headline", ["", "de la 2020", "Siempre el mismo titular"])
def test_headlines_that_never_vary_are_as_good_as_none(noise, quick, headline):
    call = call_on(with_columns(noise, headline=headline), quick)
    assert call.probability_text is None
    assert any(note.en.startswith("Too few headlines") for note in call.notes)


def test_a_survey_that_never_rises_is_called_not_up(planted, quick):
    flat = replace(planted, expectations=planted.expectations.assign(growth_pct=2.0))
    assert call_on(flat, quick).probability_up < 0.1


def test_too_short_a_survey_is_refused_with_the_remedy(noise, quick):
    with pytest.raises(NotEnoughDataError, match=r"there are 5\. Add earlier surveys"):
        train(noise.as_of("2010-06"), quick)
