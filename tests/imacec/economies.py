"""Made-up indices and surveys whose paths can be worked out by hand."""

import numpy as np
import pandas as pd

from newsforecast.core.snapshot import Snapshot

SHAPE = np.array([1, 0.96, 1.06, 1.03, 1.02, 1, 0.99, 1.01, 0.99, 1.03, 1.05, 1.1])


def index(last, growth_pct=3.0, first="2005-01"):
    """Grows by exactly `growth_pct` a year, in smooth steps, under a fixed seasonal shape."""
    months = pd.period_range(first, last, freq="M")
    trend = 80 * (1 + growth_pct / 100) ** (np.arange(len(months)) / 12)
    return pd.Series(trend * SHAPE[months.month - 1], months)


def cyclical(last, growth_pct, swing=4):
    """The same, with growth `swing` points higher and lower at the ends of a four-year cycle."""
    steady = index(last, growth_pct)
    return steady * np.exp(swing / 100 * 2 / np.pi * np.sin(2 * np.pi * np.arange(len(steady)) / 48))


def said(result):
    return " ".join(note.en for note in result.notes)


def surveys(by_month):
    """From {survey month: {target year: growth}}."""
    rows = [
        (pd.Period(month), year, float(rate))
        for month, rates in by_month.items()
        for year, rate in rates.items()
    ]
    return pd.DataFrame(rows, columns=["survey_month", "target_year", "growth_pct"])


def surveyed(as_of, rates):
    """One survey, in the as-of month, of an economy that has grown 3% a year."""
    return Snapshot(expectations=surveys({as_of: rates}), series={"imacec": index(pd.Period(as_of) - 1)})


def yearly_growth(known, path):
    months = pd.concat([known.series["imacec"], path])
    totals = months.groupby(months.index.year).sum(min_count=12).dropna()
    return 100 * totals.pct_change()
