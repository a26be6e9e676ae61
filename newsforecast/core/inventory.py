"""What data there is, what is stale or missing, and what to do about it.

Periods are ISO labels here, such as "2023-05-31", "2023-05" or "2023", so that `status` need not load pandas.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any

from newsforecast.core.catalogue import Catalogue
from newsforecast.core.months import last_month, month_label
from newsforecast.core.notes import Note

LAST_SURVEY_DAY = 13

_MISSING = {
    "headlines": Note(
        "No headlines: add some with `newsforecast ingest FILE` or `newsforecast fetch gdelt --from MONTH`.",
        "No hay titulares: agréguelos con `newsforecast ingest ARCHIVO` o `newsforecast fetch gdelt`.",
    ),
    "expectations": Note(
        "No survey: add it with `newsforecast fetch bcch` or `newsforecast import expectations FILE`.",
        "No hay encuesta: agréguela con `newsforecast fetch bcch` o `newsforecast import expectations`.",
    ),
    "imacec": Note(
        "No IMACEC: add it with `newsforecast fetch bcch` or `newsforecast import series imacec FILE`.",
        "No hay IMACEC: agréguelo con `newsforecast fetch bcch` o `newsforecast import series imacec`.",
    ),
    "demand": Note(
        "No demand series: add one with `newsforecast import series energy FILE`.",
        "No hay series de demanda: agregue una con `newsforecast import series energy ARCHIVO`.",
    ),
}


Counts = Mapping[str, int]


@dataclass(frozen=True)
class Contents:
    """The rows in each period that has any, oldest first; what each series is; and the network's shape."""

    headlines: Counts
    expectations: Counts
    series: Mapping[str, Counts]
    catalogue: Catalogue
    network: Counts = field(default_factory=dict)
    network_levels: Counts = field(default_factory=dict)
    network_units: Mapping[str, str] = field(default_factory=dict)
    loads: Counts = field(default_factory=dict)
    load_names: tuple[str, ...] = ()

    @property
    def is_empty(self) -> bool:
        return not (self.headlines or self.expectations or self.series or self.network or self.loads)


def month_reached(
    last_survey: str | None, ends: Mapping[str, str], catalogue: Catalogue, network_end: str | None
) -> str | None:
    """The latest survey's month; with no survey, the latest in which a series that `ends` then is new."""
    if last_survey or not ends:
        return last_survey or network_end
    # Demand sets the month if there is any; series that are published late, only when there are no others.
    prompt = _demand(ends, catalogue)
    if not prompt and not network_end:
        prompt = [name for name in ends if not catalogue[name].lag] or list(ends)
    reached = [month_label(last_month(ends[name]) + catalogue[name].lag) for name in prompt]
    return max([*reached, network_end or ""])


def _demand(ends: Mapping[str, str], catalogue: Catalogue) -> list[str]:
    return [name for name, end in ends.items() if catalogue[name].is_demand and len(end) <= len("YYYY-MM")]


@dataclass(frozen=True)
class Holding:
    count: int = 0
    first: str | None = None
    last: str | None = None
    months_behind: int = 0
    gaps: int = 0


@dataclass(frozen=True)
class NetworkHolding(Holding):
    levels: Counts = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class LoadsHolding(Holding):
    names: tuple[str, ...] = ()


@dataclass(frozen=True)
class Inventory:
    as_of: str | None
    headlines: Holding
    expectations: Holding
    series: Mapping[str, Holding]
    missing: tuple[str, ...]
    catalogue: Catalogue
    network: NetworkHolding
    loads: LoadsHolding

    @property
    def rows(self) -> list[tuple[str, Holding]]:
        optional = [("network", self.network), ("loads", self.loads)]
        return [
            ("headlines", self.headlines),
            ("expectations", self.expectations),
            *self.series.items(),
            *((name, holding) for name, holding in optional if holding.count),
        ]

    @property
    def stale(self) -> list[str]:
        return [name for name, holding in self.rows if holding.months_behind]

    @property
    def notes(self) -> tuple[Note, ...]:
        return (*self._stale_note(), *(_MISSING[name] for name in self.missing))

    @property
    def summary(self) -> dict[str, Any]:
        fields = asdict(self)
        for name, info in fields.pop("catalogue").items():
            fields["series"][name] |= info
        return {**fields, "stale": self.stale}

    def _stale_note(self) -> Iterator[Note]:
        ends = ", ".join(f"{name} ({holding.last})" for name, holding in self.rows if holding.months_behind)
        if ends:
            yield Note(
                f"Stale as of {self.as_of}, with each one's last date: {ends}. Add newer data.",
                f"Datos atrasados a {self.as_of}, con su última fecha: {ends}. Agregue datos más nuevos.",
            )


def take_inventory(contents: Contents, targets: tuple[str, ...], as_of: str | None = None) -> Inventory:
    """`targets` are the planner's own. `as_of` is by default the month that the data reaches."""
    ends, catalogue = {name: max(counts) for name, counts in contents.series.items()}, contents.catalogue
    last_survey, network_end = (
        max(counts, default=None) for counts in (contents.expectations, contents.network)
    )
    as_of = as_of or month_reached(last_survey, ends, catalogue, network_end)
    due = last_month(as_of) if as_of else 0
    present = {
        "headlines": contents.headlines,
        "expectations": contents.expectations,
        "imacec": "imacec" in contents.series,
        "demand": _demand(ends, catalogue) or contents.series.keys() & set(targets) or contents.network,
    }
    return Inventory(
        as_of,
        _holding(contents.headlines, due, gaps_by_month=True),
        _holding(contents.expectations, due),
        {name: _holding(rows, due - catalogue[name].lag) for name, rows in contents.series.items()},
        tuple(name for name, found in present.items() if not found),
        catalogue,
        NetworkHolding(
            **asdict(_holding(contents.network, due)),
            levels=contents.network_levels,
            units=contents.network_units,
        ),
        LoadsHolding(
            sum(contents.loads.values()),
            min(contents.loads, default=None),
            max(contents.loads, default=None),
            names=contents.load_names,
        ),
    )


def _holding(counts: Counts, due: int, gaps_by_month: bool = False) -> Holding:
    if not counts:
        return Holding()
    first, last = min(counts), max(counts)
    behind = max(0, due - last_month(last))
    if len(last) == len("YYYY") and behind < 12:
        behind = 0  # an annual figure is not due until its year is over
    held = set(map(last_month if gaps_by_month else _position, counts))
    return Holding(sum(counts.values()), first, last, behind, max(held) - min(held) + 1 - len(held))


def _position(period: str) -> int:
    """One more for each following year, month or day."""
    if len(period) == len("YYYY"):
        return int(period)
    return last_month(period) if len(period) == len("YYYY-MM") else date.fromisoformat(period).toordinal()


def overdue_surveys(inventory: Inventory, today: date) -> tuple[Note, ...]:
    """Judged by the clock, so it is told to the user and kept out of a run's files."""
    last = inventory.expectations.last
    published = month_label(last_month(str(today)) - (0 if today.day > LAST_SURVEY_DAY else 1))
    if last is None or last >= published:
        return ()
    return (
        Note(
            f"The survey of {published} should be out by now: `newsforecast fetch bcch` adds it. "
            f"Until then a run uses no data after {last}, unless --as-of names a later month.",
            f"La encuesta de {published} ya debería estar publicada: `newsforecast fetch bcch` la agrega. "
            f"Hasta entonces no se usan datos posteriores a {last}, salvo que --as-of indique otro mes.",
        ),
    )
