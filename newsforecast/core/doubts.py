"""What looks wrong in a stored series, for the forecast that rests on it to say."""

import pandas as pd

from newsforecast.core.catalogue import SeriesInfo
from newsforecast.core.jumps import find_jumps
from newsforecast.core.notes import Note


def forecast_doubts(name: str, history: pd.Series, info: SeriesInfo) -> list[Note]:
    last = history.index[-1]
    if last not in find_jumps(history):
        return []
    return [
        Note(
            f"{name} jumps in its last period, {last}, which moves the whole forecast. "
            "If that figure is incomplete, import the right one.",
            f"{name} salta en su último período, {last}, y eso mueve todo el pronóstico. "
            "Si esa cifra está incompleta, importe la correcta.",
        )
    ]
