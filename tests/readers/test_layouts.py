import json
from datetime import date

import pytest

from newsforecast.readers import read_columns, read_series
from tests.readers.samples import MONTH_NAMES, notes, refusal, series, source, workbook

EXPECTED = {"2023-11": 10.5, "2023-12": 11.5, "2024-01": 12.5, "2024-02": 13.5}
ROWS = "2023-11;10,5\n2023-12;11,5\n2024-01;12,5\n2024-02;13,5\n"
SHORT_MONTHS = ";".join(name[:3].title() for name in MONTH_NAMES)

LAYOUTS = {
    "no header": ROWS,
    "titles and notes": f"Ventas, 2023\nFecha;10-10-2025\n\nPERÍODO;GWh\n{ROWS}\n(1) Al 31\nFuente: X",
    "title just above": f"Ventas;\nFecha;GWh\n{ROWS}",
    "many comments": "# Ventas del sistema, por mes\n" * 30 + f"Fecha;GWh\n{ROWS}",
    "sep line": f"sep=;\nfecha;valor\n{ROWS}",
    "units row": f"Fecha;Ventas\n;GWh\n{ROWS}",
    "units in both": f"Fecha;Ventas\n(mes);(GWh)\n{ROWS}",
    "total row": f"Fecha;Ventas\n{ROWS}Total;48\n",
    "repeated header": "fecha;v\n2023-11;10,5\n2023-12;11,5\nfecha;v\n2024-01;12,5\n2024-02;13,5\n",
    "index column": ",month,v\n0,2023-11,10.5\n1,2023-12,11.5\n5,2024-01,12.5\n6,2024-02,13.5\n",
    "R row names": '"mes" "v"\n"1" "2023-11" 10.5\n"2" "2023-12" 11.5\n'
    '"3" "2024-01" 12.5\n"4" "2024-02" 13.5\n',
    "unnamed pandas series": ",0\n2023-11,10.5\n2023-12,11.5\n2024-01,12.5\n2024-02,13.5\n",
    "spaces": "mes      v\n2023-11  10,5\n2023-12  11,5\n2024-01  12,5\n2024-02  13,5\n",
    "bars": "|mes|v|\n|---|---|\n|2023-11|10.5|\n|2023-12|11.5|\n|2024-01|12.5|\n|2024-02|13.5|\n",
    "newest first, dates last": "v\tfecha\n13.5\t202402\n12.5\t202401\n11.5\t202312\n10.5\t202311\n",
    "unnamed serials": "45231;10,5\n45261;11,5\n45292;12,5\n45323;13,5\n",
    "year and month numbers": "Año;Mes;v\n2023;11;10,5\n2023;12;11,5\n2024;1;12,5\n2024;2;13,5\n",
    "year, month and day": "v;día;mes;año\n10,5;1;11;2023\n11,5;1;12;2023\n12,5;1;1;2024\n13,5;1;2;2024\n",
    "year in January's row": "Año;Mes;v\n;Nov;10,5\n;Dic;11,5\n2024;Ene;12,5\n;Feb;13,5\n",
    "the same, newest first": "Año;Mes;v\n;Feb;13,5\n2024;Ene;12,5\n;Dic;11,5\n;Nov;10,5\n",
    "year in January's cell": "Mes;v\n2023 Nov;10,5\nDic;11,5\n2024 Ene;12,5\nFeb;13,5\n",
    "year as a heading": "Mes;v\n2023;\nNov;10,5\nDic;11,5\n2024;\nEne;12,5\nFeb;13,5\n",
    "yearly subtotals": "Año;Mes;v\n2023;Nov;10,5\n;Dic;11,5\n;Total;22\n"
    "2024;Ene;12,5\n;Feb;13,5\n;Total;26\n",
    "months across": "Reg;Serie;nov.2023;dic.2023;ene.2024;feb.2024\n1.;Ventas;10,5;11,5;12,5;13,5\n",
    "months across, compact": "Serie;202311;202312;202401;202402\nVentas;10,5;11,5;12,5;13,5\n",
    "months across, no labels": "2023-11;2023-12;2024-01;2024-02\n10,5;11,5;12,5;13,5\n",
    "years over months": ";2023;;2024;\n;Nov;Dic;Ene;Feb\nVentas;10,5;11,5;12,5;13,5\n",
    "year by month": f"Ventas\nAño;{SHORT_MONTHS};Total\n2023{';' * 11}10,5;11,5;22\n"
    f"2024;12,5;13,5{';' * 11}26\n",
    "numbered months": f"year;{';'.join(map(str, range(1, 13)))}\n2023{';' * 11}10,5;11,5\n2024;12,5;13,5\n",
    "month by year": "Mes;2023;2024\nEne;;12,5\nFeb;;13,5\nNov;10,5;\nDic;11,5;\nTotal;22;26\n",
    "figures above the header": f"10-10-2025;3\n\nMes;v\n{ROWS}",
    "dates above the header": "Desde;01-11-2023;Hasta;01-02-2024\nMes;v\n" + ROWS.replace("-", ""),
    "each line in one cell": "".join(f'"{line}"\n' for line in f"mes;v\n{ROWS}".split()),
    "JSON by date": json.dumps(EXPECTED),
    "JSON pairs": json.dumps(list(EXPECTED.items())),
    "JSON in an envelope": json.dumps(
        {"ok": 1, "serie": [{"fecha": k, "valor": v} for k, v in EXPECTED.items()]}
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_series_and_no_warning(layout):
    reading = read_series(source(LAYOUTS[layout]))
    assert {str(month): value for month, value in reading.values.items()} == EXPECTED
    assert notes(reading) == ""


def test_a_water_year_runs_into_the_next_and_says_so():
    header = ";".join(MONTH_NAMES[3:] + MONTH_NAMES[:3])
    reading = read_series(source(f"Año;{header}\n1960/61;{';'.join(map(str, range(20, 32)))}\n"))
    assert [str(month) for month in reading.values.index[[0, -1]]] == ["1960-04", "1961-03"]
    assert "past December" in notes(reading)


def test_twelve_named_columns_by_year_are_not_taken_for_months():
    header = ",".join(f"zona {letter}" for letter in "abcdefghijkl")
    content = f"año,{header}\n" + "".join(f"{year}{',1.5' * 12}\n" for year in (2020, 2021, 2022))
    assert series(content, column="zona b") == {"2020": 1.5, "2021": 1.5, "2022": 1.5}


def test_a_short_row_of_a_spaced_table_is_rejected_since_its_gap_cannot_be_placed():
    reading = read_columns(source("mes a b\n2024-01 1 2\n2024-02   3\n2024-03 4 5\n"))
    assert reading.values["a"].tolist() == [1, 4] and "line 3" in notes(reading)


def test_a_decimal_comma_without_quotes_is_rejected_not_cut():
    assert "line up" in refusal(series, "month,value\n2024-01,5,3\n2024-02,6,1\n")


def test_bad_dates_at_either_end_are_reported_not_taken_for_header_or_notes():
    reading = read_series(source(f"fecha;valor\n2023-1O;9,5\n{ROWS}2024-13;14,5\n"))
    assert [rejection.line for rejection in reading.account.rejections] == [2, 7]
    assert reading.values.name == "valor" and reading.account.rows == 6


def test_a_workbook_row_is_numbered_as_excel_shows_it():
    rows = [
        [],
        [],
        [None, "Mes", "v"],
        [None, "2024-01", 1],
        [],
        [None, "2024-02", "mucho"],
        [None, "2024-03", 3],
    ]
    reading = read_series(source(workbook(a=rows)))
    assert "row 6, not a number" in notes(reading) and reading.values.tolist() == [1, 3]


def test_a_column_is_chosen_by_a_unique_part_of_its_name():
    content = "mes;Total SIC (GWh);Total (GWh);Índice desestacionalizado\n2024-01;1;2;3\n"
    assert series(content, column="total gwh") == {"2024-01": 2}
    assert series(content, column="DESEST") == {"2024-01": 3}
    assert "fits several" in refusal(series, content, column="Total")
    assert "Total SIC (GWh)" in refusal(series, content, column="libre")
    assert "--column" in refusal(series, content)


def test_a_merged_heading_covers_the_columns_to_its_right():
    content = "Fecha;SIC;;SING;\n;Libre;Regulado;Libre;Regulado\n2024-01;1;2;3;4\n"
    assert series(content, column="sing regulado") == {"2024-01": 4}


def test_the_dates_can_be_named():
    content = "publicado;referencia;v\n2024-03-01;2024-01;1\n2024-04-01;2024-02;2\n"
    assert series(content, date_column="refer") == {"2024-01": 1, "2024-02": 2}


def test_a_sheet_is_asked_for_only_when_several_hold_figures():
    first, second = ([["Mes", "v"], [date(2024, 1, 1), value]] for value in (1, 2))
    assert series(workbook(Notas=[["Léame"]], Vacía=[], Datos=first)) == {"2024-01": 1}
    both = workbook(Anual=first, Mensual=second)
    assert "--sheet" in refusal(series, both) and series(both, sheet="mens") == {"2024-01": 2}


def test_series_one_under_another_ask_which():
    content = (
        "fecha;sistema;mw\n01/01/2006;SIC;42\n01/01/2006;SING;15\n02/01/2006;SIC;52\n02/01/2006;SING;16\n"
    )
    assert "--where 'sistema=SIC'" in refusal(series, content)
    assert series(content, where=(("Sistema", "sic"),)) == {"2006-01-01": 42, "2006-01-02": 52}
    assert "'SIC', 'SING'" in refusal(series, content, where=(("sistema", "SEN"),))


@pytest.mark.parametrize("repeat", ["2024-02", "2024-02-15"])
def test_two_values_for_a_month_are_refused_with_both_lines(repeat):
    message = refusal(series, f"fecha,v\n2024-01-01,1\n2024-02-01,2\n{repeat},3\n2024-03-01,4\n")
    assert "two values for 2024-02" in message and "line 3 and line 4" in message


def test_a_row_that_is_merely_repeated_is_read_once():
    reading = read_series(source(f"fecha;v\n{ROWS}2024-02;13,5\n"))
    assert len(reading.values) == 4 and "1 row(s) repeat" in notes(reading)


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (("2024-01-31", "2024-02-29", "2024-03-28"), "2024-01"),
        (("2024-01-31", "2024-02-01", "2024-02-02"), "2024-01-31"),
        (("2021-12-31", "2022-12-31", "2023-12-31"), "2021"),
    ],
)
def test_the_spacing_of_dates_gives_the_frequency(dates, first):
    assert next(iter(series("date,v\n" + "".join(f"{day},1\n" for day in dates)))) == first


