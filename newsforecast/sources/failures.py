"""Why a request gave nothing to use, in our own words alone.

What a server or the HTTP library says may repeat the address, and with it a password.
"""

import zlib
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

import httpx

CHECK_ADDRESS = "Check the address."


@dataclass(frozen=True)
class Failure:
    """`cause` follows the service's name in a sentence.

    attempts: how many tries in all this kind of failure is worth.
    retry_after: the seconds that the server asked us to wait.
    status: the HTTP status, if that is what failed.
    """

    cause: str
    remedy: str = "Try again later."
    attempts: int = 4
    retry_after: float = 0.0
    status: int = 0

    def explain(self, service: str, tries: int = 1) -> str:
        asked = f" and asks for a wait of {self.retry_after:.0f} s" if self.retry_after else ""
        tried = f"; tried {tries} times" if tries > 1 else ""
        return f"{service} {self.cause}{asked}{tried}. {self.remedy}"


CUT_OFF = Failure("sent a reply that was cut off or damaged")
EMPTY = Failure("sent an empty reply")
UNREACHABLE = Failure("cannot be reached", "Check the address, the connection and any proxy.", attempts=2)


def refusal(response: httpx.Response) -> Failure:
    wait = _seconds_until(response.headers.get("Retry-After", ""))
    return replace(_status_failure(response.status_code, wait), status=response.status_code)


def _status_failure(status: int, wait: float) -> Failure:
    if status == httpx.codes.TOO_MANY_REQUESTS:
        return Failure("is limiting requests (HTTP 429)", retry_after=wait)
    if httpx.codes.is_server_error(status) or status == httpx.codes.REQUEST_TIMEOUT:
        return Failure(f"failed (HTTP {status})", retry_after=wait)
    if status in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
        return Failure(f"refused access (HTTP {status})", "Check the address and its credentials.", 1)
    return Failure(f"answered HTTP {status}", CHECK_ADDRESS, 1)


def _seconds_until(retry_after: str) -> float:
    """The header holds either seconds or a date."""
    if retry_after.isdecimal():
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0.0
    return max(0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds())


def describe(error: Exception, timeout_seconds: float) -> Failure:
    if isinstance(error, TimeoutError | httpx.TimeoutException):
        remedy = "Try again later, or raise timeout_seconds under [sources] in newsforecast.toml."
        return Failure(f"did not finish answering in {timeout_seconds:g} s", remedy, attempts=2)
    if isinstance(error, httpx.ConnectError) and "CERTIFICATE_VERIFY_FAILED" in str(error):
        remedy = "If your network inspects traffic, name its certificate in SSL_CERT_FILE."
        return Failure("has a certificate that could not be verified", remedy, attempts=1)
    if isinstance(error, httpx.ConnectError | httpx.ProxyError):
        return UNREACHABLE
    if isinstance(error, httpx.NetworkError | httpx.RemoteProtocolError | zlib.error):
        return CUT_OFF
    return Failure(f"could not be requested ({type(error).__name__})", CHECK_ADDRESS, attempts=1)
