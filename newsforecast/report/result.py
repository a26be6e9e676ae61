"""Everything that one monthly run found."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from newsforecast.core.catalogue import unit_ratio
from newsforecast.core.escaping import json_ready
from newsforecast.core.fingerprint import library_versions
from newsforecast.core.inventory import Inventory
from newsforecast.core.network import TOTAL
from newsforecast.core.notes import SIMULATED, Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.loads import system_series
from newsforecast.demand.results import DemandForecast
from newsforecast.direction.call import Call, Term
from newsforecast.imacec.paths import Paths
from newsforecast.report.changes import Change
from newsforecast.report.network import NetworkTables
from newsforecast.report.outlook import AnnualOutlook
from newsforecast.scoring.measures import LIMITS
from newsforecast.scoring.past_run import FORECAST_COLUMNS, NETWORK_TOTALS, PastRun, last_levels
from newsforecast.scoring.track_record import TrackRecord
from newsforecast.settings import Settings
from newsforecast.version import __version__

DEMAND_COLUMNS = ["target", "month", "scenario", "value", *LIMITS]
# The paths that explain what this month's news did to the planning one. They are not cases to plan for.
NEWS_PATHS = ("survey", "adjusted", "up", "down")
# A term with less effect than this, in log-odds, would be shown as 0.000.
SMALLEST_TERM_EFFECT = 0.0005


@dataclass(frozen=True, eq=False)
class MonthlyRun:
    """`call` and `paths` are None, and a target is absent, where the data did not allow them: see `notes`.

    known: the data that was used. growth, future: what the planner supplied.
    tone: the headlines' mean tone by month, from -1 to 1.
    call_effects: by series, what the call adds to its last year's planning figure, against the past rate.
    """

    known: Snapshot
    settings: Settings
    seed: int
    growth: Mapping[int, float]
    future: Mapping[str, pd.Series]
    method_digest: str
    inventory: Inventory
    call: Call | None
    tone: pd.Series
    paths: Paths | None
    forecasts: Mapping[str, DemandForecast]
    network: NetworkTables | None
    outlooks: Mapping[str, AnnualOutlook]
    call_effects: Mapping[str, float]
    changes: tuple[Change, ...]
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
        if self.network:
            stored |= {
                name: self.network.forecast.units.get(measure, "") for name, measure in NETWORK_TOTALS.items()
            }
        worded = self.settings.report.units
        return stored | {
            name: unit for name, unit in worded.items() if not unit_ratio(unit, stored.get(name, ""))
        }

    @property
    def scenario(self) -> str:
        """The path that the report leads with."""
        return self.settings.demand.leading(self.scenarios)

    @property
    def scenarios(self) -> list[str]:
        return ["trend"] if self.paths is None else list(self.paths.frame)

    @property
    def leading(self) -> list[AnnualOutlook]:
        """The system's energy and peak, each from its series or else the network; failing both, any two."""
        names = []
        for total, measure in NETWORK_TOTALS.items():
            there = [name for name in (system_series(self.known, measure), total) if name in self.outlooks]
            names += there[:1]
        return [self.outlooks[str(name)] for name in names] or list(self.outlooks.values())[:2]

    @property
    def headlines_show_skill(self) -> bool:
        """The classifier's own past says so, and no current evaluation says otherwise."""
        verdicts = [evaluation["headlines_add_skill"] for evaluation in self.record.current_evaluations]
        return bool(self.call and self.call.headlines_add_skill and all(verdicts))

    @property
    def terms(self) -> list[Term]:
        """The words behind the call. Without skill they may well be chance, and there are none to show."""
        terms = self.call.terms if self.call and self.headlines_show_skill else ()
        return [term for term in terms if abs(term.effect) >= SMALLEST_TERM_EFFECT]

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
        totals = {
            measure: self.outlooks[name].summary
            for name, measure in NETWORK_TOTALS.items()
            if name in self.outlooks
        }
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
                "network": self.network and {**self.network.summary, "totals": totals},
                "call_effects": self.call_effects,
                "changes": [change.summary for change in self.changes],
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
            "loads": self.known.loads.rows.to_dict("records"),
            "inputs_digest": self.inputs_digest,
            "method_digest": self.method_digest,
        }

    def for_the_record(self, replay: bool) -> PastRun:
        paths = self.imacec.melt("month", var_name="scenario").assign(target="imacec")
        tables = [paths, self.demand]
        if self.network:
            totals = self.network.forecast.frame(TOTAL)
            tables.append(
                totals.assign(
                    target=totals["measure"].map({measure: name for name, measure in NETWORK_TOTALS.items()})
                )
            )
        forecasts = pd.concat([table.reindex(columns=FORECAST_COLUMNS) for table in tables])
        summary = {key: value for key, value in self.summary.items() if key != "track_record"}
        return PastRun(self.as_of, summary, forecasts, replay, last_levels(self.known))


def main_scenarios(scenarios: Sequence[str], planning: str) -> list[str]:
    """Low, planning and high, and then the planner's own."""
    ordered = dict.fromkeys(("low", planning, "high", *scenarios))
    return [name for name in ordered if name in scenarios and (name == planning or name not in NEWS_PATHS)]


def in_reading_order(scenarios: Sequence[str], planning: str) -> list[str]:
    return list(dict.fromkeys((*main_scenarios(scenarios, planning), *scenarios)))


def describe_forecast(forecast: DemandForecast) -> dict[str, Any]:
    return {
        "model": forecast.model,
        "scenario": forecast.scenario,
        "annual_measure": forecast.annual_measure,
        "annual": forecast.annual.to_dict("records"),
        "sensitivities": [asdict(sensitivity) for sensitivity in forecast.sensitivities],
        "past_errors": asdict(forecast.past_errors),
    }