def test_tables_side_by_side_do_not_borrow_each_other_dates():
    content = "Fecha;a;Fecha;b\n2024-01;1;2024-02;5\n2024-02;2;2024-03;6\n"
    assert "side by side" in refusal(series, content, column="b")
    assert series(content, column="b", date_column="fecha (2)") == {"2024-02": 5, "2024-03": 6}


def test_a_second_table_with_other_columns_is_refused():
    content = "Mes;a;b\n2023-12;2;20\nMes;b;a\n2024-01;30;3\n"
    assert "line 3: a second table" in refusal(series, content, column="a")


def test_noaa_tables_that_leave_out_names():
    listed = "".join(f"1950 {month:4} 0.{month}5\n" for month in (1, 2, 3))
    expected = {"1950-01": 0.15, "1950-02": 0.25, "1950-03": 0.35}
    assert series(listed) == series("     Jan  Feb  Mar\n1950 0.15 0.25 0.35\n") == expected


def test_noaa_grids_with_glued_fill_values_or_a_footer():
    grid = "YEAR JAN FEB MAR APR\n2026  {}  2.0-999.9-999.9\n"
    assert series(f"ANOMALY\n{grid.format(1.8)}STANDARDIZED\n{grid.format(1.1)}") == {
        "2026-01": 1.1,
        "2026-02": 2,
    }
    assert series(f" 2024 2024\n 2024 28.36{' -9.90' * 11}\n -9.90\n Nino 3.4\n") == {"2024-01": 28.36}


def test_months_without_a_year_are_refused():
    assert "no year" in refusal(series, "mes;v\nene;1\nfeb;2\n")


def test_quarters_are_refused_by_name():
    assert "quarterly" in refusal(series, "periodo,v\n" + "".join(f"2024-T{n},1\n" for n in range(1, 5)))


def test_dates_without_figures_are_refused():
    assert "no figures" in refusal(series, "mes,v\n2024-01,\n2024-02,\n")
