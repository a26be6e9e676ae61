"""A planning figure's change since the last run, by cause."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

# In the order in which they are brought up to date. `method` is the settings and the code.
CAUSES = ("method", "demand_data", "imacec_and_survey", "call", "loads")


@dataclass(frozen=True)
class Change:
    """A series in the last whole year that both this run and the previous one forecast.

    causes: they add up to `now` less `before`. Empty where the previous forecast cannot be repeated.
    converted: whether `before` was turned into a new unit or base.
    """

    series: str
    year: int
    before: float
    now: float
    causes: Mapping[str, float]
    converted: bool

    @property
    def change_pct(self) -> float:
        return 100 * (self.now / self.before - 1) if self.before else math.nan

    @property
    def summary(self) -> dict[str, Any]:
        return {**asdict(self), "change_pct": self.change_pct}
