import io
import zipfile
from datetime import datetime

import openpyxl
import pandas as pd
import pytest


@pytest.fixture(scope="module")
def content(files):
    return files["en"]["forecast.xlsx"]


@pytest.fixture(scope="module")
def book(content):
    return openpyxl.load_workbook(io.BytesIO(content))


def test_it_holds_real_dates_and_numbers(book, run):
    _, first, *rest = book["Monthly demand"].values
    assert first[2] == datetime(2020, 1, 1)
    assert [row[3] for row in (first, *rest)] == pytest.approx(run.demand["value"].tolist(), rel=1e-14)
    growth = book["Annual growth of IMACEC"]["B3"]
    assert "%" in growth.number_format
    assert 100 * growth.value == pytest.approx(run.paths.growth["survey"].iloc[1])


def test_each_table_has_a_sheet_and_each_series_a_native_chart(book, content):
    tables = {"Summary", "Sensitivities", "Words", "Changes", "Latest evaluation", "Latest backtests", "Data"}
    assert tables <= set(book.sheetnames)
    parts = zipfile.ZipFile(io.BytesIO(content)).namelist()
    assert sum(name.startswith("xl/charts/chart") for name in parts) == 4


def test_it_has_the_networks_tables(book, run):
    assert {"Nodes at risk", "Nodes", "Network, past years", "Overloads"} <= set(book.sheetnames)
    headings, *years = book["Network, annual"].values
    at = headings.index("Forecast")
    assert [row[at] for row in years] == pytest.approx(run.network.annual["central"].tolist(), rel=1e-14)


def test_names_stay_text_in_the_csv_files(files, names):
    nodes = pd.read_csv(io.BytesIO(files["en"]["network.csv"]))
    assert {f"'{names['nodes'][2]}", names["nodes"][1]} < set(nodes["node"])
    assert f"'{names['scenario']}" in set(nodes["scenario"]) & set(
        pd.read_csv(io.BytesIO(files["en"]["imacec.csv"]))
    )


def test_hostile_text_is_text(book, hostile, names):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert [cell.value.strip() for cell in book["Words"]["A"][1:4]] == list(hostile[:3])
    assert {*names["nodes"], names["load"], names["scenario"]} <= {cell.value for cell in cells}
