"""The articles in a reply of GDELT's, whose JSON a single title can break."""

import json
import re
import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import pandas as pd

from newsforecast.core.months import TIMEZONE
from newsforecast.readers.cells.tidy import tidy, tidy_address
from newsforecast.sources.failures import CUT_OFF, Failure
from newsforecast.sources.replies import json_object, reply_text

MOST_RECORDS = 250
LONGEST_QUOTE = 160
# An article this near its window is taken for GDELT's rounding, and kept.
MARGIN = timedelta(days=1)

OTHER_DAYS = Failure("sent articles of other days than those asked for")
_UNREADABLE = Failure("sent a reply of an unexpected form", "Try again later, and check the address.")

_PASSING_COMPLAINT = re.compile(r"limit requests|too many requests|try again|unknown error|busy", re.I)
_WHOLE_LISTING = re.compile(r'\{\s*"articles"\s*:\s*\[(.*\})\s*\]\s*\}', re.DOTALL)
_BETWEEN_ARTICLES = re.compile(r'(?<=\})\s*,\s*(?=\{\s*"\w+"\s*:)')
# A value runs to the quote before the next key or the article's end, whatever quotes it holds itself.
_FIELD = re.compile(r'"(\w+)"\s*:\s*"(.*?)"\s*(?=,\s*"\w+"\s*:|\}\Z)', re.DOTALL)
_ESCAPE_OR_STRAY = re.compile(r'\\["\\/bfnrt]|\\u[0-9a-fA-F]{4}|[\\"]')


@dataclass(frozen=True, eq=False)
class Articles:
    """`listed` counts all that GDELT sent, with any that lack a title or a date in the window."""

    chunks: tuple[pd.DataFrame, ...]
    listed: int

    @property
    def rejected(self) -> int:
        return self.listed - sum(map(len, self.chunks))

    @property
    def full(self) -> bool:
        """Whether GDELT may have had more than it would list."""
        return self.listed >= MOST_RECORDS


def read_articles(body: bytes, first_day: pd.Period, last_day: pd.Period) -> Articles | Failure:
    """The articles, if they answer for these days. When throttled, GDELT may send recent ones instead."""
    listing = _listing(reply_text(body))
    if isinstance(listing, Failure):
        return listing
    first, last = first_day.start_time.date(), last_day.start_time.date()
    dated = [(day, item) for item in listing if (day := _day_seen(item))]
    near = [(day, item) for day, item in dated if first - MARGIN <= day <= last + MARGIN]
    if listing and not dated:
        return _UNREADABLE
    if dated and sum(first <= day <= last for day, _ in near) <= len(dated) - len(near):
        return OTHER_DAYS
    rows = [
        (day, title, tidy(_text(item, "domain")), tidy_address(_text(item, "url")))
        for day, item in near
        if (title := tidy(_text(item, "title")))
    ]
    frame = pd.DataFrame(rows, columns=["date", "headline", "source", "url"])
    return Articles((frame.astype({"date": "datetime64[s]"}),) if rows else (), len(listing))


def _listing(text: str) -> list[dict[str, Any]] | Failure:
    if text[:1].isalpha():
        return _complaint(text)
    reply = json_object(text)
    if reply is CUT_OFF and (whole := _WHOLE_LISTING.fullmatch(text)):
        return [_salvaged(article) for article in _BETWEEN_ARTICLES.split(whole[1])]
    if isinstance(reply, Failure):
        return reply
    # Only `{}` or an empty list means that nothing was found. A day taken for empty is not asked for again.
    articles = reply.get("articles") if reply else []
    is_listing = isinstance(articles, list) and all(isinstance(item, dict) for item in articles)
    return list(articles or ()) if is_listing else _UNREADABLE


def _salvaged(article: str) -> dict[str, Any]:
    """An article's fields, with bare quotes kept and stray backslashes dropped."""

    def mend(found: re.Match[str]) -> str:
        return {"\\": "", '"': '\\"'}.get(found[0], found[0])

    return {
        name: json.loads(f'"{_ESCAPE_OR_STRAY.sub(mend, value)}"', strict=False)
        for name, value in _FIELD.findall(article)
    }


def _text(article: Mapping[str, Any], name: str) -> str:
    value = article.get(name)
    return value.strip() if isinstance(value, str) else ""


def _day_seen(article: Mapping[str, Any]) -> date | None:
    try:
        seen = datetime.strptime(_text(article, "seendate"), "%Y%m%dT%H%M%S%z")
        return seen.astimezone(ZoneInfo(TIMEZONE)).date()
    except (ValueError, OverflowError):
        return None


def _complaint(text: str) -> Failure:
    """GDELT words its errors as plain text, under HTTP 200."""
    if _PASSING_COMPLAINT.search(text):
        return Failure("is limiting requests")
    words = textwrap.shorten(text[: 10 * LONGEST_QUOTE], LONGEST_QUOTE)
    return Failure(f'answered "{words}"', "Check gdelt_queries under [sources] in newsforecast.toml.", 1)
