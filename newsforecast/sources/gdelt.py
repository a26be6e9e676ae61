"""Searches of GDELT's DOC 2.0 service over whole Santiago days, with patience for its bad spells."""

import math
from functools import partial
from urllib.parse import quote, urlencode

import pandas as pd

from newsforecast.core.months import TIMEZONE
from newsforecast.errors import ServiceError
from newsforecast.sources.addresses import mask_credentials, service_address, with_query
from newsforecast.sources.failures import UNREACHABLE, Failure
from newsforecast.sources.gdelt_replies import MOST_RECORDS, Articles, read_articles
from newsforecast.sources.http import Service, read_body
from newsforecast.sources.options import SourceOptions

MOST_FAILURES_IN_A_ROW = 40
# The wait doubles with each failure in a row, up to this many pauses: a minute, at GDELT's own pace.
LONGEST_BACKOFF_PAUSES = 12
LONGEST_RETRY_AFTER_SECONDS = 900


class Gdelt:
    """Keeps the service's pace over all the searches made through it, and slows down while they fail."""

    def __init__(self, options: SourceOptions, idle_seconds: float = math.inf) -> None:
        self._address = service_address("NEWSFORECAST_GDELT_URL", options.gdelt_url)
        self._service = Service("GDELT", options.timeout_seconds, options.gdelt_pause_seconds, idle_seconds)
        self._longest_timeout = 2 * options.timeout_seconds
        self._answered: set[str] = set()
        self._failures = 0
        self._backoff = 0.0

    def search(self, query: str, first_day: pd.Period, last_day: pd.Period) -> Articles | Failure:
        """One try. A Failure may pass; once there is no hope of that, ServiceError is raised."""
        parameters = {
            "query": query,
            "mode": "artlist",
            "format": "json",
            "maxrecords": MOST_RECORDS,
            "startdatetime": _just_before(first_day),
            "enddatetime": _just_before(last_day + 1),
        }
        self._service.wait(self._backoff)
        reply = self._service.request(with_query(self._address, urlencode(parameters, quote_via=quote)))
        outcome = read_body(reply, partial(self._read, first_day, last_day))
        if isinstance(outcome, Failure):
            self._back_off(query, outcome)
        else:
            self._answered.add(query)
            self._failures, self._backoff = 0, 0.0
        return outcome

    def allow_slow_replies(self) -> None:
        """Double the time limit, for the windows that are left may be those that take GDELT longest."""
        self._service.timeout_seconds = self._longest_timeout

    def _read(self, first_day: pd.Period, last_day: pd.Period, body: bytes) -> Articles | Failure:
        return read_articles(mask_credentials(body, self._address), first_day, last_day)

    def _back_off(self, query: str, failure: Failure) -> None:
        self._failures += 1
        # Until a query has been answered, these point to the query, the address or the connection.
        is_ours = query not in self._answered and (failure.attempts == 1 or failure is UNREACHABLE)
        most = failure.attempts if is_ours else MOST_FAILURES_IN_A_ROW
        if self._failures >= most or failure.retry_after > LONGEST_RETRY_AFTER_SECONDS:
            raise ServiceError(failure.explain("GDELT", self._failures))
        pauses = min(2 ** (self._failures - 1), LONGEST_BACKOFF_PAUSES)
        self._backoff = max(failure.retry_after, pauses * self._service.pause_seconds)


def _just_before(day: pd.Period) -> str:
    """The second before Santiago's day begins, in UTC; now, if that is sooner.

    GDELT stamps articles on the quarter hour, so midnight itself is a common time and a poor boundary.
    """
    # Chile moves its clocks at midnight.
    midnight = day.start_time.tz_localize(TIMEZONE, nonexistent="shift_forward", ambiguous=True)
    moment = midnight.tz_convert("UTC") - pd.Timedelta(seconds=1)
    return min(moment, pd.Timestamp.now("UTC")).strftime("%Y%m%d%H%M%S")
