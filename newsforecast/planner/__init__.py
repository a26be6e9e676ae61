"""`Planner` joins the stages: each module of this package hands one stage its data from a workspace."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

import pandas as pd

from newsforecast.core.catalogue import IMACEC
from newsforecast.core.months import to_month
from newsforecast.core.options import DEFAULT_SEED
from newsforecast.core.runner import SERIAL, Runner
from newsforecast.demand.results import DemandForecast, Diagnosis
from newsforecast.direction.call import Call
from newsforecast.imacec.paths import Paths
from newsforecast.planner.context import Context
from newsforecast.planner.demand import DemandStep
from newsforecast.planner.direction import DirectionStep
from newsforecast.planner.imacec import ImacecStep
from newsforecast.planner.network import NetworkStep
from newsforecast.planner.run import compute_run
from newsforecast.planner.scores import keep_score
from newsforecast.report.result import MonthlyRun
from newsforecast.scoring.backtest import Backtest
from newsforecast.scoring.track_record import EVALUATION
from newsforecast.settings import Language
from newsforecast.store.files import write_files
from newsforecast.store.workspace import Workspace

if TYPE_CHECKING:
    from newsforecast.direction.evaluation import Evaluation
    from newsforecast.direction.model import DirectionModel

Month: TypeAlias = str | pd.Period


class Planner:
    """A workspace's forecasts as of one month. The data is read once, when the planner is made.

    Parameters
    ----------
    workspace : Workspace
        The data and the settings.
    as_of : str or Period, optional
        Use only what was known just after this month, such as "2023-05". By default the latest survey's.
    seed : int, default 2023
        The same seed gives the same result.
    growth : mapping of int to float, optional
        Growth in per cent by year, for a path named `custom`. The last year's rate repeats.
    future : mapping of str to Series, optional
        Drivers' future values, by the driver's name.
    runner : Runner, optional
        Where the work runs. By default in this process.

    Attributes
    ----------
    network : NetworkStep
        Has `forecast`, `overloads` and `backtest` for every node of the stored network.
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
        stored = workspace.snapshot(with_bodies=workspace.settings.direction.bodies)
        self.known = stored.as_of(as_of)
        self._context = Context(
            workspace,
            self.known,
            outcomes=stored if as_of is None else self.known,
            is_replay=as_of is not None and self.known.month < stored.month,
            seed=seed,
            growth=dict(growth or {}),
            future=dict(future or {}),
            runner=runner,
        )
        self._direction = DirectionStep(self._context)
        self._imacec = ImacecStep(self._context, self._direction)
        self._demand = DemandStep(self._context, self._imacec)
        self.network = NetworkStep(self._context, self._imacec)

    def train(self, *, target: str | None = None, falls: bool = False) -> "DirectionModel":
        """Fit the classifier and save it.

        Parameters
        ----------
        target : str, optional
            A stored monthly series to call in place of the survey: will it rise next month?
        falls : bool, default False
            With `target`, call a fall instead.
        """
        return self._classifier(target, falls).train()

    def predict(self, *, target: str | None = None, falls: bool = False) -> Call:
        """Call the next survey, with the saved model if nothing that it rests on has changed.

        Parameters
        ----------
        target : str, optional
            A stored monthly series to call in place of the survey: will it rise next month?
        falls : bool, default False
            With `target`, call a fall instead.
        """
        return self._classifier(target, falls).predict()

    def evaluate(
        self,
        start: Month,
        end: Month | None = None,
        *,
        weightings: bool = False,
        study: bool = False,
        target: str | None = None,
        falls: bool = False,
    ) -> "Evaluation":
        """Score the classifier on past months, refitted in each, and keep the scores for later reports.

        Parameters
        ----------
        start : str or Period
            The first as-of month.
        end : str or Period, optional
            The last. By default the last whose outcome is known.
        weightings : bool, default False
            Also score binary, TF and TF-IDF vectors side by side.
        study : bool, default False
            Also score the protocol of the published study.
        target : str, optional
            A stored monthly series to call in place of the survey: will it rise next month?
        falls : bool, default False
            With `target`, call a fall instead.
        """
        result = self._classifier(target, falls).evaluate(
            to_month(start), None if end is None else to_month(end), weightings, study
        )
        if target is None:
            keep_score(self._context, EVALUATION, to_month(result.summary["last"]) + 1, result.summary)
        return result

    def paths(self, *, horizon: int | None = None) -> Paths:
        """Project IMACEC under each scenario, adjusted by this month's call.

        Parameters
        ----------
        horizon : int, optional
            Months past the as-of month. By default the settings'.
        """
        return self._imacec.paths(self._context.demand_options(horizon=horizon).horizon)

    def forecast(self, name: str, *, model: str | None = None, horizon: int | None = None) -> DemandForecast:
        """Forecast a stored series under each IMACEC path, with intervals.

        Parameters
        ----------
        name : str
            A stored monthly or annual series.
        model : str, optional
            A model's name, such as "sarimax". By default the settings'.
        horizon : int, optional
            Months past the as-of month. By default the settings'.
        """
        self.known.require(name)
        options = self._context.demand_options(model=model, horizon=horizon)
        paths, notes = self._imacec.usable_paths(options.horizon)
        made = self._demand.forecast([name], paths, options)[name]
        return replace(made, notes=(*notes, *made.notes))

    def backtest(
        self, name: str, origins: Sequence[Month], *, models: Sequence[str] = (), horizon: int | None = None
    ) -> Backtest:
        """Score forecasts made at past months against what happened, and keep the scores for later reports.

        Parameters
        ----------
        name : str
            A stored series.
        origins : sequence of str or Period
            The as-of months to forecast from.
        models : sequence of str, optional
            Models to score beside a naive baseline, by default "default". For `imacec`, its paths, by default
            all.
        horizon : int, optional
            Months to score past each origin. By default the settings'.
        """
        context, months = self._context, [to_month(origin) for origin in origins]
        options = context.demand_options(horizon=horizon)
        context.outcomes.require(name)
        if name == IMACEC:
            result = self._imacec.backtest(months, models, options.horizon)
        else:
            result = self._demand.backtest(name, months, models or ["default"], options)
        known_in = pd.Period(result.summary["last_outcome"]).asfreq("M") + context.outcomes.lag(name)
        keep_score(context, name, known_in, result.summary)
        return result

    def diagnose(self, name: str, *, model: str | None = None) -> Diagnosis:
        """Test a model's errors and its drivers.

        Parameters
        ----------
        name : str
            A stored monthly or annual series.
        model : str, optional
            A model's name. By default the settings'.
        """
        return self._demand.diagnose(name, self._context.demand_options(model=model))

    def run(self, out: str | Path | None = None, *, language: Language | None = None) -> MonthlyRun:
        """Do all that the data allows, write the report and keep the forecasts for the track record.

        Parameters
        ----------
        out : str or Path, optional
            The folder to write in. By default the workspace's `reports/YYYY-MM`.
        language : {"es", "en"}, optional
            The language of the page and the workbook. By default the settings'.
        """
        from newsforecast.report.files import render_files

        workspace = self._context.workspace
        result = compute_run(self._context)
        files, record = render_files(result, language), result.for_the_record(self._context.is_replay)
        with workspace.transaction():  # also keeps two runs from mixing their files
            workspace.add_run(record)
            write_files(Path(out) if out else workspace.report_folder(result.as_of), files)
        return result

    def _keep_forecasts(self) -> None:
        """A run for the track record alone, with no report: the demo's previous month."""
        run = compute_run(self._context, tested=False)
        self._context.workspace.add_run(run.for_the_record(self._context.is_replay))

    def _classifier(self, target: str | None, falls: bool) -> DirectionStep:
        return DirectionStep(self._context, target, falls) if target is not None or falls else self._direction
