"""What the named models share: the checks before a fit and after a forecast."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from newsforecast.core.months import name_periods, periods_a_year
from newsforecast.demand.models.treatments import Treatment
from newsforecast.errors import ModelError


class Model(ABC):
    """A Forecaster that sees its target in units of its mean size, so GWh and MWh give one forecast."""

    monthly_only: ClassVar[bool] = False
    # A model that takes gaps sees them as NaN, and `completed` gives what it makes of them.
    takes_gaps: ClassVar[bool] = False
    takes_constants: ClassVar[bool] = False
    # A forecast this many times the largest value ever seen is a runaway recursion, not an outlook.
    runaway: ClassVar[float] = 100

    treatments_: tuple[Treatment, ...] = ()

    def fit(self, target: pd.Series, drivers: pd.DataFrame) -> Self:
        """Learn from a series and its drivers.

        Parameters
        ----------
        target : Series
            The history, on consecutive months or years.
        drivers : DataFrame
            A column for each driver, complete on the same periods. It may have none.
        """
        self.monthly_ = target.index.freqstr == "M"
        self._check(target)
        _require_complete(drivers)
        self.unit_ = float(target.abs().mean()) or 1.0
        # Rounding clears the last bits, in which units differ and which an optimiser would amplify.
        self.history_ = (target / self.unit_).round(12)
        with _failing_cleanly():
            self._fit(self.history_, drivers)
        return self

    def predict(self, future: pd.DataFrame) -> pd.Series:
        """Forecast each period of `future`.

        Parameters
        ----------
        future : DataFrame
            The same drivers, from the period after the target's last.
        """
        _require_complete(future)
        with _failing_cleanly():
            values = np.asarray(self._predict(future), dtype=float)
        if not (np.abs(values) <= self.runaway * self.history_.abs().max()).all():
            raise ModelError(
                "its forecast runs away; try a shorter horizon or another model",
                "su pronóstico se dispara; pruebe un horizonte más corto u otro modelo",
            )
        return pd.Series(values * self.unit_, index=future.index, name=self.history_.name)

    def fewest_values(self) -> int:
        """The shortest history that the model can be fitted on."""
        return 2

    def completed(self) -> pd.Series:
        """The history with a value in each gap: by default, the latest of the same season."""
        history = self.history_ * self.unit_
        seasons = history.index.asi8 % periods_a_year(history)
        return history.groupby(seasons).ffill().interpolate()

    def _fit(self, target: pd.Series, drivers: pd.DataFrame) -> None:  # noqa: B027
        """Learn what the model needs beyond `history_`, if anything."""

    @abstractmethod
    def _predict(self, future: pd.DataFrame) -> ArrayLike: ...

    def _check(self, target: pd.Series) -> None:
        if self.monthly_only and not self.monthly_:
            raise ModelError(
                "it needs a monthly series; for an annual one use the model default or ols",
                "requiere una serie mensual; para una anual use el modelo default u ols",
            )
        finite = target[np.isfinite(target)]
        if len(finite) < (fewest := self.fewest_values()):
            raise ModelError(
                f"it needs {fewest} values and the series has {len(finite)}; import more",
                f"requiere {fewest} valores y la serie tiene {len(finite)}; importe más",
            )
        if len(finite) <= target.index[-1].ordinal - target.index[0].ordinal:
            gaps = pd.period_range(target.index[0], target.index[-1]).difference(finite.index)
            if not (self.takes_gaps and gaps.isin(target.index).all()):
                raise ModelError(
                    f"the series has a gap, in {name_periods(gaps)}; import what is missing",
                    f"a la serie le falta {name_periods(gaps)}; importe lo que falta",
                )
        if np.ptp(finite) == 0 and not self.takes_constants:
            raise ModelError(
                "the series is constant; check the column that was imported",
                "la serie es constante; revise la columna que importó",
            )


def steps_ahead(future: pd.DataFrame) -> np.ndarray:
    """1, 2, 3 and so on, for each period to forecast.

    Parameters
    ----------
    future : DataFrame
        What `predict` was given.
    """
    return np.arange(1, len(future) + 1)


def require_positive(series: pd.Series, what: str = "") -> pd.Series:
    unusable = series.index[series <= 0]
    if len(unusable):
        raise ModelError(
            f"it needs positive values and {what or 'the series'} is zero or less in {unusable[0]}",
            f"requiere valores positivos y {what or 'la serie'} es cero o menos en {unusable[0]}",
        )
    return series


def _require_complete(drivers: pd.DataFrame) -> None:
    for name, absent in zip(drivers, ~np.isfinite(drivers.to_numpy(dtype=float)).T, strict=True):
        if absent.any():
            named = name_periods(drivers.index[absent])
            raise ModelError(f"the driver {name} lacks {named}", f"a la variable {name} le falta {named}")


@contextmanager
def _failing_cleanly() -> Iterator[None]:
    """Each model checks its own convergence, so the libraries' warnings would only be noise."""
    with warnings.catch_warnings(record=True), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            yield
        except np.linalg.LinAlgError as error:
            raise ModelError(f"the fit did not converge ({error})", "el ajuste no convergió") from error
