"""Models fitted to one calendar month alone, and chosen by leave-one-out within its training years."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from newsforecast.errors import ModelError
from newsforecast.inflow.climate import LAGS
from newsforecast.inflow.problem import FEWEST_YEARS, Answer, Problem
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

    problem: Problem
    in_logs: bool
    names: tuple[str, ...]
    inputs: Floats
    target: Floats
    folds: NDArray[np.bool_]
    indices: tuple[str, ...] = ()

    def flows(self, values: Floats) -> Floats:
        return self.problem.unlog(values) if self.in_logs else np.maximum(values, 0)


@dataclass(frozen=True, eq=False)
class Candidate:
    """`left_out` holds each year's forecast from the other years, and `centre` the new one."""

    kind: str
    design: Design
    left_out: Floats
    centre: float

    @property
    def error(self) -> float:
        """Leave-one-out MAPE, or the mean error if the month has always been dry."""
        actual = self.design.flows(self.design.target)
        measures = error_measures(actual, self.design.flows(self.left_out))
        return measures["mape" if actual.any() else "mae"]

    def answer(self) -> Answer:
        """Intervals take the leave-one-out residuals to be normal."""
        from scipy.special import stdtrit

        design = self.design
        residuals = design.target - self.left_out
        spread = np.sqrt(np.mean(residuals**2))
        bounds = design.flows(self.centre + spread * stdtrit(len(residuals) - 1, list(LIMITS.values())))
        value = float(design.flows(np.array(self.centre)))
        form = f"{self.kind} {'log' if design.in_logs else 'flow'}({', '.join(design.names)})"
        mean = float(design.flows(self.centre + residuals).mean())
        return Answer(value, value, mean, bounds, form, residuals, design.indices)


def designs(
    problem: Problem, in_logs: bool, most_indices: int, drop_outliers: bool = True
) -> Iterator[Design]:
    """On the latest flow and any first weeks; then with one index more each time."""
    scale: Callable[[Floats], Floats] = problem.log if in_logs else np.asarray
    columns = {"last flow": scale(shifted(problem.flow, problem.gap))}
    if problem.early is not None:
        columns["first weeks"] = scale(problem.early)
    years = np.flatnonzero(problem.same_month & np.isfinite(list(columns.values())).all(axis=0))
    if len(years) < FEWEST_YEARS - 1:
        raise ModelError("too few years have the months that it needs")
    target, rows = scale(problem.target[years]), [*years, -1]
    typical = np.abs(target - target.mean()) <= OUTLIER_DEVIATIONS * target.std(ddof=1) + 1e-9
    folds = (typical | (not drop_outliers)) & ~np.eye(len(rows), len(years), dtype=bool)
    affordable = max(min(most_indices, len(years) // YEARS_PER_INPUT - len(columns)), 0)
    lagged = problem.indices.lagged[rows]
    inputs = np.tile(np.column_stack(list(columns.values()))[rows], (len(rows), 1, 1))
    design = Design(problem, in_logs, tuple(columns), inputs, target, folds)
    yield design
    for by_fold in _best_lags(lagged, target, folds)[:affordable]:
        inputs = np.dstack([design.inputs, np.nan_to_num(lagged[:, by_fold].T)])
        design = replace(design, inputs=inputs, indices=(*design.indices, problem.indices.name(by_fold[-1])))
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


def best_line(problem: Problem, most_indices: int) -> Candidate:
    lines = [
        least_squares(design) for logs in (True, False) for design in designs(problem, logs, most_indices)
    ]
    return min(lines, key=lambda line: line.error)


def par(problem: Problem, _seed: int) -> Answer:
    return best_line(problem, 0).answer()


def parx(problem: Problem, _seed: int) -> Answer:
    return best_line(problem, MOST_INDICES).answer()


def plain_par(problem: Problem, _seed: int) -> Answer:
    """The baseline: logs on logs, with every year and nothing to choose."""
    return least_squares(next(designs(problem, True, 0, drop_outliers=False))).answer()


def median(problem: Problem, _seed: int) -> Answer:
    """The baseline that knows only the calendar."""
    past = problem.target[problem.same_month]
    if len(past) < FEWEST_YEARS - 1:
        raise ModelError("too few years have the months that it needs")
    middle, *bounds = np.quantile(past, [0.5, *LIMITS.values()], method="weibull")
    return Answer(middle, middle, past.mean(), np.array(bounds), "median of the month", past - middle)
