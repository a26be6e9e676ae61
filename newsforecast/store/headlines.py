"""Stored headlines, each story once."""

import re
import sqlite3
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import blake2b

import pandas as pd

from newsforecast.snapshot import HEADLINE_TEXT_COLUMNS, Snapshot

READ_BATCH = 50_000

# The two keys are part of the stored format: a change to them needs a migration that recomputes them.
_QUOTES = re.compile("[\"'`´‘’“”«»]")
_OUTLET_SUFFIX = re.compile(r" [-|–—] [^-|–—\d]{2,40}$")
_NOT_A_WORD = re.compile(r"\W+")
_ADDRESS_NOISE = re.compile(r"^\w+://(www\.)?|/?([?#].*)?$")

# An aggregator dates a story when it first sees it, which may be a day or two after the outlet does.
_INSERT = """
    INSERT INTO headlines (day, text_key, story_key, headline, source, section, url, body)
    SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8
    WHERE ?3 IS NULL OR NOT EXISTS (
        SELECT 1 FROM headlines
        WHERE story_key = ?3 AND (day, text_key) != (?1, ?2) AND abs(julianday(day) - julianday(?1)) <= 2
    )
    ON CONFLICT (day, text_key) DO UPDATE SET
        story_key = coalesce(story_key, ?3), source = coalesce(nullif(source, ''), ?5),
        section = coalesce(nullif(section, ''), ?6), url = coalesce(nullif(url, ''), ?7),
        body = coalesce(nullif(body, ''), ?8)
    WHERE (source = '' AND ?5 != '') OR (section = '' AND ?6 != '') OR (url = '' AND ?7 != '')
        OR (body = '' AND ?8 != '')
"""
_KEEP_EARLIER_DAY = """
    UPDATE OR IGNORE headlines SET day = ?1 WHERE story_key = ?2 AND day > ?1 AND day <= date(?1, '+2 days')
"""


@dataclass(frozen=True)
class Added:
    added: int
    repeated: int


def add_headlines(connection: sqlite3.Connection, chunks: Iterable[pd.DataFrame]) -> Added:
    """Store what is new. A repeat only fills in what the stored copy lacks."""
    offered = added = 0
    for chunk in chunks:
        offered += len(chunk)
        added += _add_chunk(connection, chunk)
    return Added(added, offered - added)


def _add_chunk(connection: sqlite3.Connection, chunk: pd.DataFrame) -> int:
    days = chunk["date"].to_numpy().astype("datetime64[D]").astype(str).tolist()
    texts = {
        name: chunk[name].fillna("").tolist() if name in chunk else [""] * len(chunk)
        for name in HEADLINE_TEXT_COLUMNS
    }
    text_keys = map(_text_key, texts["headline"])
    story_keys = list(map(_story_key, texts["headline"], texts["url"]))
    before = _last_row(connection)
    connection.executemany(_INSERT, zip(days, text_keys, story_keys, *texts.values(), strict=True))
    added = _last_row(connection) - before
    if added < len(chunk):
        stories = zip(days, story_keys, strict=True)
        connection.executemany(_KEEP_EARLIER_DAY, (story for story in stories if story[1] is not None))
    return added


def _last_row(connection: sqlite3.Connection) -> int:
    return connection.execute("SELECT coalesce(max(rowid), 0) FROM headlines").fetchone()[0]


def _text_key(headline: str) -> int:
    """Equal for texts that differ only in case, spaces or quotation marks, as GDELT's copies do."""
    return _digest(_QUOTES.sub("", "".join(headline.casefold().split())))


def _story_key(headline: str, url: str) -> int | None:
    """Equal for the same words at the same address, whatever its query, with or without the outlet's name."""
    if not url:
        return None
    words = _NOT_A_WORD.sub("", _OUTLET_SUFFIX.sub("", headline).casefold())
    return _digest(f"{_ADDRESS_NOISE.sub('', url)} {words}")


def _digest(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=8).digest(), signed=True)


def read_headlines(connection: sqlite3.Connection, bodies: bool) -> pd.DataFrame:
    """In an order that does not depend on the order in which they were stored."""
    rows = connection.execute(
        "SELECT day, headline, source, section, url, CASE WHEN ? THEN body ELSE '' END "
        "FROM headlines ORDER BY day, text_key",
        (bodies,),
    )
    batches = [Snapshot().headlines]
    while batch := rows.fetchmany(READ_BATCH):
        frame = pd.DataFrame(batch, columns=["date", *HEADLINE_TEXT_COLUMNS], dtype="str")
        batches.append(frame.astype({"date": "datetime64[s]"}))
    return pd.concat(batches, ignore_index=True)


def daily_counts(connection: sqlite3.Connection) -> pd.Series:
    counts = dict(connection.execute("SELECT day, count(*) FROM headlines GROUP BY day ORDER BY day"))
    return pd.Series(list(counts.values()), index=pd.DatetimeIndex(list(counts)).to_period("D"), dtype=int)
