"""What the default model did about a series' faults, and how to say it in both languages."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from newsforecast.core.notes import Note

Kind = Literal[
    "gap",
    "zero",
    "below zero",
    "outlier",
    "step",
    "late start",
    "closed",
    "too short",
    "constant",
    "negative",
    "intermittent",
]
MOST_NAMED = 4

_WORDING: dict[Kind, tuple[str, str]] = {
    "gap": (
        "{name} has a gap in {when}: the forecast rests on the other figures.",
        "{name} no tiene cifras en {when}: el pronóstico se basa en las demás.",
    ),
    "zero": (
        "{name} is zero in {when}: taken as missing.",
        "{name} es cero en {when}: se toma como dato faltante.",
    ),
    "below zero": (
        "{name} is below zero in {when}, unlike the rest of it: taken as missing.",
        "{name} es menor que cero en {when}, a diferencia del resto: se toma como dato faltante.",
    ),
    "outlier": (
        "{name} is far from its usual level in {when}: left out of the fit as an outlier. "
        "A new level is taken as a step once it has lasted three months.",
        "{name} se aleja mucho de su nivel habitual en {when}: se excluye del ajuste como dato atípico. "
        "Un nivel nuevo se toma como un salto cuando dura tres meses.",
    ),
    "step": (
        "{name} has a step in {when}: the new level is kept, and the step is not taken as growth.",
        "{name} da un salto en {when}: se mantiene el nuevo nivel y el salto no cuenta como crecimiento.",
    ),
    "late start": (
        "{name} starts late, in {when}: it is fitted from there.",
        "{name} comienza tarde, en {when}: se ajusta desde entonces.",
    ),
    "closed": (
        "{name} has no demand in {when}: taken as closed, and forecast as zero.",
        "{name} no tiene demanda en {when}: se considera cerrado y se pronostica en cero.",
    ),
    "too short": (
        "{name} has under two years of figures, in {when}: too short to show its own trend and seasons, "
        "which in a network come largely from its group.",
        "{name} tiene menos de dos años de cifras, en {when}: no bastan para mostrar su tendencia y su "
        "estacionalidad, que en una red provienen sobre todo de su grupo.",
    ),
    "constant": (
        "{name} is constant in {when}: that value is held.",
        "{name} es constante en {when}: se mantiene ese valor.",
    ),
    "negative": (
        "{name} has negative figures in {when}: taken as net export, so its forecast may be negative too.",
        "{name} tiene cifras negativas en {when}: se toman como inyección neta, y su pronóstico también "
        "puede ser negativo.",
    ),
    "intermittent": (
        "{name} is zero time and again in {when}: those zeros are taken as real.",
        "{name} es cero una y otra vez en {when}: esos ceros se toman como reales.",
    ),
}


@dataclass(frozen=True)
class Treatment:
    """One fault of one series.

    Attributes
    ----------
    series : int
        The column of the panel.
    kind : str
        What was found.
    first, last : Period
        Its first and last periods.
    size : float, default NaN
        Of an outlier or a step, in per cent.
    """

    series: int
    kind: Kind
    first: pd.Period
    last: pd.Period
    size: float = float("nan")

    def note(self, name: str) -> Note:
        return describe(name, [self])[0]


def describe(name: str, treatments: Sequence[Treatment]) -> list[Note]:
    """A note for each kind of treatment of one series, naming the latest cases."""
    notes = []
    for kind in dict.fromkeys(each.kind for each in treatments):
        cases, (en, es) = [each for each in treatments if each.kind == kind], _WORDING[kind]
        notes.append(
            Note(
                en.format(name=name, when=_when(cases, "to", "and {} before")),
                es.format(name=name, when=_when(cases, "a", "y {} antes")),
            )
        )
    return notes


def _when(cases: Sequence[Treatment], to: str, earlier: str) -> str:
    named = ", ".join(
        (str(each.first) if each.first == each.last else f"{each.first} {to} {each.last}")
        + ("" if pd.isna(each.size) else f" ({each.size:+.0f}%)")
        for each in cases[-MOST_NAMED:]
    )
    return named if len(cases) <= MOST_NAMED else f"{named} {earlier.format(len(cases) - MOST_NAMED)}"
