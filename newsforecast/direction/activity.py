"""IMACEC's level and growth, each under the as-of month in which it was published."""

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import Snapshot


def as_published(series: pd.Series, lag: int) -> pd.Series:
    """Monthly means, each under the as-of month in which it became known, with gaps as NaN."""
    monthly = series.groupby(series.index.asfreq("M") + lag).mean()
    return monthly.reindex(pd.period_range(monthly.index[0], monthly.index[-1]))


def index_levels(snapshot: Snapshot, name: str) -> pd.Series:
    if name not in snapshot.series:
        return pd.Series(index=pd.PeriodIndex([], freq="M"), dtype=float)
    levels = as_published(snapshot.series[name], snapshot.lag(name))
    return levels.where(levels > 0)


def index_growth(snapshot: Snapshot, span: int) -> pd.Series:
    """IMACEC's growth in per cent over 1 or 12 months. The adjusted index can stand in for the year's."""
    adjusted = 100 * index_levels(snapshot, "imacec_sa").pct_change(span)
    if span == 1:
        return adjusted
    return (100 * index_levels(snapshot, "imacec").pct_change(span)).combine_first(adjusted)


def implied_growth(snapshot: Snapshot, long_run: pd.Series) -> pd.Series:
    """The next survey's year's growth if activity goes on from its latest level at the long-run pace."""
    levels, lag = index_levels(snapshot, "imacec_sa"), snapshot.lag("imacec_sa")
    months = long_run.index
    # A row for each as-of month: the as-of months in which last year's and this year's figures come out.
    january = (months + 1).asfreq("Y").asfreq("M", "start").asi8
    due = january[:, np.newaxis] + np.arange(-12, 12) + lag
    ahead = np.maximum(due - months.asi8[:, np.newaxis], 0)
    known = levels.set_axis(levels.index.asi8).reindex((due - ahead).ravel()).to_numpy().reshape(due.shape)
    path = known * (1 + long_run.to_numpy()[:, np.newaxis] / 100) ** (ahead / 12)
    return pd.Series(100 * (path[:, 12:].sum(axis=1) / path[:, :12].sum(axis=1) - 1), index=months)
