"""From a source to its sheets. The bytes say what kind of file it is, whatever its name."""

import re
from collections.abc import Callable
from typing import TypeVar

from newsforecast.errors import InputError
from newsforecast.readers.cells.names import choose, listed
from newsforecast.readers.formats.delimited import delimited_sheet
from newsforecast.readers.formats.encoding import as_text
from newsforecast.readers.formats.feeds import feed_sheet
from newsforecast.readers.formats.records import json_sheet
from newsforecast.readers.formats.sheet import Sheet
from newsforecast.readers.formats.source import Source
from newsforecast.readers.formats.workbooks import workbook_sheets
from newsforecast.readers.hints import Hints
from newsforecast.readers.reading import Account

Found = TypeVar("Found")

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON = re.compile(r'(?:(?:```|//).*\s+){0,20}(\{\s*(["}/]|\Z)|\[\s*([][{"/]|\Z))')
_MARKUP = re.compile(r"<[?!a-zA-Z]")


class NoTableError(InputError):
    """A sheet holds nothing of the kind sought, which is no fault if another sheet does."""


def search_sheets(
    source: Source, hints: Hints, account: Account, find: Callable[[Sheet], Found], stories: bool = False
) -> Found:
    """What `find` makes of the sheet that was named, or of the only one in which it finds something.

    The rows sought in nested JSON are dated figures, or else `stories`.
    """
    sheets = _sheets(source, hints, stories)
    if hints.sheet and any(sheet.name for sheet in sheets):
        sheets = [sheets[choose([sheet.name for sheet in sheets], hints.sheet, "sheet")]]
    found, failures = [], []
    for sheet in sheets:
        try:
            found.append((sheet, find(sheet)))
        except NoTableError as failure:
            failures.append(failure)
    if not found:
        raise failures[0] if failures else InputError("the workbook shows no sheet. Name one with --sheet.")
    if len(found) > 1:
        names = listed([sheet.name for sheet, _ in found])
        raise InputError(f"it has {len(found)} sheets with data: {names}. Choose one with --sheet.")
    sheet, result = found[0]
    account.unit = sheet.unit
    account.understood |= sheet.understood
    return result


def _sheets(source: Source, hints: Hints, stories: bool) -> list[Sheet]:
    magic = source.head(4)
    if magic in _WORKBOOKS:
        return workbook_sheets(source.whole(), with_hidden=bool(hints.sheet))
    if magic == b"PAR1":
        from newsforecast.readers.formats.parquet import parquet_sheet

        return [parquet_sheet(source.whole())]
    text = as_text(source, hints.encoding)
    with text.open() as file:
        opening = file.read(65_536)
    if not opening:
        raise InputError("it is empty. Export or download it again.")
    opening = opening.lstrip("\ufeff \t\n")
    if _JSON.match(opening):
        return [json_sheet(text, stories)]
    if _MARKUP.match(opening):
        return [feed_sheet(text)]
    return [delimited_sheet(text, hints.delimiter)]
