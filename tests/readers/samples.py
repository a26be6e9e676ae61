"""Small files made in memory, and the readers' results as plain values."""

import io

import pandas as pd
import pytest
import xlsxwriter

from newsforecast.errors import InputError
from newsforecast.readers import Hints, Source, read_expectations, read_headlines, read_series

MONTH_NAMES = [
    *("enero", "febrero", "marzo", "abril", "mayo", "junio"),
    *("julio", "agosto", "septiembre", "octubre", "noviembre", "diciembre"),
]


def source(content, name="file.csv"):
    return Source.from_bytes(content.encode() if isinstance(content, str) else content, name)


def series(content, **hints):
    return {
        str(period): value for period, value in read_series(source(content), Hints(**hints)).values.items()
    }


def headline_table(content, name="file.csv", **hints):
    reading = read_headlines(source(content, name), Hints(**hints))
    return pd.concat(reading.values, ignore_index=True).astype({"date": "str"}), reading


def headlines(content, name="file.csv", **hints):
    table, _ = headline_table(content, name, **hints)
    return list(zip(table["date"], table["headline"], strict=True))


def expectations(content, **hints):
    table = read_expectations(source(content), Hints(**hints)).values
    return [(str(month), year, growth) for month, year, growth in table.itertuples(index=False)]


def notes(reading):
    return " ".join(map(str, reading.notes))


def refusal(read, content, **hints):
    """The message, which must be one line that starts with the file's name."""
    with pytest.raises(InputError) as caught:
        read(content, **hints)
    message = str(caught.value)
    assert message.startswith("file.csv: ") and "\n" not in message
    return message


def workbook(**sheets):
    content = io.BytesIO()
    options = {"in_memory": True, "default_date_format": "dd-mm-yyyy", "strings_to_formulas": False}
    with xlsxwriter.Workbook(content, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()
