"""Forecast every node under each scenario, with intervals."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import PEAK
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.loads import unused_loads
from newsforecast.demand.network import notes
from newsforecast.demand.network.fitting import FittedMeasure, fit_network
from newsforecast.demand.network.measure import MeasureForecast
from newsforecast.demand.network.past import Known, PastForecasts, fit_errors, past_origins
from newsforecast.demand.network.results import NetworkForecast
from newsforecast.demand.options import DemandOptions


def forecast_network(
    known: Known, scenarios: Sequence[str], past: PastForecasts, options: DemandOptions, seed: int
) -> NetworkForecast:
    """`past` holds the forecasts from the `past_origins`."""
    network = known.network
    measures, fits = forecast_measures(known, scenarios, past, options, refuse=True)
    nodes = next(iter(fits.values())).hierarchy.nodes
    treatments = notes.list_treatments(fits)
    origins = past_origins(network, known.month)
    months_tested = (network.last_month - origins[0]).n if origins else 0
    return NetworkForecast(
        as_of=known.month,
        nodes=nodes.to_frame(index=False).assign(
            capacity=[network.capacity.get(node, np.nan) for node in nodes]
        ),
        hierarchy=network.hierarchy,
        units={measure: network.units.get(measure, "") for measure in fits},
        scenario=options.leading(known.scenarios),
        scenarios=tuple(scenarios),
        measures=measures,
        treatments=treatments,
        notes=(
            *notes.on_figures(known, fits, treatments),
            *unused_loads(Snapshot(network=network, loads=known.loads), known.scenarios),
            *notes.on_settings(options),
            *notes.on_intervals(months_tested, options.horizon),
        ),
        plan_quantile=options.plan_quantile,
        seed=seed,
    )


def forecast_measures(
    known: Known, scenarios: Sequence[str], past: PastForecasts, options: DemandOptions, refuse: bool
) -> tuple[dict[str, MeasureForecast], dict[str, FittedMeasure]]:
    """Each measure's forecast and fit. With `refuse`, a load that takes demand below zero is an error."""
    planning, end = options.leading(known.scenarios), known.month + options.horizon
    fit = partial(fit_network, known.network, known.activity(planning), known.loads, refuse=refuse)
    fits = fit(planning)
    net: dict[str, dict[str, pd.DataFrame]] = {measure: {} for measure in fits}
    values: dict[str, dict[str, pd.DataFrame]] = {measure: {} for measure in fits}
    rows = known.loads.rows
    begun = set(rows.loc[rows["month"] <= known.network.last_month, "scenario"])
    for scenario in scenarios:
        # A scenario's own loads leave another history to learn from only if they have begun.
        own = fit(scenario) if scenario != planning and begun & {scenario, planning} else fits
        for measure, fitted in own.items():
            net[measure][scenario] = fitted.predict(end, known.activity(scenario))
            values[measure][scenario] = fitted.with_loads(net[measure][scenario], scenario)
    origins, measures = past_origins(known.network, known.month), {}
    for measure, fitted in fits.items():
        history, completed = fitted.history()
        errors = fit_errors(
            fitted.history(with_loads=False)[0] if known.loads else history,
            [past[origin][measure] for origin in origins if measure in past[origin]],
        )
        closed = ~net[measure][scenarios[0]].to_numpy().any(axis=0)
        errors = replace(errors, smallest_scale=np.where(closed, 0, errors.smallest_scale))
        measures[measure] = MeasureForecast(
            measure == PEAK, fitted.hierarchy, history, completed, values[measure], net[measure], errors
        )
    return measures, fits
