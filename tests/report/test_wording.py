import re

import pandas as pd
import pytest

from newsforecast.report.wording import Wording, catalogue


def placeholders(language):
    return {
        (table, key): set(re.findall(r"{\w+}", str(text)))
        for table, entries in catalogue(language).items()
        for key, text in entries.items()
    }


def test_both_languages_have_the_same_sentences_and_blanks():
    assert placeholders("es") == placeholders("en")


@pytest.mark.parametrize(
    ("value", "kind", "spanish", "english"),
    [
        (1234567.8, "amount", "1.234.568", "1,234,568"),
        (112.34, "amount", "112,3", "112.3"),
        (2027, "year", "2027", "2027"),
        (-1.26, "change", "−1,3%", "−1.3%"),
        (-0.001, "fine_change", "0,00%", "0.00%"),
        (0.316, "share", "32%", "32%"),
        (float("nan"), "score", "–", "–"),
    ],
)
def test_numbers_follow_the_language(value, kind, spanish, english):
    assert (Wording("es", {}).show(value, kind), Wording("en", {}).show(value, kind)) == (spanish, english)


def test_months_are_named():
    assert Wording("es", {}).month(pd.Period("2023-09")) == "septiembre de 2023"
