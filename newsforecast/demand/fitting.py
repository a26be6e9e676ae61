"""One target, fitted as of one snapshot."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import pandas as pd

from newsforecast.core.months import missing_periods, name_periods
from newsforecast.core.notes import Note
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.drivers import Drivers, correct_peaks, prepare_drivers
from newsforecast.demand.drivers.activity import shared_span, with_activity
from newsforecast.demand.forecaster import ACTIVITY, Forecaster
from newsforecast.demand.models.base import Model
from newsforecast.demand.models.registry import find_entry, make_model
from newsforecast.demand.models.treatments import describe
from newsforecast.demand.options import DemandOptions
from newsforecast.errors import InputError, ModelError, NotEnoughDataError


@dataclass(frozen=True)
class ModelSpec:
    """A model and all else that makes its fit repeatable.

    Parameters
    ----------
    model : str
        Its name, which may carry parameters.
    options : DemandOptions
        The settings of [demand].
    seed : int
        For the models that draw random numbers.
    """

    model: str
    options: DemandOptions
    seed: int

    @property
    def is_slow(self) -> bool:
        return find_entry(self.model).slow

    @property
    def uses_drivers(self) -> bool:
        return find_entry(self.model).drivers

    def make(self, follows_energy: bool = False, is_peak: bool = False) -> Forecaster:
        return make_model(self.model, self.options, self.seed, follows_energy, is_peak)


@dataclass(frozen=True, eq=False)
class FittedTarget:
    """history: what the model learned from, with gaps and false zeros filled;
        a peak is corrected for the weekday.
    inputs: the drivers on `history`'s periods, ACTIVITY included where there is one.
    periods: the periods to forecast.
    """

    name: str
    spec: ModelSpec
    model: Forecaster
    history: pd.Series
    inputs: pd.DataFrame
    periods: pd.PeriodIndex
    drivers: Drivers | None
    notes: tuple[Note, ...]

    def predict(self, activity: pd.Series | None, shift: tuple[str, float] | None = None) -> pd.Series:
        """Forecast along a path of activity, with one of `drivers.sensitive` moved by `shift` if given."""
        if self.drivers is None:
            future = pd.DataFrame(index=self.periods)
        elif shift is not None and shift[0] in self.drivers.sensitive:
            future = self.drivers.shifted(*shift).loc[self.periods]
        else:
            future = self.drivers.frame.loc[self.periods]
        activity = activity if ACTIVITY in self.inputs else None
        with naming(self.spec.model, self.name):
            return self.model.predict(with_activity(future, activity)).rename(self.name)


def fit_target(
    known: Snapshot,
    name: str,
    spec: ModelSpec,
    end: pd.Period,
    activity: pd.Series | None,
    future: Mapping[str, pd.Series] | None = None,
) -> FittedTarget:
    """Fit a model to one stored series and its drivers.

    Parameters
    ----------
    known : Snapshot
        The data, already cut to its as-of month.
    name : str
        The series.
    spec : ModelSpec
        The model.
    end : Period
        The last month to forecast.
    activity : Series or None
        The past and a projection of what the series follows: the index, or a peak's energy.
    future : mapping of str to Series, optional
        The planner's own future values, by driver.
    """
    info = known.info(name)
    history = usable_history(known, name, spec.model)
    history = history.reindex(pd.period_range(history.index[0], history.index[-1], name=history.index.name))
    periods = _periods_to_forecast(name, history, end)
    notes: list[Note] = []
    drivers, inputs = None, pd.DataFrame(index=history.index)
    if spec.uses_drivers:
        if info.kind == "peak":
            history, corrections = correct_peaks(known, history, f"daily_{name}")
            notes += corrections
        if activity is not None:
            history, activity = shared_span(name, history, activity, notes)
        drivers = prepare_drivers(known, name, history.index.append(periods), spec.options, future)
        inputs = with_activity(drivers.frame.loc[history.index], activity)
        notes += drivers.notes
    model = spec.make(
        follows_energy=activity is not None and activity.name == info.follows, is_peak=info.kind == "peak"
    )
    with naming(spec.model, name):
        model.fit(history, inputs)
    if isinstance(model, Model):
        notes += describe(name, model.treatments_)
        if not (sound := history > 0).all():
            history = history.where(sound, model.completed())
    return FittedTarget(name, spec, model, history.rename(name), inputs, periods, drivers, tuple(notes))


def usable_history(known: Snapshot, name: str, model: str) -> pd.Series:
    """The stored figures of `name`, if the model can take them."""
    history = known.require(name).dropna()
    if history.index.freqstr == "D":
        raise InputError(
            f"The series {name} is daily. Import its monthly figures to forecast it.",
            f"La serie {name} es diaria. Importe sus cifras mensuales para pronosticarla.",
        )
    if len(gaps := missing_periods(history)) and not getattr(find_entry(model).load(), "takes_gaps", False):
        raise NotEnoughDataError(
            f"The model {model} cannot forecast {name}: the series has a gap, in {name_periods(gaps)}. "
            f"Add what is missing with `newsforecast import series {name} FILE`, or use the model default.",
            f"El modelo {model} no puede pronosticar {name}: a la serie le falta {name_periods(gaps)}. "
            f"Agréguelo con `newsforecast import series {name} ARCHIVO`, o use el modelo default.",
        )
    return history


@contextmanager
def naming(model: str, name: str) -> Iterator[None]:
    """Put the model and the series before the cause that a model gives."""
    try:
        yield
    except ModelError as error:
        raise ModelError(
            f"The model {model} cannot forecast {name}: {str(error).rstrip('.')}.",
            f"El modelo {model} no puede pronosticar {name}: {error.es.rstrip('.')}.",
        ) from error


def _periods_to_forecast(name: str, history: pd.Series, end: pd.Period) -> pd.PeriodIndex:
    last_whole = (end + 1).asfreq(history.index.freq) - 1
    periods = pd.period_range(history.index[-1] + 1, last_whole, name="month")
    if periods.empty:
        raise InputError(
            f"The horizon ends in {end}, before the next year of {name} does. Give a longer one.",
            f"El horizonte termina en {end}, antes que el próximo año de {name}. Indique uno más largo.",
        )
    return periods
