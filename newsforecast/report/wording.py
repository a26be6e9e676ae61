"""The report's sentences, names, numbers and months in one language."""

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, Literal

import pandas as pd

from newsforecast.core.hierarchy import UNASSIGNED
from newsforecast.core.network import TOTAL
from newsforecast.core.notes import Note
from newsforecast.settings import Language

# percent and change are in per cent already; a share runs from 0 to 1. A figure is already worded.
Kind = Literal[
    "text",
    "figure",
    "month",
    "year",
    "count",
    "amount",
    "difference",
    "percent",
    "change",
    "fine_change",
    "share",
    "score",
]

ABSENT = "–"
_COMMAND_OR_NAME = re.compile(r"`[^`]*`|\[\w+\]|[\w/-]+(?:\.\w+)*")
_CHILEAN_MARKS = str.maketrans(",.", ".,")


@cache
def catalogue(language: Language) -> dict[str, Any]:
    return tomllib.loads((files(__package__) / f"wording.{language}.toml").read_text(encoding="utf-8"))


def amount_decimals(value: float) -> int:
    """Three only below 1, since "4,000" would be read as four thousand."""
    return 0 if abs(value) >= 1000 else 1 if abs(value) >= 10 else 2 if abs(value) >= 1 else 3


class Wording:
    def __init__(self, language: Language, units: Mapping[str, str], planning: str | None = None) -> None:
        self.language = language
        self._planning = planning
        self._units = units
        self._catalogue = catalogue(language)

    def __call__(self, key: str, /, **values: object) -> str:
        """The sentence at `table.key` in the catalogue."""
        table, name = key.split(".")
        return self._catalogue[table][name].format(**values)

    def name(self, table: str, name: str) -> str:
        """Our word for a series, scenario or model; the user's own names stay as they are."""
        if table == "scenario" and name == self._planning == "blended":
            return self("word.planning")
        return self._catalogue[table].get(name, name)

    def with_planning(self, scenario: str) -> "Wording":
        """A copy that calls `blended` the planning path, if it is the one planned on."""
        return Wording(self.language, self._units, scenario)

    def level(self, level: str) -> str:
        return self.name("level", level)

    def node(self, level: str, node: str) -> str:
        ours = {(TOTAL, TOTAL): "word.network", (level, UNASSIGNED): "word.unassigned"}
        return self(ours[level, node]) if (level, node) in ours else node

    def unit(self, series: str) -> str:
        return self._units.get(series, "")

    def series_with_unit(self, series: str) -> str:
        return self.with_unit(self.name("series", series), self.unit(series))

    @staticmethod
    def with_unit(text: str, unit: str) -> str:
        return f"{text} ({unit})" if unit else text

    def note(self, note: Note) -> str:
        """In Spanish, the series that we name in English get their Spanish names, except in a command.

        >>> Wording("es", {}).note(Note("", "Falta peak, no peak_norte: use `import series peak`."))
        'Falta «Demanda máxima», no peak_norte: use `import series peak`.'
        """
        if self.language == "en":
            return note.en
        names = {key: name for key, name in self._catalogue["series"].items() if key != name.lower()}
        return _COMMAND_OR_NAME.sub(
            lambda found: f"«{names[found[0]]}»" if found[0] in names else found[0], note.es
        )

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
            case "text" | "figure" | "month":
                return str(value)
            case "year":
                return str(int(value))
            case "count":
                return self.number(value, 0)
            case "amount":
                return self.number(value, amount_decimals(value))
            case "difference":
                return self.number(value, 0 if abs(value) >= 10 else 1 if abs(value) >= 1 else 2, signed=True)
            case "score":
                return self.number(value, 3)
            case "share":
                return f"{self.number(100 * value, 0)}%"
            case "percent" | "change" | "fine_change":
                return f"{self.number(value, 2 if kind == 'fine_change' else 1, signed=kind != 'percent')}%"
