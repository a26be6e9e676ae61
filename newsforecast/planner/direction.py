"""The classifier in a workspace: trained, saved, reused and evaluated."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from newsforecast.core.fingerprint import code_fingerprint
from newsforecast.core.notes import Note, left_out
from newsforecast.core.snapshot import Snapshot
from newsforecast.direction.call import Call
from newsforecast.errors import NotEnoughDataError
from newsforecast.planner.context import Context
from newsforecast.store.models import SavedModel, load_model, save_model

if TYPE_CHECKING:
    from newsforecast.direction.evaluation import Evaluation
    from newsforecast.direction.model import DirectionModel

# The parts of the package whose code, lexicon or stop list can change a call.
METHOD = ("core", "direction", "text", "corpora", "stopwords")


@dataclass(eq=False)
class DirectionStep:
    context: Context

    def train(self) -> "DirectionModel":
        from newsforecast.direction.training import train

        context = self.context
        model = train(self._inputs, context.settings.direction, context.seed, context.runner)
        with context.workspace.transaction():
            save_model(self._model_path, SavedModel(self._fingerprint, *model.to_saved()))
        return model

    def predict(self) -> Call:
        from newsforecast.direction.model import DirectionModel

        saved = load_model(self._model_path)
        if saved is not None and saved.trained_on == self._fingerprint:
            return DirectionModel.from_saved(saved.header, saved.arrays).predict(self._inputs)
        return self.train().predict(self._inputs)

    def evaluate(
        self, first: pd.Period, last: pd.Period | None, weightings: bool, study: bool
    ) -> "Evaluation":
        from newsforecast.direction.evaluation import evaluate

        context, options = self.context, self.context.settings.direction
        return evaluate(
            context.outcomes, first, last, options, context.seed, context.runner, weightings, study
        )

    def past_calls(self, origins: Sequence[pd.Period]) -> dict[pd.Period, float]:
        """The probability of a rise as it was at each origin that can be called."""
        from newsforecast.direction.training import probabilities_at

        context = self.context
        if context.outcomes.expectations.empty:
            return {}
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
    def _inputs(self) -> Snapshot:
        """Without the other series, so that new demand figures do not make the saved model stale."""
        known = self.context.known
        used = known.only(["imacec", "imacec_sa", *self.context.settings.direction.indicators])
        return replace(used, headlines=known.headlines)

    @cached_property
    def _fingerprint(self) -> str:
        options = self.context.settings.direction.model_dump_json()
        parts = (code_fingerprint(METHOD), self.context.seed, options, self._inputs.digest())
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    @property
    def _model_path(self) -> Path:
        return self.context.workspace.model_path(self.context.known.month)
