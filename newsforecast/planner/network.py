"""The network of a workspace: it is handed this month's IMACEC paths, those of past origins and the loads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import pandas as pd

from newsforecast.core.loads import Loads
from newsforecast.core.months import to_month
from newsforecast.demand.network.results import NetworkForecast, choose
from newsforecast.demand.past import PAST_HORIZON
from newsforecast.planner.context import Context
from newsforecast.planner.imacec import ImacecStep
from newsforecast.scoring.backtest import Backtest

if TYPE_CHECKING:
    from newsforecast.demand.network.past import PastForecasts


@dataclass(eq=False)
class NetworkStep:
    """Forecasts of every node of the workspace's network, as `Planner.network`.

    The leaves are forecast together by the default model and added up (bottom-up reconciliation: Hyndman and
    Athanasopoulos, Forecasting: Principles and Practice). Intervals come from each node's past errors.
    """

    _context: Context
    _imacec: ImacecStep
    _past: dict[pd.Period, dict[str, pd.DataFrame]] = field(default_factory=dict, init=False, repr=False)

    def forecast(self, scenarios: Sequence[str] | None = None, horizon: int | None = None) -> NetworkForecast:
        """Forecast every node, with the planned loads and with intervals.

        Parameters
        ----------
        scenarios : sequence of str, optional
            The IMACEC paths to forecast along. By default all; an empty list asks for the planning path.
        horizon : int, optional
            Months past the as-of month. By default the settings'.
        """
        from newsforecast.demand.network.forecasting import forecast_network
        from newsforecast.demand.network.loads import place_loads
        from newsforecast.demand.network.past import Known, past_origins, require_network

        context = self._context
        network, options = require_network(context.known), context.demand_options(horizon=horizon)
        loads, load_notes = place_loads(context.known, network)
        paths, path_notes = self._imacec.usable_paths(options.horizon)
        known = Known.of(context.known, loads, None if paths is None else paths.frame)
        if scenarios is not None and not scenarios:
            scenarios = [options.leading(known.scenarios)]
        chosen = choose(scenarios, known.scenarios, "scenario")
        past = self._past_forecasts(past_origins(network, known.month), loads)
        made = forecast_network(known, chosen, past, options, context.seed)
        return replace(made, notes=(*path_notes, *load_notes, *made.notes))

    def overloads(self, scenario: str | None = None, horizon: int | None = None) -> pd.DataFrame:
        """The chance that a year's highest peak passes capacity: level, node, capacity, year, probability.

        Parameters
        ----------
        scenario : str, optional
            An IMACEC path. By default the planning one.
        horizon : int, optional
            Months past the as-of month. By default the settings'.
        """
        return self.forecast([scenario] if scenario else [], horizon).overloads(scenario)

    def backtest(
        self, origins: Sequence[str | pd.Period] | None = None, horizon: int | None = None
    ) -> Backtest:
        """Score the planning scenario's forecasts from past months, by measure and level.

        Parameters
        ----------
        origins : sequence of str or Period, optional
            The as-of months to forecast from. By default the last four Decembers that have the whole horizon
            behind them or, in a short history, the first four.
        horizon : int, optional
            Months to score past each origin. By default the settings'.
        """
        from newsforecast.demand.network.backtest import (
            backtest_network,
            default_origins,
            origins_with_outcomes,
        )
        from newsforecast.demand.network.loads import place_loads
        from newsforecast.demand.network.past import Known, past_origins, require_network

        context = self._context
        network, options = require_network(context.outcomes), context.demand_options(horizon=horizon)
        loads, notes = place_loads(context.outcomes, network)
        asked = default_origins(network, options.horizon) if origins is None else list(map(to_month, origins))
        months = origins_with_outcomes(network, asked, options.horizon, notes)
        paths = self._imacec.past_paths(months, options.horizon)
        known = {month: Known.at(context.outcomes, loads, paths, month) for month in months}
        needed = {origin for month in months for origin in past_origins(known[month].network, month)}
        return backtest_network(
            network, known, self._past_forecasts(needed, loads), options, context.runner, notes
        )

    def _past_forecasts(self, origins: Iterable[pd.Period], loads: Loads) -> "PastForecasts":
        """Kept, since the forecast and the backtest rest on mostly the same origins."""
        from newsforecast.demand.network.past import past_forecasts

        context = self._context
        if new := set(origins) - set(self._past):
            paths, options = self._imacec.past_paths(new, PAST_HORIZON), context.settings.demand
            self._past |= past_forecasts(context.outcomes, loads, new, paths, options, context.runner)
        return self._past
