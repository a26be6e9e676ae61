"""Every target as seen from one month: fitted when first asked for, chained and reconciled."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.fitting import FittedTarget, ModelSpec, fit_target, usable_history
from newsforecast.demand.reconciliation import REST, Parts, find_parts, not_reconciled
from newsforecast.demand.results import Sensitivity
from newsforecast.errors import NewsforecastError

# A driver and how far it is moved, in its own unit, in every forecast month.
Shift = tuple[str, float] | None

TREND = "trend"
SENSITIVITY_STEPS = (1, 2, 3)


@dataclass(eq=False)
class Outlook:
    """The forecasts of one model from the snapshot `known`, to `horizon` months past its as-of month.

    `paths` is None where there is no index. `future` holds the planner's own values of drivers.
    """

    known: Snapshot
    paths: pd.DataFrame | None
    spec: ModelSpec
    horizon: int
    future: Mapping[str, pd.Series] | None = None
    _fits: dict[str, FittedTarget | NewsforecastError] = field(default_factory=dict, init=False, repr=False)
    _forecasts: dict[tuple[str, str, Shift], pd.Series] = field(default_factory=dict, init=False, repr=False)

    @property
    def scenarios(self) -> list[str]:
        return [TREND] if self.paths is None else list(self.paths.columns)

    @property
    def scenario(self) -> str:
        """The planning scenario, or `trend` where there is no survey."""
        return self.spec.options.leading(self.scenarios)

    def fitted(self, name: str) -> FittedTarget:
        if name not in self._fits:
            try:
                self._fits[name] = self._fit(name)
            except NewsforecastError as error:
                self._fits[name] = error
        outcome = self._fits[name]
        if isinstance(outcome, NewsforecastError):
            raise outcome
        return outcome

    def forecast(self, name: str, scenario: str | None = None, shift: Shift = None) -> pd.Series:
        """The forecast under a scenario, by default the planning one, reconciled if `name` is a part."""
        scenario = scenario or self.scenario
        own = self._own(name, scenario, shift)
        if name not in self.spec.options.parts or not isinstance(self._parts, Parts):
            return own
        members = {member: self._own(member, scenario, shift) for member in self._parts.to_forecast}
        return self._parts.reconcile(name, members)

    def sensitivities(self, name: str) -> tuple[Sensitivity, ...]:
        """The mean, over steps of 1, 2 and 3 units each way, of the change in the whole forecast per unit."""
        drivers = None if self.is_path(name) else self.fitted(name).drivers
        if drivers is None:
            return ()
        units = {**({} if self.paths is None else {IMACEC: "%"}), **drivers.sensitive}
        return tuple(Sensitivity(driver, unit, self._slope(name, driver)) for driver, unit in units.items())

    def notes(self, name: str) -> tuple[Note, ...]:
        notes = [] if self.is_path(name) else list(self.fitted(name).notes)
        if name in self.spec.options.parts and isinstance(self._parts, Note):
            notes.append(self._parts)
        return tuple(notes)

    def is_path(self, name: str) -> bool:
        """A model of the index driven by the index would only blur its paths, so they stand as they are."""
        return name == IMACEC and self.paths is not None and self.spec.uses_drivers

    def follows_energy(self, name: str) -> bool:
        energy = self.known.series.get(self.known.info(name).follows or "")
        if energy is None or not self.spec.uses_drivers:
            return False
        return bool(energy.index.freq == self.known.require(name).index.freq)

    def _slope(self, name: str, driver: str) -> float:
        def total(amount: float) -> float:
            return float(self.forecast(name, shift=(driver, amount)).sum())

        slopes = [(total(step) - total(-step)) / (2 * step) for step in SENSITIVITY_STEPS]
        return float(100 * sum(slopes) / len(slopes) / (abs(self.forecast(name).sum()) or 1.0))

    def _fit(self, name: str) -> FittedTarget:
        known = self._known_with(name)
        usable_history(known, name, self.spec.model)
        activity = self._activity(name, self.scenario, None)
        return fit_target(known, name, self.spec, known.month + self.horizon, activity, self.future)

    def _known_with(self, name: str) -> Snapshot:
        if name == REST and isinstance(self._stored_parts, Parts):
            return replace(self.known, series={**self.known.series, REST: self._stored_parts.rest})
        return self.known

    def _own(self, name: str, scenario: str, shift: Shift) -> pd.Series:
        if self.paths is not None and self.is_path(name):
            return self.paths[scenario].rename(name)
        key = (name, scenario if self.spec.uses_drivers else self.scenario, shift)
        if key not in self._forecasts:
            self._forecasts[key] = self.fitted(name).predict(self._activity(name, scenario, shift), shift)
        return self._forecasts[key]

    def _activity(self, name: str, scenario: str, shift: Shift) -> pd.Series | None:
        """The past and the projection of what `name` follows: energy for peak, else the index."""
        if self.follows_energy(name):
            followed = str(self.known.info(name).follows)
            try:
                energy = self._own(followed, scenario, shift)
            except NewsforecastError as error:
                raise error.prefixed(
                    f"{name} follows {followed}, which failed. ", f"{name} sigue a {followed}, que falló. "
                ) from error
            return pd.concat([self.known.series[followed], energy]).rename(followed)
        if self.paths is None or not self.spec.uses_drivers:
            return None
        index = pd.concat([self.known.require(IMACEC), self.paths[scenario]]).rename(IMACEC)
        last = self._known_with(name).require(name).index[-1]
        if shift is not None and shift[0] == IMACEC:
            index = index.where(index.index <= last.asfreq("M"), index * (1 + shift[1] / 100))
        if last.freqstr == "M":
            return index
        return (index.groupby(index.index.asfreq(last.freq)).sum(min_count=12) / 12).dropna()

    @cached_property
    def _stored_parts(self) -> Parts | Note:
        return find_parts(self.known, self.spec.options.parts)

    @cached_property
    def _parts(self) -> Parts | Note:
        """The parts of energy, or a note on why they cannot be reconciled."""
        parts = self._stored_parts
        if isinstance(parts, Parts):
            try:
                for member in parts.to_forecast:
                    self._own(member, self.scenario, None)
            except NewsforecastError as error:
                return not_reconciled(f"one forecast failed. {error}", f"falló un pronóstico. {error.es}")
        return parts
