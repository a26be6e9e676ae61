"""Forecasts under every scenario, with intervals, annual figures and sensitivities."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.doubts import forecast_doubts
from newsforecast.core.months import periods_a_year
from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.annual import annual_table
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook
from newsforecast.demand.past import PAST_HORIZON, PastPaths, known_errors, past_forecasts, past_origins
from newsforecast.demand.results import DemandForecast, Forecasts, PastErrors, Sensitivity
from newsforecast.errors import NewsforecastError
from newsforecast.scoring.intervals import fit_error_model
from newsforecast.scoring.measures import error_measures


def forecast_targets(
    snapshot: Snapshot,
    names: Sequence[str],
    paths: pd.DataFrame | None,
    past_paths: PastPaths,
    options: DemandOptions,
    seed: int,
    future: Mapping[str, pd.Series] | None = None,
    runner: Runner = SERIAL,
) -> Forecasts:
    """Forecast each stored series of `names` along each column of `paths`, which is None with no index.

    `past_paths` are those of past origins, so the errors that size the intervals include their error.
    `future` holds the planner's own values of drivers. A target that fails is listed in `failures`.
    """
    known = snapshot.without_headlines().as_of()
    spec = ModelSpec(options.model, options, seed)
    spec.make()  # a mistake in the model's name is no target's failure
    outlook = Outlook(known, paths, spec, options.horizon, future)
    values: dict[str, dict[str, pd.Series]] = {}
    failures: dict[str, NewsforecastError] = {}
    for name in runner.track(names, len(names), "Forecasting demand"):
        try:
            values[name] = {scenario: outlook.forecast(name, scenario) for scenario in outlook.scenarios}
        except NewsforecastError as error:
            failures[name] = error
    origins = {(name, spec): frozenset(past_origins(known.series[name], spec)) for name in values}
    past = past_forecasts(
        known, origins, past_paths, min(options.horizon, PAST_HORIZON), runner, "Sizing intervals"
    )
    made = {}
    for (name, _), attempts in past.items():
        try:
            made[name] = _describe(
                outlook, name, values[name], known_errors(known.series[name], spec, attempts)
            )
        except NewsforecastError as error:
            failures[name] = error
    return Forecasts(made, failures)


def _describe(
    outlook: Outlook, name: str, values: Mapping[str, pd.Series], past: Sequence[pd.DataFrame]
) -> DemandForecast:
    history, measure = outlook.known.series[name], outlook.known.info(name).annual_measure
    error_model = fit_error_model(history, past)
    months, years = [], []
    for scenario, forecast in values.items():
        table = pd.DataFrame({"scenario": scenario, "value": forecast}).join(error_model.limits(forecast))
        months.append(table.rename_axis("month").reset_index())
        years.append(annual_table(forecast, error_model, measure, outlook.spec.seed))
        years[-1].insert(1, "scenario", scenario)
    sensitivities, past_errors = outlook.sensitivities(name), _past_errors(history, past)
    notes = [
        *_staleness(outlook.known, name),
        *forecast_doubts(name, history, outlook.known.info(name)),
        *outlook.notes(name),
        *_on_scenarios(outlook, name, sensitivities),
        *_on_plans(outlook, name, sensitivities),
        *_on_intervals(name, past_errors),
    ]
    return DemandForecast(
        name=name,
        model=outlook.spec.model,
        scenario=outlook.scenario,
        history=history,
        frame=pd.concat(months, ignore_index=True),
        annual=pd.concat(years, ignore_index=True),
        annual_measure=measure,
        sensitivities=sensitivities,
        past_errors=past_errors,
        notes=tuple(notes),
    )


def _past_errors(history: pd.Series, past: Sequence[pd.DataFrame]) -> PastErrors:
    if not past:
        return PastErrors(origins=0, forecasts=0, months_ahead=0, mape=np.nan, seasonal_naive_mape=np.nan)
    per_year = periods_a_year(history)
    last_years = [history.loc[: table.index[0] - 1].to_numpy()[-per_year:] for table in past]
    repeated = [np.resize(year, len(table)) for year, table in zip(last_years, past, strict=True)]
    scored = pd.concat(past)
    return PastErrors(
        origins=len(past),
        forecasts=len(scored),
        months_ahead=max(map(len, past)) * 12 // per_year,
        mape=error_measures(scored["actual"], scored["forecast"])["mape"],
        seasonal_naive_mape=error_measures(scored["actual"], np.concatenate(repeated))["mape"],
    )


def _staleness(known: Snapshot, name: str) -> list[Note]:
    last = known.series[name].index[-1]
    if (last + 1).asfreq("M") > known.month - known.lag(name):
        return []
    return [
        Note(
            f"The series {name} is stale: it ends in {last}, so its forecast starts in {last + 1}, "
            f"not after {known.month}. Import newer figures.",
            f"La serie {name} está desactualizada: termina en {last}, así que su pronóstico parte en "
            f"{last + 1} y no después de {known.month}. Importe cifras más nuevas.",
        )
    ]


def _on_scenarios(outlook: Outlook, name: str, sensitivities: Sequence[Sensitivity]) -> list[Note]:
    model, notes = outlook.spec.model, []
    if (
        outlook.known.info(name).kind == "peak"
        and outlook.spec.uses_drivers
        and not outlook.follows_energy(name)
    ):
        notes.append(
            Note(
                f"There is no energy series for {name} to follow: it is forecast by itself.",
                f"No hay serie de energía que {name} pueda seguir: se pronostica por sí sola.",
            )
        )
    response = next((each.change_pct for each in sensitivities if each.driver == IMACEC), 0.0)
    if outlook.paths is None:
        notes.append(
            Note(
                "There is no activity index to use: demand is projected from its own past.",
                "No hay un índice de actividad utilizable: la demanda se proyecta desde su propia historia.",
            )
        )
    elif response <= 0 and len(outlook.scenarios) > 1 and not outlook.is_path(name):
        notes.append(
            Note(
                f"In the model {model}, {name} does not rise with IMACEC: its scenarios say nothing.",
                f"En el modelo {model}, {name} no sube con el IMACEC: sus escenarios no informan.",
            )
        )
    return notes


def _on_plans(outlook: Outlook, name: str, sensitivities: Sequence[Sensitivity]) -> list[Note]:
    """The planner's future values of a driver are never ignored in silence."""
    model, heeded = outlook.spec.model, {each.driver for each in sensitivities if each.change_pct}
    return [
        Note(
            f"The future values of {driver} change nothing: in the model {model}, {name} does not depend "
            "on it. It needs its past values stored, and may need listing under demand.forced_inputs.",
            f"Los valores futuros de {driver} no cambian nada: en el modelo {model}, {name} no depende de "
            "esa variable. Requiere sus valores pasados y, quizá, figurar en demand.forced_inputs.",
        )
        for driver in outlook.future or {}
        if driver not in {*heeded, name}
    ]


def _on_intervals(name: str, past: PastErrors) -> list[Note]:
    if past.months_ahead >= PAST_HORIZON:
        return []
    return [
        Note(
            f"No past forecast of {name} could be checked five years ahead: its intervals rest largely "
            "on an assumed error of growth, and are a rough guide.",
            f"Ningún pronóstico pasado de {name} pudo comprobarse a cinco años: sus intervalos descansan "
            "sobre todo en un error de crecimiento supuesto y son solo una guía.",
        )
    ]
