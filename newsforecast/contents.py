"""Which periods the data covers, and so which month it reaches.

Periods are ISO labels here, such as "2023-05-31", "2023-05" or "2023", because `status` must start in less
time than pandas takes to load.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from zoneinfo import ZoneInfo

TIMEZONE = "America/Santiago"
TARGETS = ("energy", "residential", "commercial", "industrial", "peak")
# Months by which a series trails the as-of month. IMACEC for month t comes out early in t+2.
PUBLICATION_LAGS = {"imacec": 1, "imacec_sa": 1}

Counts = Mapping[str, int]


@dataclass(frozen=True)
class Contents:
    """The rows in each period that has any, oldest first."""

    headlines: Counts
    expectations: Counts
    series: Mapping[str, Counts]

    @property
    def is_empty(self) -> bool:
        return not (self.headlines or self.expectations or self.series)


def publication_lag(name: str, lags: Mapping[str, int]) -> int:
    return lags.get(name, PUBLICATION_LAGS.get(name, 0))


def month_reached(last_survey: str | None, ends: Mapping[str, str], lags: Mapping[str, int]) -> str | None:
    """The latest survey's month; with no survey, the latest in which a series that `ends` then is new."""
    if last_survey or not ends:
        return last_survey
    # Demand sets the month if there is any; series that are published late, only when there are no others.
    demand = [name for name in ends if name in TARGETS]
    prompt = demand or [name for name in ends if not publication_lag(name, lags)] or list(ends)
    return month_label(max(last_month(ends[name]) + publication_lag(name, lags) for name in prompt))


def last_month(period: str) -> int:
    """The period's last month, as a count of months.

    >>> month_label(last_month("2023-05-31") + 1), month_label(last_month("2023"))
    ('2023-06', '2023-12')
    """
    return 12 * int(period[:4]) + int(period[5:7] or 12) - 1


def month_label(number: int) -> str:
    return f"{number // 12}-{number % 12 + 1:02}"


def santiago_day() -> date:
    return datetime.now(ZoneInfo(TIMEZONE)).date()
