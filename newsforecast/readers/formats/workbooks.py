"""Excel workbooks, measured before they are opened."""

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import IO

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from newsforecast.errors import InputError
from newsforecast.readers import limits
from newsforecast.readers.cells.numbers import Exact, Percentage
from newsforecast.readers.formats.sheet import Row, Sheet, to_cell

_DAMAGED = "the workbook is damaged or cut off. Copy it again, or open it and save it as xlsx or CSV."
_FILLED_CELL = re.compile(
    rb"""<(?:\w{1,20}:)?c\s[^<>]{0,200}?\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]*(?<!/)>"""
)
_LONGEST_TAG = 512
_ATTRIBUTE = re.compile(r"""(\w{1,20})=(["'])(.*?)\2""")
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_BUILT_IN_PERCENT_FORMATS = ("9", "10")


def workbook_sheets(data: bytes, with_hidden: bool) -> list[Sheet]:
    kind = "xlsx" if data.startswith(b"PK") else "xls"
    if kind == "xlsx":
        _measure(data)
    with _parsing():
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [
            sheet.name
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
            and (with_hidden or sheet.visible == SheetVisibleEnum.Visible)
        ]
    load = cache(workbook.get_sheet_by_name)

    def rows(name: str) -> Iterator[Row]:
        with _parsing():
            sheet = load(name)
        return _rows(sheet, _percent_cells(data, name) if kind == "xlsx" else {})

    return [Sheet(partial(rows, name), {"format": kind, "sheet": name}, name, "row") for name in names]


def _rows(sheet: CalamineSheet, percent_cells: dict[int, list[int]]) -> Iterator[Row]:
    if sheet.start is None:
        return
    limits.check_cells(sheet.height * sheet.width)
    values = sheet.iter_rows()
    for number in range(1, sheet.start[0] + sheet.height + 1):
        with _parsing():
            row = next(values, [])
        if any(cells := list(map(to_cell, row))):
            for column in percent_cells.get(number, ()):
                place = column - 1 - sheet.start[1]
                if 0 <= place < len(cells) and isinstance(cells[place], Exact):
                    cells[place] = Percentage(cells[place])
            yield number, cells


def _percent_cells(data: bytes, sheet: str) -> dict[int, list[int]]:
    """By row, the columns whose number is shown in per cent. The parser does not report formats."""
    archive = zipfile.ZipFile(io.BytesIO(data))

    def tags(part: str, name: str, after: str = "") -> Iterator[dict[str, str]]:
        markup = archive.read(part).decode(errors="replace") if part in archive.namelist() else ""
        for tag in re.compile(rf"<(?:\w+:)?{name}\s[^<>]*>").finditer(markup, markup.find(after)):
            yield {key: html.unescape(value) for key, _, value in _ATTRIBUTE.findall(tag[0][:_LONGEST_TAG])}

    formats = {*_BUILT_IN_PERCENT_FORMATS} | {
        tag.get("numFmtId", "")
        for tag in tags("xl/styles.xml", "numFmt")
        if "%" in _LITERAL_IN_FORMAT.sub("", tag.get("formatCode", ""))
    }
    styles = tags("xl/styles.xml", "xf", after="cellXfs")
    percent = {str(style) for style, tag in enumerate(styles) if tag.get("numFmtId") in formats}
    ids = {tag.get("id") for tag in tags("xl/workbook.xml", "sheet") if tag.get("name") == sheet}
    links = tags("xl/_rels/workbook.xml.rels", "Relationship")
    target = next((tag.get("Target", "") for tag in links if tag.get("Id") in ids), "")
    cells: dict[int, list[int]] = {}
    for tag in tags(f"xl/{target.removeprefix('/xl/')}", "c") if percent else ():
        if tag.get("s") in percent and (found := re.fullmatch(r"([A-Z]+)(\d{1,9})", tag.get("r", ""))):
            cells.setdefault(int(found[2]), []).append(_column_number(found[1].encode()))
    return cells


@contextmanager
def _parsing() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError("the workbook has a password. Save a copy without one.") from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # the parser is Rust, and its panics are not Exceptions
        raise InputError(_DAMAGED) from None


def _measure(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            limits.check_expansion(
                sum(member.file_size for member in members), len(data), limits.WORKBOOK_BYTES
            )
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("it is a zip file but not an xlsx. Unpack it, or save it as xlsx or CSV.")
            # Reading each member to its end also proves that its declared size was true.
            for member in members:
                with archive.open(member) as part:
                    limits.check_cells(_area(part))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError, OverflowError):
        raise InputError(_DAMAGED) from None


def _area(part: IO[bytes]) -> int:
    """The parser lays out the whole rectangle up to the farthest filled cell, however few are filled."""
    height, width, tail = 0, 0, b""
    while block := part.read(limits.MB):
        if cells := _FILLED_CELL.findall(tail + block):
            letters, numbers = zip(*cells, strict=True)
            height = max(height, *map(int, numbers))
            width = max(width, *map(_column_number, set(letters)))
        tail = block[-_LONGEST_TAG:]
    return height * width


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters.upper()[:-9:-1]))
