"""Where independent pieces of work run, and who hears of their progress."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from newsforecast.errors import ServiceError

Item = TypeVar("Item")
Result = TypeVar("Result")

SCHEDULER_TIMEOUT_SECONDS = 10


@dataclass(frozen=True)
class Runner:
    """Runs independent pieces of work here, in local processes or on a Dask cluster, with the same results.

    Parameters
    ----------
    jobs : int, default 1
        The number of local processes. With 1, the work runs in this one.
    scheduler : str, optional
        The address of a Dask scheduler whose workers have this package. It takes the place of `jobs`.
    progress : callable, optional
        Called with a label, the steps done and the steps in all. By default progress is not reported.
    """

    jobs: int = 1
    scheduler: str | None = None
    progress: Callable[[str, int, int], None] | None = None

    def map(self, work: Callable[[Item], Result], items: Sequence[Item], label: str) -> list[Result]:
        """The results of `work` on each item, in order.

        Parameters
        ----------
        work : callable
            Takes one item. It must be picklable and draw only on its own seed.
        items : sequence
            The pieces of work.
        label : str
            Names the work to `progress`.
        """
        task = partial(_on_one_thread, work)
        results: Iterable[Result]
        if self.scheduler:
            results = _on_cluster(self.scheduler, task, items)
        elif self.jobs != 1 and len(items) > 1:
            from joblib import Parallel, delayed

            results = Parallel(self.jobs, return_as="generator")(delayed(task)(item) for item in items)
        else:
            results = map(task, items)
        return list(self.track(results, len(items), label))

    def track(self, steps: Iterable[Item], total: int, label: str) -> Iterator[Item]:
        """Pass `steps` through, reporting each one.

        Parameters
        ----------
        steps : iterable
            What is being worked through.
        total : int
            How many steps there are.
        label : str
            Names the work to `progress`.
        """
        report = self.progress or (lambda *_: None)
        report(label, 0, total)
        for done, step in enumerate(steps, start=1):
            yield step
            report(label, done, total)


SERIAL = Runner()


def _on_one_thread(work: Callable[[Item], Result], item: Item) -> Result:
    from threadpoolctl import threadpool_limits

    # Threads change the order of sums, and so the last digits, from one machine to the next.
    with threadpool_limits(limits=1):
        return work(item)


def _on_cluster(address: str, task: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise ServiceError(
            '--scheduler needs Dask: install with the extra, pip install ".[cluster]".',
            '--scheduler requiere Dask: instálelo con pip install ".[cluster]".',
        ) from None
    try:
        client = Client(address, timeout=SCHEDULER_TIMEOUT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ServiceError(
            f"No Dask scheduler answers at {address}. Check the address.",
            f"Ningún planificador de Dask responde en {address}. Revise la dirección.",
        ) from error
    with client:
        with warnings.catch_warnings():
            # Each piece of work has data of its own, so there is nothing to gain by scattering it first.
            warnings.filterwarnings("ignore", "Sending large graph")
            futures = [client.submit(task, item, pure=False) for item in items]
        try:
            yield from (future.result() for future in futures)
        except KilledWorker as error:
            raise ServiceError(
                f"The Dask workers at {address} died on this work. Give each more memory, or leave out "
                "--scheduler.",
                f"Los procesos de Dask en {address} cayeron con este trabajo. Deles más memoria u omita "
                "--scheduler.",
            ) from error
