"""One date, as people and programs spell it. Which of 03/04 is the month is left to its column."""

import re
import unicodedata
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from newsforecast.readers.cells.clocks import DAY_SECONDS, TIME_ALONE, TIME_IN_DATE, time_and_offset
from newsforecast.readers.cells.tidy import without_note_marks

YEARS = range(1850, 2200)
LAST_SHORT_YEAR = 2045  # 45 is 2045, and 46 is 1946
LONGEST_DATE = 80

_UNIX_EPOCH = datetime(1970, 1, 1)
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_MONTHS = {
    word: number
    for number, words in enumerate(
        (
            "enero ene january jan",
            "febrero feb febr february",
            "marzo mar march",
            "abril abr april apr",
            "mayo may",
            "junio jun june",
            "julio jul july",
            "agosto ago agos august aug",
            "septiembre setiembre sep sept set september",
            "octubre oct october",
            "noviembre nov november",
            "diciembre dic december dec",
        ),
        1,
    )
    for word in words.split()
}
_WEEKDAYS = (
    r"lun(es)?|martes|mie(rcoles|r)?|jue(ves)?|vie(rnes)?|sab(ado)?|dom(ingo)?"
    r"|(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?"
)
# `mar` is Tuesday only beside a whole date. Otherwise it is March.
_WEEKDAY = re.compile(
    rf"^({_WEEKDAYS}|mar(?=\W+\d+(\W+(de )?[a-z]{{3}}|[-/.]\d+[-/.]\d)))\b[\s,.]*"
    rf"|(?<=\d)[\s,(|-]+({_WEEKDAYS})[.)]?$"
)
_TUESDAY_AFTER = re.compile(r"(\d+\W+\w+\W+\d+|[a-z]+\W+\d+\W+\d+)[\s,(]+mar[.)]?")
_FILLERS = frozenset({"de", "del", "of", "st", "nd", "rd", "th", "o", "el", "publicado", "published", "on"})
_SPAN = re.compile(r"(.*?\d:\d\d.*?)(?: (?:-|a|to|hasta) |/(?=\d{4}-)|-(?=\d+[-./]\d+[-./]))(.*\d:\d\d.*)")
_COMPACT_TIME = re.compile(r"((?:19|20)\d\d)([01]\d)([0-3]\d)t?(\d\d)(\d\d)?(\d\d)?(z|[-+]\d{4})?")
_ISO_INSTANT = re.compile(r"\d{4}-\d\d-\d\d[T ](?!24)\d\d:\d\d[\d:.Z+-]*")
_UNIX_DAY = re.compile(r"-?\d{4,8}00000")
_NUMBER = re.compile(r"(\d{4,13})(?:[.,](\d+))?")
_YEAR_FIRST = re.compile(r"(\d{4})([-/. ])(\d\d?)\2(\d\d?)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/. ])(\d\d?)\2(\d{4}|\d\d)")
_YEAR_MONTH = re.compile(r"(?P<year>\d{4})(?:[-/_ ]|-? ?m|\.(?=\d\d))(?P<month>\d\d?)")
_MONTH_YEAR = re.compile(r"(?P<month>\d\d?)[-/. ](?P<year>\d{4})")
_WORDS_AND_NUMBERS = re.compile(r"[a-z\d\s,./'°_-]+")
# What statistical offices put after a period whose figure is not final.
PROVISIONAL = r"prel\w*|prov\w*|est(?:im\w*)?|parcial|partial|rev(?:is\w*)?|[per]"
_FOOTNOTE = re.compile(
    rf" ?(\*+|\((\w?\*?|({PROVISIONAL})\.?)\)|(/|(?<=[\d ]))({PROVISIONAL})[./]?|(?<= )\d/)$"
)
_YEAR_WORD = re.compile(r"^(ano|year):? ?(?=\d{4}$)")


class Stamp(NamedTuple):
    """parts: year, month and day; or, if `loose`, three numbers in the order written.
    precision: Y, M or D.
    seconds, offset: the time of day, and the zone's distance from UTC, where written.
    bare: the text could as well be a plain number.
    """

    parts: tuple[int, int, int]
    precision: str = "D"
    seconds: int | None = None
    offset: int | None = None
    loose: bool = False
    bare: bool = False


def parse_date(text: str) -> Stamp | None:
    """
    >>> parse_date("Mar, 15 Ene 2019 10:00:00 -0300")[:4]
    ((2019, 1, 15), 'D', 36000, -10800)
    >>> parse_date("sept. 2023")[:2]
    ((2023, 9, 1), 'M')
    """
    if not 4 <= len(text) <= LONGEST_DATE:
        return None
    if _ISO_INSTANT.fullmatch(text):  # for speed alone: an archive may hold a million of these
        with suppress(ValueError):
            moment = datetime.fromisoformat(text)
            offset = moment.utcoffset()
            return _from_moment(moment, None if offset is None else int(offset.total_seconds()), bare=False)
    text = _plain(text)
    if _UNIX_DAY.fullmatch(text) and not int(text) % (1000 * DAY_SECONDS):  # how pandas puts a date in JSON
        return _from_moment(_UNIX_EPOCH + timedelta(milliseconds=int(text)), 0)
    if compact := _COMPACT_TIME.fullmatch(text):
        stamp = parse_date("{}-{}-{} {}:{:0>2}:{:0>2}{}".format(*compact.groups("")))
        return stamp and stamp._replace(bare=text.isdigit())
    if (span := _SPAN.fullmatch(text)) and (parse_time(span[2]) is not None or parse_date(span[2])):
        text = span[1]  # an interval is dated by its start
    clock = TIME_IN_DATE.search(text) if ":" in text else None
    if not clock:
        return _day(text)
    stamp, time = (
        _day(f"{text[: clock.start()]} {text[clock.end() :]}".strip(" ,-|/·•")),
        time_and_offset(clock),
    )
    if not stamp or not time or stamp.precision != "D":
        return None
    return Stamp(stamp.parts, "D", *time, stamp.loose)


