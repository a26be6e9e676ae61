"""Stories known only by the words of their address. A real title, earlier or later, takes their place.

Such a story is marked by its story key, which is the key of its address alone.
"""

import json
import sqlite3
from itertools import compress

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from newsforecast.store import headline_keys

READ_BATCH = 50_000

# Set with the first untitled story, so that other workspaces never search for one.
_HOLDS_UNTITLED_KEY = "holds untitled headlines"

_INSERT = """
    INSERT OR IGNORE INTO headlines (day, text_key, story_key, headline, source, section, url, body)
    VALUES (?, ?, ?, ?, ?, ?, ?, '')
"""
# Each gives the row offered and the stored one. The first finds an address, the second a day's words.
_SAME_ADDRESS = """
    SELECT offered.key, stored.rowid, stored.story_key, stored.url
    FROM json_each(?) AS offered JOIN headlines AS stored ON stored.story_key = offered.value
"""
_SAME_WORDS = """
    SELECT offered.key, stored.rowid, stored.story_key, stored.url
    FROM json_each(?) AS offered JOIN headlines AS stored
    ON stored.day = json_extract(offered.value, '$[0]')
        AND stored.text_key = json_extract(offered.value, '$[1]')
"""
_GIVE_TITLE = """
    UPDATE OR IGNORE headlines SET headline = ?2, text_key = ?3, story_key = ?4,
        day = CASE WHEN ?6 AND julianday(?1) - julianday(day) BETWEEN 0 AND 2 THEN day ELSE ?1 END
    WHERE rowid = ?5
"""


class UntitledStories:
    """Adds those that are not stored yet. It reads the stored stories once, then only those added since."""

    def __init__(self) -> None:
        self._known = np.zeros(0, dtype=np.int64)
        self._rows_read = 0

    def add(self, connection: sqlite3.Connection, stories: pd.DataFrame) -> int:
        """How many of the stories, with `date`, `headline`, `source`, `section` and `url`, were new."""
        self._read_stored(connection)
        days = headline_keys.days_of(stories)
        texts = [stories[name].tolist() for name in ("headline", "source", "section", "url")]
        words, addresses = headline_keys.spelling_keys(texts[0]), headline_keys.address_keys(texts[-1])
        keys = np.array([addresses, _dated(words, days)], dtype=np.int64)
        is_new = ~(self._knows(keys[0]) | self._knows(keys[1]))
        rows = compress(zip(days, words, addresses, *texts, strict=True), is_new.tolist())
        added = connection.executemany(_INSERT, rows).rowcount
        connection.execute("REPLACE INTO memory VALUES (?, 'true')", (_HOLDS_UNTITLED_KEY,))
        self._rows_read += added
        self._learn(keys[:, is_new].ravel())
        return added

    def _knows(self, keys: NDArray[np.int64]) -> NDArray[np.bool_]:
        return self._known.searchsorted(keys, "left") < self._known.searchsorted(keys, "right")

    def _learn(self, keys: NDArray[np.int64]) -> None:
        keys = np.sort(keys)
        self._known = np.insert(self._known, self._known.searchsorted(keys), keys)

    def _read_stored(self, connection: sqlite3.Connection) -> None:
        query = "SELECT rowid, day, headline, url FROM headlines WHERE rowid > ? ORDER BY rowid"
        rows, found = connection.execute(query, (self._rows_read,)), []
        while batch := rows.fetchmany(READ_BATCH):
            numbers, days, headlines, urls = map(list, zip(*batch, strict=True))
            found.append(np.array(headline_keys.address_keys(list(filter(None, urls))), dtype=np.int64))
            found.append(_dated(headline_keys.spelling_keys(headlines), days))
            self._rows_read = numbers[-1]
        if found:
            self._learn(np.concatenate(found))


def _dated(keys: list[int], days: list[str]) -> NDArray[np.int64]:
    return np.array(keys, dtype=np.int64) ^ np.array(days, dtype="datetime64[D]").astype(np.int64)


def give_titles(
    connection: sqlite3.Connection, days: list[str], headlines: list[str], urls: list[str]
) -> None:
    """Put each title on the untitled story with its address, or with its day and words."""
    if not connection.execute("SELECT 1 FROM memory WHERE key = ?", (_HOLDS_UNTITLED_KEY,)).fetchone():
        return
    addresses = headline_keys.address_keys(urls)
    words = list(zip(days, headline_keys.spelling_keys(headlines), strict=True))
    for query, keys in ((_SAME_ADDRESS, addresses), (_SAME_WORDS, words)):
        for row, number, story_key, url in connection.execute(query, (json.dumps(keys),)).fetchall():
            if [story_key] != headline_keys.address_keys([url]):
                continue
            title = headlines[row]
            (text_key,) = headline_keys.text_keys([title])
            new_key, offered_key = headline_keys.story_keys([title, title], [url, urls[row]])
            # The address's day is kept only where the titled copy will still be known as a repeat.
            is_retold = new_key == offered_key
            connection.execute(_GIVE_TITLE, (days[row], title, text_key, new_key, number, is_retold))
