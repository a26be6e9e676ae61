"""One GET, bounded in time and size."""

import logging
import ssl
import threading
import zlib
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache

import httpx

from newsforecast.sources.addresses import is_web_address
from newsforecast.sources.failures import CHECK_ADDRESS, Failure, describe, refusal
from newsforecast.version import __version__

MOST_REPLY_BYTES = 64 * 2**20
MOST_REDIRECTS = 5
AGENT = "newsforecast"
REDIRECT_LOOP = Failure(f"redirected more than {MOST_REDIRECTS} times", CHECK_ADDRESS, 1)

_HEADERS = {"User-Agent": f"{AGENT}/{__version__}", "Accept-Encoding": "gzip"}
_CONDITIONS = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
_THREAD_NAME = "newsforecast-transfer"
_WHOLE_REPLIES = (200, 202, 203)  # GDELT may answer 202, and a proxy 203

# These log each address and each reply's headers. Other users of httpx in the process keep their logs.
for _logger in ("httpx", "httpcore.http11"):
    logging.getLogger(_logger).addFilter(lambda _: threading.current_thread().name != _THREAD_NAME)


@dataclass(frozen=True)
class Reply:
    """body: decompressed; empty when `unchanged` or `moved_to`.
    conditions: the request headers that ask for this address again only if it has changed.
    unchanged: the server's answer to such headers.
    moved_to: where a redirect that was not followed leads.
    """

    body: bytes = b""
    conditions: Mapping[str, str] = field(default_factory=dict)
    unchanged: bool = False
    moved_to: str = ""


def transfer(
    url: str, timeout_seconds: float, conditions: Mapping[str, str] | None = None, follow: bool = True
) -> Reply | Failure:
    """`conditions` are those of an earlier reply. Without `follow`, a redirect is left to the caller."""
    outcome: Future[Reply | Failure] = Future()
    try:
        client = httpx.Client(headers=_HEADERS, timeout=timeout_seconds, verify=_certificates())
    except (ImportError, OSError, ValueError, httpx.InvalidURL):
        return Failure(
            "cannot be reached", "Check the proxy and certificate variables in the environment.", 1
        )

    def work() -> None:
        try:
            outcome.set_result(_request(client, url, conditions or {}, follow))
        except Exception as error:
            outcome.set_result(describe(error, timeout_seconds))

    # httpx limits each read, not their sum, so a slow drip or name look-up is cut short from outside.
    # Closing the client then ends the thread at its next read.
    with closing(client):
        threading.Thread(target=work, name=_THREAD_NAME, daemon=True).start()
        try:
            return outcome.result(timeout_seconds)
        except TimeoutError as error:
            return describe(error, timeout_seconds)


@cache
def _certificates() -> ssl.SSLContext:
    return httpx.create_ssl_context()


def _request(client: httpx.Client, url: str, conditions: Mapping[str, str], follow: bool) -> Reply | Failure:
    # httpx's own redirects would read each one's body, however long.
    request = client.build_request("GET", url, headers=conditions)
    for _ in range(MOST_REDIRECTS + 1):
        with closing(client.send(request, stream=True)) as response:
            if conditions and response.status_code == httpx.codes.NOT_MODIFIED:
                return Reply(conditions=conditions, unchanged=True)
            if response.next_request is None:
                return _read(response) if response.status_code in _WHOLE_REPLIES else refusal(response)
            request = response.next_request
        if not is_web_address(str(request.url)):
            return Failure("redirected to an address that is not http or https", CHECK_ADDRESS, 1)
        if not follow:
            return Reply(moved_to=str(request.url))
    return REDIRECT_LOOP


def _read(response: httpx.Response) -> Reply | Failure:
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
    validators = {name: response.headers.get(header, "") for header, name in _CONDITIONS.items()}
    return Reply(
        bytes(body), {name: value for name, value in validators.items() if value and value.isascii()}
    )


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
