"""What long work tells its user: progress, which a listener draws, and messages held back."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

progress_listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar(
    "progress_listener", default=None
)
"""Called with a stage's name, its finished steps and its total. A pool's threads have none."""


@contextmanager
def without_progress() -> Iterator[None]:
    """For work that is itself one step of something tracked."""
    token = progress_listener.set(None)
    try:
        yield
    finally:
        progress_listener.reset(token)


def track(steps: Iterable[T], stage: str, total: int) -> Iterator[T]:
    report = progress_listener.get() or (lambda *_: None)
    report(stage, 0, total)
    try:
        for done, step in enumerate(steps, 1):
            yield step
            report(stage, done, total)
    finally:
        report(stage, total, total)


@contextmanager
def only_messages(wanted: Callable[[logging.LogRecord], bool]) -> Iterator[None]:
    log = logging.getLogger("namerank")
    log.addFilter(wanted)
    try:
        yield
    finally:
        log.removeFilter(wanted)


def no_messages() -> AbstractContextManager[None]:
    return only_messages(lambda _: False)


def each_message_once() -> AbstractContextManager[None]:
    said = set[str]()

    def is_new(record: logging.LogRecord) -> bool:
        repeated = record.getMessage() in said
        said.add(record.getMessage())
        return not repeated

    return only_messages(is_new)
