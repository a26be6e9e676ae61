"""The one dictionary from a model's name to the model."""

import inspect
import re
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

from pydantic import TypeAdapter, ValidationError

from newsforecast.errors import InputError

if TYPE_CHECKING:
    from newsforecast.demand.forecaster import Forecaster
    from newsforecast.demand.options import DemandOptions


@dataclass(frozen=True)
class Entry:
    """Where a model lives, so that it is imported only when asked for.

    Parameters
    ----------
    module, class_name : str
        Its module in this package, and its class there.
    parameters : tuple of str, default ()
        The arguments that its name may carry.
    drivers : bool, default False
        Whether it takes drivers. Without them it sees the series alone, whole and as it is stored.
    slow : bool, default False
        Whether to refit it from fewer past origins.
    """

    module: str
    class_name: str
    parameters: tuple[str, ...] = ()
    drivers: bool = False
    slow: bool = False

    def load(self) -> "type[Forecaster]":
        return getattr(import_module(f"{__package__}.{self.module}"), self.class_name)


MODELS = {
    "default": Entry("default", "DefaultForecaster", drivers=True),
    "ols": Entry("regression", "Regression", drivers=True),
    "mlp": Entry("neural", "Perceptron", ("units", "activation"), drivers=True, slow=True),
    "rnn": Entry("neural", "Recurrent", ("lags",), drivers=True, slow=True),
    "svr": Entry(
        "support_vectors", "SupportVectors", ("kernel", "c", "gamma", "epsilon"), drivers=True, slow=True
    ),
    "sarima": Entry("sarima", "Sarima", ("order", "seasonal_order"), slow=True),
    "sarimax": Entry("sarima", "Sarimax", ("order", "seasonal_order"), drivers=True, slow=True),
    "naive": Entry("naive", "Naive"),
    "naive_trend": Entry("naive", "NaiveTrend"),
    "naive_rate": Entry("naive", "NaiveRate"),
    "seasonal_naive": Entry("naive", "SeasonalNaive"),
    "mean": Entry("averages", "Mean"),
    "moving_average": Entry("averages", "MovingAverage", ("order",)),
    "double_moving_average": Entry("averages", "DoubleMovingAverage", ("order",)),
    "ses": Entry("smoothing", "SimpleSmoothing", ("alpha",)),
    "holt": Entry("smoothing", "Holt", ("alpha", "beta")),
    "winters": Entry("smoothing", "Winters", ("alpha", "beta", "gamma", "seasonal")),
    "decomposition": Entry("decomposition", "Decomposition", ("trend", "seasonal")),
    "theta": Entry("theta", "Theta"),
}


def find_entry(name: str) -> Entry:
    family = name.partition(":")[0].strip()
    if family not in MODELS:
        raise InputError(
            f"There is no model {family!r}. Choose from: {', '.join(MODELS)}.",
            f"No existe el modelo {family!r}. Elija entre: {', '.join(MODELS)}.",
        )
    return MODELS[family]


def make_model(
    name: str, options: "DemandOptions", seed: int, follows_energy: bool = False, is_peak: bool = False
) -> "Forecaster":
    """Make an unfitted model from its name.

    Parameters
    ----------
    name : str
        A key of MODELS, which may carry parameters, as in `holt:alpha=0.3,beta=0.1`.
    options : DemandOptions
        The settings of [demand], for the models that read them.
    seed : int
        For the models that draw random numbers.
    follows_energy : bool, default False
        Whether the target is a peak whose ACTIVITY is its energy.
    is_peak : bool, default False
        Whether the target is a peak.
    """
    model = find_entry(name).load()
    family, _, listed = (part.strip() for part in name.partition(":"))
    given = _split_parameters(family, listed)
    accepted = inspect.signature(model).parameters
    arguments = {key: _convert(family, accepted[key], text) for key, text in given.items()}
    offered = {"options": options, "seed": seed, "follows_energy": follows_energy, "is_peak": is_peak}
    shared = {key: value for key, value in offered.items() if key in accepted}
    return model(**arguments, **shared)


def _split_parameters(family: str, listed: str) -> dict[str, str]:
    known = MODELS[family].parameters
    given: dict[str, str] = {}
    # A comma before a digit belongs to the value, as in order=0,1,1.
    for pair in re.split(r",(?!\s*\d)", listed) if listed else []:
        key, equals, text = (part.strip() for part in pair.partition("="))
        if not known:
            raise InputError(
                f"The model {family} takes no parameters. Write just {family}.",
                f"El modelo {family} no admite parámetros. Escriba solo {family}.",
            )
        if key not in known or key in given or not equals:
            raise InputError(
                f"Cannot use {pair.strip()!r} in the model {family}. "
                f"Write {family}:NAME=VALUE,NAME=VALUE with each name once, from: {', '.join(known)}.",
                f"No se puede usar {pair.strip()!r} en el modelo {family}. "
                f"Escriba {family}:NOMBRE=VALOR,NOMBRE=VALOR sin repetir, entre: {', '.join(known)}.",
            )
        given[key] = text
    return given


def _convert(family: str, parameter: inspect.Parameter, text: str) -> object:
    """Read a value by the type and limits that the model's constructor declares."""
    try:
        return TypeAdapter(parameter.annotation).validate_python(text)
    except ValidationError as error:
        reason = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise InputError(
            f"Cannot use {parameter.name}={text!r} in the model {family}. {reason}.",
            f"El modelo {family} no admite {parameter.name}={text!r}. Corrija ese valor.",
        ) from None
