"""Earlier runs scored against what has happened since."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import survey_labels
from newsforecast.scoring.measures import coverage, error_measures

CALL_COLUMNS = ["as_of", "probability_up", "past_rate", "up"]
ERROR_COLUMNS = ["target", "runs", "forecasts", "mape", "seasonal_naive_mape", "coverage_95"]

# The subject under which evaluations are stored; a backtest's is its series' name, which has no spaces.
EVALUATION = "direction evaluation"


FORECAST_COLUMNS = ["target", "scenario", "month", "value", "lower_95", "upper_95"]


@dataclass(frozen=True)
class PastRun:
    as_of: pd.Period
    summary: Mapping[str, Any]
    forecasts: pd.DataFrame


@dataclass(frozen=True)
class Score:
    """An evaluation or a backtest. known_in: the month by which all its outcomes were published.

    basis: a digest of each thing that it rests on, by name.
    """

    known_in: pd.Period
    summary: Mapping[str, Any]
    basis: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """calls: each earlier call whose outcome is known, beside the rate of rises up to then.
    errors: by target, the errors of earlier runs' planning scenario and of repeating the last year.
    previous: the latest run for an earlier month.
    scores: the summary of the latest evaluation, and of each series' latest backtest.
    """

    calls: pd.DataFrame
    errors: pd.DataFrame
    previous: PastRun | None
    scores: Mapping[str, Mapping[str, Any]]

    @property
    def evaluation(self) -> Mapping[str, Any] | None:
        return self.scores.get(EVALUATION)

    @property
    def backtests(self) -> dict[str, Mapping[str, Any]]:
        return {name: self.scores[name] for name in sorted(self.scores) if name != EVALUATION}

    def call_scores(self, forecast: str) -> dict[str, float]:
        """Accuracy and Brier score of `probability_up`, or of its baseline `past_rate`."""
        chance, rose = self.calls[forecast].astype(float), self.calls["up"].astype(float)
        return {"accuracy": ((chance > 0.5) == rose).mean(), "brier": ((chance - rose) ** 2).mean()}

    @property
    def summary(self) -> dict[str, Any]:
        return {
            "previous_run": self.previous and self.previous.as_of,
            "calls": self.calls.to_dict("records"),
            "call_scores": {name: self.call_scores(name) for name in ("probability_up", "past_rate")},
            "errors": self.errors.to_dict("records"),
            "evaluation": self.evaluation,
            "backtests": self.backtests,
        }


def score_runs(
    runs: Sequence[PastRun], known: Snapshot, scores: Mapping[str, Mapping[str, Any]]
) -> TrackRecord:
    """`runs` are oldest first, and `known` holds the outcomes."""
    return TrackRecord(_calls(runs, known), _errors(runs, known), runs[-1] if runs else None, scores)


def _calls(runs: Sequence[PastRun], known: Snapshot) -> pd.DataFrame:
    rose = survey_labels(known.expectations)["up"]
    rows = [
        (run.as_of, call["probability_up"], rose[rose.index < run.as_of].mean(), rose[run.as_of])
        for run in runs
        if (call := run.summary["direction"]) and run.as_of in rose.index
    ]
    return pd.DataFrame(rows, columns=CALL_COLUMNS)


def _errors(runs: Sequence[PastRun], known: Snapshot) -> pd.DataFrame:
    rows = []
    for name, actual in known.series.items():
        outcomes = [scored for run in runs if not (scored := _outcomes(run, name, actual)).empty]
        if outcomes:
            scored = pd.concat(outcomes)
            limits = scored[["actual", "lower_95", "upper_95"]].dropna()
            rows.append(
                (
                    name,
                    len(outcomes),
                    len(scored),
                    error_measures(scored["actual"], scored["value"])["mape"],
                    error_measures(scored["actual"], scored["seasonal_naive"])["mape"],
                    coverage(*limits.to_numpy().T) if len(limits) else np.nan,
                )
            )
    return pd.DataFrame(rows, columns=ERROR_COLUMNS)


def _outcomes(run: PastRun, name: str, actual: pd.Series) -> pd.DataFrame:
    """The run's forecasts of the series in its planning scenario, for the months now known."""
    described = run.summary["imacec"] if name == "imacec" else run.summary["demand"].get(name)
    if not described or actual.index.freqstr != "M":
        return pd.DataFrame()
    made = run.forecasts[
        (run.forecasts["target"] == name) & (run.forecasts["scenario"] == described["scenario"])
    ]
    months = pd.PeriodIndex(made["month"])
    whole_years_ahead = (months.asi8 - months.min().ordinal) // 12 + 1
    return made.assign(
        actual=actual.reindex(months).to_numpy(),
        seasonal_naive=actual.reindex(months - 12 * whole_years_ahead).to_numpy(),
    ).dropna(subset=["actual", "seasonal_naive"])
