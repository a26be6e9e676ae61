"""The economic inputs of each as-of month. A row uses only what was published by its month.

Each input is squashed into -1..1, so that a month like April 2020 counts as very bad and no more.
An input that cannot be worked out is 0, which is neutral.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from newsforecast.direction.labels import expected_growth, survey_labels
from newsforecast.snapshot import Snapshot

PAST_REVISIONS = 7

# Percentage points that count as a large value of each input. All are signed so that more is better.
SCALES = {
    "last_revision": 0.25,
    "earlier_revisions": 1.0,
    "surprise": 0.75,
    "previous_surprise": 0.75,
    "acceleration": 1.5,
    "growth_gap": 2.0,
    "year_gap": 0.75,
}


def economic_inputs(
    snapshot: Snapshot, months: pd.PeriodIndex, indicators: Mapping[str, int]
) -> pd.DataFrame:
    """The columns of SCALES, and two for each of the `indicators` that is stored."""
    this_year, long_run = _expectations(snapshot, months)
    yearly, monthly = _growth(snapshot, 12), _growth(snapshot, 1)
    revisions = _past_revisions(snapshot, months)
    fading = 0.7 ** np.arange(PAST_REVISIONS - 1)
    inputs = pd.DataFrame(
        {
            "last_revision": revisions[1],
            "earlier_revisions": np.sign(revisions.loc[:, 2:]) @ (fading / fading.sum()),
            # The latest IMACEC came out after the latest survey: it is the news the next one will answer.
            "surprise": monthly.reindex(months) - long_run / 12,
            "previous_surprise": monthly.shift().reindex(months) - long_run / 12,
            "acceleration": (yearly - yearly.shift().rolling(3).mean()).reindex(months),
            "growth_gap": yearly.rolling(3).mean().reindex(months) - this_year,
            "year_gap": _implied_growth(snapshot, long_run) - this_year,
        }
    )
    extra = [
        _indicator_inputs(name, _as_published(snapshot.series[name], lag)).reindex(months)
        for name, lag in sorted(indicators.items())
        if name in snapshot.series
    ]
    return np.tanh(pd.concat([inputs / pd.Series(SCALES), *extra], axis="columns")).fillna(0.0)


def study_inputs(snapshot: Snapshot, months: pd.PeriodIndex) -> pd.DataFrame:
    """What the study put beside the terms: past directions, the expectations and IMACEC's growth."""
    this_year, long_run = _expectations(snapshot, months)
    directions = np.sign(_past_revisions(snapshot, months)).add_prefix("direction_")
    levels = {
        "expected_this_year": this_year / 5,
        "expected_long_run": long_run / 5,
        "imacec_on_year": _growth(snapshot, 12).reindex(months) / 5,
        "imacec_on_month": _growth(snapshot, 1).reindex(months),
    }
    return directions.join(np.tanh(pd.DataFrame(levels))).fillna(0.0)


def _past_revisions(snapshot: Snapshot, months: pd.PeriodIndex) -> pd.DataFrame:
    """Column k is the revision of k months before. That of the month before ends at this month's survey."""
    revisions = survey_labels(snapshot.expectations)["revision_pct"]
    past = {back: revisions.reindex(months - back).to_numpy() for back in range(1, PAST_REVISIONS + 1)}
    return pd.DataFrame(past, index=months).fillna(0.0)


def _expectations(snapshot: Snapshot, months: pd.PeriodIndex) -> tuple[pd.Series, pd.Series]:
    """The latest growth expected for the year of the next survey, and for the farthest year."""
    table = expected_growth(snapshot.expectations).ffill().reindex(months, method="ffill")
    years = table.columns.to_numpy() == (months + 1).year.to_numpy()[:, np.newaxis]
    return table.where(years).max(axis="columns"), table.ffill(axis="columns").iloc[:, -1]


def _as_published(series: pd.Series, lag: int) -> pd.Series:
    """Monthly means, each under the as-of month in which it became known, with gaps as NaN."""
    monthly = series.groupby(series.index.asfreq("M") + lag).mean()
    return monthly.reindex(pd.period_range(monthly.index[0], monthly.index[-1]))


def _index(snapshot: Snapshot, name: str) -> pd.Series:
    if name not in snapshot.series:
        return pd.Series(index=pd.PeriodIndex([], freq="M"), dtype=float)
    levels = _as_published(snapshot.series[name], snapshot.lag(name))
    return levels.where(levels > 0)


def _growth(snapshot: Snapshot, span: int) -> pd.Series:
    """IMACEC's growth in per cent over 1 or 12 months. The adjusted index can stand in for the year's."""
    adjusted = 100 * _index(snapshot, "imacec_sa").pct_change(span)
    if span == 1:
        return adjusted
    return (100 * _index(snapshot, "imacec").pct_change(span)).combine_first(adjusted)


def _implied_growth(snapshot: Snapshot, long_run: pd.Series) -> pd.Series:
    """The next survey's year's growth if activity goes on from its latest level at the long-run pace."""
    levels, lag = _index(snapshot, "imacec_sa"), snapshot.lag("imacec_sa")
    months = long_run.index
    # A row for each as-of month: the as-of months in which last year's and this year's figures come out.
    january = (months + 1).asfreq("Y").asfreq("M", "start").asi8
    due = january[:, np.newaxis] + np.arange(-12, 12) + lag
    ahead = np.maximum(due - months.asi8[:, np.newaxis], 0)
    known = levels.set_axis(levels.index.asi8).reindex((due - ahead).ravel()).to_numpy().reshape(due.shape)
    path = known * (1 + long_run.to_numpy()[:, np.newaxis] / 100) ** (ahead / 12)
    return pd.Series(100 * (path[:, 12:].sum(axis=1) / path[:, :12].sum(axis=1) - 1), index=months)


def _indicator_inputs(name: str, values: pd.Series) -> pd.DataFrame:
    """Its change on the month and its distance from the past year, each over its usual size so far."""
    moves = pd.DataFrame(
        {f"{name}:change": values.diff(), f"{name}:level": values - values.shift().rolling(12, 3).mean()}
    )
    usual = moves.abs().rolling(60, 6).mean()
    return moves / (2 * usual.where(usual > 0))
