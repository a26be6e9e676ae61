"""Why the planning figure changed since the last run, and what this month's call does to it.

The inputs are brought up to date one at a time, and each is credited with the step that it makes.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.escaping import json_ready
from newsforecast.core.fingerprint import code_fingerprint
from newsforecast.core.loads import LOAD_TYPES, Loads
from newsforecast.core.months import months_between, to_month
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.annual import central_column, whole_years
from newsforecast.errors import NewsforecastError
from newsforecast.planner.context import Context
from newsforecast.planner.imacec import ImacecStep
from newsforecast.planner.scores import DEMAND_METHOD
from newsforecast.planner.what_if import WhatIf
from newsforecast.report.changes import CAUSES, Change
from newsforecast.report.outlook import AnnualOutlook
from newsforecast.scoring.past_run import NETWORK_TOTALS, PastRun, tracked_series
from newsforecast.scoring.rolling import attempt


@dataclass(eq=False)
class Attribution:
    """`imacec` is None where the run has no paths, and `probability` where it has no call."""

    context: Context
    imacec: ImacecStep | None
    outlooks: Mapping[str, AnnualOutlook]
    probability: float | None

    def call_effects(self) -> dict[str, float]:
        """By series, its last year's planning figure less what it would be with a rise at its past rate."""
        if self.probability is None:
            return {}
        uncalled = self._with_call(self.context.known, None)
        effects = {
            name: each.final() - _figure(each, each.year, uncalled) for name, each in self.outlooks.items()
        }
        return {name: effect for name, effect in effects.items() if not math.isnan(effect)}

    def changes(self, previous: PastRun | None) -> tuple[Change, ...]:
        if previous is None:
            return ()
        steps = self._steps(previous)
        return tuple(filter(None, (self._change(each, previous, steps) for each in self.outlooks.values())))

    def _change(self, outlook: AnnualOutlook, previous: PastRun, steps: list[WhatIf | None]) -> Change | None:
        earlier = previous.described(outlook.name)
        if not earlier or earlier["annual_measure"] != outlook.annual_measure:
            return None
        column = central_column(outlook.annual_measure)
        before = {
            row["year"]: row[column] for row in earlier["annual"] if row["scenario"] == earlier["scenario"]
        }
        if not (years := set(before) & set(outlook.annual["year"])):
            return None
        year, factor = int(max(years)), previous.conversion(outlook.name, self._series[outlook.name])
        first, last = factor * before[year], float(outlook.by_year()[year])
        between = [first if step is None else _figure(outlook, year, step) for step in steps]
        effects = [end - start for start, end in pairwise([first, *between, last])]
        causes = {} if any(map(math.isnan, effects)) else dict(zip(CAUSES, effects, strict=True))
        return Change(outlook.name, year, first, last, causes, converted=factor != 1)

    def _steps(self, previous: PastRun) -> list[WhatIf | None]:
        """The forecasts after each cause but the loads. The first is None if the method is the same."""
        known, call = self.context.known, previous.summary["direction"]
        probability = call["probability_up"] if call else None
        today = replace(known, loads=self._previous_loads(previous))
        old, paths = _data_seen(previous, today), None
        if IMACEC in old.series and (paths := self._previous_paths(previous)) is not None:
            # A run of format 1 is recorded with its own month's index, which it had not seen.
            old = replace(old, series={**old.series, IMACEC: old.series[IMACEC][: paths.index[0] - 1]})
        if not (same_method := self._same_method(previous)):
            paths = self._redrawn(paths, old.as_of(previous.as_of), probability)
        index = {IMACEC: old.series[IMACEC]} if paths is not None else {}
        return [
            None if same_method else WhatIf(self.context, old, paths),
            WhatIf(self.context, replace(today, series={**known.series, **index}), paths),
            self._with_call(today, probability),
            self._with_call(today, self.probability),
        ]

    def _redrawn(
        self, paths: pd.DataFrame | None, then: Snapshot, probability: float | None
    ) -> pd.DataFrame | None:
        """The previous run's paths as today's settings and code would have drawn them, if they can."""
        if paths is None or self.imacec is None:
            return paths
        drawn = attempt(
            self.imacec.paths_given, then, probability, months_between(then.month, paths.index[-1])
        )
        return paths if isinstance(drawn, NewsforecastError) else drawn.frame

    def _with_call(self, known: Snapshot, probability: float | None) -> WhatIf:
        horizon = self.context.settings.demand.horizon
        paths = self.imacec.paths_given(known, probability, horizon).frame if self.imacec else None
        return WhatIf(self.context, known, paths)

    def _same_method(self, previous: PastRun) -> bool:
        context, summary = self.context, previous.summary
        settings = context.settings.model_dump(
            mode="json", include={"country", "demand", "lags", "scenarios"}
        )
        future = {name: values.to_dict() for name, values in context.future.items()}
        given = json_ready({"seed": context.seed, "growth": context.growth, "future": future})
        return (
            summary.get("method_digest") == code_fingerprint(DEMAND_METHOD)
            and all(summary["settings"][key] == value for key, value in settings.items())
            and all(summary[key] == value for key, value in given.items())
        )

    def _previous_loads(self, previous: PastRun) -> Loads:
        """After a change of unit the old loads are in the old one, so today's stand in for them."""
        if any(previous.conversion(name, self._series[name]) != 1 for name in self.outlooks):
            return self.context.known.loads
        rows = pd.DataFrame(previous.summary.get("loads", []), columns=list(LOAD_TYPES))
        return Loads(rows.astype(LOAD_TYPES))

    def _previous_paths(self, previous: PastRun) -> pd.DataFrame | None:
        if not (described := previous.described(IMACEC)):
            return None
        rows = previous.forecasts_of(IMACEC, self._series[IMACEC])
        return rows.pivot(index="month", columns="scenario", values="value")[[described["scenario"]]]

    @cached_property
    def _series(self) -> dict[str, pd.Series]:
        return tracked_series(self.context.known)


def _figure(outlook: AnnualOutlook, year: int, case: WhatIf) -> float:
    """The year's planning figure in that case, or NaN if it cannot be forecast."""
    try:
        years = whole_years(case.months(outlook.name), outlook.annual_measure)
    except NewsforecastError:
        return math.nan
    # A maximum's median lies above its highest month by a margin, which is taken as it is today.
    return float(years.get(year, math.nan) + (outlook.by_year() - outlook.by_year("value"))[year])


def _data_seen(previous: PastRun, today: Snapshot) -> Snapshot:
    seen = {name: _as_seen(previous, name, values) for name, values in today.series.items()}
    ends = [to_month(max(levels)) for name in NETWORK_TOTALS if (levels := previous.levels.get(name))]
    return replace(
        today,
        series={name: values for name, values in seen.items() if not values.empty},
        network=today.network and today.network.through(max(ends, default=previous.as_of)),
    )


def _as_seen(previous: PastRun, name: str, today: pd.Series) -> pd.Series:
    """A series as the previous run had it, as far as its last values tell, in today's unit."""
    seen = previous.seen(name, today) * previous.conversion(name, today)
    if seen.empty:
        return today[today.index.asfreq("M") <= previous.as_of]
    return seen.combine_first(today.loc[: seen.index[-1]]).rename(today.name)
