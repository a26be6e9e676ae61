"""The IMACEC paths of a workspace: this month's, adjusted by the call, and those of past origins."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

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
    """The planner's IMACEC stage. Each `horizon` is in months past the as-of month or the origin.

    Parameters
    ----------
    context : Context
        The workspace, its settings and the as-of month.
    direction : DirectionStep
        Gives the call on the survey, which sets `adjusted`.
    """

    context: Context
    direction: DirectionStep
    # By origin and horizon, since every series and the network ask for the same ones. None: it had no paths.
    _past: dict[tuple[pd.Period, int], pd.DataFrame | None] = field(
        default_factory=dict, init=False, repr=False
    )

    def paths(self, horizon: int) -> Paths:
        """This month's paths to `horizon`, adjusted by the call."""
        known = self.context.known
        # Refuses bad input before the slow training.
        project_paths(known, horizon, growth=self.context.growth, percentiles=False)
        call, call_notes = self.direction.usable_call
        paths = self.paths_given(known, call.probability_up if call else None, horizon)
        return replace(
            paths, notes=(*call_notes, *self._unused_lags(), *doubts_behind(known, IMACEC), *paths.notes)
        )

    def paths_given(self, known: Snapshot, probability_up: float | None, horizon: int) -> Paths:
        """The paths to `horizon` under today's settings, from the data `known` and `probability_up`."""
        return project_paths(
            known,
            horizon,
            probability_up,
            self.context.growth,
            scenarios=self._named,
            long_run_growth=self._long_run,
        )

    def usable_paths(self, horizon: int) -> tuple[Paths | None, tuple[Note, ...]]:
        """The paths to `horizon` where the data allows them, and what their reader should know."""
        try:
            paths = self.paths(horizon)
        except NotEnoughDataError as error:
            if self.context.growth:
                raise
            stored = IMACEC in self.context.known.series  # its absence is told by the stages that miss it
            return None, (left_out("IMACEC", "el IMACEC", error),) if stored else ()
        return paths, paths.notes

    def past_paths(self, origins: Iterable[pd.Period], horizon: int) -> dict[pd.Period, pd.DataFrame]:
        """The planning scenario from `origins` to `horizon`, so that demand's errors include the path's.

        A named scenario has no past: `blended` stands in for it.
        """
        context, asked = self.context, sorted(origins)
        if new := [origin for origin in asked if (origin, horizon) not in self._past]:
            made = past_paths(
                context.outcomes,
                new,
                horizon,
                context.runner,
                scenario=context.settings.demand.scenario,
                long_run_growth=self._long_run,
            )
            self._past |= {(origin, horizon): made.get(origin) for origin in new}
        return {origin: paths for origin in asked if (paths := self._past[origin, horizon]) is not None}

    def backtest(self, origins: Sequence[pd.Period], scenarios: Sequence[str], horizon: int) -> Backtest:
        """Score the paths named in `scenarios`, or all, from `origins` to `horizon`, with each one's call."""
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

    def _unused_lags(self) -> list[Note]:
        """A misspelt name would otherwise leave its series read too early, unnoticed."""
        return [
            Note(
                f"[lags] in the settings names {name}, which is not a stored series. Correct or remove it.",
                f"[lags], en los ajustes, nombra {name}, que no es una serie guardada. Corríjalo o quítelo.",
            )
            for name in self.context.settings.lags
            if name not in self.context.workspace.catalogue()
        ]

    @property
    def _named(self) -> Scenarios:
        return {name: scenario.growth for name, scenario in self.context.settings.scenarios.items()}

    @property
    def _long_run(self) -> float:
        return self.context.settings.demand.long_run_growth
