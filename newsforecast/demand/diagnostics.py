"""Tests of a model's errors and of its drivers, each with a line saying what it means."""

from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.months import YEAR, name_periods
from newsforecast.core.notes import Note, left_out
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.endogeneity import endogeneity_tests
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.loads import SeriesLoads
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook
from newsforecast.demand.past import PastPaths, past_forecasts
from newsforecast.demand.results import Diagnosis, Sensitivity
from newsforecast.demand.statistics import Finding, autocorrelations, lag_findings, residual_tests
from newsforecast.errors import NewsforecastError, NotEnoughDataError
from newsforecast.scoring.measures import error_measures

ERRORS_TESTED, SLOW_ERRORS_TESTED = 60, 36
NEGLIGIBLE_PCT = 0.005


def diagnose(
    snapshot: Snapshot,
    name: str,
    paths: pd.DataFrame | None,
    past_paths: PastPaths,
    options: DemandOptions,
    seed: int,
    runner: Runner = SERIAL,
) -> Diagnosis:
    """Diagnose `options.model` on the series `name`. A test that the data cannot bear gets a note.

    The errors are those of real forecasts one period ahead, each refitted on what was known then: a fit's
    own residuals would flatter a flexible model.

    Parameters
    ----------
    snapshot : Snapshot
        The data, which is cut to its as-of month.
    name : str
        The stored series.
    paths : DataFrame or None
        This month's IMACEC paths; None where there is no index.
    past_paths : mapping of Period to DataFrame
        The paths as they stood at each of `tested_origins`.
    options : DemandOptions
        Gives the model and the horizon of the sensitivities.
    seed : int
        Seeds the models that draw random numbers.
    runner : Runner, default SERIAL
        Shares out the origins.
    """
    known = snapshot.without_headlines().as_of()
    known = SeriesLoads(known, options.scenario, options.parts).removed()
    spec = ModelSpec(options.model, options, seed)
    outlook = Outlook(known, paths, spec, options.horizon)
    outlook.forecast(name)
    sensitivities, notes = outlook.sensitivities(name), list(outlook.notes(name))
    if not sensitivities:
        notes.append(_no_sensitivities(spec.model))
    summary: dict[str, Any] = {"series": name, "model": spec.model, "as_of": str(known.month)}
    findings: list[Finding] = []
    try:
        past = _one_step_forecasts(known, name, spec, past_paths, runner, notes)
        findings, details = _on_errors(past)
        summary |= details
    except NotEnoughDataError as error:
        notes.append(left_out("the tests of the errors", "el examen de los errores", error))
    try:
        findings += endogeneity_tests(known.series[name], known.require(IMACEC))
    except NewsforecastError as error:
        notes.append(left_out("the Granger and Hausman tests", "el examen de Granger y Hausman", error))
    findings += map(_on_sensitivity, sensitivities)
    summary["tests"] = [asdict(finding) for finding in findings]
    summary["sensitivities"] = [asdict(each) for each in sensitivities]
    table = pd.DataFrame(summary["tests"], columns=["test", "statistic", "p_value", "meaning"])
    return Diagnosis(summary, table, tuple(notes))


def tested_origins(known: Snapshot, name: str, spec: ModelSpec) -> pd.PeriodIndex:
    """The origins of the one-step forecasts, of the series `name` in `known` by `spec`, that are tested."""
    count = SLOW_ERRORS_TESTED if spec.is_slow else ERRORS_TESTED
    return (known.require(name).index[1:][-count:] - 1).asfreq("M") + known.lag(name)


def _one_step_forecasts(
    known: Snapshot, name: str, spec: ModelSpec, past_paths: PastPaths, runner: Runner, notes: list[Note]
) -> pd.DataFrame:
    """`actual` and `forecast` over the latest unbroken run of periods that could be forecast."""
    origins = tested_origins(known, name, spec)
    actual = known.series[name].iloc[1:].iloc[-len(origins) :]
    horizon = 1 if actual.index.freqstr == "M" else YEAR
    job = name, spec
    attempts = past_forecasts(known, {job: origins}, past_paths, horizon, runner, "Testing past forecasts")[
        job
    ]
    made = [attempts[origin] for origin in origins]
    past = pd.DataFrame(
        {
            "actual": actual,
            "forecast": [each.iloc[0] if isinstance(each, pd.Series) else np.nan for each in made],
        }
    )
    failed = past.index[past["forecast"].isna()]
    if failed.empty:
        return past
    # Early origins with too little history are to be expected; a failure after a success is not.
    if past["forecast"].loc[: failed[-1]].notna().any():
        notes.append(_failed_origins(spec.model, failed))
    return past.loc[failed[-1] + 1 :]


def _on_errors(past: pd.DataFrame) -> tuple[list[Finding], dict[str, Any]]:
    """The findings, and for the summary the error measures and the correlations at every lag."""
    # Relative errors: those of a growing series would otherwise grow with it.
    errors = past["actual"] - past["forecast"]
    if (past["actual"] > 0).all():
        errors = 100 * errors / past["actual"]
    correlations = autocorrelations(errors)
    span = {"count": len(past), "first": str(past.index[0]), "last": str(past.index[-1])}
    measures = error_measures(past["actual"], past["forecast"])
    meaning = f"Mean absolute error in per cent, one step ahead, from {span['first']} to {span['last']}."
    size = Finding("mape", measures["mape"], np.nan, meaning)
    details = {"errors": span | measures, "autocorrelations": correlations.reset_index().to_dict("records")}
    return [size, *residual_tests(errors), *lag_findings(correlations, len(errors))], details


def _on_sensitivity(sensitivity: Sensitivity) -> Finding:
    driver, change = sensitivity.driver, sensitivity.change_pct
    step = "1%" if sensitivity.unit == "%" else "one degree"
    effect = f"is {abs(change):.2f}% {'higher' if change > 0 else 'lower'}"
    if abs(change) < NEGLIGIBLE_PCT:
        effect = "does not move"
    meaning = f"With {driver} {step} higher throughout, the forecast {effect}."
    return Finding(f"sensitivity_{driver}", change, np.nan, meaning)


def _no_sensitivities(model: str) -> Note:
    return Note(
        f"There are no sensitivities: the model {model} has no uncertain driver here.",
        f"No hay sensibilidades: aquí el modelo {model} no usa variables inciertas.",
    )


def _failed_origins(model: str, periods: pd.PeriodIndex) -> Note:
    named = name_periods(periods[::-1])
    return Note(
        f"The model {model} could not forecast {named}: only later errors are tested.",
        f"El modelo {model} no pudo pronosticar {named}: solo se examinan los errores posteriores.",
    )
