"""A folder of settings, data, saved models and reports."""

import json
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path
from typing import Any, Self

import pandas as pd

from newsforecast.errors import StoreError
from newsforecast.settings import Settings, read_settings, settings_template
from newsforecast.snapshot import Snapshot
from newsforecast.store import figures, headlines, history
from newsforecast.store.database import Database, empty_database
from newsforecast.store.files import write_files

SETTINGS_FILE = "newsforecast.toml"
DATABASE_FILE = "newsforecast.db"
SIMULATED_KEY = "simulated"


class Workspace:
    """Opens the workspace in `folder`. Every write is all or nothing."""

    def __init__(self, folder: str | Path = ".") -> None:
        self.folder = Path(folder)
        if not (self.folder / DATABASE_FILE).is_file():
            raise StoreError(
                f"{self.folder.resolve()} is not a workspace: it has no {DATABASE_FILE}. "
                "Make one with `newsforecast init DIR`, then work inside it or pass `-w DIR`."
            )
        self._database = Database(self.folder / DATABASE_FILE)
        self._database.upgrade()

    @classmethod
    def create(cls, folder: str | Path = ".", country: str = "CL") -> Self:
        """Make a workspace. A settings file that is already in the folder is kept."""
        from newsforecast.calendars import check_country

        folder = Path(folder)
        if (folder / DATABASE_FILE).exists():
            raise StoreError(f"{folder.resolve()} is already a workspace and was left as it is.")
        template = settings_template({"country": check_country(country)}).encode()
        settings = {} if (folder / SETTINGS_FILE).exists() else {SETTINGS_FILE: template}
        write_files(folder, {**settings, DATABASE_FILE: empty_database()})
        for name in ("models", "reports"):
            (folder / name).mkdir(exist_ok=True)
        return cls(folder)

    @cached_property
    def settings(self) -> Settings:
        return read_settings(self.folder / SETTINGS_FILE)

    @property
    def simulated(self) -> bool:
        return bool(self.recall(SIMULATED_KEY))

    def snapshot(self, with_headlines: bool = True, with_bodies: bool = True) -> Snapshot:
        """Everything stored, read at one instant. Cut it with `as_of`."""
        with self._database.transaction() as connection:
            return Snapshot(
                headlines.read_headlines(connection, with_bodies) if with_headlines else Snapshot().headlines,
                figures.read_expectations(connection),
                figures.read_series(connection),
                lags=self.settings.direction.indicators,
                country=self.settings.country,
                simulated=self.simulated,
            )

    def transaction(self) -> AbstractContextManager[object]:
        """Makes the writes inside it one write, and keeps other writers waiting."""
        return self._database.transaction(write=True)

    def add_headlines(self, chunks: Iterable[pd.DataFrame]) -> headlines.Added:
        """Store frames with `date` and `headline`, and any of `source`, `section`, `url` and `body`."""
        with self._database.transaction(write=True) as connection:
            return headlines.add_headlines(connection, chunks)

    def headlines_per_day(self) -> pd.Series:
        with self._database.transaction() as connection:
            return headlines.daily_counts(connection)

    def put_series(self, name: str, values: pd.Series, replace: bool = False) -> figures.Changes:
        """Add or revise values on a daily, monthly or annual PeriodIndex; `replace` retires all others."""
        with self._database.transaction(write=True) as connection:
            return figures.put_series(connection, name, values, replace)

    def series(self, name: str) -> pd.Series | None:
        with self._database.transaction() as connection:
            return figures.read_series(connection).get(name)

    def put_expectations(self, expectations: pd.DataFrame) -> figures.Changes:
        with self._database.transaction(write=True) as connection:
            return figures.put_expectations(connection, expectations)

    def revisions(self) -> pd.DataFrame:
        with self._database.transaction() as connection:
            return figures.read_revisions(connection)

    def add_run(self, run: history.PastRun) -> None:
        with self._database.transaction(write=True) as connection:
            history.add_run(connection, run)

    def runs_before(self, month: pd.Period) -> list[history.PastRun]:
        with self._database.transaction() as connection:
            return history.runs_before(connection, month)

    def add_score(self, subject: str, known_in: pd.Period, summary: Mapping[str, Any]) -> None:
        with self._database.transaction(write=True) as connection:
            history.add_score(connection, subject, known_in, summary)

    def scores_known_in(self, month: pd.Period) -> dict[str, Mapping[str, Any]]:
        with self._database.transaction() as connection:
            return history.scores_known_in(connection, month)

    def remember(self, key: str, value: object) -> None:
        with self._database.transaction(write=True) as connection:
            connection.execute("REPLACE INTO memory VALUES (?, ?)", (key, json.dumps(value)))

    def recall(self, key: str) -> Any:
        with self._database.transaction() as connection:
            row = connection.execute("SELECT value FROM memory WHERE key = ?", (key,)).fetchone()
        return json.loads(row[0]) if row else None

    def model_path(self, month: pd.Period) -> Path:
        return self.folder / "models" / f"direction-{month}.npz"

    def report_folder(self, month: pd.Period) -> Path:
        return self.folder / "reports" / str(month)
