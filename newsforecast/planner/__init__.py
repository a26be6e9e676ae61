"""The monthly run: the one place that joins the stages. Each is imported only when it is needed."""

import hashlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import pandas as pd

from newsforecast.core.catalogue import TARGETS
from newsforecast.core.inventory import take_inventory
from newsforecast.core.months import to_month
from newsforecast.core.notes import Note, left_out
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.core.snapshot import Snapshot
from newsforecast.demand.options import DemandOptions
from newsforecast.demand.results import Backtest, DemandForecast, Diagnosis, Forecasts
from newsforecast.direction.call import Call
from newsforecast.errors import InputError, NewsforecastError, NotEnoughDataError
from newsforecast.imacec.paths import Paths, project_frame, project_paths
from newsforecast.report.result import MonthlyRun
from newsforecast.scoring.track_record import EVALUATION, score_runs
from newsforecast.settings import Language
from newsforecast.store.files import write_files
from newsforecast.store.models import SavedModel, load_model, save_model
from newsforecast.store.workspace import Workspace
from newsforecast.version import __version__

if TYPE_CHECKING:
    from newsforecast.direction.evaluation import Evaluation
    from newsforecast.direction.model import DirectionModel

Month: TypeAlias = str | pd.Period


class Planner:
    """A workspace's forecasts as of one month, by default its latest survey's. The data is read once.

    `growth` gives growth rates in per cent by year, for a `custom` path. `future` gives drivers' future
    values by name.
    """

    def __init__(
        self,
        workspace: Workspace,
        as_of: Month | None = None,
        *,
        seed: int = DEFAULT_SEED,
        growth: Mapping[int, float] | None = None,
        future: Mapping[str, pd.Series] | None = None,
        runner: Runner = SERIAL,
    ) -> None:
        self._workspace = workspace
        self._settings = workspace.settings
        self._seed = seed
        self._growth = dict(growth or {})
        self._future = dict(future or {})
        self._runner = runner
        stored = workspace.snapshot(with_bodies=self._settings.direction.bodies)
        self.known = stored.as_of(as_of)
        # Tests on the past are scored on every outcome there is, unless a month was named.
        self._outcomes = stored if as_of is None else self.known

    def train(self) -> "DirectionModel":
        """Fit the classifier and save it."""
        from newsforecast.direction.training import train

        model = train(self._classifier_inputs, self._settings.direction, self._seed, self._runner)
        with self._workspace.transaction():
            save_model(self._model_path, SavedModel(self._fingerprint, *model.to_saved()))
        return model

    def predict(self) -> Call:
        """Call the next survey, with the saved model if it was trained on just this data."""
        from newsforecast.direction.model import DirectionModel

        saved = load_model(self._model_path)
        if saved is not None and saved.trained_on == self._fingerprint:
            return DirectionModel.from_saved(saved.header, saved.arrays).predict(self._classifier_inputs)
        return self.train().predict(self._classifier_inputs)

    def evaluate(
        self, start: Month, end: Month | None = None, *, weightings: bool = False, study: bool = False
    ) -> "Evaluation":
        """Walk the classifier forward over these as-of months, and keep the scores for later reports."""
        from newsforecast.direction.evaluation import evaluate

        first, last = to_month(start), None if end is None else to_month(end)
        options = self._settings.direction
        result = evaluate(self._outcomes, first, last, options, self._seed, self._runner, weightings, study)
        self._workspace.add_score(EVALUATION, to_month(result.summary["last"]) + 1, result.summary)
        return result

    def paths(self, *, horizon: int | None = None) -> Paths:
        """The IMACEC paths, `adjusted` by this month's call."""
        months = self._demand_options(horizon=horizon).horizon
        project_paths(self.known, months, growth=self._growth)  # refuses bad input before the slow training
        call, call_notes = self._call
        paths = project_paths(self.known, months, call.probability_up if call else None, self._growth)
        return replace(paths, notes=(*call_notes, *paths.notes))

    def forecast(self, name: str, *, model: str | None = None, horizon: int | None = None) -> DemandForecast:
        """Any stored monthly series under each path."""
        self.known.require(name)
        options = self._demand_options(model=model, horizon=horizon)
        paths, notes = self._usable_paths(options.horizon)
        made = self._forecast([name], paths, options)[name]
        return replace(made, notes=(*notes, *made.notes))

    def backtest(
        self, name: str, origins: Sequence[Month], *, models: Sequence[str] = (), horizon: int | None = None
    ) -> Backtest:
        """Score models, or for `imacec` its scenarios, and keep the scores for later reports."""
        from newsforecast.demand.backtest import backtest

        options, months = self._demand_options(horizon=horizon), [to_month(origin) for origin in origins]
        self._outcomes.require(name)
        if name == "imacec":
            result = self._backtest_paths(months, models, options.horizon)
        else:
            figures, chosen = self._outcomes.without_headlines(), models or ["default"]
            result = backtest(figures, name, months, chosen, project_frame, options, self._seed, self._runner)
        known_in = pd.Period(result.summary["last_outcome"]).asfreq("M") + self._outcomes.lag(name)
        self._workspace.add_score(name, known_in, result.summary)
        return result

    def diagnose(self, name: str, *, model: str | None = None) -> Diagnosis:
        """Residual tests, endogeneity tests and sensitivities."""
        from newsforecast.demand.diagnostics import diagnose

        if name == "imacec":
            raise InputError("imacec is the driver here. Test its paths with `newsforecast backtest imacec`.")
        self.known.require(name)
        options, frame = self._demand_options(model=model), None
        with suppress(NotEnoughDataError):  # as in a forecast, an absent or short index is done without
            frame = project_frame(self.known, options.horizon)
        figures = self.known.without_headlines()
        return diagnose(figures, name, frame, project_frame, options, self._seed, self._runner)

    def run(self, out: str | Path | None = None, *, language: Language | None = None) -> MonthlyRun:
        """Do all that the data allows, write the five files and keep the forecasts for the track record."""
        from newsforecast.report.files import render_files

        result = self._compute_run()
        files, record = render_files(result, language), result.for_the_record()
        with self._workspace.transaction():  # also keeps two runs from mixing their files
            self._workspace.add_run(record)
            write_files(Path(out) if out else self._workspace.report_folder(result.as_of), files)
        return result

    def _compute_run(self) -> MonthlyRun:
        from newsforecast.direction.news import tone_series

        known, options = self.known, self._settings.demand
        inventory = take_inventory(known.contents(), known.lags, options.targets, str(known.month))
        paths, path_notes = self._usable_paths(options.horizon)
        call, call_notes = self._call
        names = [*(name for name in TARGETS if name in known.series), *options.targets]
        forecasts = self._forecast(
            [name for name in dict.fromkeys(names) if name != "imacec"], paths, options
        )
        if not forecasts and (forecasts.failures or (call is None and paths is None)):
            raise self._why_nothing(forecasts)
        notes = [*inventory.notes, *call_notes, *path_notes]
        notes += [left_out(name, name, error) for name, error in forecasts.failures.items()]
        notes += [note for made in forecasts.values() for note in made.notes]
        past = self._workspace.runs_before(known.month)
        return MonthlyRun(
            known=known,
            settings=self._settings,
            seed=self._seed,
            growth=self._growth,
            future=self._future,
            inventory=inventory,
            call=call,
            tone=tone_series(known, self._settings.direction).dropna(),
            paths=paths,
            forecasts=forecasts,
            record=score_runs(past, known, self._workspace.scores_known_in(known.month)),
            notes=tuple(dict.fromkeys(notes)),
        )

    def _why_nothing(self, forecasts: Forecasts) -> NewsforecastError:
        return next(iter(forecasts.failures.values()), None) or NotEnoughDataError(
            f"There is too little data to forecast anything as of {self.known.month}. Add a demand series "
            "with `newsforecast import series energy FILE`; `newsforecast status` shows what is stored."
        )

    @cached_property
    def _call(self) -> tuple[Call | None, tuple[Note, ...]]:
        """The call where the data allows one, and what its reader should know."""
        if self.known.expectations.empty:
            return None, ()
        try:
            call = self.predict()
        except NotEnoughDataError as error:
            return None, (left_out("the call on the survey", "el pronóstico de la encuesta", error),)
        return call, call.notes

    def _usable_paths(self, horizon: int) -> tuple[Paths | None, tuple[Note, ...]]:
        try:
            paths = self.paths(horizon=horizon)
        except NotEnoughDataError as error:
            if self._growth:
                raise
            stored = "imacec" in self.known.series  # its absence is told by the stages that miss it
            return None, (left_out("IMACEC", "el IMACEC", error),) if stored else ()
        return paths, paths.notes

    def _forecast(self, names: Sequence[str], paths: Paths | None, options: DemandOptions) -> Forecasts:
        from newsforecast.demand.forecasting import forecast_targets

        figures, frame = self.known.without_headlines(), None if paths is None else paths.frame
        return forecast_targets(
            figures, names, frame, project_frame, options, self._seed, self._future, self._runner
        )

    def _backtest_paths(self, origins: list[pd.Period], scenarios: Sequence[str], horizon: int) -> Backtest:
        from newsforecast.demand.backtest import backtest_paths
        from newsforecast.direction.training import probabilities_at

        chances: dict[pd.Period, float] = {}
        needs_calls = not scenarios or {"adjusted", "blended"} & set(scenarios)
        if needs_calls and not self._outcomes.expectations.empty:
            options = self._settings.direction
            calls = probabilities_at(self._outcomes, origins, options, self._seed, self._runner)
            chances = calls.dropna().to_dict()
        project = partial(_project_with_calls, chances)
        return backtest_paths(
            self._outcomes.without_headlines(), origins, scenarios, project, horizon, self._runner
        )

    def _demand_options(self, **given: object) -> DemandOptions:
        return self._settings.demand.changed(
            **{key: value for key, value in given.items() if value is not None}
        )

    @cached_property
    def _classifier_inputs(self) -> Snapshot:
        """Without the other series, so that new demand figures do not make the saved model stale."""
        used = {"imacec", "imacec_sa", *self._settings.direction.indicators}
        return replace(
            self.known,
            series={name: self.known.series[name] for name in sorted(used & set(self.known.series))},
        )

    @cached_property
    def _fingerprint(self) -> str:
        parts = (
            __version__,
            self._seed,
            self._settings.direction.model_dump_json(),
            self._classifier_inputs.digest(),
        )
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    @property
    def _model_path(self) -> Path:
        return self._workspace.model_path(self.known.month)


def _project_with_calls(chances: Mapping[pd.Period, float], known: Snapshot, horizon: int) -> pd.DataFrame:
    return project_paths(known, horizon, chances.get(known.month)).frame
