"""Demand in a workspace: each series is handed this month's IMACEC paths and those of past origins."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from newsforecast.core.catalogue import IMACEC, TARGETS
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.loads import SeriesLoads
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.past import PAST_HORIZON, PastCache, PastPaths, origins_needing_paths
from newsforecast.demand.results import Diagnosis, Forecasts
from newsforecast.errors import InputError
from newsforecast.imacec.paths import Paths
from newsforecast.planner.context import Context
from newsforecast.planner.imacec import ImacecStep
from newsforecast.scoring.backtest import Backtest


@dataclass(eq=False)
class DemandStep:
    context: Context
    imacec: ImacecStep
    cache: PastCache = field(default_factory=dict, repr=False)

    @property
    def targets(self) -> list[str]:
        """What a run forecasts: each energy and peak that is no other's input, and what the settings list."""
        known, settings = self.context.known, self.context.settings
        inputs = {*settings.demand.drivers, *settings.direction.indicators} - set(TARGETS)
        ordered = [name for name in (*TARGETS, *known.series) if name in known.series and name not in inputs]
        demand = [
            name for name in ordered if known.info(name).is_demand and known.series[name].index.freqstr != "D"
        ]
        listed = (*demand, *settings.demand.targets, *settings.demand.parts)
        return [name for name in dict.fromkeys(listed) if name != IMACEC]

    def forecast(self, names: Sequence[str], paths: Paths | None, options: DemandOptions) -> Forecasts:
        from newsforecast.demand.forecasting import forecast_targets

        context, frame = self.context, None if paths is None else paths.frame
        origins = origins_needing_paths(context.known, names, [self._spec(options)], [context.known.month])
        past = {} if paths is None else self._past_paths(origins, PAST_HORIZON)
        return forecast_targets(
            context.known,
            names,
            frame,
            past,
            options,
            context.seed,
            context.future,
            context.runner,
            self.cache,
        )

    def backtest(
        self, name: str, origins: Sequence[pd.Period], models: Sequence[str], options: DemandOptions
    ) -> Backtest:
        from newsforecast.demand.backtest import backtest

        context = self.context
        specs = [ModelSpec(model, options, context.seed) for model in models]
        needed = {*origins, *origins_needing_paths(context.outcomes, [name], specs, origins)}
        past = self._past_paths(needed, options.horizon)
        return backtest(
            context.outcomes, name, origins, models, past, options, context.seed, context.runner, self.cache
        )

    def diagnose(self, name: str, options: DemandOptions) -> Diagnosis:
        from newsforecast.demand.diagnostics import diagnose, tested_origins

        if name == IMACEC:
            raise InputError("imacec is the driver here. Test its paths with `newsforecast backtest imacec`.")
        known = SeriesLoads(self.context.known, options.scenario, options.parts).removed()
        frame = self.imacec.past_paths([known.month], options.horizon).get(known.month)
        past = {} if frame is None else self._past_paths(tested_origins(known, name, self._spec(options)), 1)
        return diagnose(known, name, frame, past, options, self.context.seed, self.context.runner)

    def _spec(self, options: DemandOptions) -> ModelSpec:
        return ModelSpec(options.model, options, self.context.seed)

    def _past_paths(self, origins: Iterable[pd.Period], horizon: int) -> PastPaths:
        return self.imacec.past_paths(origins, max(horizon, PAST_HORIZON))
