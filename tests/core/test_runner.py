import math
import socket

import pytest

from newsforecast import Runner
from newsforecast.core import runner
from newsforecast.errors import ServiceError


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order_with_progress(jobs):
    heard = []
    results = Runner(jobs, progress=lambda *step: heard.append(step)).map(math.factorial, [5, 3, 4], "Work")
    assert results == [120, 6, 24]
    assert heard == [("Work", done, 3) for done in range(4)]


def test_a_scheduler_that_does_not_answer_is_named(monkeypatch):
    monkeypatch.setattr(runner, "SCHEDULER_TIMEOUT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(ServiceError, match="No Dask scheduler answers"):
            Runner(scheduler=address).map(math.factorial, [1], "Work")
