"""Next month's inflow, and that of the next four months and of the snowmelt season."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from newsforecast.core.months import YEAR, months_between, to_month
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.errors import ModelError, NotEnoughDataError
from newsforecast.inflow.backtest import backtest_months
from newsforecast.inflow.dataset import Dataset
from newsforecast.inflow.models import NETWORK_MODELS
from newsforecast.inflow.options import SNOWMELT
from newsforecast.inflow.periods import forecast_period, next_season
from newsforecast.inflow.river import River
from newsforecast.inflow.scores import bias_notes
from newsforecast.scoring.measures import LIMITS

# The months on which the model's own record is measured: fewer for the networks, which are slow.
RECORD_MONTHS = 10 * YEAR
NETWORK_RECORD_MONTHS = 2 * YEAR
SIGNIFICANCE = 0.05
TABLE_COLUMNS = [
    "first",
    "last",
    "value",
    *LIMITS,
    "median",
    "mean",
    "class",
    "total",
    "volume_hm3",
    "cautious",
]


@dataclass(frozen=True, eq=False)
class InflowForecast:
    """One month's forecast, and that of the longer periods.

    periods: `month`, `four_months` and `snowmelt`. Their flows are monthly means in the record's unit;
        `total` is `mean` times the months, and `volume_hm3` holds if that unit is m³/s.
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
    """Forecast the mean flow of a month, of four months and of the snowmelt season, with intervals.

    Parameters
    ----------
    river : River
        The flow and any climate series, from `River.of`. Only what came before `month` is used.
    month : str or pandas.Period, optional
        The month to forecast, as YYYY-MM. By default, the one after the last whole month.
    model : {"default", "selected", "par", "parx", "network", "plain_par", "median"}, default "default"
        The default is a periodic regression that borrows from the neighbouring months.
    weeks : {0, 1, 2}, optional
        How many of that month's first weeks update the forecast, from daily flows. By default all that are
        held, or none if `month` is given.
    snowmelt : tuple of int, default (10, 3)
        The season's first and last calendar months.
    seed : int, default 2023
        Draws the networks' first weights. The other models draw nothing.

    Returns
    -------
    InflowForecast
        Its `table`, `summary` and `notes` are what `inflow forecast` prints. `value` is the median, `mean`
        the figure for volumes, and `cautious` the lower one with the least expected percentage error.

    References
    ----------
    docs/inflow.md gives each method. All but the default and the baselines follow the study "Pronóstico de
    caudales de las cuencas de Betania y Bío-Bío utilizando métodos estadísticos".
    """
    now = river.flow.index[-1] + 1 if month is None else to_month(month)
    if months_between(river.flow.index[-1], now) > YEAR:
        raise NotEnoughDataError(
            f"The flow ends in {river.flow.index[-1]}, over a year before {now}. Add data, or change --from."
        )
    weeks = _weeks_known(river, now, weeks, latest=month is None)
    known = river.before(now, weeks)
    data = Dataset.at(known, now, now, now)
    periods = {"month": forecast_period(known, now, (now, now), model, seed)}
    notes = [*known.notes, *known.climate_notes(now), *_month_notes(known, now, periods["month"])]
    for name, span in {"four_months": (now, now + 3), "snowmelt": next_season(now, snowmelt)}.items():
        try:
            periods[name] = forecast_period(known, now, span, model, seed)
        except ModelError as error:
            notes.append(Note(f"No {name} total. {error}", f"Sin total {name}: faltan años en el registro."))
    climate = {"series": data.indices.series, "explained_variance": data.indices.explained}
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
