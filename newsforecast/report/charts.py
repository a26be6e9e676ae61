"""What each chart of the page shows, as data for templates/charts.js to draw."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from newsforecast.core.escaping import json_ready
from newsforecast.demand.results import DemandForecast
from newsforecast.imacec.paths import Paths
from newsforecast.report.outlook import AnnualOutlook
from newsforecast.report.result import NEWS_PATHS, in_reading_order
from newsforecast.report.wording import Wording

MONTHS_OF_HISTORY = 60
YEARS_OF_HISTORY = 10
TONE_SMOOTHING_MONTHS = 6


@dataclass
class Chart:
    """Lines and bands over the same months or years. One with a `scenario` shows while that is chosen."""

    unit: str
    axis: Sequence[Any]
    layers: list[dict[str, Any]] = field(default_factory=list)

    def line(self, style: str, label: str, values: pd.Series, scenario: str | None = None) -> None:
        self.layers.append(
            {"style": style, "label": label, "values": self._on_axis(values), "scenario": scenario}
        )

    def band(
        self, style: str, label: str, lower: pd.Series, upper: pd.Series, scenario: str | None = None
    ) -> None:
        self.line(style, label, upper, scenario)
        self.layers[-1]["lower"] = self._on_axis(lower)

    @property
    def data(self) -> dict[str, Any]:
        return json_ready({"unit": self.unit, "axis": list(map(str, self.axis)), "layers": self.layers})

    def _on_axis(self, values: pd.Series) -> list[float]:
        return [float(f"{value:.9g}") for value in values.reindex(self.axis)]


def annual_chart(outlook: AnnualOutlook, words: Wording, with_plan: bool) -> Chart:
    observed = outlook.observed.iloc[-YEARS_OF_HISTORY:]
    chart = Chart(
        words.unit(outlook.name), range(min([*observed.index, *outlook.by_year().index]), outlook.year + 1)
    )

    def joined(column: str = "", scenario: str = "") -> pd.Series:
        return outlook.by_year(column, scenario).combine_first(observed.iloc[-1:])

    chart.line("observed", words("chart.observed"), observed)
    for name in outlook.scenarios:
        chart.line(_style(name, outlook.scenario), words.name("scenario", name), joined(scenario=name))
    if with_plan:
        chart.line("plan", words("column.plan"), outlook.by_year("plan"))
    chart.band("wide", words("chart.band", level=95), joined("lower_95"), joined("upper_95"))
    return chart


def fan_chart(forecast: DemandForecast, words: Wording) -> Chart:
    history = forecast.history.iloc[-MONTHS_OF_HISTORY:]
    chart = Chart(words.unit(forecast.name), pd.period_range(history.index[0], forecast.frame["month"].max()))
    chart.line("observed", words("chart.observed"), history)
    for scenario, rows in forecast.frame.set_index("month").groupby("scenario"):
        chart.line("planning", words.name("scenario", scenario), rows["value"], scenario)
        for level, style in ((80, "narrow"), (95, "wide")):
            label = words("chart.band", level=level)
            chart.band(style, label, rows[f"lower_{level}"], rows[f"upper_{level}"], scenario)
    return chart


def paths_chart(index: pd.Series, paths: Paths, planning: str, words: Wording) -> Chart:
    """Twelve-month means, since the seasonal swing is wider than the gaps between the paths."""
    observed = index.rolling(12).mean().iloc[-MONTHS_OF_HISTORY:]
    chart = Chart("", pd.period_range(observed.index[0], paths.frame.index[-1]))
    chart.line("observed", words("chart.observed"), observed)
    for name in in_reading_order(list(paths.frame), planning):
        means = pd.concat([index, paths.frame[name]]).rolling(12).mean().loc[index.index[-1] :]
        when = name if name in NEWS_PATHS and name != planning else None
        chart.line(_style(name, planning), words.name("scenario", name), means, when)
    return chart


def tone_chart(tone: pd.Series, words: Wording) -> Chart:
    chart = Chart("", pd.period_range(tone.index[0], tone.index[-1]))
    smoothed = tone.reindex(chart.axis).rolling(TONE_SMOOTHING_MONTHS, TONE_SMOOTHING_MONTHS // 2).mean()
    chart.line("planning", words("chart.smoothed", months=TONE_SMOOTHING_MONTHS), smoothed)
    chart.line("points", words("chart.monthly"), tone)
    return chart


def _style(scenario: str, planning: str) -> str:
    return "planning" if scenario == planning else scenario if scenario in ("low", "high") else "other"
