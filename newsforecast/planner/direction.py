"""The classifier in a workspace: trained, saved, reused and evaluated."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from newsforecast.core.doubts import doubts_behind
from newsforecast.core.fingerprint import code_fingerprint
from newsforecast.core.notes import Note, left_out
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.call import Call
from newsforecast.direction.economy import SURVEY_SERIES
from newsforecast.direction.target import SURVEY, Target
from newsforecast.errors import NotEnoughDataError, StoreError
from newsforecast.planner.context import Context
from newsforecast.store.models import SavedModel, load_model, save_model

if TYPE_CHECKING:
    from newsforecast.direction.evaluation import Evaluation
    from newsforecast.direction.model import DirectionModel

# The parts of the package whose code, lexicon or stop list can change a call.
METHOD = ("core", "direction", "text", "corpora", "stopwords")
MOST_MODELS_TRIED = 3


@dataclass(eq=False)
class DirectionStep:
    """The call on the survey, or on the stored series `target`; with `falls`, on a fall."""

    context: Context
    target: str | None = None
    falls: bool = False

    def train(self, earlier: "DirectionModel | None" = None) -> "DirectionModel":
        """Fit and save, reusing those searches of an `earlier` model whose data has not changed."""
        from newsforecast.direction.training import train

        context, options = self.context, self.context.settings.direction
        model = train(self._inputs, options, context.seed, context.runner, self._target, earlier)
        with context.workspace.transaction():
            save_model(self._model_path, SavedModel(self._fingerprint, *model.to_saved()))
        return model

    def predict(self) -> Call:
        call, known = self._model.predict(self._inputs), self._inputs
        names = [
            name
            for name in (self.target, *self.context.settings.direction.indicators)
            if name in known.series
        ]
        doubts = [note for name in names if name for note in doubts_behind(known, name)]
        return replace(call, notes=tuple(dict.fromkeys([*call.notes, *doubts])))

    def evaluate(
        self, first: pd.Period, last: pd.Period | None, weightings: bool, study: bool
    ) -> "Evaluation":
        from newsforecast.direction.evaluation import evaluate

        context, options = self.context, self.context.settings.direction
        return evaluate(
            context.outcomes,
            first,
            last,
            options,
            context.seed,
            context.runner,
            weightings,
            study,
            self._target,
        )

    def recent_evaluation(self) -> "Evaluation | None":
        """The scores of the last ten years' calls, which training has already made."""
        from newsforecast.direction.evaluation import evaluate_recent

        calls = self._model.calls
        return None if calls is None else evaluate_recent(calls, self._target, self.context.seed)

    def tone(self) -> pd.Series:
        """The headlines' mean tone by month."""
        from newsforecast.direction.news import chosen_headlines, tone_series

        options, text = self.context.settings.direction, self.usable_call[0] and self._model.text
        return tone_series(
            chosen_headlines(self.context.known, options), options, dict(text.memo.tones) if text else {}
        )

    def past_calls(self, origins: Sequence[pd.Period]) -> dict[pd.Period, float]:
        """The probability of a rise as it was at each origin that can be called."""
        from newsforecast.direction.training import probabilities_at

        context = self.context
        if context.outcomes.expectations.empty:
            return {}
        if origins and max(origins) <= context.known.month and self.usable_call[0]:
            walked = self._model.calls
            assert walked is not None
            return walked["default"].reindex(pd.PeriodIndex(origins, freq="M")).dropna().to_dict()
        calls = probabilities_at(
            context.outcomes, origins, context.settings.direction, context.seed, context.runner
        )
        return calls.dropna().to_dict()

    @cached_property
    def usable_call(self) -> tuple[Call | None, tuple[Note, ...]]:
        """The call where the data allows one, and what its reader should know."""
        if self.context.known.expectations.empty:
            return None, ()
        try:
            call = self.predict()
        except NotEnoughDataError as error:
            return None, (left_out("the call on the survey", "el pronóstico de la encuesta", error),)
        return call, call.notes

    @cached_property
    def _model(self) -> "DirectionModel":
        """The saved model if nothing that it rests on has changed, else a new one."""
        from newsforecast.direction.model import DirectionModel

        saved = load_model(self._model_path)
        if saved is not None and saved.trained_on == self._fingerprint:
            return DirectionModel.from_saved(saved.header, saved.arrays)
        return self.train(self._earlier_model())

    def _earlier_model(self) -> "DirectionModel | None":
        """The saved model of the nearest month that has the same code, settings, seed and target."""
        from newsforecast.direction.model import DirectionModel

        own = self._model_path
        paths = sorted(own.parent.glob(own.name.replace(str(self.context.known.month), "????-??", 1)))
        before = [path for path in paths if path <= own]
        for path in [*reversed(before), *paths[len(before) :]][:MOST_MODELS_TRIED]:
            with suppress(StoreError):  # another month's damaged model only costs time
                if (saved := load_model(path)) and saved.trained_on.startswith(self._method):
                    return DirectionModel.from_saved(saved.header, saved.arrays)
        return None

    @property
    def _target(self) -> Target:
        return Target(self.target, self.falls)

    @cached_property
    def _inputs(self) -> Snapshot:
        """Without the other series, so that new demand figures do not make the saved model stale."""
        known = self.context.known
        if self.target is not None:
            known.require(self.target)
        own = SURVEY_SERIES if self.target is None else [self.target]
        used = known.only([*own, *self.context.settings.direction.indicators])
        return replace(used, headlines=known.headlines)

    @cached_property
    def _method(self) -> str:
        options = self.context.settings.direction.model_dump_json()
        parts = (code_fingerprint(METHOD), self.context.seed, options, self._target)
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    @cached_property
    def _fingerprint(self) -> str:
        return f"{self._method} {self._inputs.digest()}"

    @property
    def _model_path(self) -> Path:
        path = self.context.workspace.model_path(self.context.known.month)
        if self._target == SURVEY:
            return path
        # A digest, since a series' name may not be a file's, or differ from another's only by case.
        return path.with_stem(f"{path.stem}-{hashlib.sha256(repr(self._target).encode()).hexdigest()[:12]}")
