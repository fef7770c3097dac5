"""Telling a listener how far long work has got. The library itself draws nothing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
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
