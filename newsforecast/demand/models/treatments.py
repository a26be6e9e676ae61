"""What the default model did about a series' faults, and how to say it in both languages."""

from dataclasses import dataclass
from typing import Literal

import pandas as pd

from newsforecast.core.notes import Note

Kind = Literal["gap", "zero", "outlier", "step", "late start", "closed", "too short", "constant", "negative"]

_WORDING: dict[Kind, tuple[str, str]] = {
    "gap": (
        "{name} has no figure for {span}: the model learns from the rest.",
        "{name} no tiene cifra en {span}: el modelo aprende del resto.",
    ),
    "zero": (
        "{name} is zero in {span}: taken as missing.",
        "{name} es cero en {span}: se toma como dato faltante.",
    ),
    "outlier": (
        "{name} is {size} off its usual level in {span}: left out of the fit.",
        "{name} se aparta {size} de su nivel habitual en {span}: se excluye del ajuste.",
    ),
    "step": (
        "{name} steps by {size} in {span}: the new level is kept, and the step is not taken as growth.",
        "{name} salta {size} en {span}: se mantiene el nuevo nivel y el salto no cuenta como crecimiento.",
    ),
    "late start": (
        "{name} starts late, in {span}: it is fitted from there.",
        "{name} comienza tarde, en {span}: se ajusta desde entonces.",
    ),
    "closed": (
        "{name} has no demand in {span}: taken as closed, and forecast as zero.",
        "{name} no tiene demanda en {span}: se considera cerrado y se pronostica en cero.",
    ),
    "too short": (
        "{name} has under two years of figures ({span}): its trend and seasons are its group's, if it has one.",
        "{name} tiene menos de dos años de cifras ({span}): usa la tendencia y la estacionalidad de su grupo, "
        "si lo tiene.",
    ),
    "constant": (
        "{name} does not change in {span}: that value is held.",
        "{name} no cambia en {span}: se mantiene ese valor.",
    ),
    "negative": (
        "{name} is negative at times in {span}: taken as net export, and modelled in units, not in per cent.",
        "{name} es negativo a veces en {span}: se toma como inyección neta y se modela en unidades, no en "
        "porcentajes.",
    ),
}


@dataclass(frozen=True)
class Treatment:
    """One fault of one series, from its first month to its last.

    series: the column of the panel. size: of an outlier or a step, in per cent; otherwise NaN.
    """

    series: int
    kind: Kind
    first: pd.Period
    last: pd.Period
    size: float = float("nan")

    def note(self, name: str) -> Note:
        en, es = _WORDING[self.kind]
        span, size = str(self.first), f"{self.size:+.0f}%"
        until = ("", "") if self.first == self.last else (f" to {self.last}", f" a {self.last}")
        return Note(
            en.format(name=name, span=span + until[0], size=size),
            es.format(name=name, span=span + until[1], size=size),
        )
