"""When each row of a table is, how the rows are spaced, and whether another column says otherwise."""

import re
from collections.abc import Sequence
from datetime import datetime
from typing import get_args

import numpy as np
import pandas as pd

from newsforecast.errors import InputError
from newsforecast.readers.cells import names
from newsforecast.readers.cells.date_columns import in_zone, moment_of, offset_in_name, settle_order
from newsforecast.readers.cells.dates import Stamp, month_number, parse_date, year_number
from newsforecast.readers.cells.midnights import are_utc_midnights, mostly_midnights, utc_date
from newsforecast.readers.hints import DateOrder, Hints
from newsforecast.readers.layouts.table import Table, small_number
from newsforecast.readers.reading import Account, Fault, quoted

SAMPLE_ROWS = 400
# A few typing errors do not make two columns disagree.
AGREEMENT = 0.9
MOST_OFFSETS = 6
# A column of the times of daily peaks may have most of them at midnight UTC, but not nearly all.
UTC_MIDNIGHT_SHARE = 0.9

_FINEST_FIRST = "hDMY"
_MONTHS_APART = {2: "every two months", 3: "quarterly", 4: "every four months", 6: "half-yearly"}
_TIME_WORD = re.compile(r"\b(fecha|date|periodo?|mes|month)\b")
_OFFSET_OR_END = re.compile(r"(?<=[ T]\d\d:\d\d)-(\d\d:\d\d)$")


def dated_rows(
    table: Table, hints: Hints, account: Account, in_chile: bool, usual: str | None
) -> tuple[list[int], list[datetime], list[Stamp]]:
    """The rows that have a date, with their moments and stamps. The others are counted and named."""
    parsed = _parsed(table.dates, table.date_name)
    if sum(stamp.precision != "Y" for stamp in parsed.values() if stamp) > len(parsed) / 2:
        parsed = {text: None if year_number(text) else stamp for text, stamp in parsed.items()}
    if are_utc_midnights(parsed.values(), UTC_MIDNIGHT_SHARE, account):
        parsed = {text: stamp and (utc_date(stamp) or stamp) for text, stamp in parsed.items()}
    lined = zip(table.lines, map(parsed.get, table.dates), strict=True)
    order = settle_order(lined, hints.date_order, account, usual)
    plain_midnights = mostly_midnights(parsed.values())
    rows, moments, stamps, asides = [], [], [], []
    for row, (line, text) in enumerate(zip(table.lines, table.dates, strict=True)):
        stamp, moment = parsed[text], None
        if stamp:
            moment = moment_of(stamp, order, zoned=in_chile and bool(stamp.seconds or not plain_midnights))
        if moment is None and _is_aside(table, row):
            asides.append(line)
            continue
        account.rows += 1
        if line in table.crooked:
            account.reject(line, Fault.WIDTH, text)
        elif stamp is None or moment is None:
            account.reject(line, Fault.DATE, text)
        else:
            rows.append(row)
            moments.append(moment)
            stamps.append(stamp)
    if asides:
        account.understood["totals and notes"] = account.places(asides)
    return rows, moments, stamps


def frequency_of(moments: pd.DatetimeIndex, stamps: Sequence[Stamp], usual: str | None = None) -> str:
    """D, M or Y. Months are often written as their first or last day, and years likewise."""
    written = [stamp.precision for stamp in stamps]
    for precision in "YM":
        if 2 * written.count(precision) > len(written):
            return precision
    days = moments.normalize().unique().sort_values()
    gaps = np.diff(days.to_period("D").asi8)
    if usual and (len(days) <= 2 or (usual == "D" and days.to_period("M").has_duplicates)):
        return usual
    if len(days) == 1:
        return "M" if days[0].is_month_start or days[0].is_month_end else "D"
    if len(days) > 2 and gaps.min() >= 360:
        return "Y"
    return "M" if gaps.max() >= 25 and days.to_period("M").nunique() > 0.6 * len(days) else "D"


