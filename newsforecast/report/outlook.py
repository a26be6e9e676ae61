"""Each series, and the network's totals, year by year: what the first screen shows and runs compare."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.network import TOTAL
from newsforecast.demand.annual import central_column, whole_years
from newsforecast.demand.results import DemandForecast
from newsforecast.report.network import NetworkTables
from newsforecast.scoring.past_run import NETWORK_TOTALS


@dataclass(frozen=True, eq=False)
class AnnualOutlook:
    """observed: by whole past year. The other fields are those of `DemandForecast`."""

    name: str
    annual_measure: str
    scenario: str
    observed: pd.Series
    annual: pd.DataFrame

    @property
    def year(self) -> int:
        return int(self.annual["year"].max())

    def by_year(self, column: str = "", scenario: str = "") -> pd.Series:
        """By default the central figure of the planning scenario."""
        rows = self.annual[self.annual["scenario"] == (scenario or self.scenario)].set_index("year")
        return rows[column or central_column(self.annual_measure)]

    def final(self, column: str = "", scenario: str = "") -> float:
        return float(self.by_year(column, scenario)[self.year])

    @property
    def scenarios(self) -> list[str]:
        """Low, planning and high, as far as there are such."""
        there = set(self.annual["scenario"])
        return [name for name in dict.fromkeys(("low", self.scenario, "high")) if name in there]

    @property
    def growth_pct(self) -> float:
        """The yearly rate from the last observed year to the final one."""
        if self.observed.empty or self.observed.iloc[-1] <= 0 or self.final() <= 0:
            return math.nan
        years = self.year - self.observed.index[-1]
        return 100 * ((self.final() / self.observed.iloc[-1]) ** (1 / years) - 1) if years > 0 else math.nan

    @property
    def summary(self) -> dict[str, Any]:
        annual = self.annual.to_dict("records")
        return {"scenario": self.scenario, "annual_measure": self.annual_measure, "annual": annual}


def annual_outlooks(
    forecasts: Mapping[str, DemandForecast], network: NetworkTables | None
) -> dict[str, AnnualOutlook]:
    """Those whose forecast completes a year."""
    found = [
        AnnualOutlook(
            name,
            made.annual_measure,
            made.scenario,
            whole_years(made.history, made.annual_measure),
            made.annual,
        )
        for name, made in forecasts.items()
    ]
    found += [_network_total(network, name) for name in NETWORK_TOTALS] if network else []
    return {outlook.name: outlook for outlook in found if not outlook.annual.empty}


def _network_total(network: NetworkTables, name: str) -> AnnualOutlook:
    measure = NETWORK_TOTALS[name]
    annual, past = (
        table[(table["level"] == TOTAL) & (table["measure"] == measure)].drop(
            columns=["level", "node", "measure"]
        )
        for table in (network.annual, network.forecast.annual_history)
    )
    kind = "maximum" if measure == "peak" else "total"
    observed = past.set_index("year")["value"]
    return AnnualOutlook(name, kind, network.forecast.scenario, observed, annual.drop(columns="central"))
