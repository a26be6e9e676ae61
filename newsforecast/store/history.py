"""What earlier runs forecast and what earlier tests scored, for the track record."""

import json
import sqlite3

import pandas as pd

from newsforecast.core.escaping import json_ready
from newsforecast.core.months import to_month, today
from newsforecast.scoring.past_run import FORECAST_COLUMNS, PastRun
from newsforecast.scoring.track_record import Score


def add_run(connection: sqlite3.Connection, run: PastRun) -> None:
    added = connection.execute(
        "INSERT INTO runs (as_of, made_on, summary, replay, levels) VALUES (?, ?, ?, ?, ?)",
        (
            str(run.as_of),
            str(today()),
            json.dumps(json_ready(run.summary)),
            run.replay,
            json.dumps(run.levels),
        ),
    )
    rows = run.forecasts[FORECAST_COLUMNS].astype({"month": "str"}).itertuples(index=False)
    connection.executemany(
        "INSERT INTO forecasts VALUES (?, ?, ?, ?, ?, ?, ?)", [(added.lastrowid, *row) for row in rows]
    )


def runs_before(connection: sqlite3.Connection, month: pd.Period) -> list[PastRun]:
    """For each earlier as-of month, oldest first, its last live run, or else its last replay."""
    runs = connection.execute(
        "SELECT as_of, id, summary, replay, levels FROM runs WHERE as_of < ? ORDER BY as_of, replay DESC, id",
        (str(month),),
    )
    latest = {as_of: rest for as_of, *rest in runs}
    return [
        PastRun(
            to_month(as_of),
            json.loads(summary),
            _forecasts(connection, run),
            bool(replay),
            json.loads(levels),
        )
        for as_of, (run, summary, replay, levels) in latest.items()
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
        subject: Score(to_month(known_in), json.loads(summary), json.loads(basis))
        for _, subject, known_in, summary, basis in rows
    }
