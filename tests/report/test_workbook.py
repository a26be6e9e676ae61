import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from newsforecast.report.files import render_files


@pytest.fixture(scope="module")
def content(run):
    return render_files(run, "en")["forecast.xlsx"]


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


def test_hostile_text_is_text(book, hostile):
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert [cell.value.strip() for cell in book["Words"]["A"][1:4]] == list(hostile[:3])
