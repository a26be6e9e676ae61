"""How the inflow models would have done, each month forecast from the months before it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pandas as pd

from newsforecast.core.months import YEAR, name_periods, to_month
from newsforecast.core.notes import Note
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.errors import InputError, ModelError, NotEnoughDataError
from newsforecast.inflow.classes import FlowClasses
from newsforecast.inflow.models import solve
from newsforecast.inflow.options import MODEL_NAMES
from newsforecast.inflow.problem import FEWEST_YEARS, Problem
from newsforecast.inflow.river import River
from newsforecast.scoring.measures import mape_by, score, score_table

USUAL_TEST_MONTHS = 20 * YEAR
NOTABLE_BIAS_PCT = 5


@dataclass(frozen=True, eq=False)
class InflowBacktest:
    """forecasts: `model`, `month`, `actual`, `value`, `median`, `mean`, the bounds, `class`, `actual_class`.
    failures: why a model is absent from them.
    """

    forecasts: pd.DataFrame
    failures: dict[str, str]
    notes: tuple[Note, ...]

    @property
    def scores(self) -> dict[str, dict[str, Any]]:
        return {str(name): _score(rows) for name, rows in self.forecasts.groupby("model", sort=False)}

    @property
    def table(self) -> pd.DataFrame:
        return score_table(self.scores, ["bias_of_mean"])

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
    """Walk forward from `start` to `end`: by default the last 20 years, or the later half of a short record.

    What is forecast is the mean flow of the `span` months that begin with each month, `weeks` into it.
    """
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
    work = partial(_forecast_month, river, list(dict.fromkeys(models)), span, weeks, seed)
    rows = [row for month in runner.map(work, list(outcomes[months].items()), "Months") for row in month]
    failures = {
        row["model"]: f"{row['month']}: {row['failure']}" for row in reversed(rows) if "failure" in row
    }
    forecasts = pd.DataFrame([row for row in rows if row["model"] not in failures])
    if forecasts.empty:
        raise ModelError(next(iter(failures.values())))
    notes = [
        *river.notes,
        *_untested_notes(asked.difference(months)),
        *_zero_notes(int((outcomes[months] == 0).sum())),
        *(Note(f"Left out. {why}", f"Se omite el modelo {name}: falló.") for name, why in failures.items()),
        *river.climate_notes(months[-1]),
    ]
    if "default" in models and "default" not in failures:
        notes += bias_notes("default", _score(forecasts[forecasts["model"] == "default"]))
    return InflowBacktest(forecasts, failures, tuple(notes))


def bias_notes(model: str, scores: Mapping[str, Any]) -> list[Note]:
    if model != "default" or not scores.get("bias", 0) < -NOTABLE_BIAS_PCT:
        return []
    short, mean = f"{-scores['bias']:.0f}%", f"{scores['bias_of_mean']:+.1f}%"
    return [
        Note(
            "The default's `value` aims at the least percentage error, which leans low: walking forward it "
            f"summed to {short} less water than came. To plan volumes use `mean` (bias {mean}).",
            "El `value` por omisión busca el menor error porcentual y queda bajo: en la evaluación "
            f"sumó {short} menos agua de la que llegó. Para volúmenes use `mean` (sesgo {mean}).",
        )
    ]


def _test_months(
    held: pd.PeriodIndex, start: str | pd.Period | None, end: str | pd.Period | None
) -> pd.PeriodIndex:
    if start is not None and end is not None and to_month(start) > to_month(end):
        raise InputError(f"--from {start} is after --to {end}. Swap them.")
    months = held if end is None else held[held <= to_month(end)]
    if start is None:
        return months[max(len(months) - USUAL_TEST_MONTHS, len(months) // 2) :]
    return months[months >= to_month(start)]


def _forecast_month(
    river: River, models: Sequence[str], span: int, weeks: int, seed: int, outcome: tuple[pd.Period, float]
) -> list[dict[str, Any]]:
    month, actual = outcome
    problem = Problem.pose(river.before(month, weeks), month, month, month + span - 1)
    classes = FlowClasses.of(problem.target[problem.same_month])
    rows = []
    for model in models:
        row = {"model": model, "month": month, "actual": actual}
        try:
            answer = solve(problem, model, seed)
        except ModelError as error:
            rows.append({**row, "failure": str(error)})
            continue
        called, seen = (classes.name(flow) if classes else None for flow in (answer.median, actual))
        rows.append({**row, **answer.flows, "class": called, "actual_class": seen})
    return rows


def _score(rows: pd.DataFrame) -> dict[str, Any]:
    classed = rows.dropna(subset="class")
    of_mean = score(rows.assign(value=rows["mean"]))
    return {
        **score(rows),
        "mape_of_mean": of_mean["mape"],
        "bias_of_mean": of_mean["bias"],
        "class_accuracy": (classed["class"] == classed["actual_class"]).mean(),
        "by_month": mape_by(rows, rows["month"].dt.month),
    }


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
