"""How a model's past forecasts of flow are scored."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.scoring.measures import LIMITS, mape_by, pinball_loss, score

QUANTILES = {"value": 0.5, **LIMITS}
NOTABLE_BIAS_PCT = 5


def flow_scores(rows: pd.DataFrame) -> dict[str, Any]:
    """The shared measures of `value`, the pinball loss of five quantiles, and the other figures' errors."""
    actual, classed = rows["actual"], rows.dropna(subset="class")
    others = {figure: score(rows.assign(value=rows[figure])) for figure in ("mean", "cautious")}
    return {
        **score(rows),
        "pinball_loss": pinball_loss(actual, rows[list(QUANTILES)], list(QUANTILES.values())),
        # A dry month forecast dry counts half, so that a right median scores 0.5 on such a river too.
        "share_below": ((actual < rows["value"]).mean() + (actual <= rows["value"]).mean()) / 2,
        **{f"{name}_of_{figure}": others[figure][name] for figure in others for name in ("mape", "bias")},
        "class_accuracy": (classed["class"] == classed["actual_class"]).mean(),
        "by_month": mape_by(rows, rows["month"].dt.month),
    }


def bias_notes(model: str, scores: Mapping[str, Any]) -> list[Note]:
    """A warning if the model's medians added up to notably less water than came, or notably more."""
    if not abs(bias := scores.get("bias", 0)) > NOTABLE_BIAS_PCT:
        return []
    size, below = f"{abs(bias):.0f}%", f"{scores['share_below']:.0%}"
    mean = f"{scores['bias_of_mean']:+.1f}%"
    if bias > 0:
        return [
            Note(
                f"Walking forward, the `value` of the model {model} summed to {size} more water than came, "
                f"and the flow was below it in {below} of months. The bias of `mean` was {mean}.",
                f"En la evaluación, el `value` del modelo {model} sumó {size} más agua de la que llegó, y el "
                f"caudal quedó bajo él en el {below} de los meses. El sesgo de `mean` fue {mean}.",
            )
        ]
    return [
        Note(
            f"`value` is the median, and medians leave floods out: walking forward, those of the model "
            f"{model} summed to {size} less water than came, with the flow below them in {below} of months. "
            f"To plan volumes use `mean` (bias {mean}).",
            f"`value` es la mediana, que no recoge las crecidas: en la evaluación, las del modelo {model} "
            f"sumaron {size} menos agua de la que llegó, con el caudal bajo ellas en el {below} de los "
            f"meses. Para volúmenes use `mean` (sesgo {mean}).",
        )
    ]
