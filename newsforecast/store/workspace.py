"""A workspace's data, as pandas objects."""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from newsforecast.core.catalogue import Kind
from newsforecast.core.months import to_month
from newsforecast.core.snapshot import Snapshot
from newsforecast.scoring.past_run import PastRun
from newsforecast.scoring.track_record import Score
from newsforecast.store import figures, headlines, history, loads
from newsforecast.store.network.store import NetworkStore
from newsforecast.store.network.tables import read_network


class Workspace(NetworkStore):
    """A folder with the settings, the database, models and reports. Every write is all or nothing.

    Parameters
    ----------
    folder : str or Path, default "."
        A workspace that `Workspace.create` or `newsforecast init` made. One of an older release is upgraded.
    """

    def snapshot(
        self, with_headlines: bool = True, with_bodies: bool = True, with_network: bool = True
    ) -> Snapshot:
        """Everything stored, read at one instant. Cut it with `as_of`.

        Parameters
        ----------
        with_headlines, with_bodies, with_network : bool, default True
            False leaves out the headlines, their articles' text or the network, which can be large.
        """
        with self._database.transaction() as connection:
            return Snapshot(
                headlines.read_headlines(connection, with_bodies) if with_headlines else Snapshot().headlines,
                figures.read_expectations(connection),
                figures.read_series(connection),
                lags=self.settings.publication_lags,
                country=self.settings.country,
                simulated=self.simulated,
                catalogue=self.catalogue(),
                loads=loads.read_loads(connection),
                network=read_network(connection) if with_network else None,
                assumptions=self.recall("assumptions") or {},
            )

    def add_headlines(self, chunks: Iterable[pd.DataFrame]) -> headlines.Added:
        """Store headlines. A repeat is stored once.

        Parameters
        ----------
        chunks : iterable of DataFrame
            Each with `date` and `headline`, and any of `source`, `section`, `url` and `body`.
        """
        with self._database.transaction(write=True) as connection:
            return headlines.add_headlines(connection, chunks)

    def put_series(
        self,
        name: str,
        values: pd.Series,
        replace: bool = False,
        *,
        kind: Kind | None = None,
        unit: str | None = None,
        follows: str | None = None,
        lag: int | None = None,
    ) -> figures.Changes:
        """Add or revise a series' values. What is not stated stays as stored, or is inferred.

        Parameters
        ----------
        name : str
            A letter, then letters, digits, _ or -.
        values : Series
            Figures on a daily, monthly or annual PeriodIndex. Its own name is read as a column's header.
        replace : bool, default False
            Retire all stored values first.
        kind : {"energy", "peak", "driver"}, optional
            An energy is summed over time and a peak is maximised.
        unit : str, optional
            Such as "GWh".
        follows : str, optional
            For a peak, the stored energy series that it is forecast from.
        lag : int, optional
            Its publication lag in months.
        """
        with self._database.transaction(write=True) as connection:
            figures.describe_series(connection, name, values, kind=kind, unit=unit, follows=follows, lag=lag)
            return figures.put_series(connection, name, values, replace)

    def remove_series(
        self, name: str, start: str | pd.Period | None = None, end: str | pd.Period | None = None
    ) -> figures.Changes:
        """Retire stored values. `revisions` keeps them.

        Parameters
        ----------
        name : str
            A stored series.
        start, end : str or Period, optional
            The first and last months to retire. By default all.
        """
        first, last = (None if month is None else to_month(month) for month in (start, end))
        with self._database.transaction(write=True) as connection:
            return figures.remove_series(connection, name, first, last)

    def series(self, name: str) -> pd.Series | None:
        """A stored series on its PeriodIndex, or None if there is none.

        Parameters
        ----------
        name : str
            The series.
        """
        with self._database.transaction() as connection:
            return figures.read_series(connection).get(name)

    def put_expectations(self, expectations: pd.DataFrame) -> figures.Changes:
        """Add or revise the survey's expectations of GDP growth.

        Parameters
        ----------
        expectations : DataFrame
            `survey_month`, `target_year` and `growth_pct`.
        """
        with self._database.transaction(write=True) as connection:
            return figures.put_expectations(connection, expectations)

    def revisions(self) -> pd.DataFrame:
        """`name, period, old_value, new_value, replaced_on` of each figure that was replaced or retired."""
        with self._database.transaction() as connection:
            return figures.read_revisions(connection)

    def add_run(self, run: PastRun) -> None:
        """Record a run, for later ones to score.

        Parameters
        ----------
        run : PastRun
            Its call and its forecasts.
        """
        with self._database.transaction(write=True) as connection:
            history.add_run(connection, run)

    def runs_before(self, month: pd.Period) -> list[PastRun]:
        """The recorded runs of earlier months.

        Parameters
        ----------
        month : Period
            The as-of month, which is left out.
        """
        with self._database.transaction() as connection:
            return history.runs_before(connection, month)

    def add_score(self, subject: str, score: Score) -> None:
        """Record an evaluation or a backtest.

        Parameters
        ----------
        subject : str
            What was scored, such as a series' name.
        score : Score
            The result, and the month in which it could be known.
        """
        with self._database.transaction(write=True) as connection:
            history.add_score(connection, subject, score)

    def scores_known_in(self, month: pd.Period) -> dict[str, Score]:
        """The latest recorded score of each subject that uses no later data.

        Parameters
        ----------
        month : Period
            The as-of month.
        """
        with self._database.transaction() as connection:
            return history.scores_known_in(connection, month)

    def model_path(self, month: pd.Period) -> Path:
        """Where a month's direction model is saved.

        Parameters
        ----------
        month : Period
            The as-of month.
        """
        return self.folder / "models" / f"direction-{month}.npz"

    def report_folder(self, month: pd.Period) -> Path:
        """Where a month's report is written.

        Parameters
        ----------
        month : Period
            The as-of month.
        """
        return self.folder / "reports" / str(month)
