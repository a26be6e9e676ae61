"""The part of a workspace that holds the network and the planned loads."""

from collections.abc import Mapping, Sequence

import pandas as pd

from newsforecast.core.months import to_month
from newsforecast.core.network import NetworkFigures
from newsforecast.core.snapshot import Snapshot
from newsforecast.store import figures, loads
from newsforecast.store.folder import WorkspaceFolder
from newsforecast.store.network.changes import NetworkChanges
from newsforecast.store.network.frames import figures_from_table
from newsforecast.store.network.nodes import put_nodes
from newsforecast.store.network.readings import read_repairs
from newsforecast.store.network.removal import remove_network
from newsforecast.store.network.tables import read_network
from newsforecast.store.network.update import put_network


class NetworkStore(WorkspaceFolder):
    """Each write returns its counts (`added`, `revised`, `unchanged`, `removed`) and its `notes`."""

    def put_network(
        self,
        table: pd.DataFrame | NetworkFigures,
        by: str | Sequence[str] = "node",
        *,
        units: Mapping[str, str] | None = None,
        replace: bool = False,
    ) -> NetworkChanges:
        """Add or revise the network's monthly figures.

        Parameters
        ----------
        table : DataFrame
            `month`, the `by` columns, and `energy`, `peak` or both. A row for each month and leaf. A row that
            leaves names empty gives the coincident peak of the sum over them.
        by : str or sequence of str, default "node"
            The columns that name a leaf. They may nest or cross.
        units : mapping, optional
            Such as {"energy": "MWh", "peak": "MW"}. By default as stored.
        replace : bool, default False
            Retire all the stored network's figures first.
        """
        if not isinstance(table, NetworkFigures):
            table = figures_from_table(table, tuple(_several(by)), units or {})
        with self._database.transaction(write=True) as connection:
            return put_network(connection, table, replace)

    def put_nodes(self, table: pd.DataFrame, *, unit: str | None = None) -> NetworkChanges:
        """Give nodes their capacities and the levels above them.

        Parameters
        ----------
        table : DataFrame
            `node`, and any of `capacity`, `level` and a column for each level above the node. What it has no
            column for stays as stored.
        unit : str, optional
            The capacities', such as "kW" or "MVA". By default that of the network's peaks.
        """
        with self._database.transaction(write=True) as connection:
            return put_nodes(connection, table, unit or "")

    def remove_network(
        self,
        nodes: str | Sequence[str] = (),
        start: str | pd.Period | None = None,
        end: str | pd.Period | None = None,
        *,
        level: str | None = None,
    ) -> NetworkChanges:
        """Retire the network's figures. `revisions` keeps them, but not the readings behind them.

        Parameters
        ----------
        nodes : str or sequence of str, optional
            Nodes of any level, each with all that it holds. By default all.
        start, end : str or Period, optional
            The first and last months to retire. By default all.
        level : str, optional
            The nodes' level, where two levels share a name.
        """
        first, last = (None if month is None else to_month(month) for month in (start, end))
        with self._database.transaction(write=True) as connection:
            return remove_network(connection, _several(nodes), level, first, last)

    def repairs(self) -> pd.DataFrame:
        """`node, month, start, hours, fault, found, used` of each repair to the network's readings."""
        with self._database.transaction() as connection:
            network = read_network(connection)
            return read_repairs(connection, network.hierarchy if network else None)

    def put_loads(self, table: pd.DataFrame, *, units: Mapping[str, str] | None = None) -> NetworkChanges:
        """Store planned loads, in place of those of the same names.

        Parameters
        ----------
        table : DataFrame
            `name`, `month`, `energy`, `peak` or both, and optionally `node` and `scenario`.
        units : mapping, optional
            Such as {"energy": "MWh", "peak": "MW"}. By default those of what each load is added to.

        Raises
        ------
        InputError
            If a load has an unknown scenario or node, or takes demand below zero.
        """
        from newsforecast.store.load_checks import checked_loads  # slow to import

        with self._database.transaction(write=True) as connection:
            known = Snapshot(
                series=figures.read_series(connection),
                catalogue=self.catalogue(),
                loads=loads.read_loads(connection),
                network=read_network(connection),
            )
            rows, notes = checked_loads(table, known, self.settings.scenario_names, units or {})
            changes = loads.put_loads(connection, rows)
        changes.caveats += notes
        return changes

    def remove_loads(self, names: str | Sequence[str]) -> NetworkChanges:
        """Retire planned loads. `revisions` keeps their figures.

        Parameters
        ----------
        names : str or sequence of str
            Stored loads.
        """
        with self._database.transaction(write=True) as connection:
            return loads.remove_loads(connection, _several(names))


def _several(names: str | Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names
