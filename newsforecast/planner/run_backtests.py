"""The backtests that a run makes by itself, on the data up to its last December.

Stopping there scores whole years, and lets the next eleven runs reuse the scores unless a figure is revised.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.escaping import json_ready
from newsforecast.core.months import YEAR
from newsforecast.demand.models.registry import find_entry
from newsforecast.demand.past import PAST_HORIZON
from newsforecast.imacec.backtest import backtest_paths
from newsforecast.planner.demand import DemandStep
from newsforecast.scoring.backtest import Backtest, recent_origins
from newsforecast.scoring.caching import CachingRunner
from newsforecast.scoring.rolling import attempt
from newsforecast.scoring.track_record import Summaries

BACKTEST_YEARS = 10
SLOW_BACKTEST_YEARS = 4


def run_backtests(demand: DemandStep, names: Sequence[str]) -> Summaries:
    """The summaries for the paths and for each of these series, wherever the past is long enough."""
    context, month = demand.context, demand.context.known.month
    known = context.known.without_headlines().as_of(month - month.month % YEAR)
    context = replace(context, known=known, outcomes=known)
    assert isinstance(context.runner, CachingRunner)
    inputs = known.digest(), context.settings.demand.model_dump_json(), context.seed, list(names)
    return context.runner.once(inputs, lambda: _summaries(replace(demand, context=context), names))


def _summaries(demand: DemandStep, names: Sequence[str]) -> Summaries:
    context = demand.context
    known, options = context.known, context.settings.demand
    options = options.changed(horizon=min(options.horizon, PAST_HORIZON))
    years = SLOW_BACKTEST_YEARS if find_entry(options.model).slow else BACKTEST_YEARS
    tests: dict[str, Any] = {}
    if IMACEC in known.series and (origins := recent_origins(known.series[IMACEC], BACKTEST_YEARS)):
        shared: dict[str, Any] = {"runner": context.runner, "long_run_growth": options.long_run_growth}
        tests[IMACEC] = attempt(backtest_paths, known, origins, (), options.horizon, **shared)
    for name in names:
        if name in known.series and (origins := recent_origins(known.series[name], years)):
            tests[name] = attempt(demand.backtest, name, origins, [options.model], options)
    return json_ready({name: test.summary for name, test in tests.items() if isinstance(test, Backtest)})
