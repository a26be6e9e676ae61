"""Making and opening a workspace, and all that can be asked of it without loading pandas."""

import json
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from newsforecast.core.catalogue import SeriesInfo
from newsforecast.core.inventory import Contents
from newsforecast.errors import StoreError
from newsforecast.settings import Settings, read_settings, settings_template
from newsforecast.store.catalogue import read_catalogue
from newsforecast.store.database import Database, empty_database
from newsforecast.store.files import write_files
from newsforecast.store.network.summary import read_summary

SETTINGS_FILE = "newsforecast.toml"
DATABASE_FILE = "newsforecast.db"
SIMULATED_KEY = "simulated"


class WorkspaceFolder:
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
        """Make a workspace. A settings file that is already in the folder is kept.

        Parameters
        ----------
        folder : str or Path, default "."
            It is made if need be, and must not be a workspace yet.
        country : str, default "CL"
            ISO code of the country whose holidays apply.
        """
        from newsforecast.core.holidays import check_country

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
        """The settings file, as it was when first asked for."""
        return read_settings(self.folder / SETTINGS_FILE)

    @property
    def simulated(self) -> bool:
        """Whether the data is simulated, as the demo's is."""
        return bool(self.recall(SIMULATED_KEY))

    def transaction(self) -> AbstractContextManager[object]:
        """Makes the writes inside it one write, and keeps other writers waiting."""
        return self._database.transaction(write=True)

    def catalogue(self) -> dict[str, SeriesInfo]:
        """The `kind`, `unit`, `follows` and `lag` of each stored series, with the settings' lags applied."""
        lags = self.settings.publication_lags
        with self._database.transaction() as connection:
            stored = read_catalogue(connection)
        return {name: replace(info, lag=lags.get(name, info.lag)) for name, info in stored.items()}

    def contents(self) -> Contents:
        """How many rows each kind of data has in each period."""
        with self._database.transaction() as connection:
            days = connection.execute("SELECT day, count(*) FROM headlines GROUP BY 1 ORDER BY 1")
            surveys = connection.execute(
                "SELECT survey_month, count(*) FROM expectations GROUP BY 1 ORDER BY 1"
            )
            catalogue = self.catalogue()
            series: dict[str, dict[str, int]] = {}
            for name, period in connection.execute("SELECT name, period FROM series ORDER BY name, period"):
                series.setdefault(name, {})[period] = 1
            network = read_summary(connection)
            loads = connection.execute("SELECT month, count(*) FROM loads GROUP BY 1 ORDER BY 1")
            names = connection.execute("SELECT DISTINCT name FROM loads ORDER BY 1")
            contents = Contents(
                dict(days),
                dict(surveys),
                series,
                {name: catalogue[name] for name in series},
                network.months,
                network.levels,
                network.units,
                dict(loads),
                tuple(name for (name,) in names),
            )
            for counts in (contents.headlines, contents.expectations, contents.network, *series.values()):
                for period in counts:
                    date.fromisoformat(f"{period}-01-01"[:10])  # a damaged label is reported as such
        return contents

    def remember(self, key: str, value: object) -> None:
        """Keep a small value between commands, such as how far a download got.

        Parameters
        ----------
        key : str
            Its name. An earlier value is replaced.
        value : object
            Anything that JSON can hold.
        """
        with self._database.transaction(write=True) as connection:
            connection.execute("REPLACE INTO memory VALUES (?, ?)", (key, json.dumps(value)))

    def recall(self, key: str) -> Any:
        """What `remember` kept, or None.

        Parameters
        ----------
        key : str
            Its name.
        """
        with self._database.transaction() as connection:
            row = connection.execute("SELECT value FROM memory WHERE key = ?", (key,)).fetchone()
        return json.loads(row[0]) if row else None
