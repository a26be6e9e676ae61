"""What only a whole column of dates can tell: the order of day and month, and whether its zone is meant."""

import re
from collections.abc import Collection, Iterable
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from newsforecast.core.months import TIMEZONE
from newsforecast.errors import InputError
from newsforecast.readers.cells.dates import Stamp, calendar_day, full_year
from newsforecast.readers.hints import DateOrder
from newsforecast.readers.reading import Account

Parts = tuple[int, int, int]

SANTIAGO = ZoneInfo(TIMEZONE)
# Where the year, the month and the day stand, in order of preference.
_PLACES: dict[DateOrder, Parts] = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_FEWEST_FOR_PATTERN = 6
# A few typing errors do not outweigh this many times their number of dates that prove an order.
_DECISIVE = 20

_ZONE_IN_NAME = re.compile(r"(?<![a-z])(?:utc|gmt)(?![a-z])(?: ?([-+]\d\d?))?")


def day_of(stamp: Stamp, order: DateOrder) -> date | None:
    return _ordered(stamp.parts, order) if stamp.loose else date(*stamp.parts)


def moment_of(stamp: Stamp, order: DateOrder, zoned: bool) -> datetime | None:
    """The time on Santiago's clock; or the time as written, if no zone is written or meant."""
    day = day_of(stamp, order)
    if day is None:
        return None
    if stamp.offset is None or not zoned:
        return datetime.combine(day, time()) + timedelta(seconds=stamp.seconds or 0)
    moment = datetime.combine(day, time(), UTC) + timedelta(seconds=(stamp.seconds or 0) - stamp.offset)
    return moment.astimezone(SANTIAGO).replace(tzinfo=None)


def offset_in_name(name: str) -> int | None:
    """The distance from UTC, in seconds, that a column's name gives its times.

    >>> offset_in_name("fecha_utc"), offset_in_name("Hora (GMT-4)"), offset_in_name("fecha")
    (0, -14400, None)
    """
    found = _ZONE_IN_NAME.search(re.sub("(?<=[a-z])(?=[A-Z])", " ", name).lower())
    return 3600 * int(found[1] or 0) if found and abs(int(found[1] or 0)) <= 14 else None


def in_zone(stamp: Stamp | None, offset: int | None) -> Stamp | None:
    """A time that states no zone takes that of its column."""
    lacks_zone = stamp and offset is not None and stamp.seconds is not None and stamp.offset is None
    return stamp._replace(offset=offset) if stamp and lacks_zone else stamp


def settle_order(
    dated: Iterable[tuple[int, Stamp | None]],
    given: DateOrder | None,
    account: Account,
    usual: str | None = None,
) -> DateOrder:
    """Day first, unless the column proves otherwise.

    `dated` pairs each stamp with its line. `usual` is "M" or "D" where months or days are expected.
    """
    if given:
        return given
    loose: dict[Parts, int] = {}
    fixed: set[Parts] = set()
    for line, stamp in dated:
        if stamp and stamp.loose:
            loose.setdefault(stamp.parts, line)
        elif stamp and stamp.precision == "D":
            fixed.add(stamp.parts)
    if not loose:
        return "dmy"
    _check_not_half_converted(loose, fixed, account)
    orders = _possible_orders(loose, account)
    order = _as_months(orders, loose, usual, account) or _by_pattern(orders, loose, account)
    account.understood["date order"] = order
    return order


def _ordered(parts: Parts, order: DateOrder) -> date | None:
    year, month, day = (parts[place] for place in _PLACES[order])
    return calendar_day(full_year(year), month, day)


