"""Forecasts under every scenario, with intervals, annual figures and sensitivities."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.doubts import doubts_behind
from newsforecast.core.months import periods_a_year
from newsforecast.core.notes import Note
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.annual import annual_table
from newsforecast.demand.fitting import ModelSpec
from newsforecast.demand.loaded_outlook import LoadedOutlook
from newsforecast.demand.loads import unused_loads
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.outlook import Outlook
from newsforecast.demand.past import (
    PAST_HORIZON,
    PastCache,
    PastPaths,
    known_errors,
    past_forecasts,
    past_origins,
    since_start,
)
from newsforecast.demand.results import DemandForecast, Forecasts, PastErrors, Sensitivity
from newsforecast.errors import NewsforecastError
from newsforecast.scoring.backtest import last_year_repeated
from newsforecast.scoring.intervals import fit_error_model
from newsforecast.scoring.measures import error_measures
from newsforecast.scoring.rolling import attempt


def forecast_targets(
    snapshot: Snapshot,
    names: Sequence[str],
    paths: pd.DataFrame | None,
    past_paths: PastPaths,
    options: DemandOptions,
    seed: int,
    future: Mapping[str, pd.Series] | None = None,
    runner: Runner = SERIAL,
    cache: PastCache | None = None,
) -> Forecasts:
    """Forecast each stored series of `names` along each column of `paths`, which is None with no index.

    `past_paths` are those of past origins, so the errors that size the intervals include their error.
    `future` holds the planner's own values of drivers. A target that fails is listed in `failures`.
    """
    spec = ModelSpec(options.model, options, seed)
    spec.make()  # a mistake in the model's name is no target's failure
    outlook = LoadedOutlook(snapshot.without_headlines().as_of(), paths, spec, options.horizon, future)
    base = outlook.base(outlook.scenario)
    failures: dict[str, NewsforecastError] = {}
    for name in runner.track(names, len(names), "Forecasting demand"):
        if isinstance(outcome := attempt(base.forecast, name), NewsforecastError):
            failures[name] = outcome
    histories = {name: base.known.series[name] for name in names if name not in failures}
    origins = {(name, spec): past_origins(history, spec) for name, history in histories.items()}
    horizon = min(options.horizon, PAST_HORIZON)
    past = past_forecasts(base.known, origins, past_paths, horizon, runner, "Sizing intervals", cache)
    made = {}
    for (name, _), attempts in past.items():
        try:
            made[name] = _describe(outlook, name, known_errors(histories[name], spec, attempts))
        except NewsforecastError as error:
            failures[name] = error
    return Forecasts(made, failures)


def _describe(outlook: LoadedOutlook, name: str, past: Sequence[pd.DataFrame]) -> DemandForecast:
    known, base, spec = outlook.known, outlook.base(outlook.scenario), outlook.spec
    history, info = known.series[name], known.info(name)
    error_model, completed = (
        fit_error_model(since_start(base.known.series[name]), past),
        outlook.completed(name),
    )
    months, years = {}, {}
    for scenario in outlook.scenarios:
        forecast, loads = outlook.forecast_and_loads(name, scenario)
        is_open = bool(forecast.any())  # a closed series has no errors to draw
        table = (
            forecast.to_frame("value").join(error_model.limits(forecast) * is_open).add(loads, axis="index")
        )
        draws = error_model.draws(forecast, spec.seed) * is_open + loads.to_numpy()[:, None]
        floor = min(0, history.min(), forecast.min()) if (loads < 0).any() else -np.inf
        months[scenario] = table.clip(lower=floor).rename_axis("month").reset_index()
        years[scenario] = annual_table(
            completed, table["value"], draws.clip(min=floor), info.annual_measure, spec.options.plan_quantile
        )
    sensitivities, past_errors = base.sensitivities(name), _past_errors(base.known.series[name], past)
    notes = [
        *_staleness(known, name),
        *doubts_behind(base.known, name, [each.driver for each in sensitivities if each.change_pct]),
        *base.notes(name),
        *_on_scenarios(base, name, sensitivities),
        *_on_plans(base, name, sensitivities),
        *_on_intervals(name, past_errors, known.month, known.month + outlook.horizon),
        *unused_loads(known, outlook.scenarios),
    ]
    return DemandForecast(
        name=name,
        model=spec.model,
        scenario=outlook.scenario,
        history=history,
        frame=_stacked(months),
        annual=_stacked(years),
        annual_measure=info.annual_measure,
        sensitivities=sensitivities,
        past_errors=past_errors,
        notes=tuple(notes),
    )


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One table, with the scenario after the month or the year."""
    stacked = pd.concat(tables, names=["scenario"]).reset_index("scenario").reset_index(drop=True)
    stacked.insert(1, "scenario", stacked.pop("scenario"))
    return stacked


def _past_errors(history: pd.Series, past: Sequence[pd.DataFrame]) -> PastErrors:
    if not past:
        return PastErrors(origins=0, forecasts=0, months_ahead=0, mape=np.nan, seasonal_naive_mape=np.nan)
    scored = pd.concat(table.assign(repeated=last_year_repeated(history, table.index)) for table in past)
    scored = scored.dropna()
    return PastErrors(
        origins=len(past),
        forecasts=len(scored),
        months_ahead=max(map(len, past)) * 12 // periods_a_year(history),
        mape=error_measures(scored["actual"], scored["forecast"])["mape"],
        seasonal_naive_mape=error_measures(scored["actual"], scored["repeated"])["mape"],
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


def _on_intervals(name: str, past: PastErrors, as_of: pd.Period, end: pd.Period) -> list[Note]:
    if past.months_ahead < PAST_HORIZON:
        return [
            Note(
                f"No past forecast of {name} could be checked five years ahead: its intervals rest largely "
                "on an assumed error of growth, and are a rough guide.",
                f"Ningún pronóstico pasado de {name} pudo comprobarse a cinco años: sus intervalos descansan "
                "sobre todo en un error de crecimiento supuesto y son solo una guía.",
            )
        ]
    tested = as_of + PAST_HORIZON
    untested = Note(
        f"Demand's intervals after {tested} are untested: they extend the errors measured up to five years "
        "ahead, and allow for no change in how electricity is used.",
        f"Los intervalos de la demanda después de {tested} no están comprobados: prolongan los errores "
        "medidos hasta cinco años y no contemplan cambios en el uso de la electricidad.",
    )
    return [untested] if end > tested else []
