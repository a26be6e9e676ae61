"""Requests that keep to a service's pace and are retried a bounded number of times."""

import math
from collections.abc import Callable, Mapping
from time import monotonic, sleep
from typing import TypeVar

from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.addresses import is_web_address, mask_credentials, public_name
from newsforecast.sources.failures import EMPTY, Failure
from newsforecast.sources.options import DEFAULT_TIMEOUT_SECONDS
from newsforecast.sources.transfer import Reply, transfer

Content = TypeVar("Content")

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

    def get(self, url: str, read: Callable[[bytes], Content | Failure]) -> Content:
        """The reply's body as `read` understands it. A Failure from `read` is retried like any other."""
        return self.require(lambda: read_body(self.request(url), read))

    def require(self, attempt: Callable[[], Content | Failure]) -> Content:
        outcome, tries = self.retry(attempt)
        if isinstance(outcome, Failure):
            raise ServiceError(outcome.explain(self.name, tries))
        return outcome

    def retry(self, attempt: Callable[[], Content | Failure]) -> tuple[Content | Failure, int]:
        """The outcome of the last try, and the number of tries."""
        waited, tries = 0.0, 1
        while isinstance(outcome := attempt(), Failure):
            wait = max(outcome.retry_after, max(self.pause_seconds, 1.0) * 2 ** (tries - 1))
            waited += wait
            if tries >= outcome.attempts or waited > max(MOST_WAITING_SECONDS, self.pause_seconds):
                break
            self.wait(wait)
            tries += 1
        return outcome, tries

    def request(
        self, url: str, conditions: Mapping[str, str] | None = None, follow: bool = True
    ) -> Reply | Failure:
        """One try, after the pause. See `transfer` for the arguments."""
        if not is_web_address(url):
            raise InputError(
                f"Cannot request {self.name}: write it as https://host/path, "
                "with any / ? # in a password percent-encoded."
            )
        self.wait(self.pause_seconds)
        reply = transfer(url, self.timeout_seconds, conditions, follow)
        self._last_reply = monotonic()
        return reply

    def wait(self, seconds: float) -> None:
        """Until this long after the last reply."""
        sleep(max(0.0, self._last_reply + seconds - monotonic()))


def read_body(reply: Reply | Failure, read: Callable[[bytes], Content | Failure]) -> Content | Failure:
    if isinstance(reply, Failure):
        return reply
    return read(reply.body) if reply.body.strip() else EMPTY


def download(url: str, timeout_seconds: float = DEFAULT_TIMEOUT_SECONDS) -> bytes:
    """The file at an http or https address. Call it `addresses.public_name(url)` in messages."""
    return Service(public_name(url), timeout_seconds).get(url, lambda body: mask_credentials(body, url))
