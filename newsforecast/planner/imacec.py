"""The IMACEC paths of a workspace: this month's, adjusted by the call, and those of past origins."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.doubts import doubts_behind
from newsforecast.core.notes import Note, left_out
from newsforecast.core.snapshot import Snapshot
from newsforecast.errors import NotEnoughDataError
from newsforecast.imacec.backtest import backtest_paths, past_paths
from newsforecast.imacec.paths import Paths, Scenarios, project_paths
from newsforecast.planner.context import Context
from newsforecast.planner.direction import DirectionStep
from newsforecast.scoring.backtest import Backtest


@dataclass(eq=False)
class ImacecStep:
    context: Context
    direction: DirectionStep

    def paths(self, horizon: int) -> Paths:
        known = self.context.known
        # Refuses bad input before the slow training.
        project_paths(known, horizon, growth=self.context.growth, percentiles=False)
        call, call_notes = self.direction.usable_call
        paths = self.paths_given(known, call.probability_up if call else None, horizon)
        return replace(paths, notes=(*call_notes, *doubts_behind(known, IMACEC), *paths.notes))

    def paths_given(self, known: Snapshot, probability_up: float | None, horizon: int) -> Paths:
        """The paths under this month's settings and growth, but from that data and that call."""
        return project_paths(
            known,
            horizon,
            probability_up,
            self.context.growth,
            scenarios=self._named,
            long_run_growth=self._long_run,
        )

    def usable_paths(self, horizon: int) -> tuple[Paths | None, tuple[Note, ...]]:
        """The paths where the data allows them, and what their reader should know."""
        try:
            paths = self.paths(horizon)
        except NotEnoughDataError as error:
            if self.context.growth:
                raise
            stored = IMACEC in self.context.known.series  # its absence is told by the stages that miss it
            return None, (left_out("IMACEC", "el IMACEC", error),) if stored else ()
        return paths, paths.notes

    def past_paths(self, origins: Iterable[pd.Period], horizon: int) -> dict[pd.Period, pd.DataFrame]:
        """The planning scenario at past origins, so that demand's past errors include the path's.

        A named scenario has no past: `blended` stands in for it.
        """
        context = self.context
        scenario = context.settings.demand.scenario
        return past_paths(
            context.outcomes,
            origins,
            horizon,
            context.runner,
            scenario=scenario,
            long_run_growth=self._long_run,
        )

    def backtest(self, origins: Sequence[pd.Period], scenarios: Sequence[str], horizon: int) -> Backtest:
        needs_calls = not scenarios or set(scenarios) & {"adjusted", "blended", "low", "high", *self._named}
        calls = self.direction.past_calls(origins) if needs_calls else {}
        return backtest_paths(
            self.context.outcomes,
            origins,
            scenarios,
            horizon,
            calls,
            self.context.runner,
            named=self._named,
            long_run_growth=self._long_run,
        )

    @property
    def _named(self) -> Scenarios:
        return {name: scenario.growth for name, scenario in self.context.settings.scenarios.items()}

    @property
    def _long_run(self) -> float:
        return self.context.settings.demand.long_run_growth
