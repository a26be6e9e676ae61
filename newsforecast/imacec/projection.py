"""Turn annual growth rates into months of the index."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR

SHAPE_YEARS = 5
LEVEL_MONTHS = 3
# How far a year's unpublished months may stand from the level of the last published ones, by how many they
# are. The limit soon opens: with months to go, the survey may know of a slump or a rebound.
REMAINDER_SLACK = {1: 0.03, 2: 0.05, 3: 0.12, 4: 0.2, 5: 0.3}
WIDEST_SLACK = 0.5
# A revision of the whole year that falls on fewer months than this is applied only in part.
MONTHS_TO_ABSORB = 6


@dataclass(frozen=True, eq=False)
class Projector:
    """Spreads each year's total by the seasonal shape, from the first unpublished month to `end`."""

    index: pd.Series
    end: pd.Period

    @property
    def months(self) -> pd.PeriodIndex:
        return pd.period_range(self.index.index[-1] + 1, self.end, name="month")

    @property
    def years(self) -> range:
        return range((self.index.index[-1] + 1).year, self.end.year + 1)

    @property
    def published(self) -> int:
        """How many months of the first projected year are already known."""
        return int(self.index.index[-1].month % YEAR)

    @property
    def latest_level(self) -> float:
        """The total of a year at the level of the last published months."""
        latest = self.index.iloc[-LEVEL_MONTHS:]
        return float(latest.sum() / seasonal_shape(self.index)[latest.index.month - 1].sum())

    def follow(self, growth: Mapping[int, float]) -> pd.Series:
        """The path on which each year's total is the last one's times (1 + growth, in per cent)."""
        shape = seasonal_shape(self.index)
        totals = self._last_total() * np.cumprod([1 + growth[year] / 100 for year in self.years])
        rest = shape[self.published :]
        first_year = (totals[0] - self._published_total()) * rest / rest.sum()
        values = np.concatenate([first_year, np.outer(totals[1:], shape).ravel()])
        return pd.Series(values[: len(self.months)], index=self.months)

    def within_reach(self, growth: Mapping[int, float]) -> dict[int, float]:
        """The same rates, with that of a partly published year held to what its other months can deliver."""
        if not self.published:
            return dict(growth)
        slack = REMAINDER_SLACK.get(YEAR - self.published, WIDEST_SLACK)
        year = self.years[0]
        lowest, highest = self.growth_at_pace(1 - slack), self.growth_at_pace(1 + slack)
        return {**growth, year: min(max(growth[year], lowest), highest)}

    def revised(self, growth: Mapping[int, float], shifts: Mapping[int, float]) -> dict[int, float]:
        """Add a shift to each year's rate, sparing the last months of a year that is mostly published."""
        first_share = min(1, (YEAR - self.published) / MONTHS_TO_ABSORB)
        shares = {self.years[0]: first_share}
        return {year: growth[year] + shifts[year] * shares.get(year, 1) for year in self.years}

    def growth_at_pace(self, pace: float) -> float:
        """The first projected year's growth if its other months keep `pace` times the latest level."""
        rest = seasonal_shape(self.index)[self.published :].sum()
        total = self._published_total() + pace * self.latest_level * rest
        return float(100 * (total / self._last_total() - 1))

    def growth_of(self, path: pd.Series) -> pd.Series:
        """The growth in per cent of each projected year that `path` completes."""
        months = pd.concat([self.index.iloc[-YEAR - self.published :], path])
        totals = months.groupby(months.index.year).sum(min_count=YEAR)
        return (100 * (totals / totals.shift() - 1)).dropna()

    def _published_total(self) -> float:
        return float(self.index.to_numpy()[len(self.index) - self.published :].sum())

    def _last_total(self) -> float:
        return float(whole_years(self.index)[-1].sum())


def whole_years(index: pd.Series) -> np.ndarray:
    """A row for each calendar year that a series without gaps covers from January to December."""
    first = (1 - index.index[0].month) % YEAR
    last = len(index) - index.index[-1].month % YEAR
    return index.to_numpy()[first : max(first, last)].reshape(-1, YEAR)


def seasonal_shape(index: pd.Series) -> np.ndarray:
    """Each month's share of its year, from its mean ratio to January over the last five whole years."""
    years = whole_years(index)[-SHAPE_YEARS:]
    ratios = (years / years[:, :1]).mean(axis=0)
    return ratios / ratios.sum()
