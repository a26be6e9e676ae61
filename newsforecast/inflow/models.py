"""The inflow models by name."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from newsforecast.errors import InputError, ModelError
from newsforecast.inflow import periodic
from newsforecast.inflow.dataset import Dataset
from newsforecast.inflow.pooled import pooled
from newsforecast.inflow.prediction import Prediction


@lru_cache(maxsize=1)  # `network` and `selected` ask in turn for the same fit
def _line_and_network(data: Dataset, seed: int) -> tuple[periodic.Candidate, periodic.Candidate]:
    """The network takes the inputs and the scale of the best regression."""
    from newsforecast.inflow.perceptron import best_network  # loads torch

    line = periodic.best_line(data, periodic.MOST_INDICES)
    return line, best_network(line.design, seed)


def _network(data: Dataset, seed: int) -> Prediction:
    return _line_and_network(data, seed)[1].predict()


def _selected(data: Dataset, seed: int) -> Prediction:
    return min(_line_and_network(data, seed), key=lambda candidate: candidate.error).predict()


MODELS: dict[str, Callable[[Dataset, int], Prediction]] = {
    "default": pooled,
    "selected": _selected,
    "par": periodic.par,
    "parx": periodic.parx,
    "network": _network,
    "plain_par": periodic.plain_par,
    "median": periodic.median,
}
NETWORK_MODELS = ("selected", "network")


def check_models(names: Sequence[str]) -> None:
    if unknown := [name for name in names if name not in MODELS]:
        raise InputError(f"No inflow model {unknown[0]!r}. Choose from {', '.join(MODELS)}.")


def predict(data: Dataset, model: str, seed: int) -> Prediction:
    check_models([model])
    try:
        return MODELS[model](data, seed)
    except ModelError as error:
        raise ModelError(f"The inflow model {model} failed: {error}. Give a longer record.") from None
