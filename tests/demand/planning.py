"""Short ways to call the demand stage as the monthly run does."""

from dataclasses import replace

import pandas as pd

from benchmarks.stages import forecast_series, paths_of
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook


def with_series(snapshot, **series):
    """A copy with these series replaced, or removed where None."""
    merged = {**snapshot.series, **series}
    return replace(snapshot, series={name: values for name, values in merged.items() if values is not None})


def outlook_of(snapshot, **settings):
    known, options = snapshot.without_headlines().as_of(), DemandOptions(**settings)
    return Outlook(
        known, paths_of(known, options.horizon), ModelSpec(options.model, options, 1), options.horizon
    )


def forecasts_of(snapshot, *names, future=None, **settings):
    return forecast_series(snapshot, names, DemandOptions(**settings), 1, future)


def by_scenario(made, column="value"):
    return made.frame.pivot(index="month", columns="scenario", values=column)


def said(notes):
    return " ".join(note.en for note in notes)


def decembers(first, last):
    return [pd.Period(f"{year}-12") for year in range(first, last + 1)]
