"""A runner that does not repeat a forecast whose function and data it has met before."""

import hashlib
import io
import pickle
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd

from newsforecast.core.options import Options
from newsforecast.core.runner import Runner

Known = TypeVar("Known")


@dataclass(frozen=True)
class CachingRunner(Runner):
    """Keeps each result as plain lists, under a hash of the function and its data.

    earlier: the results of another runner.
    used: those that this one has given.
    """

    earlier: Mapping[str, Any] = field(default_factory=dict)
    used: dict[str, Any] = field(default_factory=dict)

    def once(self, inputs: object, work: Callable[[], Any]) -> Any:
        """The result of `work`, which must be plain JSON and follow from `inputs` alone."""
        key = _hash(inputs)
        self.used[key] = self.earlier[key] if key in self.earlier else work()
        return self.used[key]

    def map_cached(
        self, work: Callable[[Known], Mapping[Any, Any]], items: Sequence[Known], label: str
    ) -> list[Mapping[Any, Any]]:
        """As `map`, for work that gives tables of floats by name. A result with an error is not kept."""
        keys = [_hash((work, item)) for item in items]
        self.used.update({key: self.earlier[key] for key in keys if key in self.earlier})
        new = {key: item for key, item in zip(keys, items, strict=True) if key not in self.used}
        made = dict(zip(new, self.map(work, list(new.values()), label), strict=True))
        for key, tables in made.items():
            if all(isinstance(table, pd.Series | pd.DataFrame) for table in tables.values()):
                self.used[key] = {name: _to_plain(table) for name, table in tables.items()}
        # New results are rebuilt too, so that work which is handed one has the same hash next time.
        return [
            {name: _from_plain(plain) for name, plain in self.used[key].items()}
            if key in self.used
            else made[key]
            for key in keys
        ]


class _StablePickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # Settings hold a set, whose order changes from one process to the next.
        return (str, (repr(value),)) if isinstance(value, Options) else NotImplemented


def _hash(value: object) -> str:
    """The pickle is only hashed, never stored. `joblib.hash` takes half as long as the forecasts."""
    pickler = _StablePickler(content := io.BytesIO())
    pickler.fast = True  # else equal values differ by which of their parts are one object
    pickler.dump(value)
    return hashlib.sha256(content.getbuffer()).hexdigest()


def _to_plain(table: pd.Series | pd.DataFrame) -> dict[str, Any]:
    index = table.index
    labels = {"name": table.name} if isinstance(table, pd.Series) else {"columns": table.columns.tolist()}
    periods = {"ordinals": index.asi8.tolist(), "freq": index.freqstr, "name": index.name}
    return {"values": table.to_numpy().tolist(), "index": periods, "labels": labels}


def _from_plain(plain: Mapping[str, Any]) -> pd.Series | pd.DataFrame:
    kind = pd.Series if "name" in plain["labels"] else pd.DataFrame
    return kind(
        plain["values"], pd.PeriodIndex.from_ordinals(**plain["index"]), dtype=float, **plain["labels"]
    )
