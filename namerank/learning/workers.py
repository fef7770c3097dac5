"""Where large tasks run: on this machine's threads, or on a Dask cluster."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from namerank.data.errors import NamerankError
from namerank.learning.parallel import available_cores, in_threads

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_CONNECTION_SECONDS = 10


@dataclass(frozen=True)
class Workers:
    jobs: int = 1
    scheduler: str | None = None

    @classmethod
    def of(cls, jobs: int | None, scheduler: str | None = None) -> "Workers":
        """No number of jobs, or -1 as in joblib, means every core."""
        if jobs is None or jobs == -1:
            return cls(available_cores(), scheduler)
        if not isinstance(jobs, int) or jobs < 1:
            raise NamerankError(f"--jobs cannot be {jobs!r}; give 1 or more, or -1 for every core")
        return cls(jobs, scheduler)

    def map(
        self, function: Callable[[Shared, Task], Outcome], shared: Shared, tasks: Iterable[Task]
    ) -> Iterator[Outcome]:
        """`function(shared, task)` for each task, in order."""
        if self.scheduler is None:
            yield from in_threads(partial(function, shared), tasks, self.jobs)
        else:
            with on_cluster(self.scheduler, function, shared) as run:
                yield from run(tasks)


@contextmanager
def on_cluster(
    address: str, function: Callable[[Shared, Task], Outcome], shared: Shared
) -> Iterator[Callable[[Iterable[Task]], Iterator[Outcome]]]:
    """Send `shared` to each worker once, and give a function that runs tasks there, in order."""
    from joblib import Parallel, delayed, parallel_config

    parcel = _Parcel(shared)
    with _connect(address) as client:
        with parallel_config(backend="dask", client=client, scatter=[parcel]) as config:
            backend = config["backend"]

        def run(tasks: Iterable[Task]) -> Iterator[Outcome]:
            # A count of jobs that is never one, which joblib would take as "run here".
            slots = max(2, sum(client.nthreads().values()))
            pool = Parallel(slots, backend=backend, batch_size=1)
            calls = (delayed(_call)(function, parcel, _Parcel(task)) for task in tasks)
            outcomes = pool(calls)[::-1]
            while outcomes:
                yield outcomes.pop().content

        yield run


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        message = '--scheduler needs Dask; install the extra with `pip install ".[cluster]"`'
        raise NamerankError(message) from None
    try:
        client = Client(address, timeout=_CONNECTION_SECONDS)
    except (OSError, ValueError) as error:
        raise NamerankError(
            f"no Dask scheduler answers at {address} ({error}); "
            "start one with `dask scheduler`, and give the address that it prints"
        ) from None
    try:
        client.wait_for_workers(1, timeout=_CONNECTION_SECONDS)
    except TimeoutError:
        client.close()
        message = f"the scheduler at {address} has no workers; start some: `dask worker {address}`"
        raise NamerankError(message) from None
    return client


class _Parcel:
    """Travels as one block, since Dask would split out arrays and return them unaligned."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def __getstate__(self) -> bytes:
        import cloudpickle

        return cloudpickle.dumps(self.content, protocol=4)

    def __setstate__(self, packed: bytes) -> None:
        self.content = pickle.loads(packed)


def _call(function: Callable[[Any, Any], Any], shared: _Parcel, task: _Parcel) -> _Parcel:
    return _Parcel(function(shared.content, task.content))
