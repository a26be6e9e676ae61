"""Whether planned loads fit the workspace: their scenarios, their nodes, their units and their size."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.loads import LOAD_KEY, LOAD_TYPES, MEASURES, Loads, Measure
from newsforecast.core.months import YEAR
from newsforecast.core.network import TOTAL, usual_spellings
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.loads import ROUNDING, system_series
from newsforecast.errors import InputError
from newsforecast.store.network.changes import named
from newsforecast.store.network.frames import months_of
from newsforecast.store.network.lookup import find_node, suggestion

# A load may exceed a month or two of faulty figures. For this many running, or in all, it is wrong.
EXCESS_MONTHS = 3


@dataclass(frozen=True, eq=False)
class _Demand:
    """What a load is added to."""

    name: str
    history: pd.Series
    unit: str


def checked_loads(
    table: pd.DataFrame, known: Snapshot, scenarios: Sequence[str], units: Mapping[str, str]
) -> tuple[pd.DataFrame, list[Note]]:
    """The rows to store, each in its node's units. A load that cannot be right is refused by name."""
    nodes = [*known.series, *(known.network.hierarchy.to_numpy().ravel() if known.network else ())]
    rows, notes = _typed(table, {"node": nodes, "scenario": scenarios}), []
    for name, node, scenario, level in rows[[*LOAD_KEY, "level"]].drop_duplicates().itertuples(index=False):
        try:
            if scenario and scenario not in scenarios:
                raise InputError(
                    f"There is no scenario '{scenario}'. Choose from {', '.join(scenarios)}, or add "
                    f"[scenarios.{scenario}] to the settings."
                )
            _check_node(known, node, level)
        except InputError as error:
            raise InputError(f"The load '{name}' is refused. {error}") from None
    rows = rows[list(LOAD_TYPES)]
    every_node = dict.fromkeys([*rows["node"], *known.loads.rows["node"]])
    for measure in MEASURES:
        demands = {node: _demand(known, node, measure) for node in every_node}
        notes += _convert(rows, measure, units.get(measure, ""), demands)
        others = known.loads.rows[~known.loads.rows["name"].isin(rows["name"])]
        every = pd.concat([others, rows]).sort_values([*LOAD_KEY, "month"])
        places = every["node"].map({node: demand and demand.name for node, demand in demands.items()})
        for _, loads in every.groupby(places):
            if (demand := demands[loads["node"].iloc[0]]) and loads["name"].isin(rows["name"]).any():
                notes += _check_size(demand, Loads(loads), measure, set(rows["name"]))
    return rows, notes


def _typed(table: pd.DataFrame, known: Mapping[str, Sequence[str]]) -> pd.DataFrame:
    if table.empty or not {"name", "month"} <= set(table) or not set(MEASURES) & set(table):
        raise InputError("A table of loads needs rows with name, month, and energy or peak.")
    rows = table.reindex(columns=[*LOAD_TYPES, "level"]).reset_index(drop=True)
    texts = {key: rows[key].astype(object).fillna("").astype("str") for key in (*LOAD_KEY, "level")}
    texts |= {key: texts[key].replace(usual_spellings(texts[key], names)) for key, names in known.items()}
    sizes = {measure: rows[measure].astype(float).fillna(0.0) for measure in MEASURES}
    rows = rows.assign(month=months_of(rows["month"]), **texts, **sizes).drop_duplicates()
    if (rows["name"] == "").any() or np.isinf(rows[list(MEASURES)].to_numpy()).any():
        raise InputError("Each load needs a name and finite figures. Correct the table.")
    for row in rows[rows.duplicated([*LOAD_KEY, "month"])].itertuples():
        raise InputError(
            f"The load '{row.name}' has two rows for {row.month} that differ. Delete one, or give it another "
            "name, node or scenario."
        )
    return rows


def _check_node(known: Snapshot, node: str, level: str) -> None:
    network, series = known.network, [name for name in known.series if _is_energy(known, name)]
    if network and network.has_node(node):
        if node in known.series:
            raise InputError(
                f"'{node}' is both a series and a node of the network. Import the series under another name, "
                f"and retire this one with `newsforecast remove series {node}`."
            )
        found, lowest = find_node(network, node, level, "a column `level`"), network.levels_of(node)[-1]
        if not (network.hierarchy[found] == node).equals(network.hierarchy[lowest] == node):
            raise InputError(
                f"The {found} '{node}' shares its name with a {lowest}. Put the load on its parts."
            )
    elif node and node not in series:
        nodes = network.hierarchy.to_numpy().ravel().tolist() if network else []
        raise InputError(
            f"'{node}' is neither a node of the network nor a stored energy series. "
            f"{suggestion(node, [*series, *nodes])} With no node, a load is the whole system's."
        )


