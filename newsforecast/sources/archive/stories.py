"""A story's day, headline and section, from its entry in a sitemap."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote

from newsforecast.readers.cells.date_columns import moment_of
from newsforecast.readers.cells.dates import calendar_day, parse_date
from newsforecast.readers.cells.tidy import tidy, tidy_address
from newsforecast.sources.archive.sitemap import Entry

# Before a date, a part of the path with fewer words may be a section: "negocios-y-empresas".
FEWEST_WORDS_BEFORE_A_DATE = 4

_ADDRESS = re.compile(r"https?://(?:[^/@]*@)?(?:www\.)?([^/:?#]+)[^/?#]*(/[^?#]*)", re.I)
_YEAR = r"((?:19|20)\d\d)"
# Best first: a day as parts of the path, at the start or end of the words, or only a month.
_DATES = [
    re.compile(pattern)
    for pattern in (
        rf"/{_YEAR}[/-](\d\d?)[/-](\d\d?)(?=/|$)",
        rf"/{_YEAR}(\d\d)(\d\d)(?=/[^/]*[a-zA-Z])",
        rf"/{_YEAR}-(\d\d)-(\d\d)-",
        rf"-{_YEAR}(\d\d)(\d\d)(?=-\d{{4}}\.html$)",
        rf"/{_YEAR}/(\d\d)(?=/)",
    )
]
_EXTENSION = re.compile(r"\.(?:s?html?|aspx?|php|jsp|ece|amp)$", re.I)
_ID_AT_AN_END = re.compile(r"^\d{5,} | [a-z]{0,3}\d{5,}$")
_BETWEEN_WORDS = str.maketrans("-_+", "   ")
_WORD = re.compile(r"[^\W\d_]{2}")
_NO_SECTION = frozenset({"", "noticias", "noticia"})


class Story(NamedTuple):
    """`date` is None and `headline` empty where the entry does not tell."""

    date: date | None
    headline: str
    source: str
    section: str
    url: str
    titled: bool


def read_story(entry: Entry) -> Story:
    """The title, or else the address's words; the address's day, or else the news tag's.

    >>> story = read_story(Entry("https://www.diario.example/noticias/Economia/2017/01/27/842148/Sube-el-IPC.html"))
    >>> str(story.date), story.headline, story.section, story.source
    ('2017-01-27', 'Sube el IPC', 'Economia', 'diario.example')
    """
    url = tidy_address(entry.address)
    if not (parts := _ADDRESS.match(url)):
        return Story(None, "", "", "", url, False)
    day, is_exact, before, after = _split_at_date(unquote(parts[2]))
    if entry.published and not is_exact:
        day = _day_published(entry.published) or day
    title = tidy(entry.title) if entry.title else ""
    words, before, after = _take_words(before, after)
    section = "/".join(filter(None, (_section(before), _section(after))))
    return Story(day, title or words, parts[1].lower(), section, url, bool(title))


def _split_at_date(path: str) -> tuple[date | None, bool, str, str]:
    """The day, whether it is more than a month's first, and the path before and after it."""
    for pattern in _DATES:
        if found := pattern.search(path):
            year, month, *day = map(int, found.groups())
            return (
                calendar_day(year, month, *day or [1]),
                bool(day),
                path[: found.start()],
                path[found.end() :],
            )
    return None, False, "", path


def _take_words(before: str, after: str) -> tuple[str, str, str]:
    """The headline in the path, and both halves of the path without it."""
    parts = after.split("/")
    candidates = [_words_in(part) for part in parts]
    # The last of the wordiest, since sections come first.
    best = max(reversed(range(len(parts))), key=lambda place: len(candidates[place].split()))
    words = candidates[best]
    # One word alone is more often a page's kind, as "index" and "amp" are, than a headline.
    if " " in words:
        return words, before, "/".join(parts[:best])
    folders, _, last = before.rpartition("/")
    words = _words_in(last)
    if after.strip("/") and len(words.split()) >= FEWEST_WORDS_BEFORE_A_DATE:
        return words, folders, ""
    return "", before, after.rstrip("/").rpartition("/")[0]


def _words_in(part: str) -> str:
    if not _WORD.search(part):
        return ""
    words = " ".join(_EXTENSION.sub("", part).translate(_BETWEEN_WORDS).split())
    return tidy(_ID_AT_AN_END.sub("", words)) if _WORD.search(words) else ""


@lru_cache(4096)
def _section(folders: str) -> str:
    return tidy(
        "/".join(
            part for part in folders.split("/") if part.lower() not in _NO_SECTION and not part.isdigit()
        )
    )


def _day_published(text: str) -> date | None:
    stamp = parse_date(text)
    if not stamp or stamp.precision == "Y":
        return None
    # Midnight is how programs write a plain date, and Santiago's clock would put it a day early.
    moment = moment_of(stamp, "dmy", zoned=bool(stamp.seconds))
    return moment.date() if moment else None
