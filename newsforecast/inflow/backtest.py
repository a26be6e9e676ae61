"""How the inflow models would have done, each month forecast from the months before it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from newsforecast.core.months import YEAR, name_periods, to_month
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import InputError, ModelError, NewsforecastError, NotEnoughDataError
from newsforecast.inflow.classes import FlowClasses
from newsforecast.inflow.dataset import FEWEST_YEARS, Dataset
from newsforecast.inflow.models import check_models, predict
from newsforecast.inflow.options import MODEL_NAMES
from newsforecast.inflow.river import River
from newsforecast.inflow.scores import bias_notes, flow_scores
from newsforecast.scoring.measures import score_table
from newsforecast.scoring.rolling import attempt, first_failure, roll

USUAL_TEST_MONTHS = 20 * YEAR


class _Forecast(NamedTuple):
    flows: dict[str, float]
    classes: FlowClasses | None


@dataclass(frozen=True, eq=False)
class InflowBacktest:
    """Past forecasts beside their outcomes.

    forecasts: `model`, `month`, `actual`, `value`, the limits, `median`, `mean`, `cautious` and the classes.
    failures: why a model is absent from them.
    """

    forecasts: pd.DataFrame
    failures: dict[str, str]
    notes: tuple[Note, ...]

    @property
    def scores(self) -> dict[str, dict[str, Any]]:
        return {str(name): flow_scores(rows) for name, rows in self.forecasts.groupby("model", sort=False)}

    @property
    def table(self) -> pd.DataFrame:
        return score_table(self.scores, ["bias_of_mean", "pinball_loss"])

    @property
    def summary(self) -> dict[str, Any]:
        months = self.forecasts["month"]
        return {
            "from": months.min(),
            "to": months.max(),
            "months": months.nunique(),
            "models": self.scores,
            "failures": self.failures,
            "notes": self.notes,
        }


def backtest_months(
    river: River,
    start: str | pd.Period | None = None,
    end: str | pd.Period | None = None,
    *,
    models: Sequence[str] = MODEL_NAMES,
    span: int = 1,
    weeks: int = 0,
    seed: int = DEFAULT_SEED,
    runner: Runner = SERIAL,
) -> InflowBacktest:
    """Score the inflow models, each month forecast as `forecast_month` would have when it began.

    Parameters
    ----------
    river : River
        The flow and any climate series, from `River.of`.
    start : str or pandas.Period, optional
        The first month to test, as YYYY-MM. By default the last 20 years are tested, or the later half of
        a short record.
    end : str or pandas.Period, optional
        The last month to test. By default, the record's last.
    models : sequence of str, default all
        Any of "default", "selected", "par", "parx", "network", "plain_par" and "median".
    span : int, default 1
        What is forecast is the mean flow of this many months, beginning with each month.
    weeks : {0, 1, 2}, default 0
        How many weeks of each month are known when it is forecast. It needs daily flows.
    seed : int, default 2023
        Draws the networks' first weights. The other models draw nothing.
    runner : Runner, default Runner()
        Where the fits run. The results are the same.

    Returns
    -------
    InflowBacktest
        Its `table`, `summary` and `notes` are what `inflow backtest` prints; `forecasts` has every month.

    References
    ----------
    docs/inflow.md gives each model and each score of this rolling-origin evaluation.
    """
    check_models(models)
    if span < 1:
        raise InputError(f"A span of {span} months holds nothing to forecast. Give 1 or more.")
    river.require_weeks(weeks)
    outcomes = river.flow.reindex(pd.period_range(river.flow.index[0], river.flow.index[-1]))
    outcomes = outcomes.rolling(span).mean().shift(1 - span).dropna().clip(lower=0)
    asked = _test_months(outcomes.index, start, end)
    years_before = river.flow.groupby(river.flow.index.month).cumcount()
    months = asked[years_before[asked] >= FEWEST_YEARS]
    if months.empty:
        raise NotEnoughDataError(
            f"No month to test has a known outcome and {FEWEST_YEARS} years before it: the flow runs from "
            f"{river.flow.index[0]} to {river.flow.index[-1]}. Give a longer record or other --from and --to."
        )
    work = partial(_forecast_month, list(dict.fromkeys(models)), span, seed)
    rolled = roll(list(months), partial(_known_at, river, weeks), work, runner, "Months")
    failures = {model: str(error) for model in rolled if (error := first_failure(rolled[model], months))}
    forecasts = pd.DataFrame(
        {"model": model, "month": month, **_row(forecast, outcomes[month])}
        for model in rolled
        for month, forecast in rolled[model].items()
        if model not in failures and isinstance(forecast, _Forecast)
    )
    if forecasts.empty:
        raise ModelError(next(iter(failures.values())))
    forecasts = forecasts.sort_values("month", kind="stable", ignore_index=True)
    notes = [
        *river.notes,
        *_untested_notes(asked.difference(months)),
        *_zero_notes(int((outcomes[months] == 0).sum())),
        *(Note(f"Left out. {why}", f"Se omite el modelo {name}: falló.") for name, why in failures.items()),
        *river.climate_notes(months[-1]),
    ]
    first = forecasts["model"].iloc[0]
    notes += bias_notes(first, flow_scores(forecasts[forecasts["model"] == first]))
    return InflowBacktest(forecasts, failures, tuple(notes))


def _test_months(
    held: pd.PeriodIndex, start: str | pd.Period | None, end: str | pd.Period | None
) -> pd.PeriodIndex:
    if start is not None and end is not None and to_month(start) > to_month(end):
        raise InputError(f"--from {start} is after --to {end}. Swap them.")
    months = held if end is None else held[held <= to_month(end)]
    if start is None:
        return months[max(len(months) - USUAL_TEST_MONTHS, len(months) // 2) :]
    return months[months >= to_month(start)]


def _known_at(river: River, weeks: int, month: pd.Period) -> tuple[pd.Period, River]:
    return month, river.before(month, weeks)


def _forecast_month(
    models: Sequence[str], span: int, seed: int, known: tuple[pd.Period, River]
) -> dict[str, _Forecast | NewsforecastError]:
    month, river = known
    data = Dataset.at(river, month, month, month + span - 1)
    classes = FlowClasses.of(data.target[data.same_month])
    return {model: attempt(_forecast, data, model, seed, classes) for model in models}


def _forecast(data: Dataset, model: str, seed: int, classes: FlowClasses | None) -> _Forecast:
    return _Forecast(predict(data, model, seed).flows, classes)


def _row(forecast: _Forecast, actual: float) -> dict[str, Any]:
    flows, classes = forecast
    called, seen = (classes.name(flow) if classes else None for flow in (flows["value"], actual))
    return {"actual": actual, **flows, "class": called, "actual_class": seen}


def _untested_notes(months: pd.PeriodIndex) -> list[Note]:
    if months.empty:
        return []
    named = name_periods(months)
    return [
        Note(
            f"Not tested, having fewer than {FEWEST_YEARS} years before them: {named}.",
            f"No se evalúan, por tener menos de {FEWEST_YEARS} años antes: {named}.",
        )
    ]


def _zero_notes(count: int) -> list[Note]:
    if not count:
        return []
    return [
        Note(
            f"Outcomes of zero: {count}. MAPE and MPE are undefined there; all other scores count them.",
            f"Caudales nulos: {count}. MAPE y MPE no están definidos ahí; las demás medidas los cuentan.",
        )
    ]
