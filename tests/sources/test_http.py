import gzip
import traceback
import zlib
from base64 import b64encode
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from urllib.parse import quote

import httpx
import pytest

from newsforecast.errors import InputError, ServiceError
from newsforecast.sources.addresses import public_name
from newsforecast.sources.http import Service, download
from tests.sources.loopback import FAULTS, STALLS, in_turn, reply, status

SECRET = "Zq7$k/Wx9&vTr"


@pytest.mark.parametrize(
    ("encoding", "compress"), [("identity", bytes), ("gzip", gzip.compress), ("deflate", zlib.compress)]
)
def test_a_reply_of_exactly_the_limit_arrives_whole(server, encoding, compress):
    body = bytes(range(256)) * 2**12
    assert download(server.serve("/f", reply(compress(body), **{"Content-Encoding": encoding}))) == body


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_after_few_tries_and_without_the_secret(server, logs, fault):
    behaviour, words = FAULTS[fault]
    url = server.serve("/f", behaviour).replace("//", f"//ana:{quote(SECRET, safe='')}@")
    with pytest.raises(ServiceError) as raised:
        download(f"{url}?key={quote(SECRET, safe='')}", 0.15 if fault in STALLS else 30)
    assert str(raised.value).startswith(f"{server.url}/f ")
    assert words in str(raised.value)
    assert len(server.requests) <= 6
    assert raised.value.__context__ is None
    assert "Wx9" not in "".join(traceback.format_exception(raised.value)) + logs.text


def test_a_server_that_is_down_is_named(server):
    # Bound but no longer listening, so the port stays ours.
    server.shutdown()
    server.socket.shutdown(2)
    with pytest.raises(ServiceError, match="cannot be reached"):
        download(f"{server.url}/f")


def test_passing_faults_are_retried_with_longer_and_longer_waits(server, waits):
    url = server.serve("/f", in_turn(status(500), FAULTS["cut off"][0], reply(b""), reply(b"ok")))
    assert download(url) == b"ok"
    assert waits == [1, 2, 4]


def test_a_refusal_is_not_retried(server):
    with pytest.raises(ServiceError):
        download(server.serve("/f", status(403)))
    assert len(server.requests) == 1


def test_the_wait_that_a_server_asks_for_is_kept(server, waits):
    assert download(server.serve("/f", in_turn(status(429, **{"Retry-After": 17}), reply(b"ok")))) == b"ok"
    assert waits == [17]


@pytest.mark.parametrize("wait", ["86400", format_datetime(datetime.now(UTC) + timedelta(days=1))], ids=len)
def test_a_long_wait_is_reported_and_not_sat_out(server, waits, wait):
    with pytest.raises(ServiceError, match="asks for a wait of"):
        download(server.serve("/f", status(503, **{"Retry-After": wait})))
    assert waits == []


def test_a_service_is_given_its_pause_between_requests(server, waits):
    service, url = Service("It", 30, pause_seconds=5), server.serve("/f", reply(b"ok"))
    assert [service.get(url, bytes) for _ in range(3)] == [b"ok"] * 3
    assert waits == [5, 5]


def test_a_redirect_to_another_server_does_not_take_the_password_along(server):
    other = type(server)()
    try:
        url = server.serve("/old", status(301, Location=other.serve("/new", reply(b"ok"))))
        assert download(url.replace("//", "//ana:hunter2@")) == b"ok"
    finally:
        other.close()
    assert server.requests[0].headers["Authorization"] == f"Basic {b64encode(b'ana:hunter2').decode()}"
    assert "Authorization" not in other.requests[0].headers


def test_a_secret_that_the_reply_repeats_is_masked_however_it_is_spelled(server):
    once = quote(SECRET, safe="")
    spellings = [SECRET, once, quote(once), SECRET.replace("&", "&amp;"), SECRET.replace("/", r"\/")]
    url = server.serve("/f", reply(" ".join(spellings).encode()))
    assert download(f"{url}?section=economia&api_key={once}") == b"*** *** *** *** ***"


def test_other_users_of_httpx_keep_their_logs(server, logs):
    httpx.get(server.serve("/theirs", reply(b"ok")))
    assert "/theirs" in logs.text


@pytest.mark.parametrize("url", ["ftp://127.0.0.1:{}/f", "127.0.0.1:{}/f", "http://ana:pa/ss@127.0.0.1:{}/f"])
def test_an_unusable_address_is_refused_without_being_repeated(server, url):
    with pytest.raises(InputError, match="Cannot request the address: write it as"):
        download(url.format(server.server_port))


@pytest.mark.parametrize(
    ("url", "name"),
    [
        ("https://ana:pw@diario.example/rss?key=1#top", "https://diario.example/rss"),
        ("https://diario.example/feed/9f8a7b6c5d4e3f2a1b/rss", "https://diario.example/feed/***/rss"),
        ("https://diario.example/titulares_20230105.csv", "https://diario.example/titulares_20230105.csv"),
    ],
)
def test_an_address_is_shown_without_what_could_be_a_key(url, name):
    assert public_name(url) == name
