"""Headlines from the RSS feeds, Atom feeds and news sitemaps that the settings name."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import InputError, ServiceError
from newsforecast.readers import Source, read_headlines
from newsforecast.sources.addresses import public_name
from newsforecast.sources.http import download
from newsforecast.sources.options import SourceOptions
from newsforecast.sources.replies import reply_text

GZIP_MARK = b"\x1f\x8b"  # sitemaps are often .xml.gz files


@dataclass(frozen=True, eq=False)
class Feed:
    """`name` is safe to show. A feed with an `error` has no headlines."""

    name: str
    chunks: tuple[pd.DataFrame, ...] = ()
    rejected: int = 0
    notes: tuple[Note, ...] = ()
    error: str | None = None


def fetch_feeds(options: SourceOptions, runner: Runner = SERIAL) -> Iterator[Feed]:
    """Each feed in turn. One that fails does not stop the rest, whose stories would soon be gone."""
    addresses = dict.fromkeys(address.strip() for address in options.feeds)
    if not addresses:
        raise InputError(
            "No feeds are named. Under [sources] in newsforecast.toml, "
            'write feeds = ["https://outlet.example/rss"].'
        )
    for address in runner.track(addresses, len(addresses), "Feeds"):
        yield _fetch_feed(address, options.timeout_seconds)


def _fetch_feed(address: str, timeout_seconds: float) -> Feed:
    name = public_name(address)
    try:
        body = download(address, timeout_seconds)
        # Anything else would be tried as a table, and quoted when refused, with any password that it repeats.
        if not body.startswith(GZIP_MARK) and not reply_text(body).startswith("<"):
            return Feed(name, error=f"{name} sent no RSS, Atom or news sitemap. Check the address.")
        reading = read_headlines(Source.from_bytes(body, name))
        chunks = tuple(reading.values)
    except (InputError, ServiceError) as error:
        return Feed(name, error=str(error))
    empty = Note(f"{name} lists no stories.", f"{name} no contiene noticias.")
    return Feed(name, chunks, reading.account.rejected, reading.notes if chunks else (*reading.notes, empty))
