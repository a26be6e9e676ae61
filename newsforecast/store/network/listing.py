"""The stored network as long tables, for export."""

import numpy as np
import pandas as pd

from newsforecast.core.hierarchy import UNASSIGNED
from newsforecast.core.network import Network
from newsforecast.core.notes import Note
from newsforecast.store.network.changes import named
from newsforecast.store.network.lookup import check_level
from newsforecast.store.network.nodes import OWN_COLUMNS


def figures_table(network: Network, only: str | None = None) -> tuple[pd.DataFrame, list[Note]]:
    """`level, node, measure, month, value` for every level, or `only` one."""
    if only:
        check_level(network.levels, only)
    parts, summed = [], []
    for level in [only] if only else network.levels:
        for measure, own in network.measured.items():
            history = network.history(measure, level).round(9) if level != network.leaf_level else own[level]
            nodes, months = history.notna().to_numpy().T.nonzero()
            columns = {"level": level, "node": history.columns[nodes], "measure": measure}
            values = history.to_numpy()[months, nodes]
            parts.append(pd.DataFrame({**columns, "month": history.index[months], "value": values}))
            if measure == "peak" and own.loc[:, own.columns.isin([level], 0)].count().sum() < len(values):
                summed.append(level)
    note = Note(
        f"Where no coincident peak is known, the peaks of {named(summed)} are the sum of their parts' peaks.",
        f"Donde no se conoce la punta coincidente, las de {named(summed)} son la suma de las de sus partes.",
    )
    return pd.concat(parts, ignore_index=True), [note] if summed else []


def nodes_table(network: Network) -> pd.DataFrame:
    """Each node with its capacity and the nodes that hold it, as `put_nodes` takes them."""
    hierarchy, parts = network.hierarchy, []
    for position, level in enumerate(network.levels):
        grouped = hierarchy[network.levels[1:position]].groupby(hierarchy[level].rename("node"))
        parents = grouped.first().where(grouped.nunique() == 1).replace(UNASSIGNED, None)
        capacity = [network.capacity.get((level, node)) for node in parents.index]
        parts.append(parents.assign(level=level, capacity=np.array(capacity, float)).reset_index())
    return pd.concat(parts, ignore_index=True)[[*OWN_COLUMNS, *network.levels[1:-1]]]
