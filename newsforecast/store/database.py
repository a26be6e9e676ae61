"""The SQLite file: opening, upgrading, transactions, and its failures in plain words."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from newsforecast.errors import StoreError
from newsforecast.store.schema import APPLICATION_ID, MIGRATIONS

LOCK_WAIT_SECONDS = 60
CACHE_KIB = 64_000

_RESTORE = "Restore it from a backup, or run `newsforecast init` in a new folder and import again."
_CAUSES = {
    sqlite3.SQLITE_BUSY: "is in use by another command. Try again when that one has finished.",
    sqlite3.SQLITE_FULL: "could not grow: the disk is full. Free some space and try again; nothing was lost.",
    sqlite3.SQLITE_IOERR: "could not be read or written. Check the disk and its free space; nothing is lost.",
    sqlite3.SQLITE_READONLY: "is read-only. Give yourself write access to it and its folder.",
    sqlite3.SQLITE_CANTOPEN: "cannot be opened. Check your access to it and its folder.",
}


class Database:
    """Holds a connection only during a transaction, so an idle workspace locks nothing."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._connection: sqlite3.Connection | None = None
        self._upgraded_copy: bytes | None = None

    @contextmanager
    def transaction(self, write: bool = False) -> Iterator[sqlite3.Connection]:
        """One consistent view; what is written is kept whole or not at all. An inner one joins the outer."""
        if self._connection is not None:
            yield self._connection
            return
        try:
            with closing(self._connect()) as connection:  # closing without a commit rolls back
                connection.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                self._connection = connection
                yield connection
                connection.execute("COMMIT")
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            cause = _CAUSES.get(code, f"is damaged ({error}). {_RESTORE}")
            raise StoreError(f"{self.path} {cause}") from error
        except (ValueError, KeyError, TypeError) as error:
            if write:
                raise
            # SQLite checks its pages, not the cells in them.
            raise StoreError(f"{self.path} is damaged (a stored value is unreadable). {_RESTORE}") from error
        finally:
            self._connection = None

    def upgrade(self) -> None:
        """Bring an older format up to date in one transaction; refuse a newer one untouched.

        An older file that cannot be written, such as an archive's, is read from an upgraded copy in memory.
        """
        with self.transaction() as connection:
            if self._format(connection) == len(MIGRATIONS):
                return
            if not all(os.access(path, os.W_OK) for path in (self.path, self.path.parent)):
                with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
                    connection.backup(copy)
                    _migrate(copy, self._format(copy))
                    self._upgraded_copy = copy.serialize()
                return
        with self.transaction(write=True) as connection:
            _migrate(connection, self._format(connection))

    def _format(self, connection: sqlite3.Connection) -> int:
        if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
            raise StoreError(f"{self.path} is damaged or is not a newsforecast database. {_RESTORE}")
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > len(MIGRATIONS):
            raise StoreError(
                f"{self.path} has format {version}, newer than this release's {len(MIGRATIONS)}. "
                "Upgrade newsforecast to open it."
            )
        return version

    def _connect(self) -> sqlite3.Connection:
        if self._upgraded_copy is not None:
            connection = sqlite3.connect(":memory:", isolation_level=None)
            connection.deserialize(self._upgraded_copy)
            connection.execute("PRAGMA query_only = ON")
            return connection
        connection = sqlite3.connect(self.path, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
        connection.execute(f"PRAGMA cache_size = -{CACHE_KIB}")
        return connection


def empty_database() -> bytes:
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as connection:
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        _migrate(connection, 0)
        return connection.serialize()


def _migrate(connection: sqlite3.Connection, version: int) -> None:
    for migration in MIGRATIONS[version:]:
        migration(connection)
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
