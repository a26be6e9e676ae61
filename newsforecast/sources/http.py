"""Requests that keep to a service's pace and are retried a bounded number of times."""

import math
from collections.abc import Callable
from time import monotonic, sleep
from typing import TypeVar

from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.addresses import is_web_address, mask_credentials, public_name
from newsforecast.sources.options import DEFAULT_TIMEOUT_SECONDS
from newsforecast.sources.transfer import Failure, transfer

Reply = TypeVar("Reply")

# Over all the retries of one request. A server that asks for longer is left for a later run.
MOST_WAITING_SECONDS = 60.0


class Service:
    """A remote service, called `name` in messages, that wants `pause_seconds` between requests.

    `idle_seconds` have passed since it last answered an earlier command.
    """

    def __init__(
        self, name: str, timeout_seconds: float, pause_seconds: float = 0.0, idle_seconds: float = math.inf
    ) -> None:
        self.name = name
        self.timeout_seconds = timeout_seconds
        self.pause_seconds = pause_seconds
        self._last_reply = monotonic() - max(0.0, idle_seconds)  # the clock may have been set back

    def get(self, url: str, read: Callable[[bytes], Reply | Failure]) -> Reply:
        """The reply as `read` understands it. A Failure from `read` is retried like any other."""
        if not is_web_address(url):
            raise InputError(
                f"Cannot request {self.name}: write it as https://host/path, "
                "with any / ? # in a password percent-encoded."
            )
        waited = 0.0
        attempt = 1
        while True:
            outcome = self._try(url, read)
            if not isinstance(outcome, Failure):
                return outcome
            wait = max(outcome.retry_after, max(self.pause_seconds, 1.0) * 2 ** (attempt - 1))
            waited += wait
            if attempt >= outcome.attempts or waited > max(MOST_WAITING_SECONDS, self.pause_seconds):
                raise ServiceError(self._explain(outcome, attempt))
            sleep(wait)
            attempt += 1

    def _try(self, url: str, read: Callable[[bytes], Reply | Failure]) -> Reply | Failure:
        sleep(max(0.0, self._last_reply + self.pause_seconds - monotonic()))
        body = transfer(url, self.timeout_seconds)
        self._last_reply = monotonic()
        if isinstance(body, Failure):
            return body
        return read(body) if body.strip() else Failure("sent an empty reply")

    def _explain(self, failure: Failure, attempts: int) -> str:
        asked = f" and asks for a wait of {failure.retry_after:.0f} s" if failure.retry_after else ""
        tried = f"; tried {attempts} times" if attempts > 1 else ""
        return f"{self.name} {failure.cause}{asked}{tried}. {failure.remedy}"


def download(url: str, timeout_seconds: float = DEFAULT_TIMEOUT_SECONDS) -> bytes:
    """The file at an http or https address. Call it `addresses.public_name(url)` in messages."""
    return Service(public_name(url), timeout_seconds).get(url, lambda body: mask_credentials(body, url))
