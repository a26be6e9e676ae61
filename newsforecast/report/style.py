"""The look of the charts that `hourly` and `inflow` draw."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from newsforecast.errors import InputError

# Told apart under the common kinds of colour blindness, and in grey print.
INK = "#1f2933"
MUTED = "#66727f"
GRID = "#e3e7eb"
BLUE = "#0b62a4"
ORANGE = "#c75300"
GREEN = "#00815f"
PURPLE = "#8e4fa8"

CHART_FORMATS = (".png", ".svg", ".pdf")


def new_figure(width: float = 8.0, height: float = 4.0) -> tuple[Figure, Axes]:
    """Sizes are in inches. No pyplot, so no window and no global state."""
    figure = Figure(figsize=(width, height), layout="constrained")
    axes = figure.subplots()
    axes.spines[["top", "right", "left"]].set_visible(False)
    axes.spines["bottom"].set_color(MUTED)
    axes.tick_params(colors=MUTED, labelcolor=INK, left=False)
    axes.grid(axis="y", color=GRID)
    axes.set_axisbelow(True)
    return figure, axes


def save_figure(figure: Figure, path: Path) -> None:
    if path.suffix.lower() not in CHART_FORMATS:
        raise InputError(f"Cannot draw {path}: end its name in one of {', '.join(CHART_FORMATS)}.")
    try:
        figure.savefig(path, dpi=150)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
