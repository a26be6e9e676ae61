"""A run's network forecast as the tables that the page, the workbook and the summary share."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.demand.network.results import NODE, NetworkForecast

# A node runs out of room in the first year whose peak is more likely than not to pass its capacity.
LIKELY = 0.5
# A node with less risk than this in every year is not named as running out of room.
NEGLIGIBLE_RISK = 0.05
RANKING_COLUMNS = ["observed", "final", "growth_pct", "full_in", "probability"]


@dataclass(frozen=True, eq=False)
class NetworkTables:
    """`backtest` is its summary, or None where the history is too short for one."""

    forecast: NetworkForecast
    backtest: Mapping[str, Any] | None

    @property
    def lead_measure(self) -> str:
        """What nodes are compared by."""
        return "peak" if "peak" in self.forecast.measures else "energy"

    @cached_property
    def annual(self) -> pd.DataFrame:
        """With `central`: a year's total energy, or the median of its highest peak."""
        annual = self.forecast.annual()
        return annual.assign(central=annual["median"].where(annual["measure"] == "peak", annual["value"]))

    @cached_property
    def overloads(self) -> dict[str, pd.DataFrame]:
        """By scenario; empty without peaks."""
        scenarios = self.forecast.scenarios if self.lead_measure == "peak" else ()
        return {scenario: self.forecast.overloads(scenario) for scenario in scenarios}

    def by_year(self, table: pd.DataFrame, column: str) -> pd.DataFrame:
        """A row for each node, in the forecast's order, and a column for each year."""
        years, columns = np.unique(table["year"].to_numpy(), return_inverse=True)
        figures = np.full((len(self._nodes), len(years)), np.nan)
        figures[self._nodes.get_indexer(pd.MultiIndex.from_frame(table[NODE])), columns] = table[column]
        return pd.DataFrame(figures, columns=years)

    @cached_property
    def _nodes(self) -> pd.MultiIndex:
        return pd.MultiIndex.from_frame(self.forecast.nodes[NODE])

    def observed(self, measure: str) -> pd.DataFrame:
        history = self.forecast.annual_history
        return self.by_year(history[history["measure"] == measure], "value")

    def years_of(self, measure: str, scenario: str) -> pd.DataFrame:
        return self.annual[(self.annual["measure"] == measure) & (self.annual["scenario"] == scenario)]

    @cached_property
    def rankings(self) -> dict[str, pd.DataFrame]:
        return {scenario: self._ranking(scenario) for scenario in self.forecast.scenarios}

    def _ranking(self, scenario: str) -> pd.DataFrame:
        """The nodes with their RANKING_COLUMNS: the last whole year observed and the last forecast, the
        yearly growth between them, the year of running out of room, and the highest chance of any year.
        """
        table = self.forecast.nodes.assign(**dict.fromkeys(RANKING_COLUMNS, np.nan))
        past = self.observed(self.lead_measure)
        ahead = self.by_year(self.years_of(self.lead_measure, scenario), "central")
        if len(past.columns):
            table["observed"] = past.iloc[:, -1].to_numpy()
        if len(ahead.columns):
            table["final"] = ahead.iloc[:, -1].to_numpy()
        if len(past.columns) and len(ahead.columns):
            ratio = (table["final"] / table["observed"]).where(
                (table["observed"] > 0) & (table["final"] >= 0)
            )
            table["growth_pct"] = 100 * (ratio ** (1 / max(1, ahead.columns[-1] - past.columns[-1])) - 1)
        if scenario in self.overloads and not self.overloads[scenario].empty:
            chances = self.by_year(self.overloads[scenario], "probability")
            likely = chances >= LIKELY
            table["full_in"] = likely.idxmax(axis="columns").where(likely.any(axis="columns")).to_numpy()
            table["probability"] = chances.max(axis="columns").to_numpy()
        return table

    @cached_property
    def at_risk(self) -> pd.DataFrame:
        """Under the planning scenario, those that run out of room first."""
        table = self.rankings[self.forecast.scenario]
        table = table[table["probability"] >= NEGLIGIBLE_RISK]
        return table.sort_values(["full_in", "probability"], ascending=[True, False], kind="stable")

    @property
    def summary(self) -> dict[str, Any]:
        forecast = self.forecast
        at_risk = self.at_risk[[*NODE, "capacity", "full_in", "probability"]].to_dict("records")
        return {
            "scenario": forecast.scenario,
            "scenarios": forecast.scenarios,
            "nodes": forecast.nodes["level"].value_counts(sort=False).to_dict(),
            "units": forecast.units,
            "backtest": self.backtest,
            "at_risk": [
                row | {"full_in": None if pd.isna(row["full_in"]) else int(row["full_in"])} for row in at_risk
            ],
        }
