import json
from datetime import date

import pytest

from newsforecast.readers import read_expectations
from tests.readers.samples import expectations, notes, refusal, source, workbook

EXPECTED = [("2023-12", 2023, -0.1), ("2023-12", 2024, 1.9), ("2024-01", 2024, 1.7), ("2024-01", 2025, 2.0)]
DECEMBER, JANUARY = date(2023, 12, 1), date(2024, 1, 1)
HEADER = "survey_month,target_year,growth_pct\n"
CSV = HEADER + "".join(f"{month},{year},{growth}\n" for month, year, growth in EXPECTED)

FORMS = {
    "ours": CSV,
    "no header": CSV.removeprefix(HEADER),
    "Spanish": "Encuesta;Año;Crecimiento (%)\ndic-23;2023;−0,1%\n;2024;1,9%\nene-24;2024;1,7%\n;2025;2,0%\n",
    "compact months": CSV.replace("2023-", "2023").replace("2024-", "2024"),
    "survey in parts": CSV.replace(HEADER, "año,mes,horizonte,pib\n").replace("3-", "3,").replace("4-", "4,"),
    "a column a year": "mes,2023,2024,2025\n2023-12,-0.1,1.9,\n2024-01,,1.7,2.0\n",
    "years from the survey": "Periodo;PIB año en curso;PIB próximo año\ndic.2023;-0,1;1,9\nene.2024;1,7;2\n",
    "the bank's long layout": workbook(
        Cuadro=[
            ["Expectativas de PIB (variación anual)"], [], ["Última actualización", "10-01-2024"], [],
            ["Periodo", "1. Año 2023", "2. Año 2024", "3. Año 2025"],
            [DECEMBER, -0.1, 1.9, None], [JANUARY, None, 1.7, 2.0],
        ]
    ),
    "the bank's wide layout": workbook(
        Cuadro=[
            ["Reg", "Descripción series", DECEMBER, JANUARY],
            ["1.", "PIB 2023", -0.1, None], ["2.", "PIB 2024", 1.9, 1.7], ["3.", "PIB 2025", None, 2.0],
        ]
    ),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_expectations(form):
    assert expectations(FORMS[form]) == EXPECTED


def test_a_reply_of_the_bank_names_its_year_in_its_code():
    series = {"seriesId": "F089.PIB.V12.2024.M", "Obs": [{"indexDateString": "01-02-2024", "value": "1.750"}]}
    assert expectations(json.dumps({"Codigo": 0, "Series": series})) == [("2024-02", 2024, 1.75)]


def test_only_annual_gdp_is_taken_from_a_table_of_many_things():
    content = (
        "Serie;dic.2023;ene.2024\nInflación;;\nDiciembre 2024;3;3\n"
        "PIB;;\nI trimestre 2024;1;1\n2024;1,9;1,7\n"
        "PIB no minero;;\n2024;2;2\nConsumo;;\n2024;2;2\n"
    )
    reading = read_expectations(source(content))
    assert reading.values["growth_pct"].tolist() == [1.9, 1.7] and "Inflación" in notes(reading)


@pytest.mark.parametrize(
    "content",
    [
        "Expectativas de inflación\n\nPeriodo;Diciembre 2024\nene.2024;3,0\n",
        "Reg;Descripción;dic.2023;ene.2024\n1.;Inflación (var. IPC) 2024;3,1;3,0\n",
        "survey_month,target_year,inflation_pct\n2024-01,2024,3.0\n",
    ],
)
def test_inflation_is_not_taken_for_growth(content):
    assert "not GDP growth" in refusal(expectations, content)


def test_per_cent_cells_of_a_workbook_are_scaled_and_fractions_in_text_refused():
    rows = [[month, year, growth / 100] for month, year, growth in EXPECTED]
    assert expectations(workbook(a=[HEADER.split(","), *rows])) == EXPECTED
    assert "per cent" in refusal(expectations, f"{HEADER}2024-01,2024,0.017\n")


@pytest.mark.parametrize(
    ("row", "cause"),
    [("2024-01,2025,2.1", "two values for 2024-01 for 2025"), ("2024-02,2025,210", "expects 210")],
)
def test_contradictory_or_impossible_rates_are_refused(row, cause):
    assert cause in refusal(expectations, f"{CSV}{row}\n")


def test_a_target_year_far_from_its_survey_is_rejected():
    assert "line 6, no target year" in notes(read_expectations(source(f"{CSV}2024-02,2052,2.0\n")))


def test_a_missing_survey_or_rate_is_named():
    warned = notes(read_expectations(source(f"{CSV}2024-03,2024,2.0\n2024-03,2025,\n")))
    assert "no survey for 2024-02" in warned and "line 7" in warned
