"""The few figures of the first screen: where each target ends up, and what moved it."""

import math
from dataclasses import dataclass

import pandas as pd

from newsforecast.demand.results import DemandForecast
from newsforecast.direction.call import Call
from newsforecast.report.result import MonthlyRun
from newsforecast.report.wording import Wording

LEADING_TARGETS = ("energy", "peak")
# Within this distance of even odds the report does not pretend to lean either way.
CLOSE_CALL = 0.05


@dataclass(frozen=True)
class Outlook:
    """A target in its last whole forecast year, under the planning scenario.

    growth_pct: the yearly rate from `base_year`, the last that was observed whole.
    against_survey_pct: what each other path does to that year; empty with no survey.
    """

    name: str
    measure: str
    year: int
    value: float
    lower_95: float
    upper_95: float
    base_year: int | None
    growth_pct: float
    against_survey_pct: dict[str, float]


@dataclass(frozen=True)
class Change:
    """A target's last whole year that both this run and the previous one forecast."""

    name: str
    year: int
    before: float
    now: float

    @property
    def change_pct(self) -> float:
        return _percent_change(self.before, self.now)


def verdict(call: Call) -> str:
    return "close" if abs(call.probability_up - 0.5) < CLOSE_CALL else call.direction


def on_headlines(call: Call, show_skill: bool, words: Wording) -> str:
    if call.probability_text is None and not show_skill:
        return words("call.no_headlines")
    weight = words("call.weight", weight=words.show(call.text_weight, "share"))
    return f"{words('call.skill' if show_skill else 'call.no_skill')} {weight}"


def leading_targets(run: MonthlyRun) -> list[str]:
    """Energy and peak; without either, the first two that there are."""
    names = [name for name, forecast in run.forecasts.items() if not forecast.annual.empty]
    return [name for name in LEADING_TARGETS if name in names] or names[: len(LEADING_TARGETS)]


def outlook(forecast: DemandForecast) -> Outlook:
    year = int(forecast.annual["year"].max())
    by_scenario = forecast.annual[forecast.annual["year"] == year].set_index("scenario")
    central = by_scenario[_central(forecast.annual_measure)]
    value = central[forecast.scenario]
    base_year, base = _last_whole_year(forecast)
    growing = base_year is not None and year > base_year and base > 0 and value > 0
    return Outlook(
        forecast.name,
        forecast.annual_measure,
        year,
        value,
        by_scenario.loc[forecast.scenario, "lower_95"],
        by_scenario.loc[forecast.scenario, "upper_95"],
        base_year if growing else None,
        100 * ((value / base) ** (1 / (year - base_year)) - 1) if growing and base_year else math.nan,
        {
            scenario: _percent_change(central["survey"], central[scenario])
            for scenario in ("up", "down", "adjusted", "blended", "custom")
            if scenario in central and "survey" in central
        },
    )


def changes(run: MonthlyRun) -> list[Change]:
    earlier = run.record.previous.summary["demand"] if run.record.previous else {}
    found = []
    for name, forecast in run.forecasts.items():
        if name in earlier and earlier[name]["annual"]:
            central = _central(forecast.annual_measure)
            before = _by_year(pd.DataFrame(earlier[name]["annual"]), earlier[name]["scenario"])[central]
            now = _by_year(forecast.annual, forecast.scenario)[central]
            if len(years := before.index.intersection(now.index)):
                found.append(Change(name, int(years.max()), before[years.max()], now[years.max()]))
    return found


def _central(measure: str) -> str:
    # A year's maximum tends to exceed its highest forecast month, since any month's error can set it.
    return "median" if measure == "maximum" else "value"


def _by_year(annual: pd.DataFrame, scenario: str) -> pd.DataFrame:
    return annual[annual["scenario"] == scenario].set_index("year")


def _last_whole_year(forecast: DemandForecast) -> tuple[int | None, float]:
    years = forecast.history.groupby(forecast.history.index.year)
    whole = (years.max() if forecast.annual_measure == "maximum" else years.sum())[years.size() == 12]
    return (int(whole.index[-1]), whole.iloc[-1]) if len(whole) else (None, math.nan)


def _percent_change(before: float, after: float) -> float:
    return 100 * (after / before - 1) if before else math.nan