def _possible_orders(loose: dict[Parts, int], account: Account) -> list[DateOrder]:
    valid = {order: {parts for parts in loose if _ordered(parts, order)} for order in _PLACES}
    best = max(len(valid["dmy"]), len(valid["mdy"]))
    # A mistyped 31/02/24 is a valid year-first date, and must not turn the whole column.
    if len(valid["ymd"]) - best > min(best, max(2, best // _DECISIVE)):
        return ["ymd"]
    proofs = valid["dmy"] - valid["mdy"], valid["mdy"] - valid["dmy"]
    fewer, more = sorted(map(len, proofs))
    if more < _DECISIVE * fewer:
        one, other = (_example(min(proof, key=loose.__getitem__), loose, account) for proof in proofs)
        raise InputError(
            f"{one} has the day first and {other} the month. Correct them, or choose with --date-order."
        )
    return [order for order in _PLACES if len(valid[order]) >= best]


def _as_months(
    orders: list[DateOrder], loose: dict[Parts, int], usual: str | None, account: Account
) -> DateOrder | None:
    """1/1/2024 to 12/1/2024 are a year's months, or twelve days of January. The series says which."""
    if usual == "D" or orders[:2] != ["dmy", "mdy"]:
        return None
    firsts, seconds, years = map(set, zip(*loose, strict=True))
    if usual == "M" and min(len(firsts), len(seconds)) == 1 < max(len(firsts), len(seconds)):
        return "mdy" if len(firsts) > 1 else "dmy"
    if len(firsts) == 12 and seconds == {1} and len(years) == 1:
        account.assume(
            "its twelve dates were read month first, as a year's months. "
            "If they are days of January, use --date-order dmy --replace; --date-order mdy confirms it.",
            "sus doce fechas se leyeron con el mes primero, como los meses de un año. "
            "Si son días de enero, use --date-order dmy --replace; --date-order mdy lo confirma.",
        )
        return "mdy"
    return None


def _by_pattern(orders: list[DateOrder], loose: dict[Parts, int], account: Account) -> DateOrder:
    """1/1/2024, 2/1/2024 ... 12/1/2024, 1/1/2025 is a run of months, though each date fits either order."""
    days = {order: [day for parts in loose if (day := _ordered(parts, order))] for order in orders}
    if len(loose) >= _FEWEST_FOR_PATTERN and all(days.values()) and len(orders) > 1:
        density = {order: _density(days[order]) for order in orders}
        best, second = sorted(orders, key=density.__getitem__, reverse=True)[:2]
        is_unbroken = len(loose) > 12 and density[best] > 0.98 > density[second]
        if is_unbroken or density[best] >= max(0.5, 4 * density[second]):
            return best
    if "mdy" in orders[1:] and days["mdy"] != days["dmy"]:
        example = next(parts for parts in loose if parts[0] != parts[1])
        written, read = _written(example), _ordered(example, "dmy")
        account.assume(
            f"its dates fit either order and were read day first ({written} as {read}). "
            "If the month comes first, use --date-order mdy (and --replace, for a series already stored). "
            "--date-order dmy confirms it.",
            f"sus fechas admiten ambos órdenes y se leyeron con el día primero ({written} como {read}). "
            "Si el mes va primero, use --date-order mdy (y --replace, para una serie ya guardada). "
            "--date-order dmy lo confirma.",
        )
    return orders[0]


def _density(days: Collection[date]) -> float:
    """The share of the days between the first and last that are there; of the months, for month starts."""
    first, last = min(days), max(days)
    if all(day.day == 1 for day in days):
        return len(days) / (12 * (last.year - first.year) + last.month - first.month + 1)
    return len(days) / ((last - first).days + 1)


def _check_not_half_converted(loose: dict[Parts, int], fixed: set[Parts], account: Account) -> None:
    """An Excel set to the other order converts the dates that it can, wrongly, and leaves the rest."""
    if (
        min(len(loose), len(fixed)) >= 3
        and all(day <= 12 for _, _, day in fixed)
        and any(day > 1 for _, _, day in fixed)
        and all(max(parts[:2]) > 12 for parts in loose)
    ):
        raise InputError(
            f"dates after the 12th, such as {_example(next(iter(loose)), loose, account)}, are written "
            "unlike the others, so a spreadsheet has probably swapped the others' day and month. "
            "Use the original file, or give --date-order to read this one as it stands."
        )


def _example(parts: Parts, lines: dict[Parts, int], account: Account) -> str:
    return f"{_written(parts)} ({account.place(lines[parts])})"


def _written(parts: Parts) -> str:
    return "/".join(f"{part:02}" for part in parts)
