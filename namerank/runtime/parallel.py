"""Running independent tasks, with results in the order of the tasks."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

import numpy as np

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")
Rows = TypeVar("Rows", np.ndarray, list[Any])


def available_cores() -> int:
    """Within a container's quota. Importing joblib takes a tenth of a second, so ask late."""
    from joblib import cpu_count

    return cpu_count()


def in_threads(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], jobs: int
) -> Iterator[Outcome]:
    """Kernels release the interpreter's lock, so threads run them side by side."""
    if jobs == 1:
        return map(function, tasks)
    from joblib import Parallel, delayed

    pool = Parallel(jobs, backend="threading", return_as="generator", batch_size=1)
    return pool(delayed(function)(task) for task in tasks)


def chunks(rows: Rows, size: int) -> list[Rows]:
    """Pieces that depend on the rows alone, so that sums are the same for any number of jobs."""
    return [rows[start : start + size] for start in range(0, len(rows), size)]
