"""The economic inputs of each as-of month. A row uses only what was published by its month.

Each input is squashed into -1..1, so that a month like April 2020 counts as very bad and no more.
An input that cannot be worked out is 0, which is neutral.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import Snapshot
from newsforecast.core.survey import expected_growth
from newsforecast.direction.activity import as_published, implied_growth, index_growth, index_levels
from newsforecast.direction.target import SURVEY, Target

# The survey's expectation of IMACEC's yearly growth, by survey month, for the month before.
IMACEC_EXPECTED = "imacec_expected"
SURVEY_SERIES = ("imacec", "imacec_sa", IMACEC_EXPECTED)
PAST_MOVES = 7
_QUARTER = 3

# Percentage points that count as a large value of each input. All are signed so that more is better.
MOMENTUM_SCALES = {
    "last_revision": 0.25,
    "last_rose": 0.25,
    "earlier_revisions": 1.0,
    "this_year_momentum": 0.4,
    "next_year_momentum": 0.4,
}
SCALES = {
    **MOMENTUM_SCALES,
    "surprise": 0.75,
    "previous_surprise": 0.75,
    "level_surprise": 0.75,
    "acceleration": 1.5,
    "half_year_pace": 3.0,
    "month_gap": 2.0,
    "quarter_gap": 2.0,
    "year_gap": 0.75,
    "year_gap_news": 0.5,
    "imacec_surprise": 1.0,
}
SEASON = ("season_sine", "season_cosine", "policy_report")


class EconomicInputs(NamedTuple):
    """By as-of month: the inputs in their own units, NaN where unknown, and as the model reads them."""

    raw: pd.DataFrame
    scaled: pd.DataFrame


def economic_inputs(
    snapshot: Snapshot, months: pd.PeriodIndex, indicators: Mapping[str, int], target: Target = SURVEY
) -> EconomicInputs:
    """The survey's inputs or a series' own momentum, then two for each of the `indicators` that is stored."""
    parts = [
        _series_momentum(snapshot, months, target.name) if target.name else _survey_inputs(snapshot, months)
    ]
    parts += [
        _indicator_inputs(name, as_published(snapshot.series[name], lag))
        for name, lag in sorted(indicators.items())
        if name in snapshot.series and name != target.name
    ]
    raw, scaled = (
        pd.concat([table.reindex(months) for table in tables], axis="columns")
        for tables in zip(*parts, strict=True)
    )
    return EconomicInputs(raw, scaled.fillna(0.0))


def _survey_inputs(snapshot: Snapshot, months: pd.PeriodIndex) -> EconomicInputs:
    span = pd.period_range(months.min() - _QUARTER, months.max())
    raw = pd.DataFrame(_survey_momentum(snapshot, span) | _activity_news(snapshot, span))
    scaled = np.tanh(raw / pd.Series(SCALES)[raw.columns]).join(_season(span))
    # A median stands still in calm times, and slumps are not calm. Once in six surveys is usual.
    unchanged = (_past_moves(SURVEY.labels(snapshot), span).loc[:, :6] == 0).sum(axis="columns")
    return EconomicInputs(raw.assign(unchanged=unchanged), scaled.assign(unchanged=(unchanged - 1) / 3))


def _survey_momentum(snapshot: Snapshot, months: pd.PeriodIndex) -> dict[str, pd.Series]:
    """Forecasters revise in small steps, so one revision tends to be followed by another like it."""
    revisions = _past_moves(SURVEY.labels(snapshot), months)
    surveys = expected_growth(snapshot.expectations).dropna(how="all")
    change = surveys.reindex(months, method="ffill").diff(_QUARTER)
    return {
        "last_revision": revisions[1],
        "last_rose": (2.0 * (revisions[1] > 0) - 1).where(revisions[1].notna()),
        "earlier_revisions": _earlier_directions(revisions),
        "this_year_momentum": _for_year(change, 0),
        "next_year_momentum": _for_year(change, 1),
    }


def _series_momentum(snapshot: Snapshot, months: pd.PeriodIndex, name: str) -> EconomicInputs:
    """The directions of its latest moves and of the same move a year before, its change and its level."""
    labels, values = Target(name).labels(snapshot), as_published(snapshot.series[name], snapshot.lag(name))
    moves = _past_moves(labels, months)
    year_ago = labels.loc[labels["known_in"] <= labels.index + 12, "move"].shift(12, freq="M")
    directions = pd.DataFrame(
        {
            "last_move": np.sign(moves[1]),
            "earlier_moves": _earlier_directions(moves),
            "year_ago": np.sign(year_ago),
        }
    ).add_prefix(f"{name}:")
    return EconomicInputs(*(directions.join(table) for table in _indicator_inputs(name, values)))


def _earlier_directions(moves: pd.DataFrame) -> pd.Series:
    """The mean direction of the moves before the latest, the recent ones counting most."""
    fading = 0.7 ** np.arange(PAST_MOVES - 1)
    return np.sign(moves.loc[:, 2:].fillna(0.0)) @ (fading / fading.sum())


def _activity_news(snapshot: Snapshot, months: pd.PeriodIndex) -> dict[str, pd.Series]:
    """The latest IMACEC came out after the latest survey: it is the news that the next one will answer."""
    this_year, long_run = _expectations(snapshot, months)
    yearly, monthly, level = (
        index_growth(snapshot, 12),
        index_growth(snapshot, 1),
        index_levels(snapshot, "imacec_sa"),
    )
    year_gap = implied_growth(snapshot, long_run) - this_year
    news = {
        "surprise": monthly - long_run / 12,
        "previous_surprise": monthly.shift() - long_run / 12,
        "level_surprise": 100 * (level / _quarter_before(level) - 1) - long_run / 6,
        "acceleration": yearly - _quarter_before(yearly),
        "half_year_pace": 200 * level.pct_change(6) - long_run,
        "month_gap": yearly - this_year,
        "quarter_gap": yearly.rolling(_QUARTER).mean() - this_year,
        "year_gap": year_gap,
        # The bank revises its index, which shifts the gap for a whole year. Its change is free of that.
        "year_gap_news": year_gap - _quarter_before(year_gap),
    }
    if IMACEC_EXPECTED in snapshot.series:
        # A survey expects the month before its own, so its figure is due when that month's IMACEC is.
        lag = snapshot.lag("imacec" if "imacec" in snapshot.series else "imacec_sa")
        surprise = yearly - as_published(snapshot.series[IMACEC_EXPECTED], lag - 1)
        news["imacec_surprise"] = surprise.shift(max(snapshot.lag(IMACEC_EXPECTED) - lag + 1, 0), freq="M")
    return news


def _season(months: pd.PeriodIndex) -> pd.DataFrame:
    """The time of year, and whether the bank's quarterly policy report falls before the next survey."""
    month = months.month.to_numpy()
    columns = np.sin(2 * np.pi * month / 12), np.cos(2 * np.pi * month / 12), (month % _QUARTER == 0) - 1 / 3
    return pd.DataFrame(dict(zip(SEASON, columns, strict=True)), index=months)


