"""Models fitted to one calendar month alone, and chosen by leave-one-out within its training years."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from newsforecast.errors import ModelError
from newsforecast.inflow.climate import LAGS
from newsforecast.inflow.problem import FEWEST_YEARS, Answer, Problem
from newsforecast.inflow.seasons import Floats, shifted
from newsforecast.metrics import error_measures
from newsforecast.scorecard import BOUNDS

OUTLIER_DEVIATIONS = 2
MOST_INDICES = 2
YEARS_PER_INPUT = 4


@dataclass(frozen=True, eq=False)
class Design:
    """The month's earlier years, as flows or as logs. `inputs` has one more row: the year to forecast.

    Years that are not `typical` are left out of fits, but their errors count.
    """

    problem: Problem
    in_logs: bool
    names: tuple[str, ...]
    inputs: Floats
    target: Floats
    typical: NDArray[np.bool_]

    @property
    def folds(self) -> NDArray[np.bool_]:
        """The years that each row of `inputs` is forecast from: the typical ones, less its own."""
        return self.typical & ~np.eye(len(self.inputs), len(self.target), dtype=bool)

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
        bounds = design.flows(self.centre + spread * stdtrit(len(residuals) - 1, list(BOUNDS.values())))
        value = float(design.flows(np.array(self.centre)))
        form = f"{self.kind} {'log' if design.in_logs else 'flow'}({', '.join(design.names)})"
        return Answer(
            value, value, float(design.flows(self.centre + residuals).mean()), bounds, form, residuals
        )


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
    typical |= not drop_outliers
    affordable = max(min(most_indices, len(years) // YEARS_PER_INPUT - len(columns)), 0)
    lagged = problem.indices.lagged[rows]
    inputs, names = np.column_stack(list(columns.values()))[rows], tuple(columns)
    yield Design(problem, in_logs, names, inputs, target, typical)
    for column in _best_lags(lagged, target, typical)[:affordable]:
        inputs = np.column_stack([inputs, np.nan_to_num(lagged[:, column])])
        names = (*names, problem.indices.name(column))
        yield Design(problem, in_logs, names, inputs, target, typical)


def _best_lags(lagged: Floats, target: Floats, typical: NDArray[np.bool_]) -> list[int]:
    """Each index at the lag that correlates best with the flow, the strongest first."""
    values = np.nan_to_num(lagged[:-1][typical])
    values = values - values.mean(axis=0)
    strength = np.abs(values.T @ target[typical]) / (np.linalg.norm(values, axis=0) + 1e-12)
    strength = np.where(np.isfinite(lagged[-1]), strength, 0)
    best = strength.reshape(-1, LAGS).argmax(axis=1) + np.arange(0, len(strength), LAGS)
    return [int(column) for column in sorted(best, key=lambda column: -strength[column]) if strength[column]]


def least_squares(design: Design) -> Candidate:
    inputs = np.column_stack([np.ones(len(design.inputs)), design.inputs])
    weighted = inputs[:-1].T * design.folds[:, None, :]
    coefficients = (
        np.linalg.pinv(weighted @ inputs[:-1], hermitian=True) @ (weighted @ design.target)[:, :, None]
    )
    forecasts = (inputs * coefficients[:, :, 0]).sum(axis=1)
    kind = "parx" if any(name.startswith("pc") for name in design.names) else "par"
    return Candidate(kind, design, forecasts[:-1], float(forecasts[-1]))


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
    middle, *bounds = np.quantile(past, [0.5, *BOUNDS.values()], method="weibull")
    return Answer(middle, middle, past.mean(), np.array(bounds), "median of the month", past - middle)
