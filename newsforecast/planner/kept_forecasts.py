"""Forecasts from past origins, kept from one monthly run to the next, since most of them do not change."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from newsforecast.core.fingerprint import code_fingerprint
from newsforecast.errors import StoreError
from newsforecast.planner.context import Context
from newsforecast.planner.scores import DEMAND_METHOD
from newsforecast.scoring.caching import CachingRunner
from newsforecast.store.models import SavedModel, load_model, save_model

FILE = "past-forecasts.npz"


@contextmanager
def keeping_past_forecasts(context: Context) -> Iterator[Context]:
    """A context whose runner starts from the last run's past forecasts. Those that it uses are saved."""
    path = context.workspace.model_path(context.known.month).with_name(FILE)
    method, earlier = code_fingerprint(DEMAND_METHOD), {}
    with suppress(StoreError):  # a file that cannot be read or written only costs time
        if (saved := load_model(path)) and saved.trained_on == method:
            earlier = dict(saved.header)
    runner = CachingRunner(context.runner.jobs, context.runner.scheduler, context.runner.progress, earlier)
    yield replace(context, runner=runner)
    if runner.used.keys() - earlier.keys():
        with suppress(StoreError), context.workspace.transaction():
            save_model(path, SavedModel(method, runner.used, {}))
