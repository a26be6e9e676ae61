"""Charts of the day-ahead load."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from newsforecast.hourly.backtest import HourlyBacktest
from newsforecast.hourly.forecast import HourlyForecast
from newsforecast.report.style import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, new_figure

COLOURS = {"default": BLUE, "networks": ORANGE, "arima": PURPLE, "last_week": GREEN}
HOUR_TICKS = [1, *range(3, 25, 3)]


def forecast_chart(forecast: HourlyForecast, name: str) -> Figure:
    """The day's curve with its intervals and peak, beside the day before and the same day last week."""
    figure, axes = new_figure(8, 4.5)
    hours, peak = forecast.hours, forecast.peak
    axes.plot(hours["hour"], hours["value"], color=BLUE, linewidth=2.2, label="Forecast", zorder=3)
    for level, alpha in ((80, 0.22), (95, 0.1)):
        band = hours[f"lower_{level}"], hours[f"upper_{level}"]
        axes.fill_between(
            hours["hour"], *band, color=BLUE, alpha=alpha, linewidth=0, label=f"{level}% interval"
        )
    for days, label, dashes in ((1, "Day before", ":"), (7, "Week before", "--")):
        past = forecast.recent[forecast.recent["date"] == forecast.date - pd.Timedelta(days=days)]
        axes.plot(past["hour"], past["actual"], color=MUTED, linestyle=dashes, linewidth=1.2, label=label)
    axes.plot(peak["hour"], peak["value"], "o", color=ORANGE, zorder=4)
    size = f"{peak['value']:,.0f}" if peak["value"] >= 100 else f"{peak['value']:.3g}"
    title = f"{forecast.date:%A %Y-%m-%d}: peak of {size} in hour {peak['hour']}"
    _label(figure, axes, title, name)
    return figure


def backtest_chart(backtest: HourlyBacktest, name: str) -> Figure:
    """Each model's error through the day."""
    figure, axes = new_figure(8, 4.5)
    for model, scores in backtest.scores.items():
        by_hour = pd.Series(scores["by_hour"])
        axes.plot(by_hour, color=COLOURS[model], linewidth=2, label=f"{model} {scores['mape']:.2f}%")
    dates = backtest.forecasts["date"]
    weather = ", with observed weather" if backtest.weather_days else ""
    axes.set_ylim(bottom=0)
    _label(figure, axes, f"{name}, {dates.min():%Y-%m-%d} to {dates.max():%Y-%m-%d}{weather}", "MAPE, %")
    return figure


def _label(figure: Figure, axes: Axes, title: str, unit: str) -> None:
    axes.set_title(title, loc="left", color=INK, parse_math=False)
    axes.set_ylabel(unit, color=INK, parse_math=False)
    axes.set(xticks=HOUR_TICKS, xlim=(0.7, 24.3))
    axes.set_xlabel("Hour (1 is 00:00 to 01:00)", color=INK)
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
