"""One search of GDELT's DOC 2.0 service, over whole Santiago days."""

import math
import textwrap
from dataclasses import dataclass
from functools import partial
from urllib.parse import quote, urlencode

import pandas as pd

from newsforecast.core.months import TIMEZONE
from newsforecast.errors import InputError
from newsforecast.readers import read_headlines
from newsforecast.sources.addresses import mask_credentials, service_address, with_query
from newsforecast.sources.http import Service
from newsforecast.sources.options import SourceOptions
from newsforecast.sources.replies import UNEXPECTED, json_object, json_source, reply_text
from newsforecast.sources.transfer import Failure

MOST_RECORDS = 250
LONGEST_QUOTE = 160


@dataclass(frozen=True, eq=False)
class Articles:
    """`listed` counts all that GDELT sent, with any that lack a title or a date."""

    chunks: tuple[pd.DataFrame, ...]
    listed: int

    @property
    def rejected(self) -> int:
        return self.listed - sum(map(len, self.chunks))

    @property
    def full(self) -> bool:
        """Whether GDELT may have had more than it would list."""
        return self.listed >= MOST_RECORDS


class Gdelt:
    """Keeps the service's pace over all the searches made through it."""

    def __init__(self, options: SourceOptions, idle_seconds: float = math.inf) -> None:
        self._address = service_address("NEWSFORECAST_GDELT_URL", options.gdelt_url)
        self._service = Service("GDELT", options.timeout_seconds, options.gdelt_pause_seconds, idle_seconds)

    def search(self, query: str, first_day: pd.Period, last_day: pd.Period) -> Articles:
        parameters = {
            "query": query,
            "mode": "artlist",
            "format": "json",
            "maxrecords": MOST_RECORDS,
            "startdatetime": _just_before(first_day),
            "enddatetime": _just_before(last_day + 1),
        }
        url = with_query(self._address, urlencode(parameters, quote_via=quote))
        return self._service.get(url, partial(_read_reply, self._address))


def _just_before(day: pd.Period) -> str:
    """The second before Santiago's day begins, in UTC; now, if that is sooner.

    GDELT stamps articles on the quarter hour, so midnight itself is a common time and a poor boundary.
    """
    # Chile moves its clocks at midnight.
    midnight = day.start_time.tz_localize(TIMEZONE, nonexistent="shift_forward", ambiguous=True)
    moment = midnight.tz_convert("UTC") - pd.Timedelta(seconds=1)
    return min(moment, pd.Timestamp.now("UTC")).strftime("%Y%m%d%H%M%S")


def _read_reply(address: str, body: bytes) -> Articles | Failure:
    text = reply_text(mask_credentials(body, address))
    if text[:1].isalpha():
        return _complaint(text)
    reply = json_object(text)
    if isinstance(reply, Failure):
        return reply
    # Only `{}` or an empty list means that nothing was found. A day taken for empty is not asked for again.
    articles = reply.get("articles") if reply else []
    if not isinstance(articles, list) or not all(isinstance(item, dict) for item in articles):
        return UNEXPECTED
    # A blank title is ordinary, and must not halt a backfill when it is a window's only one.
    titled = [item for item in articles if str(item.get("title", "absent") or "").strip()]
    if not titled:
        return Articles((), len(articles))
    try:
        chunks = tuple(read_headlines(json_source({"articles": titled}, "GDELT")).values)
    except InputError:
        return Failure("sent articles without titles or dates that can be read", attempts=1)
    return Articles(chunks, len(articles))


def _complaint(text: str) -> Failure:
    """GDELT words its errors as plain text, under HTTP 200."""
    if "limit requests" in text.casefold():
        return Failure("is limiting requests")
    words = textwrap.shorten(text[: 10 * LONGEST_QUOTE], LONGEST_QUOTE)
    return Failure(f'answered "{words}"', "Check gdelt_queries under [sources] in newsforecast.toml.", 1)
