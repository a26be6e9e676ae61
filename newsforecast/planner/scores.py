"""Evaluations and backtests are kept with what they rest on, so that a report can tell when that changed."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from newsforecast.core.fingerprint import code_fingerprint
from newsforecast.planner.context import Context
from newsforecast.planner.direction import METHOD
from newsforecast.scoring.track_record import EVALUATION, Score

DEMAND_METHOD = ("core", "scoring", "imacec", "demand")
# A backtest names its own models and horizon, and the others change none of its figures.
UNSCORED_SETTINGS = {"model", "horizon", "targets", "shortfall_cost"}


def keep_score(context: Context, subject: str, known_in: pd.Period, summary: Mapping[str, Any]) -> None:
    context.workspace.add_score(subject, Score(known_in, summary, _basis(context, subject, known_in)))


def stored_scores(context: Context) -> dict[str, dict[str, Any]]:
    """The latest of each subject, labelled as current or not."""
    scores = context.workspace.scores_known_in(context.known.month)
    return {name: score.labelled(_basis(context, name, score.known_in)) for name, score in scores.items()}


def _basis(context: Context, subject: str, known_in: pd.Period) -> dict[str, str]:
    settings, known = context.settings, context.outcomes.as_of(known_in)
    drivers = [
        name
        for name, values in known.series.items()
        if not known.info(name).is_demand or values.index.freqstr == "D"
    ]
    code: tuple[str, ...]
    if subject == EVALUATION:
        code, options = METHOD, settings.direction.model_dump_json()
        data = replace(known.only([*drivers, *settings.direction.indicators]), headlines=known.headlines)
    else:
        code, options = DEMAND_METHOD, settings.demand.model_dump_json(exclude=UNSCORED_SETTINGS)
        related = [
            subject,
            known.info(subject).follows or "",
            *settings.demand.parts,
            *settings.demand.drivers,
        ]
        data = replace(known.only([*drivers, *related]), loads=known.loads)
    stated = repr((options, settings.country, sorted(settings.publication_lags.items()), context.seed))
    return {
        "settings": hashlib.sha256(stated.encode()).hexdigest(),
        "code": code_fingerprint(code),
        "data": data.digest(),
    }
