"""Which of the bank's series may be stored beside the user's own, when IMACEC has changed its base year."""

from collections.abc import Mapping

import pandas as pd

from newsforecast.core.notes import Note
from newsforecast.errors import InputError
from newsforecast.readers import blamed_on, check_series

INDICES = ("imacec", "imacec_sa")
# The bank revises by tenths of a per cent, in both directions, so the median month hardly moves.
MOST_MEDIAN_REVISION = 0.005
# Rounding and seasonal adjustment move the base year's mean this far from 100.
BASE_YEAR_TOLERANCE = 0.3

_SET_CODES = "set imacec_code and imacec_sa_code under [sources] in newsforecast.toml to the new base's codes"
_SET_CODES_ES = (
    "ponga los códigos de la nueva base en imacec_code e imacec_sa_code, bajo [sources] en newsforecast.toml"
)

DISCONTINUED = Note(
    f"The bank has no values under imacec_code, so the stored IMACEC was kept. If its base year has changed, "
    f"{_SET_CODES}.",
    f"El banco no tiene valores con imacec_code, así que se conservó el IMACEC guardado. Si cambió su año "
    f"base, {_SET_CODES_ES}.",
)


def storable_series(
    fetched: Mapping[str, pd.Series], stored: Mapping[str, pd.Series], replace: bool
) -> tuple[dict[str, pd.Series], list[Note]]:
    """The series to store, and warnings. An index on another base than the stored one is held back.

    `replace` lets it through, unless the stored one is plainly on a newer base.
    """
    accepted = dict(fetched)
    notes: list[Note] = []
    for name in (name for name in INDICES if name in fetched):
        outcome = _check(name, fetched[name], stored.get(name), replace)
        if not isinstance(outcome, Note):
            notes += outcome
            continue
        del accepted[name]
        notes.append(outcome)
        if name == "imacec":  # the adjusted index is on the same base
            accepted.pop("imacec_sa", None)
            break
    return accepted, notes


def _check(name: str, values: pd.Series, own: pd.Series | None, replace: bool) -> Note | tuple[Note, ...]:
    """Why the bank's values are held back, or else the doubts that they bring."""
    with blamed_on(f"The bank's {name}"):
        doubts = check_series(name, values)
    if own is None or own.index.dtype != values.index.dtype:
        return doubts
    ratio = (own / values).median()
    is_other_base = not abs(ratio - 1) <= MOST_MEDIAN_REVISION  # true too if they share no month
    if is_other_base and (own.index[-1] > values.index[-1] or _base_year(own) > _base_year(values) > 0):
        return _newer_base_note(name)
    if replace:
        return doubts
    try:
        return check_series(name, values, own)
    except InputError:
        # An index that grows has lower values on a newer base.
        return _newer_base_note(name) if ratio < 1 else _older_base_note(name)


def _base_year(index: pd.Series) -> int:
    """The whole year whose mean is 100, or 0 if there is none."""
    years = index.groupby(index.index.year).agg(["mean", "size"])
    distances = (years["mean"][years["size"] == 12] - 100).abs()
    return int(distances.idxmin()) if distances.min() <= BASE_YEAR_TOLERANCE else 0


def _newer_base_note(name: str) -> Note:
    remove = f"`newsforecast remove series {name}`"
    return Note(
        f"The stored {name} was kept and not updated: it seems to be on a newer base than the bank's. "
        f"To update it, {_SET_CODES}. If the stored one is wrong, run {remove}.",
        f"La serie {name} guardada se conservó sin actualizar: su base parece más nueva que la del banco. "
        f"Para actualizarla, {_SET_CODES_ES}. Si la guardada está mal, ejecute {remove}.",
    )


def _older_base_note(name: str) -> Note:
    return Note(
        f"The stored {name} was kept and not updated: it seems to be on an older base than the bank's. "
        f"If so, retire it with --replace. If it is the newer, {_SET_CODES}.",
        f"La serie {name} guardada se conservó sin actualizar: su base parece más antigua que la del banco. "
        f"Si es así, retírela con --replace. Si es la más nueva, {_SET_CODES_ES}.",
    )
