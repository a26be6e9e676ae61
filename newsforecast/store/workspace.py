"""A workspace's data, as pandas objects."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from newsforecast.core.snapshot import Snapshot
from newsforecast.scoring.track_record import PastRun
from newsforecast.store import figures, headlines, history
from newsforecast.store.folder import WorkspaceFolder


class Workspace(WorkspaceFolder):
    """Opens the workspace in `folder`. Every write is all or nothing."""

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

    def add_headlines(self, chunks: Iterable[pd.DataFrame]) -> headlines.Added:
        """Store frames with `date` and `headline`, and any of `source`, `section`, `url` and `body`."""
        with self._database.transaction(write=True) as connection:
            return headlines.add_headlines(connection, chunks)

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

    def add_run(self, run: PastRun) -> None:
        with self._database.transaction(write=True) as connection:
            history.add_run(connection, run)

    def runs_before(self, month: pd.Period) -> list[PastRun]:
        with self._database.transaction() as connection:
            return history.runs_before(connection, month)

    def add_score(self, subject: str, known_in: pd.Period, summary: Mapping[str, Any]) -> None:
        with self._database.transaction(write=True) as connection:
            history.add_score(connection, subject, known_in, summary)

    def scores_known_in(self, month: pd.Period) -> dict[str, Mapping[str, Any]]:
        with self._database.transaction() as connection:
            return history.scores_known_in(connection, month)

    def model_path(self, month: pd.Period) -> Path:
        return self.folder / "models" / f"direction-{month}.npz"

    def report_folder(self, month: pd.Period) -> Path:
        return self.folder / "reports" / str(month)
