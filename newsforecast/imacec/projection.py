"""Turn annual growth rates into months of the index."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR

FEWEST_WHOLE_YEARS = 2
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
    """Turns yearly growth into months of the index by its seasonal shape, from the first unpublished month.

    Parameters
    ----------
    index : Series
        The published months, with no gap and at least two whole calendar years.
    last_year : int
        The last calendar year to project.
    """

    index: pd.Series
    last_year: int

    @cached_property
    def months(self) -> pd.PeriodIndex:
        end = pd.Period(year=self.last_year, month=YEAR, freq="M")
        return pd.period_range(self.index.index[-1] + 1, end, name="month")

    @cached_property
    def years(self) -> range:
        return range((self.index.index[-1] + 1).year, self.last_year + 1)

    @cached_property
    def published(self) -> int:
        """How many months of the first projected year are already known."""
        return int(self.index.index[-1].month % YEAR)

    @cached_property
    def shape(self) -> np.ndarray:
        return seasonal_shape(self.index)

    @cached_property
    def latest_level(self) -> float:
        """The total of a year at the level of the last published months."""
        shares = self.shape[np.arange(self.published - LEVEL_MONTHS, self.published)]
        return float(self.index.to_numpy()[-LEVEL_MONTHS:].sum() / shares.sum())

    @cached_property
    def past_growth(self) -> pd.Series:
        """Growth in per cent by year. A year half published counts, against the same months a year before."""
        years = whole_years(self.index)
        ratios = years[1:].sum(axis=1) / years[:-1].sum(axis=1)
        first = self.years[0] - len(ratios)
        if self.published >= YEAR / 2:
            ratios = np.append(ratios, self._published_total / years[-1, : self.published].sum())
        return pd.Series(100 * (ratios - 1), index=range(first, first + len(ratios)))

    def levels(self, growth: Mapping[int, float]) -> np.ndarray:
        """The months that give each year its `growth`, in per cent by year."""
        totals = self._last_total * np.cumprod([1 + growth[year] / 100 for year in self.years])
        rest = self.shape[self.published :]
        first_year = (totals[0] - self._published_total) * rest / rest.sum()
        return np.concatenate([first_year, np.outer(totals[1:], self.shape).ravel()])

    def growth_at_levels(self, levels: np.ndarray) -> dict[int, float]:
        """Each year's growth in per cent, given `levels`, one for each of `months`."""
        values = np.concatenate([self.index.to_numpy()[-YEAR - self.published :], levels])
        totals = values.reshape(-1, YEAR).sum(axis=1)
        return dict(zip(self.years, 100 * (totals[1:] / totals[:-1] - 1), strict=True))

    def feasible(self, growth: Mapping[int, float]) -> dict[int, float]:
        """`growth`, with that of a partly published year held to what its other months can deliver."""
        if not self.published:
            return dict(growth)
        slack = REMAINDER_SLACK.get(YEAR - self.published, WIDEST_SLACK)
        year = self.years[0]
        lowest, highest = self._first_growth(1 - slack), self._first_growth(1 + slack)
        return {**growth, year: min(max(growth[year], lowest), highest)}

    def revised(self, growth: Mapping[int, float], shifts: Mapping[int, float]) -> dict[int, float]:
        """`growth` plus `shifts`, in points by year, sparing the last months of a year mostly published."""
        first_share = min(1, (YEAR - self.published) / MONTHS_TO_ABSORB)
        shares = {self.years[0]: first_share}
        return {year: growth[year] + shifts[year] * shares.get(year, 1) for year in self.years}

    def _first_growth(self, ratio: float) -> float:
        """The first projected year's growth if its other months stand at `ratio` times the latest level."""
        total = self._published_total + ratio * self.latest_level * self.shape[self.published :].sum()
        return float(100 * (total / self._last_total - 1))

    @cached_property
    def _published_total(self) -> float:
        return float(self.index.to_numpy()[len(self.index) - self.published :].sum())

    @cached_property
    def _last_total(self) -> float:
        return float(whole_years(self.index)[-1].sum())


def whole_years(index: pd.Series) -> np.ndarray:
    """A row for each calendar year that `index`, which has no gap, covers from January to December."""
    first = (1 - index.index[0].month) % YEAR
    last = len(index) - index.index[-1].month % YEAR
    return index.to_numpy()[first : max(first, last)].reshape(-1, YEAR)


def seasonal_shape(index: pd.Series) -> np.ndarray:
    """Each month's share of its year, from its mean ratio to January in the last five years of `index`."""
    years = whole_years(index)[-SHAPE_YEARS:]
    ratios = (years / years[:, :1]).mean(axis=0)
    return ratios / ratios.sum()
