"""Planned loads on single series: taken out of history before a fit, and added to its forecast."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import ENERGY, unit_ratio
from newsforecast.core.loads import MEASURES, Loads, Measure
from newsforecast.core.months import YEAR
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError

# Less than this share of a series' size below zero is rounding, as when a load is all that there is.
ROUNDING = 1e-9


def system_series(known: Snapshot, measure: Measure) -> str | None:
    """The series that a load with no node belongs to: the one named as the measure, or else the only one."""
    names = [
        name
        for name, values in known.series.items()
        if known.info(name).kind == measure and values.index.freqstr != "D"
    ]
    return measure if measure in names else names[0] if len(names) == 1 else None


@dataclass(frozen=True, eq=False)
class SeriesLoads:
    """The loads of `known` under one scenario.

    A load on one of the `parts` of energy is on energy too, and any other on energy is shared among them.
    """

    known: Snapshot
    scenario: str
    parts: Collection[str] = ()

    def held_at(self, origin: pd.Period) -> "SeriesLoads":
        return replace(self, known=replace(self.known, loads=self.known.loads.held_at(origin)))

    def added(self, name: str, periods: pd.PeriodIndex) -> pd.Series:
        return self._by_load(name, periods).sum(axis="columns")

    def removed(self) -> Snapshot:
        """The data as it would have been without the loads."""
        series = dict(self.known.series)
        for name, values in self.known.series.items():
            if not (loads := self._by_load(name, values.index)).empty:
                _refuse_below_zero(name, values, -loads, past=True)
                series[name] = values - loads.sum(axis="columns")
        return replace(self.known, series=series, loads=Loads())

    def added_to(self, name: str, forecast: pd.Series) -> pd.Series:
        """What the loads add to a forecast made without them, once it is seen to stay above zero."""
        loads = self._by_load(name, forecast.index)
        _refuse_below_zero(name, forecast, loads, past=False)
        return loads.sum(axis="columns")

    def _by_load(self, name: str, periods: pd.PeriodIndex) -> pd.DataFrame:
        """A column for each load that bears on the series, in its unit and its periods."""
        kind = self.known.info(name).kind
        if not self.known.loads or kind == "driver" or periods.freqstr == "D":
            return pd.DataFrame(index=periods, dtype=float)
        months = pd.period_range(periods[0].asfreq("M", "start"), periods[-1].asfreq("M"))
        sizes = self.known.loads.by_month(kind, months, self.scenario)
        by_name: dict[str, np.ndarray] = {}
        for (load, node), size in zip(sizes.columns, sizes.to_numpy().T, strict=True):
            if factor := self._factor(name, kind, node) or self._share(name, load, node):
                by_name[load] = by_name.get(load, 0) + factor * size
        sizes = pd.DataFrame(by_name, months)
        if periods.freqstr != "M":
            sizes = sizes.groupby(months.asfreq(periods.freq)).agg("sum" if kind == "energy" else "mean")
        return sizes.reindex(periods).astype(float)

    def _factor(self, name: str, measure: Measure, node: str) -> float:
        """What one unit of a load at `node` adds to the series."""
        known = self.known
        is_system = name == system_series(known, measure)
        if not node:
            return float(is_system)
        if node in known.series:
            whole = known.info(name).follows or name
            return float(node in (name, whole) or (whole == ENERGY and node in self.parts))
        return _from_network(known, node, measure) or 0.0 if is_system else 0.0

    def _share(self, name: str, load: str, node: str) -> float:
        """A part's share of a load on energy, pro rata in the year before the load, as at a network's sum."""
        known = self.known
        if name not in self.parts or node in self.parts or ENERGY not in known.series:
            return 0.0
        part, energy = known.series[name], known.series[ENERGY]
        if known.info(name).kind != "energy" or not (part.index.freqstr == energy.index.freqstr == "M"):
            return 0.0
        both, rows = pd.DataFrame({"part": part, "energy": energy}).dropna(), known.loads.rows
        before = both[both.index < rows.loc[rows["name"] == load, "month"].min()]
        year = (both.head(YEAR) if before.empty else before.tail(YEAR)).sum()
        return self._factor(ENERGY, "energy", node) * year["part"] / year["energy"] if year["energy"] else 0.0


def unused_loads(known: Snapshot, scenarios: Sequence[str]) -> list[Note]:
    """A note for each load that some forecast, or every one, does not include."""
    notes = []
    for (name, node, scenario), rows in known.loads.rows.groupby(["name", "node", "scenario"]):
        measures = [measure for measure in MEASURES if rows[measure].any()]
        if scenario and scenario not in scenarios:
            notes.append(
                Note(
                    f"The load {name} is left out: there is no path {scenario} this time.",
                    f"Se omite la carga {name}: esta vez no hay una trayectoria {scenario}.",
                )
            )
        elif not _has_place(known, node):
            notes.append(
                Note(
                    f"The load {name} is left out: there are no figures for {node or 'the whole system'}. "
                    "Import them, or import the load with another node.",
                    f"Se omite la carga {name}: no hay cifras de {node or 'todo el sistema'}. "
                    "Impórtelas, o importe la carga con otro nodo.",
                )
            )
        elif node and node not in known.series:
            notes += [
                Note(
                    f"The load {name} is in the network but not in the series {series}, whose unit or the "
                    "network's is unknown. Import each with --unit.",
                    f"La carga {name} está en la red, pero no en la serie {series}: no se conoce la unidad "
                    "de una de las dos. Importe cada una con --unit.",
                )
                for measure in measures
                if (series := system_series(known, measure)) and not _from_network(known, node, measure)
            ]
    return notes


def _has_place(known: Snapshot, node: str) -> bool:
    if not node:
        return known.network is not None or any(system_series(known, measure) for measure in MEASURES)
    return node in known.series or (known.network is not None and known.network.has_node(node))


def _from_network(known: Snapshot, node: str, measure: Measure) -> float | None:
    """The system series' units in one of the network's, if `node` is in the network and both are known."""
    network, system = known.network, system_series(known, measure)
    if network is None or system is None or not network.has_node(node):
        return None
    return unit_ratio(network.units.get(measure, ""), known.info(system).unit)


def _refuse_below_zero(name: str, values: pd.Series, changes: pd.DataFrame, past: bool) -> None:
    below = (values >= 0) & (values + changes.sum(axis="columns") < -ROUNDING * values.abs().max())
    if not below.any():
        return
    period = below.idxmax()
    load = changes.loc[period].idxmin()
    en, es = (
        ("is larger than all of", "es mayor que todo el valor de")
        if past
        else ("takes more than all of", "resta más que todo el valor de")
    )
    raise InputError(
        f"The load {load} {en} {name} in {period}, which would leave demand below zero. Check its figures "
        "and their unit, and import it again with `newsforecast import loads FILE`.",
        f"La carga {load} {es} {name} en {period} y dejaría la demanda bajo cero. Revise sus cifras y su "
        "unidad, e impórtela de nuevo con `newsforecast import loads ARCHIVO`.",
    )
