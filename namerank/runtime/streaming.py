"""Working through any number of items in flat memory, with outcomes in input order."""

import queue
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import chain, islice, takewhile
from typing import Generic, TypeVar

from namerank.runtime.workers import Workers, on_cluster

Item = TypeVar("Item")
Shared = TypeVar("Shared")
Outcome = TypeVar("Outcome")

BATCH = 256  # in weight: small batches are slow, and large ones fill memory
_BATCHES_READ_AHEAD = 4  # from a pipe
_BATCHES_PER_ROUND = 64  # on a cluster


def in_batches(
    items: Iterable[Item], weight: Callable[[Item], float] = lambda _: 1, full: float | None = None
) -> Iterator[list[Item]]:
    """Batches that weigh `full`, or else BATCH. Items that came before an error are still given."""
    batch: list[Item] = []
    load, full = 0.0, full or BATCH
    try:
        for item in items:
            batch.append(item)
            load += weight(item)
            if load >= full:
                yield batch
                batch, load = [], 0.0
    except Exception:
        yield batch
        raise
    yield batch


def as_they_arrive(items: Iterable[Item], weight: Callable[[Item], float]) -> Iterator[list[Item]]:
    """As `in_batches`, but of whatever has come so far, with an empty batch before every wait."""
    arrivals = _Arrivals(items, weight)
    try:
        while not arrivals.is_over:
            if arrivals.would_wait:
                yield []
            yield from filter(None, in_batches(arrivals.so_far(), weight))
    finally:
        arrivals.abandon()


class _Arrivals(Generic[Item]):
    """Items that a thread reads, a few batches ahead at most."""

    def __init__(self, items: Iterable[Item], weight: Callable[[Item], float]) -> None:
        self._arrived: queue.SimpleQueue[tuple[Item, float] | BaseException] = queue.SimpleQueue()
        self._load, self._lightened = 0.0, threading.Condition()
        self.is_over = False
        threading.Thread(
            target=self._read, args=[items, weight], name="namerank input", daemon=True
        ).start()

    @property
    def would_wait(self) -> bool:
        return self._arrived.empty()

    def abandon(self) -> None:
        """The thread ends now, or as soon as the read that it is in returns."""
        with self._lightened:
            self.is_over = True
            self._lightened.notify()

    def so_far(self) -> Iterator[Item]:
        """It waits only for the first."""
        while not isinstance(arrival := self._arrived.get(), BaseException):
            with self._lightened:
                self._load -= arrival[1]
                self._lightened.notify()
            yield arrival[0]
            if self.would_wait:
                return
        self.is_over = True
        if not isinstance(arrival, StopIteration):
            raise arrival

    def _read(self, items: Iterable[Item], weight: Callable[[Item], float]) -> None:
        try:
            for item in items:
                load = weight(item)
                with self._lightened:
                    self._load += load
                    self._arrived.put((item, load))
                    while self._load >= _BATCHES_READ_AHEAD * BATCH and not self.is_over:
                        self._lightened.wait()
                if self.is_over:
                    return
            self._arrived.put(StopIteration())
        except BaseException as error:
            self._arrived.put(error)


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
    else:
        yield from _on_this_machine(partial(function, shared), batches, workers)
    if faults:
        raise faults[0]


def _until_fault(batches: Iterator[list[Item]], faults: list[Exception]) -> Iterator[list[Item]]:
    """What came before bad input is answered first, however much of it was under way."""
    try:
        yield from batches
    except Exception as fault:
        faults.append(fault)


def _on_this_machine(
    function: Callable[[list[Item]], Outcome], batches: Iterator[list[Item]], workers: Workers
) -> Iterator[Outcome]:
    if workers.is_default:  # counting the cores is slow, and a batch that comes alone needs one
        for first in filter(None, batches):
            if second := next(batches, None):
                batches = chain([first, second], batches)
                break
            yield function(first)
        else:
            return
    if workers.jobs == 1:
        yield from (function(batch) for batch in batches if batch)
    else:
        yield from _on_threads(function, batches, workers.jobs)


def _on_threads(
    function: Callable[[list[Item]], Outcome], batches: Iterator[list[Item]], jobs: int
) -> Iterator[Outcome]:
    # joblib would read on however slowly outcomes are taken, and hold them while input waits.
    from concurrent.futures import Future, ThreadPoolExecutor

    under_way: deque[Future[Outcome]] = deque()
    pool = ThreadPoolExecutor(jobs)
    try:
        for batch in batches:
            if batch:
                under_way.append(pool.submit(function, batch))
            while len(under_way) > (2 * jobs if batch else 0):
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
