"""Charts of river inflow."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from newsforecast.inflow.backtest import InflowBacktest
from newsforecast.inflow.forecast import InflowForecast
from newsforecast.report.style import BLUE, GREEN, GRID, INK, ORANGE, new_figure

MONTHS_SHOWN = 24
BACKTEST_MONTHS_SHOWN = 120
TOTALS = {"four_months": ("Four-month mean", ORANGE), "snowmelt": ("Snowmelt mean", GREEN)}


def forecast_chart(forecast: InflowForecast, name: str) -> Figure:
    """The last two years against the usual range, then the month's forecast and the longer periods'."""
    figure, axes = new_figure(10, 4.5)
    history, month = forecast.history, forecast.periods["month"]
    months = pd.period_range(
        forecast.month - MONTHS_SHOWN, max(row["last"] for row in forecast.periods.values())
    )
    usual = [
        history.groupby(history.index.month).quantile(level).reindex(months.month) for level in (0.1, 0.9)
    ]
    axes.fill_between(months.start_time, *usual, color=GRID, linewidth=0, label="Eight years in ten")
    axes.plot(months.start_time, history.reindex(months), ".-", color=INK, linewidth=1.2, label="Observed")
    now = forecast.month.start_time
    for level, width in ((95, 1.5), (80, 5)):
        axes.vlines(
            now, month[f"lower_{level}"], month[f"upper_{level}"], color=BLUE, linewidth=width, alpha=0.5
        )
    axes.plot(now, month["value"], "o", color=BLUE, label="Median, 80% and 95%", zorder=4)
    for period, (label, colour) in TOTALS.items():
        if row := forecast.periods.get(period):
            span = [row["first"].start_time, row["last"].start_time]
            axes.plot(span, [row["mean"]] * 2, "|-", color=colour, linewidth=2, label=label)
    size = f"{month['value']:,.0f}" if month["value"] >= 100 else f"{month['value']:.3g}"
    called = f", {month['class']} for that month" if month["class"] else ""
    _label(figure, axes, f"{forecast.month}: a median of {size}{called}", name)
    return figure


def backtest_chart(backtest: InflowBacktest, name: str) -> Figure:
    """The first model's last ten years of forecasts against what came."""
    figure, axes = new_figure(10, 4.5)
    model, scores = next(iter(backtest.scores.items()))
    rows = backtest.forecasts[backtest.forecasts["model"] == model].set_index("month")
    shown = rows.reindex(pd.period_range(rows.index[0], rows.index[-1])[-BACKTEST_MONTHS_SHOWN:])
    dates = shown.index.start_time
    axes.plot(dates, shown["actual"], color=INK, linewidth=1.2, label="Observed")
    axes.plot(dates, shown["value"], color=BLUE, linewidth=1.5, label=f"Median forecast ({model})")
    band = shown["lower_80"], shown["upper_80"]
    axes.fill_between(dates, *band, color=BLUE, alpha=0.18, linewidth=0, label="80% interval")
    title = (
        f"MAPE {scores['mape']:.1f}% and bias {scores['bias']:+.1f}% over {rows.index[0]} to {rows.index[-1]}"
    )
    cut = "; the last ten years are drawn" if shown.index[0] > rows.index[0] else ""
    _label(figure, axes, title + cut, name)
    return figure


def _label(figure: Figure, axes: Axes, title: str, unit: str) -> None:
    axes.set_title(title, loc="left", color=INK)
    axes.set_ylabel(unit, color=INK, parse_math=False)
    axes.set_ylim(bottom=0)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(AutoDateLocator(), show_offset=False))
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
