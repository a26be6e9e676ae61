import pytest

from newsforecast.readers import read_series
from tests.readers.samples import notes, refusal, series, source, workbook


def table(*cells, delimiter=";"):
    return f"mes{delimiter}valor\n" + "".join(
        f"2024-{n:02}{delimiter}{cell}\n" for n, cell in enumerate(cells, 1)
    )


def values(*cells, **hints):
    return list(series(table(*cells), **hints).values())


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[("6.543,2", 6543.2), ("6,543.2", 6543.2), ("6 543,2", 6543.2), ("6\u202f543.2", 6543.2)],
        *[("2,5%", 2.5), ("−2,5 %", -2.5), ("(2,5)", -2.5), ("+2.5", 2.5), ("1.234.567", 1234567)],
        *[("1.234E+03", 1234), ("1,5e-3", 0.0015), ("$ 1.234,5", 1234.5), ("110,5 (p)", 110.5)],
        *[("0.037", 0.037), ("5037.123", 5037.123), ("12 GWh", 12), ("6'543.2", 6543.2), (",5", 0.5)],
    ],
)
def test_a_number_in_any_spelling(cell, value):
    assert values(cell) == [value]


@pytest.mark.parametrize(
    "cell", ["", "NaN", "ND", "n.d.", "s/i", "-", "N/A", "#N/A", "...", "-999.9", "-99.99"]
)
def test_a_missing_value_is_neither_stored_nor_rejected(cell):
    reading = read_series(source(table("1", cell, "3")))
    assert reading.values.tolist() == [1, 3] and not reading.account.rejected


@pytest.mark.parametrize("cell", ["inf", "1e999", "#DIV/0!", "12 mil", "1,23,4", "1_000", "3-4"])
def test_what_is_not_a_number_is_rejected_with_its_line(cell):
    reading = read_series(source(table("1", cell, "3")))
    assert reading.values.tolist() == [1, 3] and "line 3, not a number" in notes(reading)


def test_a_fill_value_among_values_of_its_size_is_a_value():
    assert values("-120.5", "-99.9") == [-120.5, -99.9]


def test_three_digits_after_a_point_are_ambiguous_until_a_flag_says():
    assert "--decimal" in refusal(series, table("5.037", "5.120"))
    assert values("5.037", decimal=",") == [5037] and values("5.037", decimal=".") == [5.037]


def test_another_cell_or_column_shows_the_convention():
    assert values("5.037", "5.120,5") == [5037, 5120.5]
    assert values("5.037", "5.12") == [5.037, 5.12]
    assert series("mes;gwh;var\n2024-01;5.037;2,5\n", column="gwh") == {"2024-01": 5037}


def test_commas_between_columns_suggest_a_decimal_point_and_say_so():
    reading = read_series(source(table("5.037", "5.120", delimiter=",")))
    assert reading.values.tolist() == [5.037, 5.12] and "--decimal" in notes(reading)


@pytest.mark.parametrize("cells", [("987", "1.023"), ('"5,037"', '"5,120"')])
def test_commas_between_columns_do_not_settle_what_looks_like_thousands(cells):
    assert "ambiguous" in refusal(series, table(*cells, delimiter=","))


def test_a_workbook_number_is_never_ambiguous():
    assert series(workbook(a=[["mes", "valor"], ["2024-01", 5.037]])) == {"2024-01": 5.037}


def test_mixed_conventions_are_refused_only_when_a_cell_is_in_doubt():
    assert values("5,5", "6.5") == [5.5, 6.5]
    assert "two conventions" in refusal(series, table("5,5", "6.5", "7.125"))


def test_mixed_units_are_refused():
    assert "gwh, mwh" in refusal(series, table("5 GWh", "5100 MWh"))


def test_numbers_that_lost_their_decimal_point_are_refused():
    message = refusal(series, table("317.558.637", "31.855.863", "320.112.345", "3.211.234"))
    assert "mangled" in message


def test_large_amounts_with_thousands_points_are_not_taken_for_mangled():
    assert values("317.558.637", "298.100.000", "1.020.112.345")[2] == 1_020_112_345
