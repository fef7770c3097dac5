"""Where large tasks run: on this machine's threads, or on a Dask cluster."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from contextvars import copy_context
from functools import cached_property, partial
from types import ModuleType
from typing import TypeVar

from namerank.data.errors import NamerankError
from namerank.runtime.parallel import available_cores, in_threads
from namerank.runtime.progress import progress_listener

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Workers:
    def __init__(self, jobs: int | None, scheduler: str | None = None) -> None:
        """No number of jobs, or -1 as in joblib, means every core; no address, this machine."""
        self.is_default = jobs is None or jobs == -1
        if not self.is_default and (not isinstance(jobs, int) or jobs < 1):
            raise NamerankError(f"--jobs cannot be {jobs!r}; give 1 or more, or -1 for every core")
        self._asked, self.scheduler = None if self.is_default else jobs, scheduler or None
        self._stopped = threading.Event()

    @cached_property
    def jobs(self) -> int:
        return self._asked or available_cores()

    @cached_property
    def _free(self) -> threading.Semaphore:
        """So that `start` and `map` share the jobs."""
        return threading.Semaphore(self.jobs)

    def check(self) -> None:
        """Raise now what an absent cluster would raise after long work."""
        if self.scheduler is not None:
            with _cluster().connected(self.scheduler):
                pass

    def map(
        self, function: Callable[[Shared, Task], Outcome], shared: Shared, tasks: Iterable[Task]
    ) -> Iterator[Outcome]:
        """`function(shared, task)` for each task, in order."""
        if self.scheduler is None:
            as_one_job = partial(_as_one_job, self._free, function, shared)
            yield from in_threads(as_one_job, tasks, self.jobs)
        else:
            with on_cluster(self.scheduler, function, shared) as run:
                yield from run(tasks)

    def start(self, function: Callable[[], Outcome]) -> Callable[[], Outcome]:
        """Run a function on this machine, beside what follows. Call the result to wait for it."""
        if self.jobs == 1:
            finished = function()
            return lambda: finished
        from concurrent.futures import CancelledError, Future

        outcome: Future[Outcome] = Future()

        listener, free = progress_listener.get(), self._free

        def report(stage: str, done: int, total: int) -> None:
            if self._stopped.is_set() and done < total:
                raise CancelledError
            if listener:
                listener(stage, done, total)

        def run() -> None:
            progress_listener.set(report)
            try:
                outcome.set_result(_as_one_job(free, function))
            except BaseException as error:
                outcome.set_exception(error)

        # It reports its progress as this thread does, and Ctrl-C must not wait for it.
        threading.Thread(target=copy_context().run, args=[run], daemon=True).start()
        return outcome.result

    def stop(self) -> None:
        """End whatever was started and still runs, at the next step that it reports."""
        self._stopped.set()


def _as_one_job(
    free: threading.Semaphore, function: Callable[..., Outcome], *arguments: object
) -> Outcome:
    with free:
        return function(*arguments)


def on_cluster(
    address: str, function: Callable[[Shared, Task], Outcome], shared: Shared
) -> AbstractContextManager[Callable[[Iterable[Task]], Iterator[Outcome]]]:
    """Gives a function that runs tasks on the cluster, in order, for as long as it is open."""
    return _cluster().running(address, function, shared)


def _cluster() -> ModuleType:
    try:
        from namerank.runtime import cluster
    except ImportError:
        message = "--scheduler needs Dask; install it with `pip install distributed`"
        raise NamerankError(message) from None
    return cluster
