"""Models fitted to one calendar month alone, and chosen by leave-one-out within its training years."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from newsforecast.errors import ModelError
from newsforecast.inflow.climate import LAGS
from newsforecast.inflow.dataset import FEWEST_YEARS, Dataset
from newsforecast.inflow.prediction import Prediction
from newsforecast.inflow.seasons import Floats, Integers, shifted
from newsforecast.scoring.measures import LIMITS, error_measures

OUTLIER_DEVIATIONS = 2
MOST_INDICES = 2
YEARS_PER_INPUT = 4


@dataclass(frozen=True, eq=False)
class Design:
    """The month's earlier years, as flows or as logs.

    Each year, and then the one to forecast, has its own fold: the years that it is forecast from.
    folds: (years + 1, years), true for the years other than the fold's own that are no outliers.
    inputs: (folds, years + 1, n). They differ by fold, since each picks its climate indices for itself.
    """

    data: Dataset
    in_logs: bool
    names: tuple[str, ...]
    inputs: Floats
    target: Floats
    folds: NDArray[np.bool_]
    indices: tuple[str, ...] = ()

    def flows(self, values: Floats) -> Floats:
        return self.data.unlog(values) if self.in_logs else np.maximum(values, 0)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A fitted model. `left_out` holds each year's forecast from the other years, and `point` the new one."""

    kind: str
    design: Design
    left_out: Floats
    point: float

    @property
    def error(self) -> float:
        """Leave-one-out MAPE, or the mean error if the month has always been dry."""
        actual = self.design.flows(self.design.target)
        measures = error_measures(actual, self.design.flows(self.left_out))
        return measures["mape" if actual.any() else "mae"]

    def predict(self) -> Prediction:
        """Intervals take the leave-one-out residuals to be normal."""
        from scipy.special import stdtrit

        design = self.design
        residuals = design.target - self.left_out
        deviation = np.sqrt(np.mean(residuals**2))
        bounds = design.flows(self.point + deviation * stdtrit(len(residuals) - 1, list(LIMITS.values())))
        median = float(design.flows(np.array(self.point)))
        form = f"{self.kind} {'log' if design.in_logs else 'flow'}({', '.join(design.names)})"
        outcomes = design.flows(self.point + residuals)
        return Prediction(median, bounds, outcomes, form, residuals, design.indices)


def designs(data: Dataset, in_logs: bool, most_indices: int, drop_outliers: bool = True) -> Iterator[Design]:
    """On the latest flow and any first weeks; then with one index more each time."""
    scale: Callable[[Floats], Floats] = data.log if in_logs else np.asarray
    columns = {"last flow": scale(shifted(data.flow, data.gap))}
    if data.early is not None:
        columns["first weeks"] = scale(data.early)
    years = np.flatnonzero(data.same_month & np.isfinite(list(columns.values())).all(axis=0))
    if len(years) < FEWEST_YEARS - 1:
        raise ModelError("too few years have the months that it needs")
    target, rows = scale(data.target[years]), [*years, -1]
    typical = np.abs(target - target.mean()) <= OUTLIER_DEVIATIONS * target.std(ddof=1) + 1e-9
    folds = (typical | (not drop_outliers)) & ~np.eye(len(rows), len(years), dtype=bool)
    affordable = max(min(most_indices, len(years) // YEARS_PER_INPUT - len(columns)), 0)
    lagged = data.indices.lagged[rows]
    inputs = np.tile(np.column_stack(list(columns.values()))[rows], (len(rows), 1, 1))
    design = Design(data, in_logs, tuple(columns), inputs, target, folds)
    yield design
    for by_fold in _best_lags(lagged, target, folds)[:affordable]:
        inputs = np.dstack([design.inputs, np.nan_to_num(lagged[:, by_fold].T)])
        design = replace(design, inputs=inputs, indices=(*design.indices, data.indices.name(by_fold[-1])))
        yield design


def _best_lags(lagged: Floats, target: Floats, folds: NDArray[np.bool_]) -> Integers:
    """(indices, folds): each index at the lag that correlates best with the flow, the strongest first.

    Were the lags picked once from all years, leave-one-out would credit them with their chance fit.
    """
    known_now = np.isfinite(lagged[-1])
    values, shares = np.nan_to_num(lagged[:-1]), folds / folds.sum(axis=1, keepdims=True)
    covariance = (shares * (target - (shares @ target)[:, None])) @ values
    variance = shares @ values**2 - (shares @ values) ** 2
    strength = np.where(known_now, covariance**2 / (variance + 1e-9), -1)
    by_index = strength.reshape(len(folds), len(known_now) // LAGS, LAGS)
    best = by_index.argmax(axis=2) + np.arange(0, len(known_now), LAGS)
    order = np.argsort(-by_index.max(axis=2), axis=1, kind="stable")
    return np.take_along_axis(best, order, axis=1).T[: known_now.reshape(-1, LAGS).any(axis=1).sum()]


def least_squares(design: Design) -> Candidate:
    inputs = np.insert(design.inputs, 0, 1.0, axis=2)
    weighted = inputs[:, :-1].mT * design.folds[:, None, :]
    inverse = np.linalg.pinv(weighted @ inputs[:, :-1], hermitian=True)
    forecasts = (inputs @ inverse @ (weighted @ design.target)[:, :, None])[:, :, 0].diagonal()
    return Candidate("parx" if design.indices else "par", design, forecasts[:-1], float(forecasts[-1]))


def best_line(data: Dataset, most_indices: int) -> Candidate:
    lines = [least_squares(design) for logs in (True, False) for design in designs(data, logs, most_indices)]
    return min(lines, key=lambda line: line.error)


def par(data: Dataset, _seed: int) -> Prediction:
    return best_line(data, 0).predict()


def parx(data: Dataset, _seed: int) -> Prediction:
    return best_line(data, MOST_INDICES).predict()


def plain_par(data: Dataset, _seed: int) -> Prediction:
    """The baseline: logs on logs, with every year and nothing to choose."""
    return least_squares(next(designs(data, True, 0, drop_outliers=False))).predict()


def median(data: Dataset, _seed: int) -> Prediction:
    """The baseline that knows only the calendar."""
    past = data.target[data.same_month]
    if len(past) < FEWEST_YEARS - 1:
        raise ModelError("too few years have the months that it needs")
    middle, *bounds = np.quantile(past, [0.5, *LIMITS.values()], method="weibull")
    return Prediction(middle, np.array(bounds), past, "median of the month", past - middle)
