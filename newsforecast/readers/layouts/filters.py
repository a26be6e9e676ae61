"""The rows that --where keeps."""

from collections.abc import Sequence
from functools import lru_cache

from newsforecast.errors import InputError
from newsforecast.readers.cells.names import choose, fold, listed
from newsforecast.readers.formats.sheet import cell_at
from newsforecast.readers.reading import quoted

MOST_REMEMBERED = 100

_folded = lru_cache(maxsize=4096)(fold)


class RowFilter:
    """Values given for one column are alternatives; each column must match."""

    def __init__(self, names: Sequence[str], where: Sequence[tuple[str, str]]) -> None:
        self._names = names
        self._wanted: dict[int, set[str]] = {}
        for name, value in where:
            self._wanted.setdefault(choose(names, name), set()).add(fold(value))
        self._seen: dict[int, dict[str, None]] = {place: {} for place in self._wanted}
        self._kept = not where

    def keeps(self, cells: list[str]) -> bool:
        for place, seen in self._seen.items():
            if len(seen) < MOST_REMEMBERED:
                seen[cell_at(cells, place)] = None
        kept = all(_folded(cell_at(cells, place)) in values for place, values in self._wanted.items())
        self._kept |= kept
        return kept

    def require_some(self) -> None:
        if not self._kept:
            held = (
                f"{quoted(self._names[place])} holds {listed(seen)}" for place, seen in self._seen.items()
            )
            raise InputError(f"no row fits --where. {'; '.join(held)}.")
