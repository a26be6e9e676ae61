"""Stored headlines, each story once."""

import json
import re
import sqlite3
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from hashlib import blake2b
from itertools import groupby

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import HEADLINE_TEXT_COLUMNS, Snapshot

READ_BATCH = 50_000

# The two keys are part of the stored format: a change to them needs a migration that recomputes them.
_SPACE_OR_QUOTE = re.compile(r"""[\s"'`´‘’“”«»]""")
_OUTLET_SUFFIX = re.compile(r" [-|–—] [^-|–—\d]{2,40}$")
_NOT_A_LETTER = re.compile(r"\W")
_ADDRESS = re.compile(r"(?:\w+://(?:www\.)?)?([^?#]*)")

_ASCII = bytes(range(128))
_BETWEEN_TEXTS = b"\xff"  # never a part of UTF-8

_INSERT = """
    INSERT INTO headlines (day, text_key, story_key, headline, source, section, url, body) {}
    ON CONFLICT (day, text_key) DO UPDATE SET
        story_key = coalesce(story_key, ?3), source = coalesce(nullif(source, ''), ?5),
        section = coalesce(nullif(section, ''), ?6), url = coalesce(nullif(url, ''), ?7),
        body = coalesce(nullif(body, ''), ?8)
    WHERE (source = '' AND ?5 != '') OR (section = '' AND ?6 != '') OR (url = '' AND ?7 != '')
        OR (body = '' AND ?8 != '')
"""
_INSERT_PLAIN = _INSERT.format("VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8)")
# An aggregator dates a story when it first sees it, which may be a day or two after the outlet does.
_INSERT_RETOLD = _INSERT.format("""
    SELECT ?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8 WHERE NOT EXISTS (
        SELECT 1 FROM headlines
        WHERE story_key = ?3 AND (day, text_key) != (?1, ?2) AND abs(julianday(day) - julianday(?1)) <= 2
    )
""")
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
    text_keys = _text_keys(texts["headline"])
    story_keys = _story_keys(texts["headline"], texts["url"])
    retold = _retold_stories(connection, story_keys, days, text_keys)
    rows = zip(days, text_keys, story_keys, *texts.values(), strict=True)
    before = _last_row(connection)
    for is_retold, run in groupby(rows, key=lambda row: row[2] in retold):
        connection.executemany(_INSERT_RETOLD if is_retold else _INSERT_PLAIN, run)
    stories = zip(days, story_keys, strict=True)
    connection.executemany(_KEEP_EARLIER_DAY, (story for story in stories if story[1] in retold))
    return _last_row(connection) - before


def _last_row(connection: sqlite3.Connection) -> int:
    return connection.execute("SELECT coalesce(max(rowid), 0) FROM headlines").fetchone()[0]


def _retold_stories(
    connection: sqlite3.Connection, story_keys: list[int | None], days: list[str], text_keys: list[int]
) -> set[int]:
    """Stories that come with more than one day or text. Only these need the slow search of nearby days."""
    copies = {copy for copy in zip(story_keys, days, text_keys, strict=True) if copy[0] is not None}
    copies.update(
        connection.execute(
            "SELECT story_key, day, text_key FROM headlines "
            "WHERE story_key IN (SELECT value FROM json_each(?))",
            (json.dumps([copy[0] for copy in copies]),),
        )
    )
    return {
        key for key, count in Counter(copy[0] for copy in copies).items() if key is not None and count > 1
    }


def _text_keys(headlines: list[str]) -> list[int]:
    """Equal for texts that differ only in case, spaces or quotation marks, as GDELT's copies do."""
    return _digests(_folded_without(_SPACE_OR_QUOTE, headlines))


def _story_keys(headlines: list[str], urls: list[str]) -> list[int | None]:
    """Equal for the same words at the same address, whatever its query, with or without the outlet's name."""
    titles = [_OUTLET_SUFFIX.sub("", headline) for headline, url in zip(headlines, urls, strict=True) if url]
    addresses = [found[1].removesuffix("/") for url in urls if url and (found := _ADDRESS.match(url))]
    pairs = zip(addresses, _folded_without(_NOT_A_LETTER, titles), strict=True)
    keys = iter(_digests(address.encode(errors="replace") + b" " + words for address, words in pairs))
    return [next(keys) if url else None for url in urls]


def _folded_without(unwanted: re.Pattern[str], texts: list[str]) -> list[bytes]:
    """UTF-8, case-folded. One pass over all the texts is several times faster than a regex on each."""
    data = _BETWEEN_TEXTS.join([text.casefold().encode(errors="replace") for text in texts])
    data = data.translate(None, "".join(unwanted.findall(_ASCII.decode())).encode())
    for character in filter(unwanted.match, set(data.translate(None, _ASCII + _BETWEEN_TEXTS).decode())):
        data = data.replace(character.encode(), b"")
    return data.split(_BETWEEN_TEXTS) if texts else []


def _digests(texts: Iterable[bytes]) -> list[int]:
    return np.frombuffer(b"".join([blake2b(text, digest_size=8).digest() for text in texts]), ">i8").tolist()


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
