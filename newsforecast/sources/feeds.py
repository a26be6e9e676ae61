"""Headlines from the RSS feeds, Atom feeds and news sitemaps that the settings name."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import InputError, ServiceError
from newsforecast.readers import Source, read_headlines
from newsforecast.sources.addresses import mask_credentials, memory_key, public_name
from newsforecast.sources.failures import EMPTY, Failure
from newsforecast.sources.http import Service
from newsforecast.sources.options import SourceOptions
from newsforecast.sources.replies import GZIP_MARK, reply_text
from newsforecast.sources.transfer import Reply


@dataclass(frozen=True, eq=False)
class Feed:
    """`name` is safe to show. A feed with an `error`, or `unchanged` since the last fetch, has no headlines.

    Store the headlines and `memory` in one transaction.
    """

    name: str
    chunks: tuple[pd.DataFrame, ...] = ()
    rejected: int = 0
    notes: tuple[Note, ...] = ()
    error: str | None = None
    unchanged: bool = False
    memory: Mapping[str, object] = field(default_factory=dict)


def fetch_feeds(
    options: SourceOptions, runner: Runner = SERIAL, recall: Callable[[str], Any] = lambda _: None
) -> Iterator[Feed]:
    """Each feed in turn. One that fails does not stop the rest, whose stories would soon be gone."""
    addresses = dict.fromkeys(address.strip() for address in options.feeds)
    if not addresses:
        raise InputError(
            "No feeds are named. Under [sources] in newsforecast.toml, "
            'write feeds = ["https://outlet.example/rss"].'
        )
    for address in runner.track(addresses, len(addresses), "Feeds"):
        try:
            feed = _fetch_feed(address, options.timeout_seconds, recall)
        except (InputError, ServiceError) as error:
            feed = Feed(public_name(address), error=str(error))
        yield feed


def _fetch_feed(address: str, timeout_seconds: float, recall: Callable[[str], Any]) -> Feed:
    name, key = public_name(address), memory_key("feed", address)
    service, conditions = Service(name, timeout_seconds), recall(key)
    reply = service.require(lambda: _unless_empty(service.request(address, conditions)))
    if reply.unchanged:
        return Feed(name, unchanged=True)
    body = mask_credentials(reply.body, address)
    # Anything else would be tried as a table, and quoted when refused, with any password that it repeats.
    if not body.startswith(GZIP_MARK) and not reply_text(body).startswith("<"):
        raise ServiceError(f"{name} sent no RSS, Atom or news sitemap. Check the address.")
    reading = read_headlines(Source.from_bytes(body, name))
    chunks = tuple(reading.values)
    empty = Note(f"{name} lists no stories.", f"{name} no contiene noticias.")
    notes = reading.notes if chunks else (*reading.notes, empty)
    without_secrets = {
        header: value
        for header, value in reply.conditions.items()
        if mask_credentials(value.encode(), address) == value.encode()
    }
    return Feed(name, chunks, reading.account.rejected, notes, memory={key: without_secrets})


def _unless_empty(reply: Reply | Failure) -> Reply | Failure:
    return reply if isinstance(reply, Failure) or reply.unchanged or reply.body.strip() else EMPTY
