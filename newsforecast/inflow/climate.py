"""Climate indices: the principal components of the climate series' anomalies."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.inflow.seasons import Floats, anomalies

LAGS = 12
FEWEST_MONTHS = 5 * YEAR
# A series that stopped longer ago than this cannot inform the next forecast.
STALE_MONTHS = 3
EXPLAINED = 0.95
MOST_COMPONENTS = 6


@dataclass(frozen=True, eq=False)
class Indices:
    """lagged: (months, components x LAGS), each component as it was 1 to 12 months before; NaN where unknown.
    explained: each component's share of the variance.
    """

    lagged: Floats
    series: tuple[str, ...] = ()
    explained: tuple[float, ...] = ()

    @staticmethod
    def name(column: int) -> str:
        return f"pc{column // LAGS + 1}_lag{column % LAGS + 1}"


def climate_indices(climate: Mapping[str, pd.Series], months: pd.PeriodIndex) -> Indices:
    """`months` are consecutive, and end at the first that is not yet known."""
    span = pd.period_range(months[0] - LAGS, months[-1] - 1)
    values = {name: series.reindex(span).to_numpy() for name, series in climate.items()}
    current = {name: row for name, row in values.items() if np.isfinite(row[-STALE_MONTHS:]).any()}
    standard = {name: anomalies(row, span.month.to_numpy()) for name, row in current.items()}
    usable = {
        name: row for name, row in standard.items() if np.count_nonzero(np.nan_to_num(row)) >= FEWEST_MONTHS
    }
    if not usable:
        return Indices(np.empty((len(months), 0)))
    table = np.column_stack(list(usable.values()))
    scores, explained = _components(table)
    by_lag = np.stack([scores[LAGS - lag :][: len(months)] for lag in range(1, LAGS + 1)], axis=2)
    return Indices(by_lag.reshape(len(months), -1), tuple(usable), tuple(explained.tolist()))


def _components(table: Floats) -> tuple[Floats, Floats]:
    from sklearn.decomposition import PCA

    known = np.isfinite(table).any(axis=1)
    analysis = PCA(svd_solver="full")
    fitted = analysis.fit_transform(np.nan_to_num(table[known]))  # a missing anomaly is taken as normal
    shares = analysis.explained_variance_ratio_
    count = min(int(np.searchsorted(shares.cumsum(), EXPLAINED)) + 1, MOST_COMPONENTS)
    scores = np.full((len(table), count), np.nan)
    scores[known] = fitted[:, :count] / fitted[:, :count].std(axis=0)
    return scores, shares[:count]
