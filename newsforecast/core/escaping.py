"""Values made safe to hand over: text stays text in a terminal or a spreadsheet, and JSON stays valid."""

import math
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TextIO

if TYPE_CHECKING:
    import pandas as pd

# Control characters other than a new line, and the marks that reverse the direction of text.
_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_FORMULA_START = re.compile(r"'*\s*[=+\-@]")


def printable(text: str) -> str:
    return _CONTROLS.sub(" ", text)


def shield_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run.

    >>> shield_formula("=1+1"), unshield_formula(shield_formula("=1+1"))
    ("'=1+1", '=1+1')
    """
    return f"'{text}" if _FORMULA_START.match(text) else text


def unshield_formula(text: str) -> str:
    """Undo `shield_formula`, so that an export reads back as it was stored."""
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def mark_simulated(table: "pd.DataFrame", simulated: bool) -> "pd.DataFrame":
    return table.assign(simulated=True) if simulated else table


def write_csv(table: "pd.DataFrame", stream: TextIO) -> None:
    def safe(value: object) -> object:
        return shield_formula(printable(value)) if isinstance(value, str) else value

    shielded = table.copy()
    for name, column in table.items():
        if column.dtype.kind == "O" and not str(column.dtype).startswith("period"):
            shielded[name] = column.map(safe)
    shielded.rename(columns=safe).to_csv(stream, index=False, lineterminator="\n")


def json_ready(value: Any) -> Any:
    """Plain JSON types: NaN becomes null, and months, paths and notes become their text."""
    if isinstance(value, Mapping):
        return {str(key): json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    if hasattr(value, "tolist"):
        return json_ready(value.tolist())
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)
