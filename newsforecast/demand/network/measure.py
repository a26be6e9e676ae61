"""One measure of a network's forecast: its months, its limits and the distribution of each year."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.demand.network.hierarchy import Hierarchy
from newsforecast.scoring.intervals import PanelErrorModel

DRAWS = 2000
# The draws of this many nodes fit in the processor's cache.
NODES_AT_ONCE = 32
# A past year is shown if the node has a figure for this many of its months. The rest are estimated.
FEWEST_MONTHS_OF_A_YEAR = 10


@dataclass(frozen=True, eq=False)
class MeasureForecast:
    """Energy or peak. Each table has a row for each month and a column for each (level, node).

    history: NaN where a node's figure is unknown. completed: the same, with the model's estimates there.
    values: the forecast by scenario; NaN for a node with no figure of this measure.
    without_loads: the part of `values` that is uncertain.
    """

    is_peak: bool
    hierarchy: Hierarchy
    history: pd.DataFrame
    completed: pd.DataFrame
    values: Mapping[str, pd.DataFrame]
    without_loads: Mapping[str, pd.DataFrame]
    errors: PanelErrorModel

    def limits(self, scenario: str) -> dict[str, pd.DataFrame]:
        """`lower_80`, `upper_80`, `lower_95` and `upper_95`, each laid out as the forecast."""
        values, net = self.values[scenario], self.without_loads[scenario].to_numpy()
        loads, floor = values.to_numpy() - net, self._floor(values.to_numpy())
        return {
            name: pd.DataFrame(np.maximum(limit + loads, floor), values.index, values.columns, copy=False)
            for name, limit in self.errors.limits(net).items()
        }

    def past_years(self) -> pd.DataFrame:
        """The total or maximum of each whole past year, by year and node."""
        known = self.history.groupby(self.history.index.year).count()
        years = self._by_year(self.completed)
        return years.where(known.reindex(years.index) >= FEWEST_MONTHS_OF_A_YEAR)

    def years(self, scenario: str) -> pd.DataFrame:
        """The total or maximum of each year that the forecast has a share in and completes."""
        forecast = self.values[scenario]
        return self._by_year(pd.concat([self.completed.iloc[-YEAR:], forecast])).loc[forecast.index[0].year :]

    def distribution(
        self, scenario: str, quantiles: list[float], capacity: np.ndarray, seed: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """The `years`' quantiles, by quantile, year and node; and a peak's chance of passing capacity."""
        years, values = self.years(scenario), self.values[scenario]
        net, forecast = self.without_loads[scenario].to_numpy(), values.to_numpy()
        found, chances = np.empty((len(quantiles), *years.shape)), np.full(years.shape, np.nan)
        loadings, shocks = self.errors.loadings(net), self.errors.shocks(len(net), DRAWS, seed)
        floors = self._floor(forecast)
        for row, year in enumerate(years.index):
            ahead, published = values.index.year == year, self.completed[self.completed.index.year == year]
            if self.is_peak:
                floor = np.vstack([published, floors[ahead]]).max(axis=0)
                found[:, row], chances[row] = self._coincident_maxima(
                    forecast[ahead], loadings[ahead], shocks[ahead], floor, quantiles, capacity
                )
            else:
                scores = [self.errors.quantile(share) for share in quantiles]
                totals = years.to_numpy()[row] + np.outer(scores, self.errors.total_deviation(net, ahead))
                found[:, row] = np.maximum(totals, np.vstack([published, floors[ahead]]).sum(axis=0))
        return found, np.where(years.notna() & np.isfinite(capacity), chances, np.nan)

    def _coincident_maxima(
        self,
        forecast: np.ndarray,
        loadings: np.ndarray,
        shocks: np.ndarray,
        floor: np.ndarray,
        quantiles: list[float],
        capacity: np.ndarray,
    ) -> tuple[np.ndarray, np.ndarray]:
        """As `_maxima`, with a sum's draws lowered where their median would pass the sum of its parts'."""
        found, chances = _maxima(forecast, loadings, shocks, floor, [0.5, *quantiles], capacity)
        medians = np.nan_to_num(found[:1])
        excess = (medians - self.hierarchy.bound_peaks(medians, np.ones(len(floor), dtype=bool)))[0]
        high = excess > 0
        found[1:, high], chances[high] = _maxima(
            (forecast - excess)[:, high], loadings[:, high], shocks, floor[high], quantiles, capacity[high]
        )
        return found[1:], chances

    def _floor(self, forecast: np.ndarray) -> np.ndarray:
        """What is left without the loads may have been negative where the node itself never was."""
        return replace(self.errors, signed=(self.history.to_numpy() < 0).any(axis=0)).floor(forecast)

    def _by_year(self, months: pd.DataFrame) -> pd.DataFrame:
        first = -(months.index[0].month - 1) % YEAR
        whole = months.iloc[first : first + (len(months) - first) // YEAR * YEAR]
        values = whole.to_numpy().reshape(-1, YEAR, months.shape[1])
        combined = values.max(axis=1) if self.is_peak else values.sum(axis=1)
        return pd.DataFrame(combined, pd.Index(whole.index.year[::YEAR], name="year"), months.columns)


def _maxima(
    forecast: np.ndarray,
    loadings: np.ndarray,
    shocks: np.ndarray,
    floor: np.ndarray,
    quantiles: list[float],
    capacity: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The quantiles of the highest of these months, and the share of draws in which it passes capacity.

    Every node takes the same draws, so its result does not depend on the others or on their order.
    """
    # With the forecast as the loading of a constant shock, a month's draws are one matrix product.
    loadings = np.concatenate([loadings, forecast[..., None]], axis=-1)
    shocks = np.concatenate([shocks, np.ones_like(shocks[:, :1])], axis=1)
    ranks = np.minimum(np.multiply(quantiles, DRAWS).astype(int), DRAWS - 1)
    found, chances = np.empty((len(quantiles), len(floor))), np.empty(len(floor))
    for start in range(0, len(floor), NODES_AT_ONCE):
        nodes = slice(start, start + NODES_AT_ONCE)
        highest = np.repeat(floor[nodes, None], DRAWS, axis=1)
        for loading, shock in zip(loadings[:, nodes], shocks, strict=True):
            np.maximum(highest, loading @ shock, out=highest)
        highest.sort(axis=1)
        found[:, nodes], chances[nodes] = highest[:, ranks].T, (highest > capacity[nodes, None]).mean(axis=1)
    return found, chances
