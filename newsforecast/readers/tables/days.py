"""A list of days, such as the planner's special days: a date in each row, and anything beside it."""

from datetime import date

from newsforecast.errors import InputError
from newsforecast.readers.cells.date_columns import day_of, settle_order
from newsforecast.readers.cells.dates import Stamp, parse_date
from newsforecast.readers.formats.containers import NoTableError, search_sheets
from newsforecast.readers.formats.sheet import Sheet
from newsforecast.readers.formats.source import Source
from newsforecast.readers.hints import NO_HINTS, Hints
from newsforecast.readers.reading import Account, Reading, blamed_on


def read_days(source: Source, hints: Hints = NO_HINTS) -> Reading[list[date]]:
    """Every row but a header must hold exactly one date: a day left out would be forecast as ordinary."""
    account = Account(source.name)
    with blamed_on(source.name):
        rows = search_sheets(source, hints, account, _dates_by_row)
        stamps = [(line, found[0] if len(found) == 1 else None) for line, found in rows]
        order = settle_order(stamps, hints.date_order, account)
        days = []
        for line, stamp in stamps:
            if not (day := stamp and day_of(stamp, order)):
                raise InputError(
                    f"{account.place(line)} does not hold exactly one date. "
                    "Give each day a row of its own, such as 2025-12-24."
                )
            days.append(day)
    return Reading(days, account)


def _dates_by_row(sheet: Sheet) -> list[tuple[int, list[Stamp]]]:
    rows = list(sheet.rows())
    found = [
        (
            line,
            [
                stamp
                for stamp in map(parse_date, cells)
                if stamp and stamp.precision == "D" and not stamp.bare
            ],
        )
        for line, cells in rows
    ]
    if not any(stamps for _, stamps in found):
        raise NoTableError("it holds no dates. Give each day a row of its own, such as 2025-12-24.")
    has_header = not found[0][1] and not any(cell[:1].isdigit() for cell in rows[0][1])
    return found[has_header:]
