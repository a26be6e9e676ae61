"""Join what a series follows, the index or a peak's energy, to its other drivers."""

import numpy as np
import pandas as pd

from newsforecast.core.months import name_periods, periods_a_year
from newsforecast.core.notes import Note
from newsforecast.demand.forecaster import ACTIVITY
from newsforecast.errors import InputError

# No model with drivers can be fitted on less.
FEWEST_SHARED_YEARS = 2


def shared_span(
    name: str, history: pd.Series, activity: pd.Series, notes: list[Note]
) -> tuple[pd.Series, pd.Series | None]:
    """The history from where `activity` starts, or all of it and no activity if they share too little."""
    first, driver = activity.index[0], activity.name
    if history.index[0] >= first:
        return history, activity
    if len(history.loc[first:]) < FEWEST_SHARED_YEARS * periods_a_year(history):
        notes.append(
            Note(
                f"{name} is projected without {driver}, which starts too late ({first}). Import more of it.",
                f"{name} se proyecta sin {driver}, que comienza muy tarde ({first}). Importe más historia.",
            )
        )
        return history, None
    notes.append(
        Note(
            f"The model learns {name} from {first}, where {driver} starts; earlier values are left out.",
            f"El modelo aprende {name} desde {first}, cuando comienza {driver}; se omite lo anterior.",
        )
    )
    return history.loc[first:], activity


def with_activity(drivers: pd.DataFrame, activity: pd.Series | None) -> pd.DataFrame:
    """The drivers with an ACTIVITY column, if there is one to add."""
    if activity is None:
        return drivers
    if activity.index[-1].ordinal - activity.index[0].ordinal >= len(activity):
        activity = _without_gaps(activity)
    values = activity.reindex(drivers.index).to_numpy()
    if np.isnan(values).any():
        lacking = name_periods(drivers.index[np.isnan(values)])
        raise InputError(
            f"The path of {activity.name} lacks {lacking}. Project it to the same horizon.",
            f"A la trayectoria de {activity.name} le falta {lacking}. Proyéctela al mismo horizonte.",
        )
    return drivers.assign(**{ACTIVITY: values})


def _without_gaps(energy: pd.Series) -> pd.Series:
    """The energy that a peak follows, filled as the default model would fill it."""
    from newsforecast.demand.models.panel import fit_panel

    energy = energy.reindex(pd.period_range(energy.index[0], energy.index[-1]))
    filled = fit_panel(energy.to_numpy(dtype=float)[:, None], energy.index).cleaned[:, 0]
    return energy.where(energy.notna(), filled)
