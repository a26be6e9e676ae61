"""One GET, bounded in time and size.

A failure is described in our own words alone. What a server or the HTTP library says may repeat the address,
and with it a password.
"""

import logging
import ssl
import threading
import zlib
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cache

import httpx

from newsforecast.sources.addresses import is_web_address
from newsforecast.version import __version__

MOST_REPLY_BYTES = 64 * 2**20
MOST_REDIRECTS = 5

_HEADERS = {"User-Agent": f"newsforecast/{__version__}", "Accept-Encoding": "gzip"}
_THREAD_NAME = "newsforecast-transfer"
_WHOLE_REPLIES = (200, 202, 203)  # GDELT may answer 202, and a proxy 203
_TRY_LATER = "Try again later."
_CHECK_ADDRESS = "Check the address."

# These log each address and each reply's headers. Other users of httpx in the process keep their logs.
for _logger in ("httpx", "httpcore.http11"):
    logging.getLogger(_logger).addFilter(lambda _: threading.current_thread().name != _THREAD_NAME)


@dataclass(frozen=True)
class Failure:
    """Why a request gave nothing to use. `cause` follows the service's name in a sentence.

    attempts: how many tries in all this kind of failure is worth.
    retry_after: the seconds that the server asked us to wait.
    """

    cause: str
    remedy: str = _TRY_LATER
    attempts: int = 4
    retry_after: float = 0.0


CUT_OFF = Failure("sent a reply that was cut off or damaged")


def transfer(url: str, timeout_seconds: float) -> bytes | Failure:
    """The reply's body, decompressed."""
    outcome: Future[bytes | Failure] = Future()
    try:
        client = httpx.Client(headers=_HEADERS, timeout=timeout_seconds, verify=_certificates())
    except (ImportError, OSError, ValueError, httpx.InvalidURL):
        return Failure(
            "cannot be reached", "Check the proxy and certificate variables in the environment.", 1
        )

    def work() -> None:
        try:
            outcome.set_result(_follow(client, url))
        except Exception as error:
            outcome.set_result(_describe(error, timeout_seconds))

    # httpx limits each read, not their sum, so a slow drip or name look-up is cut short from outside.
    # Closing the client then ends the thread at its next read.
    with closing(client):
        threading.Thread(target=work, name=_THREAD_NAME, daemon=True).start()
        try:
            return outcome.result(timeout_seconds)
        except TimeoutError as error:
            return _describe(error, timeout_seconds)


@cache
def _certificates() -> ssl.SSLContext:
    return httpx.create_ssl_context()


def _follow(client: httpx.Client, url: str) -> bytes | Failure:
    # httpx's own redirects would read each one's body, however long.
    request = client.build_request("GET", url)
    for _ in range(MOST_REDIRECTS + 1):
        with closing(client.send(request, stream=True)) as response:
            if response.next_request is None:
                return _read(response) if response.status_code in _WHOLE_REPLIES else _refusal(response)
            request = response.next_request
        if not is_web_address(str(request.url)):
            return Failure("redirected to an address that is not http or https", _CHECK_ADDRESS, 1)
    return Failure(f"redirected more than {MOST_REDIRECTS} times", _CHECK_ADDRESS, 1)


def _read(response: httpx.Response) -> bytes | Failure:
    too_large = Failure(
        f"sent more than the limit of {MOST_REPLY_BYTES // 2**20} MB",
        "Check the address; a larger file can be saved first and read from disk.",
        attempts=1,
    )
    if int(response.headers.get("Content-Length", 0)) > MOST_REPLY_BYTES:
        return too_large
    compressed = response.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip", "deflate")
    body = bytearray()
    for piece in _inflate(response.iter_raw()) if compressed else response.iter_raw():
        body += piece
        if max(len(body), response.num_bytes_downloaded) > MOST_REPLY_BYTES:
            return too_large
    return bytes(body)


def _inflate(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """A megabyte at a time: httpx would expand a whole chunk before its size could be checked."""
    inflater = zlib.decompressobj(zlib.MAX_WBITS | 32)  # either header, gzip's or zlib's
    for chunk in chunks:
        yield inflater.decompress(chunk, 2**20)
        while inflater.unconsumed_tail and not inflater.eof:
            yield inflater.decompress(inflater.unconsumed_tail, 2**20)
    yield inflater.flush()
    if not inflater.eof:
        raise zlib.error("the stream ends early")


def _refusal(response: httpx.Response) -> Failure:
    status = response.status_code
    wait = _seconds_until(response.headers.get("Retry-After", ""))
    if status == httpx.codes.TOO_MANY_REQUESTS:
        return Failure("is limiting requests (HTTP 429)", retry_after=wait)
    if response.is_server_error or status == httpx.codes.REQUEST_TIMEOUT:
        return Failure(f"failed (HTTP {status})", retry_after=wait)
    if status in (httpx.codes.UNAUTHORIZED, httpx.codes.FORBIDDEN):
        return Failure(f"refused access (HTTP {status})", "Check the address and its credentials.", 1)
    return Failure(f"answered HTTP {status}", _CHECK_ADDRESS, 1)


def _seconds_until(retry_after: str) -> float:
    """The header holds either seconds or a date."""
    if retry_after.isdecimal():
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return 0.0
    return max(0.0, (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds())


def _describe(error: Exception, timeout_seconds: float) -> Failure:
    if isinstance(error, TimeoutError | httpx.TimeoutException):
        remedy = "Try again later, or raise timeout_seconds under [sources] in newsforecast.toml."
        return Failure(f"did not finish answering in {timeout_seconds:g} s", remedy, attempts=2)
    if isinstance(error, httpx.ConnectError) and "CERTIFICATE_VERIFY_FAILED" in str(error):
        remedy = "If your network inspects traffic, name its certificate in SSL_CERT_FILE."
        return Failure("has a certificate that could not be verified", remedy, attempts=1)
    if isinstance(error, httpx.ConnectError | httpx.ProxyError):
        return Failure("cannot be reached", "Check the address, the connection and any proxy.", attempts=2)
    if isinstance(error, httpx.NetworkError | httpx.RemoteProtocolError | zlib.error):
        return CUT_OFF
    return Failure(f"could not be requested ({type(error).__name__})", _CHECK_ADDRESS, attempts=1)
