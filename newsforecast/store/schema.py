"""The database's format. A released migration is never edited: a change is a new one at the end."""

import json
import sqlite3

from newsforecast.core.catalogue import infer_info
from newsforecast.store.catalogue import put_info

APPLICATION_ID = 0x4E574643  # "NWFC", so that another program's database is not taken for ours

_FORMAT_1 = """
    CREATE TABLE headlines (
        day TEXT NOT NULL, text_key INTEGER NOT NULL, story_key INTEGER,
        headline TEXT NOT NULL, source TEXT NOT NULL, section TEXT NOT NULL, url TEXT NOT NULL,
        body TEXT NOT NULL,
        UNIQUE (day, text_key)
    );
    CREATE INDEX headlines_by_story ON headlines (story_key, day) WHERE story_key IS NOT NULL;
    CREATE TABLE series (
        name TEXT NOT NULL, period TEXT NOT NULL, value REAL NOT NULL,
        PRIMARY KEY (name, period)
    ) WITHOUT ROWID;
    CREATE TABLE expectations (
        survey_month TEXT NOT NULL, target_year INTEGER NOT NULL, growth_pct REAL NOT NULL,
        PRIMARY KEY (survey_month, target_year)
    ) WITHOUT ROWID;
    CREATE TABLE revisions (
        name TEXT NOT NULL, period TEXT NOT NULL, old_value REAL NOT NULL, new_value REAL,
        replaced_on TEXT NOT NULL
    );
    CREATE TABLE runs (
        id INTEGER PRIMARY KEY, as_of TEXT NOT NULL, made_on TEXT NOT NULL, summary TEXT NOT NULL
    );
    CREATE TABLE forecasts (
        run INTEGER NOT NULL REFERENCES runs (id), target TEXT NOT NULL, scenario TEXT NOT NULL,
        month TEXT NOT NULL, value REAL NOT NULL, lower_95 REAL, upper_95 REAL,
        PRIMARY KEY (run, target, scenario, month)
    ) WITHOUT ROWID;
    CREATE TABLE scores (
        id INTEGER PRIMARY KEY, subject TEXT NOT NULL, known_in TEXT NOT NULL, summary TEXT NOT NULL
    );
    CREATE TABLE memory (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    """

# A network's `node` is a JSON list: a name for each of its columns. `figures` are little-endian doubles,
# one a month from `first_month`, which counts from 1970-01. store/network/ describes the rest.
_FORMAT_2 = """
    CREATE TABLE catalogue (
        name TEXT PRIMARY KEY, kind TEXT NOT NULL, unit TEXT NOT NULL, follows TEXT, lag INTEGER NOT NULL
    );
    CREATE TABLE loads (
        name TEXT NOT NULL, month TEXT NOT NULL, energy REAL NOT NULL, peak REAL NOT NULL,
        node TEXT NOT NULL, scenario TEXT NOT NULL,
        PRIMARY KEY (name, node, scenario, month)
    ) WITHOUT ROWID;
    CREATE TABLE network (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE network_series (
        measure TEXT NOT NULL, node TEXT NOT NULL, first_month INTEGER NOT NULL, figures BLOB NOT NULL,
        PRIMARY KEY (measure, node)
    );
    CREATE TABLE network_nodes (
        level TEXT NOT NULL, node TEXT NOT NULL, capacity REAL, parents TEXT NOT NULL,
        PRIMARY KEY (level, node)
    );
    CREATE TABLE network_readings (
        month TEXT NOT NULL, node TEXT NOT NULL, readings BLOB NOT NULL,
        PRIMARY KEY (month, node)
    );
    CREATE TABLE network_repairs (
        month TEXT NOT NULL, node TEXT NOT NULL, start TEXT NOT NULL, hours REAL NOT NULL,
        fault TEXT NOT NULL, found REAL, used REAL
    );
    CREATE INDEX network_repairs_by_month ON network_repairs (month, node);
    ALTER TABLE runs ADD COLUMN replay INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE runs ADD COLUMN levels TEXT NOT NULL DEFAULT '{}';
    ALTER TABLE scores ADD COLUMN basis TEXT NOT NULL DEFAULT '{}';
    """


def _execute(connection: sqlite3.Connection, script: str) -> None:
    for statement in script.split(";"):  # executescript would commit half-way
        connection.execute(statement)


def _create_format_1(connection: sqlite3.Connection) -> None:
    _execute(connection, _FORMAT_1)


def _upgrade_to_format_2(connection: sqlite3.Connection) -> None:
    _execute(connection, _FORMAT_2)
    for (name,) in connection.execute("SELECT DISTINCT name FROM series").fetchall():
        put_info(connection, name, infer_info(name))
    # Format 1 did not mark replays. A run made after the next survey was out was no live call.
    connection.execute("UPDATE runs SET replay = made_on > date(as_of || '-13', '+1 month')")
    for run, as_of, made_on in connection.execute("SELECT id, as_of, made_on FROM runs").fetchall():
        levels = json.dumps(_levels_seen(connection, as_of, made_on))
        connection.execute("UPDATE runs SET levels = ? WHERE id = ?", (levels, run))


def _levels_seen(connection: sqlite3.Connection, as_of: str, made_on: str) -> dict[str, dict[str, float]]:
    """Each series' last twelve values as a run saw them, with the revisions of later days undone."""
    seen: dict[str, dict[str, float]] = {}
    known = "period <= ? AND length(period) < 10"
    stored = connection.execute(f"SELECT name, period, value FROM series WHERE {known}", (as_of,))
    replaced = connection.execute(
        f"SELECT name, period, old_value FROM revisions WHERE {known} AND replaced_on > ? "
        "ORDER BY rowid DESC",
        (as_of, made_on),
    )
    for name, period, value in (*stored, *replaced):
        seen.setdefault(name, {})[period] = value
    return {name: dict(sorted(values.items())[-12:]) for name, values in seen.items()}


# MIGRATIONS[n] takes a database from format n to format n + 1.
MIGRATIONS = [_create_format_1, _upgrade_to_format_2]
