import math
import socket
from types import SimpleNamespace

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


def die(_):
    from distributed import KilledWorker

    raise KilledWorker("work", SimpleNamespace(address="a worker"), 3)


@pytest.mark.filterwarnings("error:Sending large graph")
def test_a_cluster_takes_large_work_quietly_and_its_dead_workers_are_explained():
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "processes": False, "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster:
        on_cluster = Runner(scheduler=cluster.scheduler_address)
        assert on_cluster.map(len, [bytes(20_000_000)], "Work") == [20_000_000]
        with pytest.raises(ServiceError, match="Give each more memory"):
            on_cluster.map(die, [1], "Work")
