"""Which thread answers what. Light requests are joined into batches, and heavy ones cut into them.

A request that is cancelled loses every batch that has not begun.
"""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from math import ceil
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

from namerank.data import limits
from namerank.runtime.parallel import available_cores
from namerank.runtime.streaming import BATCH, in_batches
from namerank.server.errors import Refusal
from namerank.server.limits import check_weights
from namerank.server.privacy import keep_private
from namerank.server.served_models import Served, ServedModels
from namerank.server.tasks import Task

T = TypeVar("T")

_LIGHT = 20  # in weight; with less, much of the work holds the interpreter's lock
_JOINED = 2 * _LIGHT  # the weight at which a batch of light requests is full
_PAUSE_SECONDS, _MOST_PAUSES = 0.001, 4


class _LightRequest(NamedTuple):
    task: Task
    model: Served
    items: Sequence[Any]
    weight: float
    answers: asyncio.Future[list[str]]


class Scheduler:
    """Only the event loop's thread calls it, so it needs no lock."""

    def __init__(self, models: ServedModels) -> None:
        self._models, self._cores = models, available_cores()
        self._for_heavy = _threads(self._cores, "namerank batch")
        # These never wait behind a heavy one. On several threads they would slow each other down.
        self._for_light = _threads(1, "namerank request")
        self._for_reading = _threads(1, "namerank reading")
        self._unanswered = 0
        self._light: list[_LightRequest] = []
        self._answering_light: asyncio.Task[None] | None = None

    async def read(self, reader: Callable[[], T]) -> T:
        """For input that takes too long to check on the event loop."""
        with self._counted():
            return await _on(self._for_reading, reader)

    async def answers(self, task: Task, items: Sequence[Any]) -> list[str]:
        weights = list(map(task.weight, items))
        check_weights(weights, task.items_are)
        with self._counted():
            model, weight = await self._models.get(task.model), sum(weights)
            if weight >= _LIGHT:
                return await self._cut_up(task, model, items, weight)
            answers = asyncio.get_running_loop().create_future()
            self._light.append(_LightRequest(task, model, items, weight, answers))
            if self._answering_light is None or self._answering_light.done():
                self._answering_light = asyncio.create_task(self._answer_light())
            return await answers

    def close(self) -> None:
        for threads in (self._for_heavy, self._for_light, self._for_reading):
            threads.shutdown(wait=False, cancel_futures=True)

    @contextmanager
    def _counted(self) -> Iterator[None]:
        if self._unanswered >= limits.MAX_WAITING_REQUESTS:
            cause = f"too busy: {self._unanswered} requests are already waiting for answers"
            raise Refusal(503, f"{cause}; try again shortly", retry_after=1)
        self._unanswered += 1
        try:
            yield
        finally:
            self._unanswered -= 1

    async def _cut_up(
        self, task: Task, model: Served, items: Sequence[Any], weight: float
    ) -> list[str]:
        idle_cores = self._cores - (self._unanswered - 1)
        cores = max(1, min(idle_cores, int(weight // _LIGHT)))
        count = cores * ceil(weight / BATCH / cores)  # so that the cores finish together
        batches = filter(None, in_batches(items, task.weight, weight / count))
        under_way = [_on(self._for_heavy, task.answers, model, batch) for batch in batches]
        try:
            return [answer for batch in under_way for answer in await batch]
        finally:
            for batch in under_way:
                batch.cancel()

    async def _answer_light(self) -> None:
        """The oldest request is next, with all that have the same task."""
        while waiting := self._still_waiting():
            alike = (each for each in waiting if each.task == waiting[0].task)
            batch = next(in_batches(alike, attrgetter("weight"), _JOINED))
            await self._answer_together(batch)
            if len(batch) > 1:
                await self._pause_for(len(batch) + len(self._still_waiting()))

    def _still_waiting(self) -> list[_LightRequest]:
        self._light = [each for each in self._light if not each.answers.done()]
        return self._light

    async def _pause_for(self, requests: int) -> None:
        """Clients ask again once answered. With no pause, they would split into two batches."""
        for _ in range(_MOST_PAUSES):
            if len(self._still_waiting()) < requests:
                await asyncio.sleep(_PAUSE_SECONDS)

    async def _answer_together(self, requests: Sequence[_LightRequest]) -> None:
        if not (requests := [each for each in requests if not each.answers.done()]):
            return
        first, items = requests[0], [item for each in requests for item in each.items]
        try:
            answers = iter(await _on(self._for_light, first.task.answers, first.model, items))
        except Exception as error:
            if len(requests) > 1:  # only the request that is to blame may fail
                for request in requests:
                    await self._answer_together([request])
            elif not first.answers.done():
                first.answers.set_exception(error)
            return
        for request in requests:
            own = list(islice(answers, len(request.items)))
            if not request.answers.done():
                request.answers.set_result(own)


def _threads(count: int, name: str) -> Executor:
    return ThreadPoolExecutor(count, name, initializer=keep_private)


def _on(threads: Executor, function: Callable[..., T], *arguments: object) -> asyncio.Future[T]:
    return asyncio.get_running_loop().run_in_executor(threads, function, *arguments)
