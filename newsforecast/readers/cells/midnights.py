"""Plain dates that a program wrote as midnight UTC, and perhaps showed in another zone."""

from collections.abc import Iterable
from datetime import date, timedelta

from newsforecast.readers.cells.clocks import DAY_SECONDS
from newsforecast.readers.cells.dates import Stamp
from newsforecast.readers.reading import Account

_CHILEAN_OFFSETS = (-3 * 3600, -4 * 3600)
_FEWEST_SHIFTED = 3


def mostly_midnights(stamps: Iterable[Stamp | None]) -> bool:
    """Moving plain dates from UTC to Santiago would put them a day early."""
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


def are_shifted_dates(stamps: Iterable[Stamp | None], more_than: float, account: Account) -> bool:
    """Whether more than this share of a column is plain dates in another zone. If so, it says so."""
    dated = [stamp for stamp in stamps if stamp]
    shifted = {stamp: plain for stamp in dated if (plain := utc_date(stamp))}
    if len(shifted) < _FEWEST_SHIFTED or sum(stamp in shifted for stamp in dated) <= more_than * len(dated):
        return False
    # Midnight UTC is also Chile's evening peak. A habit keeps to the local clock, and not to month ends.
    offsets = {stamp.offset for stamp in shifted}
    is_one_evening_hour = len(offsets) == 1 and offsets.issubset(_CHILEAN_OFFSETS)
    if is_one_evening_hour and any(plain.parts[2] > 1 for plain in shifted.values()):
        return False
    account.assume(
        "its times are midnight in UTC, and were read as UTC's dates. If they are real times, delete their "
        "offsets (and use --replace, for a series already stored). Dates without times confirm it.",
        "sus horas son la medianoche UTC, y se leyeron como fechas UTC. Si son horas reales, borre sus "
        "desfases (y use --replace, para una serie ya guardada). Las fechas sin hora lo confirman.",
    )
    return True
