"""What a user can say about a network's files."""

from dataclasses import dataclass, field
from typing import Literal

from newsforecast.core.catalogue import unit_in
from newsforecast.core.loads import Measure
from newsforecast.errors import InputError
from newsforecast.readers.cells import names


def measure_of(unit: str) -> Measure | None:
    return None if not unit else "energy" if unit.endswith("h") else "peak"


def stated_units(units: tuple[str, ...]) -> dict[str, str]:
    """By measure.

    >>> stated_units(("gwh", "MW"))
    {'energy': 'GWh', 'peak': 'MW'}
    """
    by_measure = {str(measure_of(unit)): unit for unit in map(unit_in, units) if unit}
    if len(by_measure) < len(units):
        raise InputError("--unit takes one of kWh, MWh, GWh and TWh, and one of kW, MW and GW.")
    return by_measure


@dataclass(frozen=True)
class NetworkOptions:
    """Each is the flag of `import network` of the same name. `country` is the workspace's.

    met: the names in `skip` and `keep` that some file has had so far.
    """

    by: tuple[str, ...] = ()
    energy: str | None = None
    peak: str | None = None
    skip: tuple[str, ...] = ()
    keep: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    stamps: Literal["start", "end"] | None = None
    timezone: str | None = None
    country: str = "CL"
    met: set[str] = field(default_factory=set)

    def skips(self, *spellings: str) -> bool:
        return self._names(self.skip, spellings)

    def keeps(self, *spellings: str) -> bool:
        return self._names(self.keep, spellings)

    def _names(self, given: tuple[str, ...], spellings: tuple[str, ...]) -> bool:
        """Only a whole name counts: `West` must not take Northwest from a file that lacks West."""
        found = {name for name in given for one in spellings if names.fold(name) == names.fold(one)}
        self.met.update(found)
        return bool(found)
