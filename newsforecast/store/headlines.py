"""Stored headlines, each story once."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

import pandas as pd

from newsforecast.core.snapshot import HEADLINE_TEXT_COLUMNS, Snapshot
from newsforecast.store import headline_keys
from newsforecast.store.outlet_endings import OutletEndings
from newsforecast.store.untitled import give_titles

READ_BATCH = 50_000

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
    """Store what is new. A repeat only fills in what the stored copy lacks, its real title included."""
    offered = added = 0
    endings = OutletEndings(connection)
    for chunk in chunks:
        offered += len(chunk)
        added += _add_chunk(connection, chunk, endings)
    return Added(added, offered - added)


def _add_chunk(connection: sqlite3.Connection, chunk: pd.DataFrame, endings: OutletEndings) -> int:
    days = headline_keys.days_of(chunk)
    texts = {
        name: chunk[name].fillna("").tolist() if name in chunk else [""] * len(chunk)
        for name in HEADLINE_TEXT_COLUMNS
    }
    story_keys = headline_keys.story_keys(texts["headline"], texts["url"])
    give_titles(connection, days, texts["headline"], texts["url"])
    texts["headline"], text_keys = endings.align(days, texts["headline"], texts["source"])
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
