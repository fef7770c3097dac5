"""Where large tasks run: on this machine's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import partial
from types import ModuleType
from typing import TypeVar

from namerank.data.errors import NamerankError
from namerank.runtime.parallel import available_cores, in_threads

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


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
            yield from in_threads(partial(function, shared), tasks, self.jobs)
        else:
            with on_cluster(self.scheduler, function, shared) as run:
                yield from run(tasks)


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
