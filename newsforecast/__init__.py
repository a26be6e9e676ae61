"""From Spanish headlines to five years of electricity demand. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from newsforecast.version import __version__ as __version__

if TYPE_CHECKING:
    from newsforecast.core.runner import Runner as Runner
    from newsforecast.demo import make_demo as make_demo
    from newsforecast.direction.evolution import EvolutionarySelector as EvolutionarySelector
    from newsforecast.direction.screening import CorrelationFilter as CorrelationFilter
    from newsforecast.direction.screening import RelevanceScreen as RelevanceScreen
    from newsforecast.direction.swarm import SwarmSVC as SwarmSVC
    from newsforecast.errors import NewsforecastError as NewsforecastError
    from newsforecast.hourly.backtest import backtest_days as backtest_days
    from newsforecast.hourly.forecast import forecast_day as forecast_day
    from newsforecast.hourly.weather import daily_weather as daily_weather
    from newsforecast.inflow.backtest import backtest_months as backtest_months
    from newsforecast.inflow.forecast import forecast_month as forecast_month
    from newsforecast.inflow.river import River as River
    from newsforecast.planner import Planner as Planner
    from newsforecast.readers import Hints as Hints
    from newsforecast.readers import Source as Source
    from newsforecast.readers import read_expectations as read_expectations
    from newsforecast.readers import read_headlines as read_headlines
    from newsforecast.readers import read_series as read_series
    from newsforecast.store.workspace import Workspace as Workspace

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "CorrelationFilter": "direction.screening",
    "EvolutionarySelector": "direction.evolution",
    "Hints": "readers",
    "NewsforecastError": "errors",
    "Planner": "planner",
    "RelevanceScreen": "direction.screening",
    "River": "inflow.river",
    "Runner": "core.runner",
    "Source": "readers",
    "SwarmSVC": "direction.swarm",
    "Workspace": "store.workspace",
    "backtest_days": "hourly.backtest",
    "backtest_months": "inflow.backtest",
    "daily_weather": "hourly.weather",
    "forecast_day": "hourly.forecast",
    "forecast_month": "inflow.forecast",
    "make_demo": "demo",
    "read_expectations": "readers",
    "read_headlines": "readers",
    "read_series": "readers",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
