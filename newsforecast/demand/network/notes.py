"""What the reader of a network's forecast should know about its figures and its intervals."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import PEAK
from newsforecast.core.notes import Note
from newsforecast.demand.network.fitting import FittedMeasure
from newsforecast.demand.network.loads import MEASURES_ES
from newsforecast.demand.network.past import Known
from newsforecast.demand.network.results import NetworkForecast
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.past import PAST_HORIZON

TREATMENT_COLUMNS = ["level", "node", "measure", "kind", "first", "last", "size_pct"]
MOST_NAMED = 5


def list_treatments(fits: Mapping[str, FittedMeasure]) -> pd.DataFrame:
    """A row for each fault that the model found in a leaf."""
    rows = []
    for measure, fit in fits.items():
        leaves = fit.hierarchy.nodes[fit.hierarchy.leaves].tolist()
        rows += [
            (*leaves[each.series], measure, each.kind, each.first, each.last, each.size)
            for each in fit.model.treatments
        ]
    return pd.DataFrame(rows, columns=TREATMENT_COLUMNS)


def on_figures(known: Known, fits: Mapping[str, FittedMeasure], treatments: pd.DataFrame) -> Iterator[Note]:
    if known.paths is None:
        yield Note(
            "There is no activity index to use: the network is projected from its own past.",
            "No hay un índice de actividad utilizable: la red se proyecta desde su propia historia.",
        )
    for measure, fit in fits.items():
        yield from _on_measure(known.month, measure, fit)
    if closed := list(treatments.loc[treatments["kind"] == "closed", "node"].unique()):
        yield Note(
            f"Nodes with no recent demand are taken as closed and forecast as zero: {name_some(closed)}. "
            "Planned loads are added to that. If one is still in service, import its latest figures.",
            f"Los nodos sin demanda reciente se consideran cerrados y se pronostican en cero: "
            f"{name_some(closed)}. A eso se suman las cargas planificadas. Si alguno sigue en servicio, "
            "importe sus últimas cifras.",
        )
    if count := treatments["node"].nunique():
        yield Note(
            f"The model allowed for gaps, outliers, steps or a short history in {count} node(s). "
            "`newsforecast network forecast --treatments` lists what it did.",
            f"El modelo trató vacíos, valores atípicos, saltos o una historia corta en {count} nodo(s). "
            "`newsforecast network forecast --treatments` detalla lo que hizo.",
        )


def on_settings(options: DemandOptions) -> Iterator[Note]:
    if options.model != "default" or options.drivers:
        yield Note(
            "The settings model and drivers apply to single series: the network has the default model, with "
            "IMACEC as its only driver.",
            "Los ajustes model y drivers rigen para las series individuales: la red usa el modelo por "
            "defecto, con el IMACEC como única variable explicativa.",
        )


def on_intervals(months_tested: int, horizon: int) -> Iterator[Note]:
    if months_tested < min(horizon, PAST_HORIZON):
        yield Note(
            f"The network's past forecasts could be checked only {months_tested} months ahead: beyond that, "
            "its intervals rest largely on an assumed error of growth, and are a rough guide.",
            f"Los pronósticos pasados de la red solo pudieron comprobarse a {months_tested} meses: más allá, "
            "sus intervalos descansan sobre todo en un error de crecimiento supuesto y son solo una guía.",
        )
    elif horizon > PAST_HORIZON:
        yield Note(
            f"The network's intervals are tested {PAST_HORIZON} months ahead. Beyond that they are "
            "extrapolated, and are a rough guide.",
            f"Los intervalos de la red se comprobaron a {PAST_HORIZON} meses. Más allá se extrapolan y son "
            "solo una guía.",
        )


def on_capacities(made: NetworkForecast, level: str | None) -> Iterator[Note]:
    """Names the nodes that have no chance of overload, in `level` or else in any level that has some."""
    nodes, rated = made.nodes, made.nodes["capacity"].notna()
    listed = nodes["level"].isin([level] if level else nodes.loc[rated, "level"])
    if unrated := list(nodes.loc[listed & ~rated, "node"]):
        yield Note(
            f"Nodes with no capacity are not listed: {name_some(unrated)}. Add it with `newsforecast import "
            "nodes FILE`.",
            f"No se listan los nodos sin capacidad: {name_some(unrated)}. Agréguela con `newsforecast import "
            "nodes ARCHIVO`.",
        )


def name_some(names: Sequence[str]) -> str:
    """A short list for a message.

    >>> name_some("abcdefg")
    'a, b, c, d, e (+2)'
    """
    named = ", ".join(names[:MOST_NAMED])
    return f"{named} (+{len(names) - MOST_NAMED})" if len(names) > MOST_NAMED else named


def _on_measure(month: pd.Period, measure: str, fit: FittedMeasure) -> Iterator[Note]:
    names, last, spanish = fit.hierarchy.nodes.get_level_values("node"), fit.months[-1], MEASURES_ES[measure]
    if last < month:
        yield Note(
            f"The network's {measure} is stale: it ends in {last}, so its forecast starts in {last + 1}, "
            f"not after {month}. Import newer figures.",
            f"En la red, {spanish} está desactualizada: termina en {last}, así que su pronóstico parte en "
            f"{last + 1} y no después de {month}. Importe cifras más nuevas.",
        )
    if empty := list(names[~fit.has_figures]):
        yield Note(
            f"These nodes have no figures of {measure}, so it is neither forecast for them nor part of their "
            f"sums: {name_some(empty)}.",
            f"Estos nodos no tienen cifras de {spanish}, así que no se pronostica para ellos ni entra en sus "
            f"sumas: {name_some(empty)}.",
        )
    has_parts = fit.hierarchy.add_up(fit.has_figures[None, fit.hierarchy.leaves].astype(float))[0] > 1
    if measure == PEAK and (bounded := list(names[has_parts & np.isnan(fit.measured).all(axis=0)])):
        yield Note(
            f"No coincident peak was measured for {name_some(bounded)}: each is given its parts' sum, which "
            "overstates it. Import hourly figures to have it measured.",
            f"No se midió la punta coincidente de {name_some(bounded)}: a cada uno se le asigna la suma de "
            "sus partes, que la sobrestima. Importe cifras horarias para medirla.",
        )
