"""The inputs of the regression, the networks and the SVR: lags and month dummies, chosen stepwise."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from newsforecast.core.months import YEAR
from newsforecast.demand.forecaster import ACTIVITY, COOLING
from newsforecast.demand.models.stepwise import select_inputs
from newsforecast.errors import ModelError

OWN = "own"
MONTHS = tuple(f"month_{month}" for month in range(2, YEAR + 1))
TREND = "trend"
ALL_MONTHS = "months"
# In the order in which they are offered when the history is too short for all.
MONTHLY_LAGS = (0, 1, 12, 13, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
ANNUAL_LAGS = (0, 1)
ROWS_PER_CANDIDATE = 3
YEARS_FOR_LONG_LAGS = 5

Columns = Mapping[str, np.ndarray]


class Input(NamedTuple):
    source: str
    lag: int = 0

    def __str__(self) -> str:
        return f"{self.source}_lag{self.lag}" if self.lag else self.source


@dataclass(frozen=True)
class Inputs:
    """A choice of inputs. `columns` are the series that they lag, with the target as OWN, oldest first."""

    chosen: tuple[Input, ...]

    @classmethod
    def select(
        cls, columns: Columns, monthly: bool, forced: Sequence[str], always: Sequence[Input]
    ) -> "Inputs":
        """`forced` are the planner's names; `always` are the model's own musts, where they exist."""
        possible = _possible(columns, MONTHLY_LAGS if monthly else ANNUAL_LAGS)
        kept = list(
            dict.fromkeys([*_named(forced, possible), *(each for each in always if each in possible)])
        )
        offered = _affordable(kept, possible, len(columns[OWN]), monthly)
        inputs, target = cls(offered).samples(columns)
        return cls(tuple(offered[place] for place in select_inputs(inputs, target, range(len(kept)))))

    @property
    def names(self) -> list[str]:
        return list(map(str, self.chosen))

    def samples(self, columns: Columns) -> tuple[np.ndarray, np.ndarray]:
        """The inputs and the target of each period that has all its lags."""
        first = max((each.lag for each in self.chosen), default=0)
        return self._table(columns, first, len(columns[OWN])), columns[OWN][first:]

    def recurse(self, columns: Columns, steps: int, step: Callable[[np.ndarray], float]) -> np.ndarray:
        """Forecast from each row of inputs in turn, feeding forecasts back as own lags.

        All columns but OWN already run `steps` further.
        """
        known = len(columns[OWN])
        target = np.concatenate([columns[OWN], np.zeros(steps)])
        table = self._table({**columns, OWN: target}, known, known + steps)
        own = [place for place, each in enumerate(self.chosen) if each.source == OWN]
        lags = np.array([self.chosen[place].lag for place in own], dtype=int)
        for period, row in enumerate(table, start=known):
            row[own] = target[period - lags]
            target[period] = step(row)
        return target[known:]

    def _table(self, columns: Columns, start: int, stop: int) -> np.ndarray:
        lagged = [columns[source][start - lag : stop - lag] for source, lag in self.chosen]
        return np.column_stack(lagged) if lagged else np.empty((stop - start, 0))


def month_dummies(first_month: int, count: int) -> dict[str, np.ndarray]:
    months = (first_month - 1 + np.arange(count)) % YEAR + 1
    return {name: (months == month).astype(float) for month, name in enumerate(MONTHS, start=2)}


def _possible(columns: Columns, lags: Sequence[int]) -> list[Input]:
    unlagged = {*MONTHS, TREND}
    return [
        Input(source, lag)
        for lag in lags
        for source in columns
        if (source not in unlagged if lag else source != OWN)
    ]


def _named(names: Sequence[str], possible: Sequence[Input]) -> list[Input]:
    by_name = {str(each): [each] for each in possible}
    by_name[ALL_MONTHS] = [each for each in possible if each.source in MONTHS]
    named = []
    for name in names:
        key = name.replace("imacec", ACTIVITY, 1) if name.partition("_lag")[0] == "imacec" else name
        if key not in by_name:
            sources = dict.fromkeys(each.source for each in possible if each.lag and each.source != OWN)
            raise ModelError(
                f"the forced input {name!r} is none of {ALL_MONTHS}, {OWN}_lag1 and so on, or a driver that "
                f"varies ({', '.join(sources) or 'none'}); correct it, or list it under demand.drivers",
                f"la variable forzada {name!r} no es {ALL_MONTHS}, {OWN}_lag1 ni similar, ni una de las que "
                f"varían ({', '.join(sources) or 'ninguna'}); corríjala, o inclúyala en demand.drivers",
            )
        source, lag, periods = key.partition("_lag")
        named += by_name[key] + by_name.get(source + COOLING + lag + periods, [])
    return named


def _affordable(kept: list[Input], possible: list[Input], count: int, monthly: bool) -> tuple[Input, ...]:
    """With nearly as many candidates as rows, every one of them would look significant."""
    longest = max(each.lag for each in possible) if not monthly or count >= YEARS_FOR_LONG_LAGS * YEAR else 3
    rows = count - max([longest, *(each.lag for each in kept)])
    if rows < len(kept) + 3:
        raise ModelError(
            f"the series is too short for {len(kept)} forced inputs and their lags",
            f"la serie es muy corta para {len(kept)} variables forzadas y sus rezagos",
        )
    offered = list(dict.fromkeys([*kept, *(each for each in possible if each.lag <= longest)]))
    basic = sum(each in kept or each.lag == 0 or each == (OWN, 1) for each in offered)
    return tuple(offered[: max(len(kept), min(basic, rows - 3), rows // ROWS_PER_CANDIDATE)])
