"""A river's record, and what was known of it before a month."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, missing_periods, name_periods
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import InputError, NotEnoughDataError
from newsforecast.inflow.climate import FEWEST_MONTHS, STALE_MONTHS, climate_indices

# A month's mean is taken from its days when at least this share of them is there.
FEWEST_DAYS = 0.8
WEEKS = (1, 2)


@dataclass(frozen=True, eq=False)
class River:
    """A river's monthly flow and climate series. Build one with `River.of`.

    Parameters
    ----------
    flow : pandas.Series
        Mean flow, with a monthly PeriodIndex and no NaN.
    climate : dict of str to pandas.Series, default {}
        Monthly climate series by name.
    first_weeks : dict of int to pandas.Series, default {}
        Under n, the mean flow of each month's first n weeks.
    negative : tuple of pandas.Period, default ()
        The days or months whose flow was negative and is left out.
    """

    flow: pd.Series
    climate: dict[str, pd.Series] = field(default_factory=dict)
    first_weeks: dict[int, pd.Series] = field(default_factory=dict)
    negative: tuple[pd.Period, ...] = ()

    @classmethod
    def of(cls, flow: pd.Series, *climate: pd.DataFrame) -> "River":
        """Check a river's record, and lay it out by month.

        Parameters
        ----------
        flow : pandas.Series
            Mean flow in any unit, with a monthly or daily PeriodIndex. A negative flow is taken as missing,
            and so is a month with under 80% of its days.
        *climate : pandas.DataFrame
            Tables with a climate series in each column, and a monthly or daily PeriodIndex.

        Returns
        -------
        River
            The first argument of `forecast_month` and `backtest_months`.
        """
        flow = _checked(flow, "flow").dropna()
        negative = tuple(flow.index[flow < 0])
        flow, first_weeks = flow[flow >= 0], {}
        if flow.index.freqstr == "D":
            first_weeks = {weeks: _monthly_means(flow, 7 * weeks) for weeks in WEEKS}
            flow = _monthly_means(flow)
        if not (flow > 0).any():
            raise NotEnoughDataError("No whole month has a flow above zero. Check --column.")
        return cls(flow, _climate_series(climate), first_weeks, negative)

    @property
    def notes(self) -> list[Note]:
        return [*_negative_notes(self.negative), *_gap_notes(self.flow)]

    def require_weeks(self, weeks: int) -> None:
        if weeks and weeks not in self.first_weeks:
            raise InputError("--weeks takes 1 or 2, and needs daily flows to learn from. Give a daily file.")

    def climate_notes(self, month: pd.Period) -> list[Note]:
        """Climate series that cannot inform `month`."""
        used = climate_indices(self.climate, pd.period_range(self.flow.index[0], month)).series
        idle = ", ".join(name for name in self.climate if name not in used)
        if not idle:
            return []
        last, years = month - STALE_MONTHS, FEWEST_MONTHS // YEAR
        return [
            Note(
                f"Climate series not used for {month}: {idle}. Each must reach {last}, and vary over "
                f"{years} years of the flow's record.",
                f"Series climáticas sin usar para {month}: {idle}. Cada una debe llegar a {last} y variar "
                f"durante {years} años del registro de caudales.",
            )
        ]

    def before(self, month: pd.Period, weeks: int = 0) -> "River":
        """What is known when `month` begins, or `weeks` into it."""
        known = self._snapshot.as_of(month - 1).series
        early = self.first_weeks.get(weeks, self.flow[:0])
        return replace(
            self,
            flow=known.get("flow", self.flow[:0]),
            climate={name: known[key] for name in self.climate if (key := f"climate {name}") in known},
            first_weeks={weeks: early[:month]} if month in early.index else {},
            negative=tuple(period for period in self.negative if period.asfreq("M") < month),
        )

    @cached_property
    def _snapshot(self) -> Snapshot:
        climate = {f"climate {name}": values for name, values in self.climate.items()}
        return Snapshot(series={"flow": self.flow, **climate})


def _checked(values: pd.Series | pd.DataFrame, name: str) -> pd.Series | pd.DataFrame:
    index = values.index
    if not isinstance(index, pd.PeriodIndex) or index.freqstr not in ("M", "D") or index.has_duplicates:
        raise InputError(f"The {name} must have one value a month, or one a day.")
    return values.astype(float).replace([np.inf, -np.inf], np.nan).sort_index()


def _climate_series(tables: Sequence[pd.DataFrame]) -> dict[str, pd.Series]:
    """Two files may well both call their column `value`, so a repeated name takes its table's number."""
    series: dict[str, pd.Series] = {}
    for number, given in enumerate(tables, start=1):
        table = _checked(given, "climate")
        for name, values in table.groupby(table.index.asfreq("M")).mean().items():
            series[f"{name} ({number})" if str(name) in series else str(name)] = values.dropna()
    return series


def _monthly_means(daily: pd.Series, first_days: int = 31) -> pd.Series:
    """Of each month's first days, once the record has reached the last of them."""
    if daily.empty:
        return daily.set_axis(daily.index.asfreq("M"))
    chosen = daily[daily.index.day <= first_days]
    by_month = chosen.groupby(chosen.index.asfreq("M"))
    means = by_month.mean()
    wanted = np.minimum(means.index.days_in_month, first_days).to_numpy()
    over = means.index.asfreq("D", how="start").asi8 + wanted - 1 <= daily.index[-1].ordinal
    return means[over & (by_month.count() >= FEWEST_DAYS * wanted)]


def _negative_notes(periods: tuple[pd.Period, ...]) -> list[Note]:
    if not periods:
        return []
    named = name_periods(pd.PeriodIndex(periods))
    return [Note(f"Negative flows are taken as missing: {named}.", f"Caudales negativos omitidos: {named}.")]


def _gap_notes(flow: pd.Series) -> list[Note]:
    missing = missing_periods(flow)
    if missing.empty:
        return []
    named = name_periods(missing)
    return [
        Note(
            f"Missing months, neither learned from nor scored: {named}.",
            f"Meses sin dato, que no se usan para entrenar ni evaluar: {named}.",
        )
    ]
