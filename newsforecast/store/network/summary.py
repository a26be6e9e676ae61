"""The network's description, which `status` reads without loading pandas."""

import json
import sqlite3
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field


@dataclass(frozen=True)
class Summary:
    """The columns that name a leaf, each measure's unit, the figures by month and the nodes by level."""

    by: Sequence[str] = ()
    units: Mapping[str, str] = field(default_factory=dict)
    months: Mapping[str, int] = field(default_factory=dict)
    levels: Mapping[str, int] = field(default_factory=dict)


def read_summary(connection: sqlite3.Connection) -> Summary:
    return Summary(**{key: json.loads(value) for key, value in connection.execute("SELECT * FROM network")})


def write_summary(connection: sqlite3.Connection, summary: Summary) -> None:
    rows = [(key, json.dumps(value)) for key, value in asdict(summary).items()]
    connection.executemany("REPLACE INTO network VALUES (?, ?)", rows)
