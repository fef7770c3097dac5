"""Working through any number of items in flat memory, with outcomes in input order."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice, takewhile
from typing import Any, TypeVar

from namerank.runtime.workers import Workers, on_cluster

Item = TypeVar("Item")
Shared = TypeVar("Shared")
Outcome = TypeVar("Outcome")

BATCH = 256
_BATCHES_PER_ROUND = 64  # on a cluster


def in_batches(
    items: Iterable[Item], weight: Callable[[Item], float] = lambda _: 1
) -> Iterator[list[Item]]:
    """Batches that weigh BATCH. Items that came before an error are still given."""
    batch: list[Item] = []
    load = 0.0
    try:
        for item in items:
            batch.append(item)
            load += weight(item)
            if load >= BATCH:
                yield batch
                batch, load = [], 0.0
    except Exception:
        yield batch
        raise
    yield batch


def as_they_arrive(items: Iterable[Item]) -> Iterator[list[Item]]:
    """Batches of whatever has come so far, with an empty one before every wait."""
    arrived: queue.Queue[tuple[Any, BaseException | None]] = queue.Queue(8 * BATCH)

    def read() -> None:
        try:
            for item in items:
                arrived.put((item, None))
            arrived.put((None, StopIteration()))
        except BaseException as error:
            arrived.put((None, error))

    threading.Thread(target=read, name="namerank input", daemon=True).start()
    batch: list[Item] = []
    while True:
        if batch and (len(batch) == BATCH or arrived.empty()):
            yield batch
            batch = []
        if not batch and arrived.empty():
            yield []
        item, ending = arrived.get()
        if ending is not None:
            yield batch
            if isinstance(ending, StopIteration):
                return
            raise ending
        batch.append(item)


def stream(
    function: Callable[[Shared, list[Item]], Outcome],
    shared: Shared,
    batches: Iterator[list[Item]],
    workers: Workers,
) -> Generator[Outcome, None, None]:
    """`function(shared, batch)` for each batch. An empty batch asks for all that is under way."""
    faults: list[Exception] = []
    batches = _until_fault(batches, faults)
    if workers.scheduler is not None:
        with on_cluster(workers.scheduler, function, shared) as run:
            for first in filter(None, batches):
                yield from run([first, *takewhile(bool, islice(batches, _BATCHES_PER_ROUND))])
    elif workers.jobs == 1:
        yield from (function(shared, batch) for batch in batches if batch)
    else:
        yield from _on_threads(function, shared, batches, workers.jobs)
    if faults:
        raise faults[0]


def _until_fault(batches: Iterator[list[Item]], faults: list[Exception]) -> Iterator[list[Item]]:
    """What came before bad input is answered first, however much of it was under way."""
    try:
        yield from batches
    except Exception as fault:
        faults.append(fault)


def _on_threads(
    function: Callable[[Shared, list[Item]], Outcome],
    shared: Shared,
    batches: Iterator[list[Item]],
    jobs: int,
) -> Iterator[Outcome]:
    # joblib would read on however slowly outcomes are taken, and hold them while input waits.
    from concurrent.futures import Future, ThreadPoolExecutor

    under_way: deque[Future[Outcome]] = deque()
    pool = ThreadPoolExecutor(jobs)
    try:
        for batch in batches:
            if batch:
                under_way.append(pool.submit(function, shared, batch))
            while len(under_way) > (2 * jobs if batch else 0):
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
