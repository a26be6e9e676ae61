"""What every step of a planner works from."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from newsforecast.core.runner import Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.options import DemandOptions
from newsforecast.settings import Settings
from newsforecast.store.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Context:
    """known: the data cut to the as-of month.

    outcomes: what tests on the past are scored on: every outcome there is, unless a month was named.
    is_replay: whether the workspace already reaches a later month than the as-of month.
    """

    workspace: Workspace
    known: Snapshot
    outcomes: Snapshot
    is_replay: bool
    seed: int
    growth: Mapping[int, float]
    future: Mapping[str, pd.Series]
    runner: Runner

    @property
    def settings(self) -> Settings:
        return self.workspace.settings

    def demand_options(self, **given: object) -> DemandOptions:
        """The settings' [demand], with each argument that was given in place of its setting."""
        return self.settings.demand.changed(
            **{key: value for key, value in given.items() if value is not None}
        )
