"""What the demand stage returns. Light to import, for the report and the command line."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.errors import NewsforecastError


@dataclass(frozen=True)
class Sensitivity:
    """Demand's change in per cent when a driver is one `unit` higher in every forecast month.

    `unit` is "%", or "degree" for a temperature.
    """

    driver: str
    unit: str
    change_pct: float


@dataclass(frozen=True)
class PastErrors:
    """The forecasts from earlier origins that sized the intervals. MAPE is in per cent; NaN with none."""

    origins: int
    forecasts: int
    months_ahead: int
    mape: float
    seasonal_naive_mape: float


@dataclass(frozen=True, eq=False)
class DemandForecast:
    """One series under every scenario.

    scenario: the planning scenario, or `trend` where there is no survey or no index.
    frame: month, scenario, value, lower_80, upper_80, lower_95, upper_95.
    annual: year, scenario, value, growth_pct, median, the same four limits and plan, for each
        calendar year that history and forecast together complete. `value` is the total of the year's months
        or, where `annual_measure` is "maximum", the highest of them; `median` and the limits describe the
        distribution of that total or maximum. `growth_pct` is that of a total's `value` and of a maximum's
        `median`. `plan` is the quantile that `shortfall_cost` asks for.
    """

    name: str
    model: str
    scenario: str
    history: pd.Series
    frame: pd.DataFrame
    annual: pd.DataFrame
    annual_measure: str
    sensitivities: tuple[Sensitivity, ...]
    past_errors: PastErrors
    notes: tuple[Note, ...]


class Forecasts(dict[str, DemandForecast]):
    """The forecasts by name, and in `failures` why each missing one could not be made."""

    def __init__(self, made: Mapping[str, DemandForecast], failures: Mapping[str, NewsforecastError]) -> None:
        super().__init__(made)
        self.failures = dict(failures)

    def __missing__(self, name: str) -> DemandForecast:
        """Asking for a target that failed raises its error."""
        raise self.failures.get(name) or KeyError(name)


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """table: test, statistic, p_value, meaning. summary: the same and more, for --json."""

    summary: dict[str, Any]
    table: pd.DataFrame
    notes: tuple[Note, ...]
