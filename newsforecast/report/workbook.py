"""forecast.xlsx: real numbers and dates, text that stays text, and Excel's own charts."""

import io
import re
from collections.abc import Iterator
from dataclasses import replace
from numbers import Real
from typing import Any

import pandas as pd
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from newsforecast.core.escaping import printable
from newsforecast.core.notes import SIMULATED
from newsforecast.report.result import MonthlyRun
from newsforecast.report.sheets import Sheet, list_sheets
from newsforecast.report.wording import Kind, Wording

LONGEST_SHEET_NAME = 31
WIDEST_COLUMN = 90
MOST_ROWS = 1_048_000
WARNING_COLOUR = "#c75300"
LINE_COLOURS = ("#1f2933", "#0b62a4", "#00815f", WARNING_COLOUR, "#8e4fa8", "#66727f")

# Excel shows these with the reader's own decimal and thousands marks.
NUMBER_FORMATS: dict[Kind, str] = {
    "text": "General",
    "figure": "General",
    "month": "yyyy-mm",
    "year": "0",
    "count": "#,##0",
    "amount": "#,##0.0",
    "difference": "+#,##0.0;-#,##0.0;0.0",
    "percent": "0.0%",
    "change": "+0.0%;-0.0%;0.0%",
    "fine_change": "+0.00%;-0.00%;0.00%",
    "share": "0%",
    "score": "0.000",
}
_IN_PER_CENT = ("percent", "change", "fine_change")
_DATE_FORMATS = {"D": "yyyy-mm-dd", "M": "yyyy-mm", "Y": "yyyy"}


def render_workbook(run: MonthlyRun, words: Wording) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        # Dated by the run and not by the clock, so that a repeated run writes the same bytes.
        book.set_properties({"title": words("page.title"), "created": (run.as_of + 1).start_time})
        writer = _Writer(book, words.note(SIMULATED) if run.simulated else "")
        for sheet in list_sheets(run, words):
            for part in _split(sheet):
                writer.add(part)
    return content.getvalue()


def _split(sheet: Sheet) -> Iterator[Sheet]:
    """What one sheet cannot hold goes on the next."""
    table = sheet.table
    for first in range(0, max(1, len(table.rows)), MOST_ROWS):
        yield replace(sheet, table=replace(table, rows=table.rows[first : first + MOST_ROWS]))


class _Writer:
    def __init__(self, book: Workbook, banner: str) -> None:
        self.book = book
        self.banner = banner
        self.header_row = 1 if banner else 0
        self.text_heading = book.add_format({"bold": True, "bottom": 1})
        self.figure_heading = book.add_format({"bold": True, "bottom": 1, "align": "right"})
        self.wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        self.formats = {
            pattern: book.add_format({"num_format": pattern, "valign": "top"})
            for pattern in (*NUMBER_FORMATS.values(), *_DATE_FORMATS.values())
        }

    def add(self, sheet: Sheet) -> None:
        table = sheet.table
        page = self.book.add_worksheet(self._free_name(table.title))
        if self.banner:
            page.write_string(
                0, 0, self.banner, self.book.add_format({"bold": True, "font_color": WARNING_COLOUR})
            )
        for column, (heading, kind) in enumerate(table.columns):
            cells = [row[column] for row in table.rows]
            style = self.text_heading if kind == "text" else self.figure_heading
            page.write_string(self.header_row, column, _as_text(heading), style)
            for row, value in enumerate(cells, start=self.header_row + 1):
                self._write(page, row, column, value, kind)
            longest = max(len(text) for text in (heading, *cells) if isinstance(text, str))
            page.set_column(column, column, min(WIDEST_COLUMN, max(12, longest + 2)))
        if table.remark:
            page.write_string(self.header_row, len(table.columns) + 1, _as_text(table.remark))
        page.freeze_panes(self.header_row + 1, 0)
        if sheet.charted:
            page.insert_chart(self.header_row + 1, len(table.columns) + 1, self._chart(page, sheet))

    def _write(self, page: Worksheet, row: int, column: int, value: Any, kind: Kind) -> None:
        if pd.isna(value):
            return
        if isinstance(value, pd.Period):
            page.write_datetime(row, column, value.start_time, self.formats[_DATE_FORMATS[value.freqstr[0]]])
        elif isinstance(value, Real):
            number = float(value) / 100 if kind in _IN_PER_CENT else float(value)
            page.write_number(row, column, number, self.formats[NUMBER_FORMATS[kind]])
        else:
            page.write_string(row, column, _as_text(value), self.wrapped)

    def _chart(self, page: Worksheet, sheet: Sheet) -> Any:
        first, last = self.header_row + 1, self.header_row + len(sheet.table.rows)
        chart = self.book.add_chart({"type": "line"})
        for column, colour in zip(sheet.charted, LINE_COLOURS, strict=False):
            chart.add_series(
                {
                    "name": [page.name, self.header_row, column],
                    "categories": [page.name, first, 0, last, 0],
                    "values": [page.name, first, column, last, column],
                    "line": {"color": colour, "width": 1.25},
                }
            )
        # The sheet's name, because a title that looks like a reference would be read as one.
        chart.set_title({"name": " · ".join(filter(None, (page.name, self.banner.partition(":")[0])))})
        chart.set_x_axis({"date_axis": True, "num_format": "yyyy-mm", "label_position": "low"})
        chart.set_legend({"position": "bottom"})
        chart.set_size({"width": 820, "height": 400})
        return chart

    def _free_name(self, title: str) -> str:
        name = re.sub(r"[][:*?/\\'!=]", " ", printable(title))[:LONGEST_SHEET_NAME].strip()
        taken = {page.name.lower() for page in self.book.worksheets()} | {"history"}  # Excel keeps that one
        return f"{name[: LONGEST_SHEET_NAME - 4]} {len(taken)}" if name.lower() in taken else name


def _as_text(value: object) -> str:
    text = printable(str(value))
    # XlsxWriter takes a string between these tags for its own rich-text markup, and would not escape it.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