def check_not_quarterly(moments: pd.DatetimeIndex) -> None:
    """A quarter's figure stored as one month's would be three times too high."""
    gaps = np.diff(np.unique(moments.to_period("M").asi8))
    step = int(np.gcd.reduce(gaps)) if len(gaps) else 1
    if step in _MONTHS_APART and (gaps == step).sum() >= (2 if step % 3 == 0 else 3):
        raise InputError(
            f"it is {_MONTHS_APART[step]}: its dates are {step} months apart. Give a monthly or daily series."
        )


def check_no_rival(table: Table, moments: pd.DatetimeIndex, stamps: list[Stamp], in_chile: bool) -> None:
    """Ask which is the date if another column could as well be, and disagrees."""
    own, step = moments[:SAMPLE_ROWS], _step(moments[:SAMPLE_ROWS], stamps[:SAMPLE_ROWS])
    for name, column in table.columns.items():
        if names.date_rank(name) > names.date_rank(table.date_name):
            continue
        cells = column[:SAMPLE_ROWS]
        if not names.spellings(name).isdisjoint(names.MONTH) and not any(map(parse_date, cells)):
            months = [month_number(cell) or small_number(cell, 12) for cell in cells]
            same = [month == other for month, other in zip(months, own.month, strict=True) if month]
            agrees = sum(same) >= AGREEMENT * len(same)
        else:
            agrees = _agrees(own, step, name, cells, in_chile)
        if not agrees:
            first = table.date_name.split(" and ")[-1]
            raise InputError(
                f"{quoted(table.date_name)} and {quoted(name)} could each be the date, and they disagree. "
                f"Choose with --date-column {quoted(first)} or --date-column {quoted(name)}."
            )


def _agrees(own: pd.DatetimeIndex, own_step: str, name: str, cells: list[str], in_chile: bool) -> bool:
    """True also of a column that could not be the date. One that ends each row's period agrees."""
    words = names.fold(name)
    is_named = bool(_TIME_WORD.search(words)) or (own_step == "Y" and words in names.YEAR)
    if not is_named and not any(stamp and not stamp.bare for stamp in map(parse_date, cells[:20])):
        return True
    parsed = _parsed(cells, name)
    dated = {
        row: stamp
        for row, cell in enumerate(cells)
        if (stamp := parsed[cell])
        and (not stamp.bare or (is_named and (stamp.precision != "Y" or own_step == "Y")))
    }
    zoned = in_chile and not mostly_midnights(dated.values())
    could_be = False
    for order in get_args(DateOrder):
        found = {row: moment for row, stamp in dated.items() if (moment := moment_of(stamp, order, zoned))}
        if 2 * len(found) <= len(cells):
            continue
        other = pd.DatetimeIndex(found.values())
        step = max(own_step, _step(other, [dated[row] for row in found]), key=_FINEST_FIRST.index)
        periods = own[list(found)].to_period(step)
        same = (periods == other.to_period(step)) | (periods == (other - pd.Timedelta("1s")).to_period(step))
        if same.mean() >= AGREEMENT:
            return True
        could_be |= 2 * other.nunique() > periods.nunique() and other.nunique() >= min(2, own.nunique())
    return not could_be


def _step(moments: pd.DatetimeIndex, stamps: Sequence[Stamp]) -> str:
    return "h" if moments.nunique() > 3 * moments.normalize().nunique() else frequency_of(moments, stamps)


def _parsed(texts: Sequence[str], name: str) -> dict[str, Stamp | None]:
    distinct, offset = dict.fromkeys(texts), offset_in_name(name)
    # In 03:00-04:00 the second time is an offset, unless it changes all through the day.
    are_spans = len({found[1] for text in distinct if (found := _OFFSET_OR_END.search(text))}) > MOST_OFFSETS
    return {
        text: in_zone(parse_date(_OFFSET_OR_END.sub("", text) if are_spans else text), offset)
        for text in distinct
    }


def _is_aside(table: Table, row: int) -> bool:
    """A total, a note, or a year as a heading."""
    date, *others = [table.dates[row], *(cells[row] for cells in table.columns.values())]
    return names.is_aside(date or next(filter(None, others), "")) or (
        not any(others) and (not date or bool(year_number(date)))
    )