def _is_energy(known: Snapshot, name: str) -> bool:
    return known.info(name).kind == "energy" and known.series[name].index.freqstr != "D"


def _demand(known: Snapshot, node: str, measure: Measure) -> _Demand | None:
    name = system_series(known, measure) if not node else node if node in known.series else None
    if node and name and measure == "peak":
        peaks = (peak for peak, values in known.series.items() if values.index.freqstr != "D")
        name = next((peak for peak in peaks if known.info(peak).follows == node), None)
    if name:
        return _Demand(name, known.series[name], known.info(name).unit)
    network, node = known.network, node or TOTAL
    if network is None or measure not in network.measured or not (levels := network.levels_of(node)):
        return None
    history = network.history(measure, levels[-1], node).get(node)
    return None if history is None else _Demand(f"'{node}'", history.dropna(), network.units[measure])


def _convert(
    rows: pd.DataFrame, measure: Measure, unit: str, demands: Mapping[str, _Demand | None]
) -> list[Note]:
    """Bring `rows` from `unit`, if one was stated, to each node's."""
    notes = []
    for node, loads in rows[rows[measure] != 0].groupby("node"):
        names, demand = named(loads["name"].unique()), demands[node]
        if demand is None:
            notes.append(
                Note(
                    f"There is no {measure} of {node or 'the system'} yet for {names} to be added to.",
                    f"Aún no hay {measure} de {node or 'el sistema'} a que sumar {names}.",
                )
            )
        elif unit and unit != demand.unit:
            ratio = unit_ratio(unit, demand.unit)
            rows.loc[loads.index, measure] *= ratio or 1.0
            en = f"converted from {unit} to {demand.unit}" if ratio else f"not converted from {unit}"
            es = f"se convirtió de {unit} a {demand.unit}" if ratio else f"no se convirtió de {unit}"
            reason = f"{demand.name} is in {demand.unit or 'no known unit'}"
            motive = f"{demand.name} está en {demand.unit or 'una unidad desconocida'}"
            notes.append(
                Note(
                    f"The {measure} of {names} was {en}: {reason}.",
                    f"{measure} de {names} {es}: {motive}.",
                )
            )
    return notes


def _check_size(demand: _Demand, loads: Loads, measure: Measure, new: set[str]) -> list[Note]:
    """Refuses loads that are surely too large, and warns of those that growth might make room for."""
    history = demand.history[demand.history > 0]
    if history.empty or history.index.freqstr != "M":
        return []
    slack = ROUNDING * history.max()

    def refuse(sizes: pd.Series, cause: str) -> None:
        """`sizes` is what each load contributes to the fault."""
        if culprits := [name for (name, _), size in sizes.items() if size > 0 and name in new]:
            raise InputError(
                f"The load {named(dict.fromkeys(culprits))} is refused: it {cause}, which takes demand below "
                f"zero. Check its figures, which must be in {demand.unit or 'the same unit'}."
            )

    past = loads.by_month(measure, history.index)
    added = past.sum(axis="columns")
    excess = added > history + slack
    if excess.rolling(EXCESS_MONTHS).sum().max() == EXCESS_MONTHS or 0 < excess.sum() == (added > 0).sum():
        month = excess.idxmax()
        figures = f"{added[month]:,.6g} against {history[month]:,.6g}"
        refuse(past.loc[month], f"exceeds all the {measure} of {demand.name} in {month} ({figures})")
    last_year, start = (history - added).iloc[-YEAR:], demand.history.index[-1] + 1
    highest, doubted = last_year.max(), set[str]()
    months = pd.period_range(start, max(start, loads.rows["month"].max()))
    for scenario in dict.fromkeys(["", *loads.rows["scenario"]]):
        future = loads.by_month(measure, months, scenario)
        if (below := future.sum(axis="columns") < -max(highest, 0) - slack).any():
            month = below.idxmax()
            figures = f"{-future.loc[month].sum():,.6g} from the {measure} of {demand.name} in {month}"
            refuse(-future.loc[month], f"subtracts {figures}, when the last year's most was {highest:,.6g}")
        if future.sum(axis="columns").min() < -max(last_year.min(), 0) - slack:
            doubted |= {name for (name, _), size in future.min().items() if size < 0} & new
    warning = Note(
        f"The load {named(sorted(doubted))} subtracts more {measure} than {demand.name} had in some months "
        "of the last year. A forecast that it takes below zero will be refused.",
        f"La carga {named(sorted(doubted))} resta más ({measure}) de lo que tuvo {demand.name} en algunos "
        "meses del último año. Se rechazará un pronóstico que quede bajo cero.",
    )
    return [warning] if doubted else []
