"""What an import should tell its user about the network that it leaves."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd

from newsforecast.core.hierarchy import UNASSIGNED
from newsforecast.core.metering import repair
from newsforecast.core.network import Network, plain_name
from newsforecast.core.notes import Note
from newsforecast.store.network.changes import named

# Columns cross by design when most names recur. When few do, a name was more likely reused or a node moved.
FEW_RECURRING = 0.2
_FAULTS_ES = {
    repair.MISSING: "sin dato",
    repair.ZERO: "en cero",
    repair.STUCK: "fijas",
    repair.SPIKE: "de pico",
}
_LEFT_OUT_ES = {
    repair.PART_MONTH: "mes incompleto",
    repair.TOO_FEW: "muy pocas lecturas",
    repair.ONLY_ZEROS: "solo ceros",
}


def on_network(before: Network | None, after: Network, by: Sequence[str]) -> Iterator[Note]:
    hierarchy = after.hierarchy
    is_new = pd.Series(True, hierarchy.index)
    if before is not None:
        old, new = (pd.MultiIndex.from_frame(network.hierarchy[list(by)]) for network in (before, after))
        is_new = pd.Series(~new.isin(old), hierarchy.index)
        if is_new.any():
            names = named(hierarchy.loc[is_new, after.leaf_level])
            yield Note(f"New in the network: {names}.", f"Nuevos en la red: {names}.")
    if not is_new.any():
        return
    for level in by:
        yield from _look_alikes(hierarchy[level], set(hierarchy.loc[is_new, level]))
    if after.leaf_level not in by:
        yield from _few_recurring(after, by)
    yield from unassigned(after)


def unassigned(network: Network) -> Iterator[Note]:
    for level in network.levels[1:-1]:
        if len(leaves := network.hierarchy.loc[network.hierarchy[level] == UNASSIGNED, network.leaf_level]):
            yield Note(
                f"No {level} is named for {named(leaves)}, now under {UNASSIGNED}. "
                "Name it with `newsforecast import nodes FILE`.",
                f"Falta {level} de {named(leaves)}, ahora en {UNASSIGNED}. "
                "Indíquelo con `newsforecast import nodes ARCHIVO`.",
            )


def repair_counts(repairs: pd.DataFrame) -> dict[str, object]:
    """How many repairs were made, their hours by fault, and how many months of a node got no figure."""
    made = repairs[~repairs["fault"].isin(_LEFT_OUT_ES)]
    hours = made.groupby("fault")["hours"].sum().to_dict()
    return {"repairs": len(made), "repaired_hours": hours, "months_left_out": len(repairs) - len(made)}


def on_repairs(repairs: pd.DataFrame) -> Iterator[Note]:
    is_left_out = repairs["fault"].isin(_LEFT_OUT_ES)
    if len(made := repairs[~is_left_out]):
        hours = made.groupby("fault")["hours"].sum()
        en = ", ".join(f"{count:,.10g} {fault}" for fault, count in hours.items())
        es = ", ".join(f"{count:.10g} {_FAULTS_ES[fault]}" for fault, count in hours.items())
        spikes, largest = made[made["fault"] == repair.SPIKE], ""
        if len(spikes):
            spike = spikes.loc[(spikes["found"] - spikes["used"]).idxmax()]
            largest = (
                f" ({spike['node']}, {spike['start']}: {spike['found']:.10g} -> {spike['used']:.10g} MW)"
            )
        yield Note(
            f"{len(made):,} repair(s) were made. Hours by fault: {en}{largest}. "
            "`newsforecast export repairs` lists them.",
            f"Se hicieron {len(made)} reparación(es). Horas por falla: {es}{largest}. "
            "`newsforecast export repairs` las lista.",
        )
    for reason, rows in repairs[is_left_out].groupby("fault"):
        where = f"{named(rows['month'].unique())}; {named(rows['node'].unique())}"
        yield Note(
            f"{len(rows):,} month(s) of a node got no figure ({reason}): {where}. "
            "Their readings are kept, for a later import to complete.",
            f"{len(rows)} mes(es) de un nodo quedaron sin cifra ({_LEFT_OUT_ES[reason]}): {where}. "
            "Sus lecturas se conservan, para que otra importación los complete.",
        )


def _look_alikes(names: pd.Series, new: set[str]) -> Iterator[Note]:
    spellings: dict[str, list[str]] = {}
    for name in names.unique():
        spellings.setdefault(re.sub(r"^0+(?=\d)", "", plain_name(name)), []).append(name)
    alike = [name for group in spellings.values() if group[1:] and new & set(group) for name in group]
    if alike:
        yield Note(
            f"These names are alike, and are separate nodes: {named(alike)}. If they are one, correct the "
            "file, import it again, and retire the other with `newsforecast remove network NODE`.",
            f"Estos nombres se parecen, y son nodos distintos: {named(alike)}. Si son uno, corrija el "
            "archivo, impórtelo de nuevo y retire el otro con `newsforecast remove network NODO`.",
        )


def _few_recurring(network: Network, by: Sequence[str]) -> Iterator[Note]:
    counts = max((network.hierarchy[level].value_counts() for level in by), key=len)
    if 0 < (counts > 1).mean() <= FEW_RECURRING:
        names, level = named(counts.index[counts > 1]), network.leaf_level
        yield Note(
            f"{names} lie(s) in more than one place, so the leaves are those of the level {level}.",
            f"{names} está(n) en más de un lugar, así que las hojas son las del nivel {level}.",
        )
