"""Running tasks on a Dask cluster, through joblib's backend."""

import pickle
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

import cloudpickle
from distributed import Client, KilledWorker, WorkerPlugin, get_worker
from joblib import Parallel, delayed, parallel_config

from namerank.data.errors import NamerankError
from namerank.version import __version__

RunTasks = Callable[[Iterable[Any]], Iterator[Any]]

_CONNECTION_SECONDS = 10
_PREFIX = "namerank-"
_LOST = (OSError, CancelledError, KilledWorker)


@contextmanager
def connected(address: str) -> Iterator[Client]:
    try:
        client = Client(address, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise NamerankError(
            f"no Dask scheduler answers at {address} ({error}); "
            "start one with `dask scheduler`, and give the address that it prints"
        ) from None
    try:
        try:
            client.wait_for_workers(1, timeout=_CONNECTION_SECONDS)
        except TimeoutError:
            remedy = f"start some with `dask worker {address}`"
            raise NamerankError(f"the scheduler at {address} has no workers; {remedy}") from None
        yield client
    except _LOST as error:
        remedy = "check the logs of its scheduler and workers, and run again"
        if isinstance(error, KilledWorker):
            remedy += "; if they ran out of memory, raise their --memory-limit or lower --nthreads"
        raise NamerankError(
            f"the cluster at {address} failed ({type(error).__name__}: {error}); {remedy}"
        ) from None
    finally:
        # Dask can raise this if the close coincides with its giving up on a lost scheduler.
        with suppress(RuntimeError):
            client.close()


@contextmanager
def running(address: str, function: Callable[[Any, Any], Any], shared: Any) -> Iterator[RunTasks]:
    """Send `shared` to each worker once, and give a function that runs tasks there, in order."""
    with connected(address) as client, _delivered(client, function, shared) as name:
        with parallel_config(backend="dask", client=client) as config:
            backend = config["backend"]
        # joblib takes a count of one as "run here", even where a cluster has one thread.
        backend.effective_n_jobs = lambda n_jobs: n_jobs

        def run(tasks: Iterable[Any]) -> Iterator[Any]:
            pool = Parallel(max(2, sum(client.nthreads().values())), backend=backend, batch_size=1)
            outcomes = pool(delayed(_call)(name, _Pickled(task)) for task in tasks)[::-1]
            while outcomes:
                yield outcomes.pop().content

        yield run


@contextmanager
def _delivered(client: Client, function: Callable[[Any, Any], Any], shared: Any) -> Iterator[str]:
    """As a plugin: Dask would thin scattered data to one copy, which dies with its worker."""

    def abandoned(dask_scheduler: Any) -> list[str]:  # nested, so the scheduler needs no namerank
        ours = (name for name in dask_scheduler.worker_plugins if name.startswith(_PREFIX))
        return [name for name in ours if name.removeprefix(_PREFIX) not in dask_scheduler.clients]

    for name in client.run_on_scheduler(abandoned):
        _withdraw(client, name)
    name = _PREFIX + client.id
    try:
        try:
            client.register_plugin(_Job(function, shared), name)
        except ImportError as error:
            remedy = f"install namerank {__version__} and your plugins on every worker"
            raise NamerankError(f"a worker cannot load the job ({error}); {remedy}") from None
        yield name
    finally:
        _withdraw(client, name)


def _withdraw(client: Client, name: str) -> None:
    # A worker, or the scheduler, may be gone or may never have had it.
    with suppress(Exception):
        if client.status == "running":
            client.unregister_worker_plugin(name)


class _Job(WorkerPlugin):
    def __init__(self, function: Callable[[Any, Any], Any], shared: Any) -> None:
        self._version, self._packed = __version__, cloudpickle.dumps((function, shared), 4)

    def setup(self, worker: Any) -> None:
        if self._version != __version__:
            raise ImportError(f"it has namerank {__version__}")
        self.function, self.shared = pickle.loads(self._packed)
        del self._packed


class _Pickled:
    """Travels as one block, since Dask would split out arrays and return them unaligned."""

    def __init__(self, content: Any) -> None:
        self.content = content

    def __getstate__(self) -> bytes:
        return cloudpickle.dumps(self.content, 4)

    def __setstate__(self, packed: bytes) -> None:
        self.content = pickle.loads(packed)


def _call(name: str, task: _Pickled) -> _Pickled:
    job: Any = get_worker().plugins[name]
    return _Pickled(job.function(job.shared, task.content))
