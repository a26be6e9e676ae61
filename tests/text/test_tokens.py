import subprocess
import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newsforecast.text import stemming_format_1
from newsforecast.text.tokens import stem, stems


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


@given(st.text("abcdeilmnorstáéíóúüñ", min_size=4))
def test_a_word_has_the_stem_of_its_spelling_in_an_address(word):
    assert stem(word) == stem(unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode())


@pytest.mark.parametrize(
    "forms",
    [
        "alza alzas alzó",
        "alto alta altos altas",
        "año años ano",
        "dólar dólares",
        "mujer mujeres",
        "mes meses",
        "luz luces",
        "país países",
        "interés intereses",
        "francés franceses",
        "AFP AFPs",
        "cobre cobres",
        "cobro cobros cobra cobrar",
        "cae caen cayó caerá",
        "sube suben subió subirá subiría",
        "disminuye disminuyó disminuirá",
        "baja bajó bajará bajaría",
        "bancario bancaria bancarias",
        "financiero financiera",
        "minero minera minería",
        "economía economías económico",
    ],
)
def test_one_word_gives_one_term(forms):
    found = stems(forms)
    assert found == found[:1] * len(forms.split())


@pytest.mark.parametrize(
    "different",
    [
        "cobre cobro",
        "corte corto",
        "libre libro libra",
        "monte monto",
        "costo costa",
        "mes mesa",
        "dólar dolor",
    ],
)
def test_two_words_give_two_terms(different):
    assert len(set(stems(different))) == len(different.split())


def test_the_stems_of_format_1_models_never_change():
    found = map(stemming_format_1.stem, ["alzas", "cobre", "año", "dólares", "crecio", "mineria", "ee"])
    assert list(found) == ["alzas", "cobr", "año", "dolar", "crec", "min", "eeuu"]


def test_tokenising_loads_no_torch_and_leaves_it_importable(tmp_path):
    (tmp_path / "torch.py").write_text("")  # the real one takes seconds to load
    script = (
        "import sys; from newsforecast.text.tokens import words; words('cae(-0,4%)', frozenset()); "
        "print('spacy' in sys.modules, 'torch' in sys.modules); import torch"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.split() == [b"True", b"False"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("—Imacec", "imacec"),
        ("cae(-0,4%)", "cae"),
        ("EE.UU. y EE. UU. y EEUU", "eeuu eeuu eeuu"),
        ("US$1.200 millones", "millon"),
        ("político-económico", "polit econom"),
        ("PIB/IPC «crisis»…", "pib ipc crisis"),
        ("alza.Caída", "alz caid"),
        ("2024 3er 500MW n.º 5 G20", "g20"),
        ("cobre https://example.org/cae ana@example.org", "cobre"),
    ],
)
def test_punctuation_numbers_and_addresses_are_cleaned(text, expected):
    assert stems(text) == expected.split()


@given(st.text())
def test_any_text_gives_stems_without_spaces(text):
    assert all(stem.split() == [stem] for stem in stems(text))
