"""The nights on which clocks change somewhere. A file of readings seldom says which clock it keeps."""

from datetime import date, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo

# One zone for each calendar of daylight saving time that has been in wide use since 1990.
_ZONES = (
    *(
        f"America/{city}"
        for city in ("Santiago", "New_York", "Mexico_City", "Sao_Paulo", "Asuncion", "Havana")
    ),
    *("America/Montevideo", "America/Argentina/Buenos_Aires", "Europe/Madrid", "Europe/London"),
    *("Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem", "Asia/Tehran", "Africa/Cairo"),
)
NIGHT_HOURS = (22, 23, 0, 1, 2, 3)


def may_change(time: datetime, forward: bool) -> bool:
    """Whether a clock may skip, or repeat, the hour that starts at `time`.

    Hours that are numbered through the day leave the odd one at its end, so both nights of the day count.

    >>> may_change(datetime(2024, 3, 31, 2), True), may_change(datetime(2024, 3, 17, 2), True)
    (True, False)
    """
    days = {time.date(), (time + timedelta(hours=2)).date()}
    return time.hour in NIGHT_HOURS and any(forward in _changes(day) for day in days)


@cache
def _changes(day: date) -> set[bool]:
    """For each clock that changes on this day, whether it goes forward."""
    midnights = (datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(zone)) for zone in _ZONES)
    seconds = {(start + timedelta(days=1)).timestamp() - start.timestamp() for start in midnights}
    return {length < 86_400 for length in seconds if length != 86_400}
