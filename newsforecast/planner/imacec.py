"""The IMACEC paths of a workspace: this month's, adjusted by the call, and those of past origins."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.notes import Note, left_out
from newsforecast.errors import NotEnoughDataError
from newsforecast.imacec.backtest import backtest_paths, past_paths
from newsforecast.imacec.paths import Paths, project_paths
from newsforecast.planner.context import Context
from newsforecast.planner.direction import DirectionStep
from newsforecast.scoring.backtest import Backtest


@dataclass(eq=False)
class ImacecStep:
    context: Context
    direction: DirectionStep

    def paths(self, horizon: int) -> Paths:
        known, growth = self.context.known, self.context.growth
        project_paths(known, horizon, growth=growth)  # refuses bad input before the slow training
        call, call_notes = self.direction.usable_call
        paths = project_paths(known, horizon, call.probability_up if call else None, growth)
        return replace(paths, notes=(*call_notes, *paths.notes))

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
        """What demand is handed for its own past forecasts, so that their errors include the paths' error."""
        return past_paths(self.context.outcomes, origins, horizon, self.context.runner)

    def backtest(self, origins: Sequence[pd.Period], scenarios: Sequence[str], horizon: int) -> Backtest:
        needs_calls = not scenarios or {"adjusted", "blended"} & set(scenarios)
        calls = self.direction.past_calls(origins) if needs_calls else {}
        return backtest_paths(self.context.outcomes, origins, scenarios, horizon, calls, self.context.runner)
