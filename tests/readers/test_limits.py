import gzip
import io
import zipfile

import pandas as pd
import pytest
import xlsxwriter

from newsforecast.errors import InputError
from newsforecast.readers import Source, limits
from tests.readers.samples import headlines, refusal, series, workbook

LONG = "x" * (limits.FIELD_CHARACTERS + 1)
ROW = "2024-03-15,Uno\n"
BOOK = workbook(a=[["date", "headline"], ["2024-03-15", "Uno"]])
PARQUET = pd.DataFrame({"date": ["2024-03-15"], "headline": ["Uno"]}).to_parquet()


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MB)
    (tmp_path / "big.csv").write_bytes(bytes(limits.MB + 1))
    with pytest.raises(InputError, match=r"big\.csv: its size is past the limit of 1 MB"):
        Source.from_path(tmp_path / "big.csv")


def test_gzip_that_expands_hundreds_of_times_is_refused():
    assert "expanded size" in refusal(headlines, gzip.compress(b"a" * limits.MB) * 4000)


def test_a_workbook_that_expands_hundreds_of_times_is_refused():
    content = io.BytesIO(BOOK)
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(40 * limits.MB))
    assert "expanded size" in refusal(series, content.getvalue())


def test_a_workbook_with_one_very_distant_cell_is_refused():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    assert "cells" in refusal(series, content.getvalue())


def test_parquet_that_repeats_a_long_text_is_refused():
    repeated = pd.Categorical.from_codes([0] * 4000, ["x" * 100_000])
    content = pd.DataFrame({"date": "2024-03-15", "headline": repeated}).to_parquet()
    assert "expanded size" in refusal(headlines, content)


@pytest.mark.parametrize(
    "content", ["[" * 100_000, '{"a":' * 100, "<rss>" + "<a>" * 100], ids=["list", "object", "XML"]
)
def test_deep_nesting_is_refused(content):
    assert "nesting" in refusal(headlines, content)


@pytest.mark.parametrize(
    "form",
    [
        "date,headline\n2024-03-15,{}\n",
        '[{{"date": "2024-03-15", "title": "{}"}}]',
        "<rss><channel><item><title>{}</title></item></channel></rss>",
    ],
)
def test_a_very_long_field_is_refused(form):
    assert "1,000,000 characters" in refusal(headlines, form.format(LONG))


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(f"date,headline\n{ROW}".encode())[:-9],
        BOOK[:-100],
        PARQUET[:-10],
        '[{"date": "2024-03-15", "title": "Uno"}, {"da',
        f'date,headline\n{ROW}2024-03-16,"Imacec cae 2,',
    ],
    ids=["gzip", "xlsx", "Parquet", "JSON", "CSV"],
)
def test_a_file_that_was_cut_off_is_refused(content):
    assert "cut off" in refusal(headlines, content)


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (bytes(range(256)) * 9, "not text")], ids=["", "x"]
)
def test_what_is_no_table_at_all_is_refused(content, cause):
    assert cause in refusal(series, content)
