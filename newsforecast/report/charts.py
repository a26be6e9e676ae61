"""The page's charts, sized to stay readable on a phone and side by side on paper."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import NDArray

from newsforecast.core.notes import SIMULATED
from newsforecast.demand.results import DemandForecast
from newsforecast.imacec.paths import Paths
from newsforecast.report.style import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, new_figure
from newsforecast.report.wording import Wording

SIZE_INCHES = (5.0, 3.3)
MONTHS_OF_HISTORY = 60
TONE_SMOOTHING_MONTHS = 6

# Lines differ in pattern as well as colour, for grey print.
SCENARIO_LINES = {
    "survey": (MUTED, "-"),
    "adjusted": (PURPLE, "-."),
    "up": (GREEN, "--"),
    "down": (ORANGE, "--"),
    "blended": (BLUE, "-"),
    "trend": (BLUE, "-"),
    "custom": (INK, ":"),
}


def fan_chart(forecast: DemandForecast, words: Wording, simulated: bool) -> Figure:
    figure, axes = new_figure(*SIZE_INCHES)
    history = forecast.history.iloc[-MONTHS_OF_HISTORY:]
    ahead = forecast.frame[forecast.frame["scenario"] == forecast.scenario].set_index("month")
    years = _years(ahead.index)
    axes.plot(_years(history.index), history, color=INK, linewidth=1.1, label=words("chart.observed"))
    axes.plot(years, ahead["value"], color=BLUE, linewidth=1.3, label=words("chart.forecast"))
    for level, alpha in ((80, 0.28), (95, 0.13)):
        limits = ahead[f"lower_{level}"], ahead[f"upper_{level}"]
        label = words("chart.band", level=level)
        axes.fill_between(years, *limits, color=BLUE, alpha=alpha, linewidth=0, label=label)
    _finish(axes, words.series_with_unit(forecast.name), words, simulated, legend_columns=4)
    return figure


def paths_chart(index: pd.Series, paths: Paths, words: Wording, simulated: bool) -> Figure:
    """Twelve-month means, since the seasonal swing is wider than the gaps between the paths."""
    figure, axes = new_figure(*SIZE_INCHES)
    observed = index.rolling(12).mean().iloc[-MONTHS_OF_HISTORY:]
    axes.plot(_years(observed.index), observed, color=INK, linewidth=1.6, label=words("chart.observed"))
    for name, path in paths.frame.items():
        means = pd.concat([index, path]).rolling(12).mean().loc[index.index[-1] :]
        colour, pattern = SCENARIO_LINES[name]
        label = words.name("scenario", name)
        axes.plot(_years(means.index), means, color=colour, linestyle=pattern, linewidth=1.3, label=label)
    _finish(axes, words("chart.imacec"), words, simulated, legend_columns=4)
    return figure


def tone_chart(tone: pd.Series, words: Wording, simulated: bool) -> Figure:
    figure, axes = new_figure(*SIZE_INCHES)
    monthly = tone.reindex(pd.period_range(tone.index[0], tone.index[-1]))
    smoothed = monthly.rolling(TONE_SMOOTHING_MONTHS, min_periods=TONE_SMOOTHING_MONTHS // 2).mean()
    years = _years(monthly.index)
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.plot(years, monthly, ".", color=MUTED, alpha=0.6, markersize=4, label=words("chart.monthly"))
    label = words("chart.smoothed", months=TONE_SMOOTHING_MONTHS)
    axes.plot(years, smoothed, color=BLUE, linewidth=1.6, label=label)
    _finish(axes, words("section.tone"), words, simulated, legend_columns=2)
    return figure


def _years(months: pd.PeriodIndex) -> NDArray[np.float64]:
    return np.asarray(months.year + (months.month - 1) / 12)


def _finish(axes: Axes, title: str, words: Wording, simulated: bool, legend_columns: int) -> None:
    axes.set_title(title, loc="left", color=INK, fontsize=11, parse_math=False)
    if simulated:  # a chart may be copied out of its page
        mark = words.note(SIMULATED).partition(":")[0]
        axes.set_title(mark, loc="right", color=ORANGE, fontsize=9)
    first, last = axes.get_xlim()
    axes.set_xlim(min(first, np.floor(last) - 1), last)  # at least two whole years to label
    axes.xaxis.set_major_locator(MaxNLocator(7, integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    decimals = max(0, -int(np.floor(np.log10(np.diff(axes.get_yticks())[0]) + 1e-9)))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words.number(value, decimals)))
    axes.figure.legend(
        loc="outside lower center",
        ncols=legend_columns,
        frameon=False,
        fontsize=9.5,
        handlelength=1.6,
        handletextpad=0.4,
        columnspacing=1.0,
    )
