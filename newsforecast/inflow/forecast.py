"""Next month's inflow, and that of the next four months and of the snowmelt season."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.months import YEAR, months_between, to_month
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.errors import InputError, ModelError, NotEnoughDataError
from newsforecast.inflow.backtest import backtest_months, bias_notes
from newsforecast.inflow.classes import FlowClasses
from newsforecast.inflow.models import NETWORK_MODELS, solve
from newsforecast.inflow.options import SNOWMELT
from newsforecast.inflow.problem import Problem
from newsforecast.inflow.river import River
from newsforecast.inflow.seasons import Floats
from newsforecast.scoring.measures import LIMITS

# The months on which the model's own record is measured: fewer for the networks, which are slow.
RECORD_MONTHS = 10 * YEAR
NETWORK_RECORD_MONTHS = 2 * YEAR
SIGNIFICANCE = 0.05
TABLE_COLUMNS = ["first", "last", "value", *LIMITS, "median", "mean", "class", "total", "volume_hm3"]


@dataclass(frozen=True, eq=False)
class InflowForecast:
    """periods: `month`, `four_months` and `snowmelt`. Their flows are monthly means in the record's unit;
    `total` is the unbiased `mean` times the months, and `volume_hm3` holds if that unit is m³/s.
    record: the model's scores over the latest months, walking forward.
    """

    month: pd.Period
    model: str
    weeks: int
    periods: dict[str, dict[str, Any]]
    history: pd.Series
    climate: dict[str, Any]
    record: dict[str, Any]
    notes: tuple[Note, ...]

    @property
    def table(self) -> pd.DataFrame:
        rows = [{"period": name, **row} for name, row in self.periods.items()]
        return pd.DataFrame(rows)[["period", *TABLE_COLUMNS]]

    @property
    def summary(self) -> dict[str, Any]:
        return {
            "month": self.month,
            "model": self.model,
            "weeks": self.weeks,
            "forecast": self.periods["month"],
            "totals": {name: row for name, row in self.periods.items() if name != "month"},
            "climate": self.climate,
            "models": {self.model: self.record} if self.record else {},
            "notes": self.notes,
        }


def forecast_month(
    river: River,
    month: str | pd.Period | None = None,
    *,
    model: str = "default",
    weeks: int | None = None,
    snowmelt: tuple[int, int] = SNOWMELT,
    seed: int = DEFAULT_SEED,
) -> InflowForecast:
    """Forecast `month`, by default the one after the last whole month, from the record before it.

    `weeks` of that month update the forecast: by default all that are held, or none if `month` is given.
    """
    now = river.flow.index[-1] + 1 if month is None else to_month(month)
    if months_between(river.flow.index[-1], now) > YEAR:
        raise NotEnoughDataError(
            f"The flow ends in {river.flow.index[-1]}, over a year before {now}. Add data, or change --from."
        )
    weeks = _weeks_known(river, now, weeks, latest=month is None)
    known = river.before(now, weeks)
    problem = Problem.pose(known, now, now, now)
    periods = {"month": _period(known, now, (now, now), model, seed)}
    notes = [*known.notes, *known.climate_notes(now), *_month_notes(known, now, periods["month"])]
    for name, span in {"four_months": (now, now + 3), "snowmelt": _season(now, snowmelt)}.items():
        try:
            periods[name] = _period(known, now, span, model, seed)
        except ModelError as error:
            notes.append(Note(f"No {name} total. {error}", f"Sin total {name}: faltan años en el registro."))
    climate = {"series": problem.indices.series, "explained_variance": problem.indices.explained}
    record = _record(known, model, weeks, seed)
    notes += bias_notes(model, record)
    return InflowForecast(now, model, weeks, periods, known.flow, climate, record, tuple(notes))


def _weeks_known(river: River, now: pd.Period, asked: int | None, latest: bool) -> int:
    held = [weeks for weeks, means in river.first_weeks.items() if now in means.index]
    if asked is None:
        return max(held, default=0) if latest else 0
    river.require_weeks(asked)
    if asked and asked not in held:
        raise NotEnoughDataError(
            f"The flow lacks the first {7 * asked} days of {now}. Add them, or drop --weeks."
        )
    return asked


def _season(now: pd.Period, months: tuple[int, int]) -> tuple[pd.Period, pd.Period]:
    """The season under way, or else the next."""
    if not all(1 <= month <= YEAR for month in months):
        raise InputError("--snowmelt takes the season's first and last months, from 1 to 12, such as 10:3.")
    last = now + (months[1] - now.month) % YEAR
    return last - (months[1] - months[0]) % YEAR, last


def _period(
    known: River, now: pd.Period, span: tuple[pd.Period, pd.Period], model: str, seed: int
) -> dict[str, Any]:
    """Months of the span that are over count as observed. If one is missing, the span starts at `now`."""
    first, last = span
    observed = known.flow.reindex(pd.period_range(first, now - 1))
    if observed.isna().any():
        first, observed = now, observed[:0]
    months = pd.period_range(first, last)
    answer = solve(Problem.pose(known, now, max(first, now), last), model, seed)
    ahead = len(months) - len(observed)
    flows = {name: (observed.sum() + ahead * flow) / len(months) for name, flow in answer.flows.items()}
    return {
        "first": first,
        "last": last,
        "observed_months": len(observed),
        **flows,
        "total": flows["mean"] * len(months),
        "volume_hm3": flows["mean"] * sum(months.days_in_month) * 86_400 / 1e6,
        **_classify(known.flow, months, flows["median"]),
        "form": answer.form,
        "indices": answer.indices,
        "shapiro_wilk": _shapiro_wilk(answer.residuals),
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


def _record(known: River, model: str, weeks: int, seed: int) -> dict[str, Any]:
    months = NETWORK_RECORD_MONTHS if model in NETWORK_MODELS else RECORD_MONTHS
    start = known.flow.index[-months:][0]
    try:
        tested = backtest_months(known, start, models=[model], weeks=weeks, seed=seed)
    except (NotEnoughDataError, ModelError):  # a record just long enough to forecast from
        return {}
    return {**tested.scores[model], "months": len(tested.forecasts)}


def _month_notes(known: River, now: pd.Period, month: dict[str, Any]) -> list[Note]:
    notes, latest = [], known.flow.index[-1]
    if latest < now - 1:
        notes.append(
            Note(
                f"The latest flow is that of {latest}, so {now} is forecast from further back.",
                f"El último caudal es de {latest}, así que {now} se pronostica desde más atrás.",
            )
        )
    if known.climate and not month["indices"]:
        notes.append(
            Note(
                f"The model found no use for the climate indices in {now}: it rests on the flows alone.",
                f"El modelo no usó los índices climáticos en {now}: se basa solo en los caudales.",
            )
        )
    # Only the models of one calendar month draw their intervals from a normal curve.
    test = month["shapiro_wilk"]
    if test and test["p_value"] < SIGNIFICANCE and month["form"].startswith(("par", "network")):
        notes.append(
            Note(
                "Shapiro-Wilk rejects normal residuals for this month, so its intervals are rough.",
                "Shapiro-Wilk rechaza residuos normales en este mes: sus intervalos son aproximados.",
            )
        )
    return notes
