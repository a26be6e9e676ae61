import re
import tomllib
import unicodedata
from collections import Counter
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.tone import labelled_half, scores
from newsforecast.errors import InputError
from newsforecast.text.tone import headline_tones, monthly_tone
from newsforecast.text.tone_forms import forms_of, words_of

GOOD = [
    "Cae el desempleo",
    "El desempleo bajó a 7,1% en marzo",
    "Baja a 7% desempleo",
    "Cae por tercer mes consecutivo el desempleo",
    "Imacec creció 3,2%",
    "Sube el precio del cobre",
    "Las bencinas bajarán el jueves",
    "Disminuyen los despidos",
    "Se modera el alza de los precios",
    "La caída del empleo se frena",
    "Bajan las expectativas de inflación",
    "Menos quiebras en marzo",
    "Más inversión para el norte",
    "El desempleo no sube",
    "Marcel descarta una recesión",
    "No hay ningún riesgo de recesión",
    "Chile sale de la recesión",
    "Pese a la grave crisis, las ventas crecen",
    "Desempleo en EE.UU. anota inesperada baja",
    "El desempleo, según el INE, retrocedió",
    "Las exportaciones no dejan de crecer",
    "Inflación llega a su menor nivel en años",
    "Se redujo la pobreza",
    "Mejora el desempleo",
    "Cae 0,5% el desempleo",
    "Imacec supera expectativas",
    "IPC queda bajo lo esperado",
]
BAD = [
    "Sube el desempleo",
    "SUBIO EL DESEMPLEO",
    "Crece el desempleo",
    "Fuerte crecimiento de la deuda",
    "No crece",
    "La economía no logra repuntar",
    "El desempleo no cede",
    "Un año sin crecimiento",
    "Miles quedan sin empleo",
    "Marcel no descarta una recesión",
    "La tasa de desempleo en el comercio sube",
    "El desempleo sube en la construcción",
    "El desempleo aumentó en el comercio",
    "Crisis provoca caída en las ventas",
    "Sube el costo de la construcción",
    "Cae el precio del cobre",
    "Se dispara el dólar",
    "Inflación reduce el consumo",
    "Banco Central recorta proyección de crecimiento",
    "El crecimiento se desacelera",
    "Imacec anota su mayor caída",
    "Imacec anota una caída récord",
    "Las ventas caen a un ritmo récord",
    "Las ventas caen más de lo previsto",
    "Ventas cayeron por la sequía",
    "Ante la crisis, Latam reduce su flota",
    "Chile caerá en su mayor recesión",
    "Caída sin precedentes de las remesas",
    "Desempleo: vuelve a subir",
    "La empresa quiebra",
    "Imacec cae(-0,4%)",
    "No, la economía cae",
    "IPC de marzo supera expectativas",
]
NEUTRAL = ["", "   ", "Hoy se publica el Imacec", "Para la mayoría es un fin de semana largo", "😀 中文"]


def tone(text, **extras):
    return headline_tones([text], **extras)[0]


def without_accents(text):
    return unicodedata.normalize("NFD", text).encode("ascii", "ignore").decode()


def headlines(*rows):
    return pd.DataFrame(rows, columns=["date", "headline"]).astype({"date": "datetime64[s]"})


@pytest.mark.parametrize(("texts", "sign"), [(GOOD, 1), (BAD, -1), (NEUTRAL, 0)])
def test_tone_follows_subject_movement_and_negation(texts, sign):
    signs = np.sign(headline_tones(texts))
    assert [text for text, found in zip(texts, signs, strict=True) if found != sign] == []


@pytest.mark.parametrize(
    "respell", [str.upper, str.lower, without_accents, lambda text: unicodedata.normalize("NFD", text)]
)
def test_accents_and_capitals_change_nothing(respell):
    assert (
        headline_tones([respell(text) for text in GOOD + BAD]).tolist() == headline_tones(GOOD + BAD).tolist()
    )


