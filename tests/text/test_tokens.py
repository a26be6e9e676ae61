import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newsforecast.text.tokens import stems


def test_words_that_carry_direction_are_kept():
    kept = "no sin ni nunca más menos mejor peor mayor bajo bien mal"
    assert len(stems(kept)) == len(kept.split())
    assert stems("el de la que por EL Él según segun") == []


def test_the_forms_of_a_word_share_a_stem():
    assert set(stems("crece creció crecer crecerá creciendo")) == {"crec"}
    assert len(set(stems("anuncia anunció anuncio anunciar"))) == 1


@pytest.mark.parametrize(
    "typed",
    [
        "LA ECONOMÍA CRECIÓ Y LA EXPORTACIÓN DE MINERÍA SUBIRÁ",
        "la economia crecio y la exportacion de mineria subira",
        unicodedata.normalize("NFD", "La economía creció y la exportación de minería subirá"),
        "La eco\u00adnomía\u00a0creció y la exportación de minería\u200b subirá",
    ],
)
def test_capitals_and_lost_accents_reach_the_same_stems(typed):
    assert stems(typed) == stems("La economía creció y la exportación de minería subirá")


def test_the_letter_ñ_is_not_an_accent():
    assert stems("año AÑO ano") == ["año", "año", "ano"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("—Imacec", "imacec"),
        ("cae(-0,4%)", "cae"),
        ("EE.UU. y EE. UU. y EEUU", "eeuu eeuu eeuu"),
        ("US$1.200 millones", "millon"),
        ("político-económico", "polit econom"),
        ("PIB/IPC «crisis»…", "pib ipc crisis"),
        ("alza.Caída", "alza caid"),
        ("2024 3er 500MW n.º 5 G20", "g20"),
        ("cobre https://example.org/cae ana@example.org", "cobr"),
    ],
)
def test_punctuation_numbers_and_addresses_are_cleaned(text, expected):
    assert stems(text) == expected.split()


@given(st.text())
def test_any_text_gives_stems_without_spaces(text):
    assert all(stem.split() == [stem] for stem in stems(text))
