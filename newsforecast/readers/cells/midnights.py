"""Plain dates that a program wrote as midnight UTC, and perhaps showed in another zone."""

from collections.abc import Iterable
from datetime import date, timedelta

from newsforecast.readers.cells.clocks import DAY_SECONDS
from newsforecast.readers.cells.dates import Stamp
from newsforecast.readers.reading import Account

_CHILEAN_OFFSETS = (-3 * 3600, -4 * 3600)
_FEWEST_MIDNIGHTS = 3


def mostly_midnights(stamps: Iterable[Stamp | None]) -> bool:
    """Whether most times are written as 00:00: plain dates, which Santiago's clock would put a day early."""
    timed = [bool(stamp.seconds) for stamp in stamps if stamp]
    return 2 * sum(timed) < len(timed)


def utc_date(stamp: Stamp) -> Stamp | None:
    """The plain date, if the stamp is midnight UTC on another zone's clock.

    >>> utc_date(Stamp((2024, 2, 29), "D", 21 * 3600, -3 * 3600)).parts
    (2024, 3, 1)
    """
    if stamp.loose or not stamp.offset or not stamp.seconds:
        return None
    days, rest = divmod(stamp.seconds - stamp.offset, DAY_SECONDS)
    day = date(*stamp.parts) + timedelta(days)
    return None if rest else Stamp((day.year, day.month, day.day))


def are_utc_midnights(stamps: Iterable[Stamp | None], share: float, account: Account) -> bool:
    """Whether over `share` of a column is midnight UTC in another zone. If so, `account` gets a warning."""
    dated = [stamp for stamp in stamps if stamp]
    midnights = {stamp: plain for stamp in dated if (plain := utc_date(stamp))}
    if len(midnights) < _FEWEST_MIDNIGHTS or sum(stamp in midnights for stamp in dated) <= share * len(dated):
        return False
    # Midnight UTC is 20:00 or 21:00 in Chile. Under one Chilean offset that may be a real daily reading,
    # unless every one falls on the first of a month in UTC.
    offsets = {stamp.offset for stamp in midnights}
    is_one_evening_hour = len(offsets) == 1 and offsets.issubset(_CHILEAN_OFFSETS)
    if is_one_evening_hour and any(plain.parts[2] > 1 for plain in midnights.values()):
        return False
    account.assume(
        "its times are midnight in UTC, and were read as UTC's dates. If they are real times, delete their "
        "offsets (and use --replace, for a series already stored). Dates without times confirm it.",
        "sus horas son la medianoche UTC, y se leyeron como fechas UTC. Si son horas reales, borre sus "
        "desfases (y use --replace, para una serie ya guardada). Las fechas sin hora lo confirman.",
    )
    return True
