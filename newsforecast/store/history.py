"""What earlier runs forecast and what earlier tests scored, for the track record."""

import json
import sqlite3

import pandas as pd

from newsforecast.core.escaping import json_ready
from newsforecast.core.months import today
from newsforecast.scoring.track_record import FORECAST_COLUMNS, PastRun, Score


def add_run(connection: sqlite3.Connection, run: PastRun) -> None:
    added = connection.execute(
        "INSERT INTO runs (as_of, made_on, summary) VALUES (?, ?, ?)",
        (str(run.as_of), str(today()), json.dumps(json_ready(run.summary))),
    )
    rows = run.forecasts[FORECAST_COLUMNS].astype({"month": "str"}).itertuples(index=False)
    connection.executemany(
        "INSERT INTO forecasts VALUES (?, ?, ?, ?, ?, ?, ?)", [(added.lastrowid, *row) for row in rows]
    )


def runs_before(connection: sqlite3.Connection, month: pd.Period) -> list[PastRun]:
    """The last run made for each earlier as-of month, oldest first."""
    latest = connection.execute(
        "SELECT max(id), as_of, summary FROM runs WHERE as_of < ? GROUP BY as_of ORDER BY as_of",
        (str(month),),
    ).fetchall()
    return [
        PastRun(pd.Period(as_of, freq="M"), json.loads(summary), _forecasts(connection, run))
        for run, as_of, summary in latest
    ]


def _forecasts(connection: sqlite3.Connection, run: int) -> pd.DataFrame:
    rows = connection.execute(
        "SELECT target, scenario, month, value, lower_95, upper_95 FROM forecasts WHERE run = ?", (run,)
    )
    types = {"month": "period[M]", "value": float, "lower_95": float, "upper_95": float}
    return pd.DataFrame(rows.fetchall(), columns=FORECAST_COLUMNS).astype(types)


def add_score(connection: sqlite3.Connection, subject: str, score: Score) -> None:
    connection.execute(
        "INSERT INTO scores (subject, known_in, summary, basis) VALUES (?, ?, ?, ?)",
        (subject, str(score.known_in), json.dumps(json_ready(score.summary)), json.dumps(score.basis)),
    )


def scores_known_in(connection: sqlite3.Connection, month: pd.Period) -> dict[str, Score]:
    """The last evaluation or backtest of each subject that used no outcome later than `month`."""
    rows = connection.execute(
        "SELECT max(id), subject, known_in, summary, basis FROM scores WHERE known_in <= ? GROUP BY subject",
        (str(month),),
    )
    return {
        subject: Score(pd.Period(known_in, freq="M"), json.loads(summary), json.loads(basis))
        for _, subject, known_in, summary, basis in rows
    }
