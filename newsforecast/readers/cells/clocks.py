"""A time of day and its zone, alone or inside a date."""

import re

DAY_SECONDS = 86_400

_ZONE_HOURS = {
    **{
        "z": 0,
        "ut": 0,
        "utc": 0,
        "gmt": 0,
        "clt": -4,
        "clst": -3,
        "art": -3,
        "brt": -3,
        "pet": -5,
        "cot": -5,
    },
    **{"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"bst": 1, "cet": 1, "cest": 2},
}

_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?|h(?:oras|rs?|s)?\b\.?)?"
    r" ?(?P<zone>[a-z]{1,4})? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?(?: ?\(.*\))?"
)
TIME_ALONE = re.compile(_CLOCK)
TIME_IN_DATE = re.compile(rf"(?:t|[|·•]|(?: a las?| at| ?[-|,/·•@])? |^){_CLOCK}(?=[ ,]|$)")


def time_and_offset(clock: re.Match[str]) -> tuple[int, int | None] | None:
    hour, minute, second, half, zone, sign, hours, minutes = clock.groups("")
    if (
        int(minute) > 59
        or int(second or 0) > 59
        or (zone and zone not in _ZONE_HOURS)
        or int(hours or 0) > 14
    ):
        return None
    whole_hours = int(hour) % 12 + 12 * (half == "p") if half and int(hour) <= 12 else int(hour)
    seconds = 3600 * whole_hours + 60 * int(minute) + int(second or 0)
    offset = 3600 * _ZONE_HOURS[zone] if zone else None
    if sign:
        offset = int(f"{sign}1") * (3600 * int(hours) + 60 * int(minutes or 0))
    return (seconds, offset) if seconds <= DAY_SECONDS else None