def _quarter_before(values: pd.Series) -> pd.Series:
    return values.shift().rolling(_QUARTER).mean()


def _for_year(table: pd.DataFrame, ahead: int) -> pd.Series:
    """Each month's entry for the target year that is `ahead` of the next survey's."""
    years = (table.index + 1).year.to_numpy()[:, np.newaxis] + ahead
    return table.where(table.columns.to_numpy() == years).max(axis="columns")


def study_inputs(snapshot: Snapshot, months: pd.PeriodIndex) -> pd.DataFrame:
    """What the study put beside the terms: past directions, the expectations and IMACEC's growth."""
    this_year, long_run = _expectations(snapshot, months)
    directions = np.sign(_past_moves(SURVEY.labels(snapshot), months)).add_prefix("direction_")
    levels = {
        "expected_this_year": this_year / 5,
        "expected_long_run": long_run / 5,
        "imacec_on_year": index_growth(snapshot, 12).reindex(months) / 5,
        "imacec_on_month": index_growth(snapshot, 1).reindex(months),
    }
    return directions.join(np.tanh(pd.DataFrame(levels))).fillna(0.0)


def _past_moves(labels: pd.DataFrame, months: pd.PeriodIndex) -> pd.DataFrame:
    """Column k is the kth latest move known in each month."""
    moves = labels["move"].set_axis(pd.PeriodIndex(labels["known_in"]))
    past = pd.DataFrame({back + 1: moves.shift(back) for back in range(PAST_MOVES)})
    return past.reindex(months, method="ffill")


def _expectations(snapshot: Snapshot, months: pd.PeriodIndex) -> tuple[pd.Series, pd.Series]:
    """The latest growth expected for the year of the next survey, and for the farthest year."""
    table = expected_growth(snapshot.expectations).ffill().reindex(months, method="ffill")
    return _for_year(table, 0), table.ffill(axis="columns").iloc[:, -1]


def _indicator_inputs(name: str, values: pd.Series) -> EconomicInputs:
    """Its change on the month and its distance from the past year, each over its usual size so far."""
    moves = pd.DataFrame(
        {f"{name}:change": values.diff(), f"{name}:level": values - values.shift().rolling(12, 3).mean()}
    )
    usual = moves.abs().rolling(60, 6).mean()
    return EconomicInputs(moves, np.tanh(moves / (2 * usual.where(usual > 0))))
