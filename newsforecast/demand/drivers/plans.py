"""The planner's own future values of a driver, matched by date."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from newsforecast.core.months import name_periods, periods_a_year
from newsforecast.core.notes import Note
from newsforecast.demand.drivers.frequency import on_frequency
from newsforecast.demand.forecaster import ACTIVITY
from newsforecast.errors import InputError

# A plan that starts this many times above or below the recent past is probably in another unit.
OTHER_UNIT = 3


def check_names(planned: Iterable[str], drivers: Sequence[str], target: str) -> None:
    """A plan for the target itself passes: in a run, it may be another target's driver."""
    for name in planned:
        if name in ("imacec", ACTIVITY):
            raise InputError(
                "IMACEC takes growth rates, not future values. Give them as --growth YEAR=PCT.",
                "El IMACEC admite tasas de crecimiento, no valores futuros. Indíquelas con --growth AÑO=PCT.",
            )
        if name != target and name not in drivers:
            raise InputError(
                f"Future values were given for {name!r}, which is not a driver (there are: "
                f"{', '.join(drivers) or 'none'}). Import its past and list it under demand.drivers.",
                f"Se dieron valores futuros de {name!r}, que no es una variable del modelo (hay: "
                f"{', '.join(drivers) or 'ninguna'}). Importe su historia e inclúyala en demand.drivers.",
            )


def planned_values(
    driver: str, plan: pd.Series, observed: pd.Series, periods: pd.PeriodIndex, as_of: pd.Period
) -> pd.Series:
    """The plan after the last observed value. It must cover every period that ends after the as-of month."""
    if not isinstance(plan.index, pd.PeriodIndex | pd.DatetimeIndex) or plan.index.has_duplicates:
        raise InputError(
            f"The future values of {driver} need dates, each once. Index them by month.",
            f"Los valores futuros de {driver} requieren fechas sin repetir. Ordénelos por mes.",
        )
    plan = plan[np.isfinite(plan)]
    if isinstance(plan.index, pd.DatetimeIndex):
        plan = plan.groupby(plan.index.to_period(periods.freqstr)).mean()
    plan = on_frequency(plan, periods)
    if len(missing := periods[periods.asfreq("M") > as_of].difference(plan.index)):
        raise InputError(
            f"The future values of {driver} lack {name_periods(missing)}. "
            f"Give every one to {periods[-1]}, or shorten the horizon.",
            f"A los valores futuros de {driver} les falta {name_periods(missing)}. "
            f"Indíquelos todos hasta {periods[-1]}, o acorte el horizonte.",
        )
    return plan[plan.index > observed.index[-1]]


def on_size(driver: str, planned: pd.Series, observed: pd.Series) -> list[Note]:
    """A warning if the plan's first year is far outside the last one observed."""
    count = periods_a_year(observed)
    past, start = observed.iloc[-count:].abs(), planned.iloc[:count].abs()
    if not (start.min() > OTHER_UNIT * past.max() or OTHER_UNIT * start.max() < past.min()):
        return []
    given, last = f"{planned.iloc[0]:g}", f"{observed.iloc[-1]:g}"
    return [
        Note(
            f"The future values of {driver} start at {given} and its past ends at {last}. Check their unit.",
            f"Los valores futuros de {driver} parten en {given} y su historia termina en {last}. "
            "Revise la unidad.",
        )
    ]