def parse_time(text: str) -> int | None:
    """Seconds since midnight of a time such as 14:30 or 2:30 p. m."""
    clock = TIME_ALONE.fullmatch(_plain(text[:LONGEST_DATE]))
    time = time_and_offset(clock) if clock else None
    return time[0] if time else None


def month_number(text: str) -> int | None:
    """The month that a cell names, if that is all it holds."""
    return _MONTHS.get(_FOOTNOTE.sub("", _plain(text)).rstrip(".")) if len(text) < 30 else None


def year_number(text: str) -> int | None:
    stamp = parse_date(text)
    return stamp.parts[0] if stamp and stamp.precision == "Y" else None


def calendar_day(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None


def full_year(year: int) -> int:
    return year if year >= 100 else LAST_SHORT_YEAR - (LAST_SHORT_YEAR - year) % 100


def _plain(text: str) -> str:
    text = without_note_marks(text)
    if not text.isascii():
        text = re.sub("[\u0300-\u036f\u200b-\u200f\ufeff]", "", unicodedata.normalize("NFKD", text))
        text = re.sub("[\u2010-\u2015−]", "-", text)
    return " ".join(text.lower().strip("'=\"").split())


@lru_cache(maxsize=16_384)
def _day(text: str) -> Stamp | None:
    text = _YEAR_WORD.sub("", _WEEKDAY.sub("", _FOOTNOTE.sub("", text)))
    if found := _TUESDAY_AFTER.fullmatch(text):
        text = found[1]
    if found := _YEAR_FIRST.fullmatch(text):
        return _checked(int(found[1]), int(found[3]), int(found[4]))
    if found := _YEAR_LAST.fullmatch(text):
        return Stamp((int(found[1]), int(found[3]), int(found[4])), loose=True)
    if found := _YEAR_MONTH.fullmatch(text) or _MONTH_YEAR.fullmatch(text):
        stamp = _checked(int(found["year"]), int(found["month"]), 1, "M")
        return stamp and stamp._replace(bare="." in text)
    if found := _NUMBER.fullmatch(text):
        return _from_number(found[1], float(f"0.{found[2] or 0}"))
    return _from_words(text) if _WORDS_AND_NUMBERS.fullmatch(text) else None


def _from_number(digits: str, fraction: float) -> Stamp | None:
    number = int(digits)
    if len(digits) == 5:  # a spreadsheet's count of days, often cut to a few decimals
        return _from_moment(_SPREADSHEET_EPOCH + timedelta(number, minutes=round(fraction * 24 * 60)), None)
    if len(digits) in (9, 10, 12, 13):  # Unix seconds or milliseconds
        seconds = number // 1000 if len(digits) > 10 else number
        return _from_moment(_UNIX_EPOCH + timedelta(seconds=seconds), 0)
    if fraction or len(digits) not in (4, 6, 8):
        return None
    precision = {4: "Y", 6: "M", 8: "D"}[len(digits)]
    stamp = _checked(int(digits[:4]), int(digits[4:6] or 1), int(digits[6:] or 1), precision)
    return stamp and stamp._replace(bare=True)


def _from_moment(moment: datetime, offset: int | None, bare: bool = True) -> Stamp | None:
    seconds = 3600 * moment.hour + 60 * moment.minute + moment.second
    parts = moment.year, moment.month, moment.day
    return Stamp(parts, "D", seconds, offset, False, bare) if moment.year in YEARS else None


def _from_words(text: str) -> Stamp | None:
    tokens = [token for token in re.findall(r"[a-z]+|\d+", text) if token not in _FILLERS]
    words = [token for token in tokens if not token.isdigit()]
    numbers = [token for token in tokens if token.isdigit()]
    if len(words) != 1 or words[0] not in _MONTHS or len(numbers) not in (1, 2):
        return None
    *day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    # In `15 mar` the number is a day whose year is missing; in `mar 15` it is the year.
    if len(year) not in (2, 4) or (not day and len(year) == 2 and tokens[0] == year) or len("".join(day)) > 2:
        return None
    return _checked(full_year(int(year)), _MONTHS[words[0]], int(day[0]) if day else 1, "D" if day else "M")


def _checked(year: int, month: int, day: int, precision: str = "D") -> Stamp | None:
    return Stamp((year, month, day), precision) if calendar_day(year, month, day) else None
