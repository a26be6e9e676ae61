"""The forecast of one period: its flows, its volume and its class."""

from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR
from newsforecast.errors import InputError
from newsforecast.inflow.classes import FlowClasses
from newsforecast.inflow.dataset import Dataset
from newsforecast.inflow.models import predict
from newsforecast.inflow.river import River
from newsforecast.inflow.seasons import Floats


def next_season(now: pd.Period, months: tuple[int, int]) -> tuple[pd.Period, pd.Period]:
    """The season under way, or else the next."""
    if not all(1 <= month <= YEAR for month in months):
        raise InputError("--snowmelt takes the season's first and last months, from 1 to 12, such as 10:3.")
    last = now + (months[1] - now.month) % YEAR
    return last - (months[1] - months[0]) % YEAR, last


def forecast_period(
    known: River, now: pd.Period, span: tuple[pd.Period, pd.Period], model: str, seed: int
) -> dict[str, Any]:
    """Months of the span that are over count as observed. If one is missing, the span starts at `now`."""
    first, last = span
    observed = known.flow.reindex(pd.period_range(first, now - 1))
    if observed.isna().any():
        first, observed = now, observed[:0]
    months = pd.period_range(first, last)
    prediction = predict(Dataset.at(known, now, max(first, now), last), model, seed)
    ahead = len(months) - len(observed)
    flows = {name: (observed.sum() + ahead * flow) / len(months) for name, flow in prediction.flows.items()}
    return {
        "first": first,
        "last": last,
        "observed_months": len(observed),
        **flows,
        "total": flows["mean"] * len(months),
        "volume_hm3": flows["mean"] * sum(months.days_in_month) * 86_400 / 1e6,
        **_classify(known.flow, months, flows["median"]),
        "form": prediction.form,
        "indices": prediction.indices,
        "shapiro_wilk": _shapiro_wilk(prediction.residuals),
    }


def _classify(flow: pd.Series, months: pd.PeriodIndex, value: float) -> dict[str, Any]:
    means = flow.reindex(pd.period_range(flow.index[0], flow.index[-1])).rolling(len(months)).mean()
    classes = FlowClasses.of(means[means.index.month == months[-1].month].dropna().round(9).to_numpy())
    if classes is None:
        return {"class": None, "class_limits": None, "silhouette": None}
    return {"class": classes.name(value), "class_limits": classes.limits, "silhouette": classes.silhouette}


def _shapiro_wilk(residuals: Floats) -> dict[str, float] | None:
    from scipy.stats import shapiro

    if len(residuals) < 3 or np.ptp(residuals) < 1e-9:
        return None
    test = shapiro(residuals)
    return {"statistic": float(test.statistic), "p_value": float(test.pvalue)}
