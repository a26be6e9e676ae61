"""Earlier runs scored against what has happened since."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import survey_labels, survey_months
from newsforecast.scoring.backtest import last_year_repeated
from newsforecast.scoring.measures import coverage, error_measures
from newsforecast.scoring.past_run import PastRun, tracked_series

CALL_COLUMNS = ["as_of", "probability_up", "past_rate", "up", "replay", "survey_month"]
ERROR_COLUMNS = ["target", "runs", "forecasts", "mape", "seasonal_naive_mape", "coverage_95", "replay"]
SCENARIO_COLUMNS = ["target", "scenario", "forecasts", "mape", "replay"]

# The subject under which evaluations are stored; a backtest's is its series' name, which has no spaces.
EVALUATION = "direction evaluation"

Summaries: TypeAlias = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class Score:
    """An evaluation or a backtest. known_in: the month by which all its outcomes were published.

    basis: a digest of each thing that it rests on, by name.
    """

    known_in: pd.Period
    summary: Mapping[str, Any]
    basis: Mapping[str, str] = field(default_factory=dict)

    def labelled(self, basis: Mapping[str, str]) -> dict[str, Any]:
        """The summary, with what has `changed` between its basis and this one. Format 1 kept no basis."""
        changed = [name for name in basis if self.basis.get(name) != basis[name]] if self.basis else ["code"]
        return {**self.summary, "current": not changed, "changed": changed}


@dataclass(frozen=True, eq=False)
class TrackRecord:
    """Replays are marked in each table, and are never pooled with live runs.

    calls: each earlier call whose outcome is known, beside the rate of rises up to then.
    errors: by target, the errors of earlier runs' planning scenario and of repeating the last year.
    scenario_errors: by target, the error of each scenario.
    previous: the latest run for an earlier month.
    stored: by subject, the latest evaluation and backtests that the user made, labelled `current` or not.
    own: the same, made by this run.
    """

    calls: pd.DataFrame
    errors: pd.DataFrame
    scenario_errors: pd.DataFrame
    previous: PastRun | None
    stored: Summaries
    own: Summaries

    @property
    def current_evaluations(self) -> list[Mapping[str, Any]]:
        found = (self.own.get(EVALUATION), self.stored.get(EVALUATION))
        return [summary for summary in found if summary and summary["current"]]

    def call_scores(self, forecast: str, replay: bool = False) -> dict[str, float]:
        """Accuracy and Brier score of `probability_up`, or of its baseline `past_rate`."""
        calls = self.calls[self.calls["replay"] == replay]
        chance, rose = calls[forecast].astype(float), calls["up"].astype(float)
        return {"accuracy": ((chance > 0.5) == rose).mean(), "brier": ((chance - rose) ** 2).mean()}

    @property
    def summary(self) -> dict[str, Any]:
        forecasts = ("probability_up", "past_rate")
        return {
            "previous_run": self.previous and self.previous.as_of,
            "calls": self.calls.to_dict("records"),
            "call_scores": {name: self.call_scores(name) for name in forecasts},
            "replayed_call_scores": {name: self.call_scores(name, replay=True) for name in forecasts},
            "errors": self.errors.to_dict("records"),
            "scenario_errors": self.scenario_errors.to_dict("records"),
            **_tests({**self.own, **self.stored}),
            "this_run": _tests(self.own),
        }


def score_runs(runs: Sequence[PastRun], known: Snapshot, stored: Summaries, own: Summaries) -> TrackRecord:
    """`runs` are oldest first, and `known` holds the outcomes."""
    outcomes = [
        scored
        for name, actual in tracked_series(known).items()
        for run in runs
        if not (scored := _outcomes(run, name, actual)).empty
    ]
    errors, scenario_errors = [], []
    if outcomes:
        every = pd.concat(outcomes, ignore_index=True)
        for (name, replay), scored in every[every["planned"]].groupby(["target", "replay"]):
            errors.append((name, scored["as_of"].nunique(), len(scored), *_errors(scored), replay))
        for (name, replay, scenario), scored in every.groupby(["target", "replay", "scenario"]):
            scenario_errors.append((name, scenario, len(scored), _mape(scored, "value"), replay))
    return TrackRecord(
        _calls(runs, known),
        pd.DataFrame(errors, columns=ERROR_COLUMNS),
        pd.DataFrame(scenario_errors, columns=SCENARIO_COLUMNS),
        runs[-1] if runs else None,
        stored,
        own,
    )


def _tests(summaries: Summaries) -> dict[str, Any]:
    backtests = {name: summaries[name] for name in sorted(summaries) if name != EVALUATION}
    return {"evaluation": summaries.get(EVALUATION), "backtests": backtests}


def _calls(runs: Sequence[PastRun], known: Snapshot) -> pd.DataFrame:
    rose, surveys = survey_labels(known.expectations)["up"], survey_months(known.expectations)
    rows = [
        (
            run.as_of,
            call["probability_up"],
            rose[rose.index < run.as_of].mean(),
            rose[run.as_of],
            run.replay,
            surveys[surveys > run.as_of][0],
        )
        for run in runs
        if (call := run.summary["direction"]) and run.as_of in rose.index
    ]
    return pd.DataFrame(rows, columns=CALL_COLUMNS)


def _errors(scored: pd.DataFrame) -> tuple[float, float, float]:
    limits = scored[["actual", "lower_95", "upper_95"]].dropna()
    covered = coverage(*limits.to_numpy().T) if len(limits) else np.nan
    return _mape(scored, "value"), _mape(scored, "seasonal_naive"), covered


def _mape(scored: pd.DataFrame, column: str) -> float:
    return error_measures(scored["actual"], scored[column])["mape"]


def _outcomes(run: PastRun, name: str, actual: pd.Series) -> pd.DataFrame:
    """The run's forecasts of the series, for the months now known."""
    described = run.described(name)
    if not described or actual.index.freqstr != "M" or (made := run.forecasts_of(name, actual)).empty:
        return pd.DataFrame()
    months = pd.PeriodIndex(made["month"])
    return made.assign(
        as_of=run.as_of,
        replay=run.replay,
        planned=made["scenario"] == described["scenario"],
        actual=actual.reindex(months).to_numpy(),
        seasonal_naive=last_year_repeated(actual, months),
    ).dropna(subset=["actual", "seasonal_naive"])
