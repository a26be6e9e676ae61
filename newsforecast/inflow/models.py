"""The inflow models by name."""

from collections.abc import Callable
from functools import lru_cache

from newsforecast.errors import InputError, ModelError
from newsforecast.inflow import periodic
from newsforecast.inflow.pooled import pooled
from newsforecast.inflow.problem import Answer, Problem


@lru_cache(maxsize=1)  # `network` and `selected` ask in turn for the same fit
def _line_and_network(problem: Problem, seed: int) -> tuple[periodic.Candidate, periodic.Candidate]:
    """The network takes the inputs and the scale of the best regression."""
    from newsforecast.inflow.perceptron import best_network  # loads torch

    line = periodic.best_line(problem, periodic.MOST_INDICES)
    return line, best_network(line.design, seed)


def _network(problem: Problem, seed: int) -> Answer:
    return _line_and_network(problem, seed)[1].answer()


def _selected(problem: Problem, seed: int) -> Answer:
    return min(_line_and_network(problem, seed), key=lambda candidate: candidate.error).answer()


MODELS: dict[str, Callable[[Problem, int], Answer]] = {
    "default": pooled,
    "selected": _selected,
    "par": periodic.par,
    "parx": periodic.parx,
    "network": _network,
    "plain_par": periodic.plain_par,
    "median": periodic.median,
}
NETWORK_MODELS = ("selected", "network")


def solve(problem: Problem, model: str, seed: int) -> Answer:
    if model not in MODELS:
        raise InputError(f"No inflow model {model!r}. Choose from {', '.join(MODELS)}.")
    try:
        return MODELS[model](problem, seed)
    except ModelError as error:
        raise ModelError(f"The inflow model {model} failed: {error}. Give a longer record.") from None
