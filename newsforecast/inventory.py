"""What data there is, what is stale or missing, and what to do about it."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Any

import pandas as pd

from newsforecast.months import missing_periods, months_between, name_periods
from newsforecast.notes import Note
from newsforecast.snapshot import TARGETS, Snapshot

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


@dataclass(frozen=True)
class Holding:
    count: int = 0
    first: pd.Period | None = None
    last: pd.Period | None = None
    months_behind: int = 0
    gaps: int = 0


@dataclass(frozen=True)
class Inventory:
    as_of: pd.Period | None
    headlines: Holding
    expectations: Holding
    series: Mapping[str, Holding]
    missing: tuple[str, ...]

    @property
    def rows(self) -> list[tuple[str, Holding]]:
        return [("headlines", self.headlines), ("expectations", self.expectations), *self.series.items()]

    @property
    def stale(self) -> list[str]:
        return [name for name, holding in self.rows if holding.months_behind]

    @property
    def notes(self) -> tuple[Note, ...]:
        return (*self._stale_note(), *(_MISSING[name] for name in self.missing))

    @property
    def summary(self) -> dict[str, Any]:
        return {**asdict(self), "stale": self.stale}

    def _stale_note(self) -> Iterator[Note]:
        ends = ", ".join(f"{name} ({holding.last})" for name, holding in self.rows if holding.months_behind)
        if ends:
            yield Note(
                f"Stale as of {self.as_of}, with each one's last date: {ends}. Add newer data.",
                f"Datos atrasados a {self.as_of}, con su última fecha: {ends}. Agregue datos más nuevos.",
            )


def take_inventory(snapshot: Snapshot, headlines_per_day: pd.Series, targets: tuple[str, ...]) -> Inventory:
    """Headlines come as counts, so that a large archive need not be read. `targets` are the planner's own."""
    surveys = snapshot.expectations.groupby("survey_month").size()
    month = snapshot.month if len(surveys) or snapshot.series else None
    present = {
        "headlines": len(headlines_per_day),
        "expectations": len(surveys),
        "imacec": "imacec" in snapshot.series,
        "demand": snapshot.series.keys() & {*TARGETS, *targets},
    }
    return Inventory(
        month,
        _holding(headlines_per_day, month, by="M"),
        _holding(surveys, month),
        {
            name: _holding(values.notna(), month and month - snapshot.lag(name))
            for name, values in snapshot.series.items()
        },
        tuple(name for name, found in present.items() if not found),
    )


def _holding(counts: pd.Series, due: pd.Period | None, by: str | None = None) -> Holding:
    if counts.empty:
        return Holding()
    first, last = counts.index[0], counts.index[-1]
    behind = 0 if due is None else max(0, months_between(last.asfreq("M"), due))
    if last.freqstr.startswith("Y") and behind < 12:
        behind = 0  # an annual figure is not due until its year is over
    gaps = missing_periods(counts.groupby(counts.index.asfreq(by)).sum() if by else counts)
    return Holding(int(counts.sum()), first, last, behind, len(gaps))


def overdue_surveys(inventory: Inventory, today: pd.Period) -> tuple[Note, ...]:
    """Judged by the clock, so it is told to the user and kept out of a run's files."""
    last = inventory.expectations.last
    published = today.asfreq("M") - (0 if today.day > LAST_SURVEY_DAY else 1)
    if last is None or last >= published:
        return ()
    months = name_periods(pd.period_range(last + 1, published))
    return (
        Note(
            f"The survey of {months} should be out by now: `newsforecast fetch bcch` adds it.",
            f"La encuesta de {months} ya debería estar publicada: `newsforecast fetch bcch` la agrega.",
        ),
    )
