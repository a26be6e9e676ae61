"""The planning forecast from other data or along another path, without intervals."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from newsforecast.core.months import months_between
from newsforecast.core.network import TOTAL
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.loaded_outlook import LoadedOutlook
from newsforecast.planner.context import Context
from newsforecast.scoring.past_run import NETWORK_TOTALS


@dataclass(eq=False)
class WhatIf:
    context: Context
    known: Snapshot
    paths: pd.DataFrame | None

    def months(self, name: str) -> pd.Series:
        """The history and then the forecast, loads included, of a series or of one of the NETWORK_TOTALS."""
        if name in NETWORK_TOTALS:
            return self._network_totals[NETWORK_TOTALS[name]]
        forecast, loads = self._outlook.forecast_and_loads(name, self._outlook.scenario)
        return pd.concat([self._outlook.completed(name), forecast + loads])

    @cached_property
    def _outlook(self) -> LoadedOutlook:
        context, options, paths = self.context, self.context.settings.demand, self.paths
        horizon = options.horizon if paths is None else months_between(self.known.month, paths.index[-1])
        spec = ModelSpec(options.model, options, context.seed)
        return LoadedOutlook(self.known, paths, spec, horizon, context.future)

    @cached_property
    def _network_totals(self) -> dict[str, pd.Series]:
        from newsforecast.demand.network.fitting import fit_network
        from newsforecast.demand.network.loads import place_loads
        from newsforecast.demand.network.past import Known, require_network

        known = Known.of(self.known, place_loads(self.known, require_network(self.known))[0], self.paths)
        scenario, end = self._outlook.scenario, known.month + self._outlook.horizon
        activity, totals = known.activity(scenario), {}
        for measure, fitted in fit_network(known.network, activity, known.loads, scenario).items():
            forecast = fitted.with_loads(fitted.predict(end, activity), scenario)
            totals[measure] = pd.concat([fitted.history()[1][TOTAL, TOTAL], forecast[TOTAL, TOTAL]])
        return totals