def test_gdelts_spaces_round_marks_change_nothing():
    spaced = [re.sub(r"[^\w ]", r" \g<0> ", text).replace("  ", " ") for text in GOOD + BAD]
    assert headline_tones(spaced).tolist() == headline_tones(GOOD + BAD).tolist()


def test_denied_bad_news_is_milder_than_good_news():
    assert 0 < tone("La economía no cae") < tone("La economía crece")


def test_a_subject_does_not_reach_into_the_next_sentence():
    assert tone("Hablan del IPC y vuelve a crecer") < 0 < tone("Hablan del IPC. Vuelve a crecer")


@given(
    st.lists(st.text() | st.lists(st.sampled_from(" ".join(GOOD + BAD).split())).map(" ".join), max_size=4)
)
def test_any_text_has_a_bounded_tone_of_its_own(texts):
    tones = headline_tones(texts)
    assert (np.abs(tones) < 1).all()
    assert tones.tolist() == [tone(text) for text in texts]


def test_user_words_are_inflected_and_can_be_denied():
    extras = {"extra_words": {"Marejada": -1, "naufragar": -1}}
    assert tone("Marejadas en el puerto") == 0
    assert tone("Marejadas en el puerto", **extras) == tone("El plan naufragó", **extras) < 0
    assert tone("Sin marejadas", **extras) > 0


def test_user_subjects_take_movements():
    extras = {"extra_subjects": {"lista de espera": -1}}
    assert tone("Crecen las listas de espera", **extras) < 0 < tone("Caen las listas de espera", **extras)


def test_user_entries_replace_ours_for_that_call_only():
    assert tone("Sube el dólar", extra_subjects={"dolar": 1}) > 0 > tone("Sube el dólar")
    assert tone("Huelgas", extra_words={"huelga": 0}) == 0 > tone("Huelgas")
    assert tone("Chile crece", extra_words={"crecer": 0}) == 0


@pytest.mark.parametrize("entries", [{"!!": 1}, {"2020": 1}, {"": 1}, {"auge": 3}, {"uno " * 7: 1}])
def test_an_unusable_entry_is_named(entries):
    with pytest.raises(InputError, match="tone_words has"):
        tone("x", extra_words=entries)


def test_a_month_is_the_mean_of_its_headlines_whatever_their_number():
    january = [("2023-01-31", "Sube el desempleo"), ("2023-01-02", "Hoy es lunes")]
    march = [("2023-03-01", text) for _, text in january] * 5
    months = monthly_tone(headlines(*march, *january))
    assert months.to_dict() == {pd.Period("2023-01"): -0.25, pd.Period("2023-03"): -0.25}


def test_no_headlines_give_no_months():
    months = monthly_tone(headlines())
    assert months.empty
    assert months.index.dtype == "period[M]"


@pytest.mark.parametrize(
    ("entry", "forms"),
    [
        ("cerrar planta", ["cierra plantas", "cerró planta"]),
        ("crecer", ["crezca", "creciendo", "crecerán"]),
        ("duplicar", ["duplique"]),
        ("disminuir", ["disminuyó"]),
        ("alentador/a", ["alentadores", "alentadoras"]),
        ("escasez", ["escaseces"]),
    ],
)
def test_an_entry_stands_for_its_forms(entry, forms):
    assert set(map(words_of, forms)) <= set(forms_of(entry))


def test_the_lexicon_lists_no_entry_twice():
    groups = tomllib.loads(files("newsforecast.corpora").joinpath("tone.toml").read_text("utf-8"))["group"]
    written = Counter(forms_of(entry.strip())[0] for group in groups for entry in group["entries"].split(","))
    assert [entry for entry, count in written.items() if count > 1] == []


def test_the_lexicon_tells_good_news_from_bad_in_its_development_half(data):
    texts = labelled_half(data, "development")
    assert scores(texts["sentiment"], headline_tones(texts["headline"].tolist()))["auc"] > 0.9
