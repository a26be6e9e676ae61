"""A headline with an outlet's name at its end, and the same day's headline without it, are one story."""

import json
import re
import sqlite3

from newsforecast.store.headline_keys import text_keys

FEWEST_WORDS = 3
MOST_WORDS_IN_A_NAME = 5

_ENDING = re.compile(r" [-|–—] (?!.* [-|–—] )(.{2,60})$")
_STORED_WITH_ENDING = """
    SELECT day, headline, source, text_key FROM headlines
    WHERE day IN (SELECT value FROM json_each(?)) AND headline GLOB '* [-|–—] *'
"""
_DROP_ENDING = "UPDATE OR IGNORE headlines SET headline = ?, text_key = ? WHERE day = ? AND text_key = ?"


class OutletEndings:
    """Serves one transaction, in which it reads each day's stored headlines once.

    Two headlines with different endings stay two: "Resultados del año - Falabella" is not "- Cencosud".
    """

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        # By day, from the key of a headline without its ending to the key that it is stored under.
        self._stored_under: dict[str, dict[int, int]] = {}

    def align(self, days: list[str], headlines: list[str], sources: list[str]) -> tuple[list[str], list[int]]:
        """The headlines and text keys to store. Once both forms of a story are seen, the bare one is kept."""
        self._read(set(days) - self._stored_under.keys())
        keys = text_keys(headlines)
        for day, key, headline in zip(days, keys, headlines, strict=True):
            if key in self._stored_under[day]:
                self._connection.execute(_DROP_ENDING, (headline, key, day, self._stored_under[day].pop(key)))
        bare = {row: text for row, text in enumerate(map(_without_ending, headlines, sources)) if text}
        if not bare:
            return headlines, keys
        headlines, offered = list(headlines), set(zip(days, keys, strict=True))
        for (row, text), key in zip(bare.items(), text_keys(list(bare.values())), strict=True):
            day = days[row]
            if key in self._stored_under[day]:
                continue
            if (day, key) in offered or self._is_stored(day, key):
                headlines[row], keys[row] = text, key
            else:
                self._stored_under[day][key] = keys[row]
        return headlines, keys

    def _read(self, days: set[str]) -> None:
        self._stored_under |= {day: {} for day in days}
        rows = self._connection.execute(_STORED_WITH_ENDING, (json.dumps(list(days)),))
        ended = [
            (day, text, key) for day, title, source, key in rows if (text := _without_ending(title, source))
        ]
        for (day, _, key), bare_key in zip(ended, text_keys([text for _, text, _ in ended]), strict=True):
            self._stored_under[day].setdefault(bare_key, key)

    def _is_stored(self, day: str, key: int) -> bool:
        query = "SELECT 1 FROM headlines WHERE day = ? AND text_key = ?"
        return self._connection.execute(query, (day, key)).fetchone() is not None


def _without_ending(headline: str, source: str) -> str:
    """Empty unless the ending is the story's source, or looks like a name or a domain."""
    if not (found := _ENDING.search(headline)):
        return ""
    bare, name = headline[: found.start()], found[1]
    is_name = (name[0].isupper() or "." in name[:-1]) and not any(map(str.isdigit, name))
    is_likely = is_name and name.count(" ") < MOST_WORDS_IN_A_NAME and len(bare.split()) >= FEWEST_WORDS
    return bare if is_likely or name.casefold() == source.casefold() else ""
