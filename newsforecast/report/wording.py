"""The report's sentences, names, numbers and months in one language."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, Literal

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.settings import Language

# percent and change are in per cent already; a share runs from 0 to 1.
Kind = Literal[
    "text", "month", "year", "count", "amount", "percent", "change", "fine_change", "share", "score"
]

ABSENT = "–"
_CHILEAN_MARKS = str.maketrans(",.", ".,")


@cache
def catalogue(language: Language) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / f"wording.{language}.toml").read_text(encoding="utf-8"))


class Wording:
    def __init__(self, language: Language, units: Mapping[str, str]) -> None:
        self.language = language
        self._units = units
        self._catalogue = catalogue(language)

    def __call__(self, key: str, /, **values: object) -> str:
        """The sentence at `table.key` in the catalogue."""
        table, name = key.split(".")
        return self._catalogue[table][name].format(**values)

    def name(self, table: str, name: str) -> str:
        """Our word for a series, scenario or model; the user's own names stay as they are."""
        return self._catalogue[table].get(name, name)

    def unit(self, series: str) -> str:
        return self._units.get(series, "")

    def series_with_unit(self, series: str) -> str:
        unit = self.unit(series)
        return self.name("series", series) + (f" ({unit})" if unit else "")

    def note(self, note: Note) -> str:
        return note.es if self.language == "es" else note.en

    def month(self, month: pd.Period) -> str:
        return self(
            "calendar.month", month=self._catalogue["calendar"]["months"][month.month - 1], year=month.year
        )

    def number(self, value: float, decimals: int, signed: bool = False) -> str:
        """
        >>> Wording("es", {}).number(-6543.21, 1), Wording("en", {}).number(-0.001, 1, signed=True)
        ('−6.543,2', '0.0')
        """
        rounded = round(float(value), decimals) + 0.0  # adding zero turns -0.0 into 0.0
        text = f"{rounded:{'+' if signed and rounded else ''},.{decimals}f}".replace("-", "−")
        return text.translate(_CHILEAN_MARKS) if self.language == "es" else text

    def show(self, value: Any, kind: Kind) -> str:
        if pd.isna(value):
            return ABSENT
        match kind:
            case "text" | "month":
                return str(value)
            case "year":
                return str(int(value))
            case "count":
                return self.number(value, 0)
            case "amount":
                return self.number(value, 0 if abs(value) >= 1000 else 1 if abs(value) >= 10 else 3)
            case "score":
                return self.number(value, 3)
            case "share":
                return f"{self.number(100 * value, 0)}%"
            case "percent" | "change" | "fine_change":
                return f"{self.number(value, 2 if kind == 'fine_change' else 1, signed=kind != 'percent')}%"
