"""Everything that one monthly run found."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.escaping import json_ready
from newsforecast.core.fingerprint import library_versions
from newsforecast.core.inventory import Inventory
from newsforecast.core.notes import SIMULATED, Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.results import DemandForecast
from newsforecast.direction.call import Call
from newsforecast.imacec.paths import Paths
from newsforecast.scoring.measures import LIMITS
from newsforecast.scoring.track_record import FORECAST_COLUMNS, PastRun, TrackRecord
from newsforecast.settings import Settings
from newsforecast.version import __version__

DEMAND_COLUMNS = ["target", "month", "scenario", "value", *LIMITS]


@dataclass(frozen=True, eq=False)
class MonthlyRun:
    """`call` and `paths` are None, and a target is absent, where the data did not allow them: see `notes`.

    known: the data that was used. growth, future: what the planner supplied.
    tone: the headlines' mean tone by month, from -1 to 1.
    """

    known: Snapshot
    settings: Settings
    seed: int
    growth: Mapping[int, float]
    future: Mapping[str, pd.Series]
    inventory: Inventory
    call: Call | None
    tone: pd.Series
    paths: Paths | None
    forecasts: Mapping[str, DemandForecast]
    record: TrackRecord
    notes: tuple[Note, ...]

    @property
    def as_of(self) -> pd.Period:
        return self.known.month

    @property
    def simulated(self) -> bool:
        return self.known.simulated

    @cached_property
    def inputs_digest(self) -> str:
        """Kept, since it reads every headline and each of a run's files shows it."""
        return self.known.digest()

    @property
    def units(self) -> dict[str, str]:
        """By series. The settings may word a unit, but not turn stored MWh into GWh."""
        stored = {name: unit for name in self.known.series if (unit := self.known.info(name).unit)}
        worded = self.settings.report.units
        return stored | {
            name: unit for name, unit in worded.items() if not unit_ratio(unit, stored.get(name, ""))
        }

    @property
    def scenario(self) -> str:
        """The path that the report leads with."""
        return "trend" if self.paths is None else self.settings.demand.leading(list(self.paths.frame))

    @property
    def headlines_show_skill(self) -> bool:
        """The classifier's own past says so, and the latest evaluation, if any, does not say otherwise."""
        evaluation = self.record.evaluation or {"headlines_add_skill": True}
        return bool(self.call and self.call.headlines_add_skill and evaluation["headlines_add_skill"])

    @property
    def imacec(self) -> pd.DataFrame:
        """The table of imacec.csv."""
        if self.paths is None:
            return pd.DataFrame(columns=["month"])
        return self.paths.frame.rename_axis("month").reset_index()

    @property
    def demand(self) -> pd.DataFrame:
        """The table of demand.csv."""
        frames = [forecast.frame.assign(target=name) for name, forecast in self.forecasts.items()]
        if not frames:
            return pd.DataFrame(columns=DEMAND_COLUMNS)
        return pd.concat(frames, ignore_index=True)[DEMAND_COLUMNS]

    @property
    def summary(self) -> dict[str, Any]:
        """The object of summary.json. It holds no clock time, so a repeated run writes the same bytes."""
        return json_ready(
            {
                "as_of": self.as_of,
                "simulated": self.simulated,
                **self._how_to_repeat(),
                "direction": self.call and self.call.summary,
                "headlines_show_skill": self.headlines_show_skill,
                "imacec": self.paths
                and {"scenario": self.scenario, "growth_pct": self.paths.growth.to_dict()},
                "demand": {name: describe_forecast(forecast) for name, forecast in self.forecasts.items()},
                "data": self.inventory.summary,
                "track_record": self.record.summary,
                "notes": [SIMULATED, *self.notes] if self.simulated else self.notes,
            }
        )

    def _how_to_repeat(self) -> dict[str, Any]:
        return {
            "version": __version__,
            "libraries": library_versions(),
            "seed": self.seed,
            # A feed's address may hold a password, and no number depends on it.
            "settings": self.settings.model_dump(mode="json", exclude={"sources"}),
            "growth": self.growth,
            "future": {name: values.to_dict() for name, values in self.future.items()},
            "inputs_digest": self.inputs_digest,
        }

    def for_the_record(self) -> PastRun:
        paths = self.imacec.melt("month", var_name="scenario").assign(target="imacec")
        forecasts = pd.concat([table.reindex(columns=FORECAST_COLUMNS) for table in (paths, self.demand)])
        summary = {key: value for key, value in self.summary.items() if key != "track_record"}
        return PastRun(self.as_of, summary, forecasts)


def describe_forecast(forecast: DemandForecast) -> dict[str, Any]:
    return {
        "model": forecast.model,
        "scenario": forecast.scenario,
        "annual_measure": forecast.annual_measure,
        "annual": forecast.annual.to_dict("records"),
        "sensitivities": [asdict(sensitivity) for sensitivity in forecast.sensitivities],
        "past_errors": asdict(forecast.past_errors),
    }
