"""Warnings, errors and progress bars, all on standard error."""

import logging
import sys
import threading
from collections.abc import Generator, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

from namerank.data.lists import ResultStream
from namerank.runtime.progress import progress_listener

T = TypeVar("T")

BAD_INPUT = 2
_ITEMS_PER_UPDATE = 1000
_CONTROLS = {code: f"\\x{code:02x}" for code in (*range(32), *range(127, 160)) if code != 10}


def say(message: str) -> None:
    """Messages quote users' text, which must not drive the terminal."""
    if sys.stderr is not None:
        with suppress(OSError):  # the work is still wanted when the messages' reader has gone
            print(message.translate(_CONTROLS), file=sys.stderr, flush=True)


def report_error(error: Exception) -> None:
    say(f"error: {error}")


@contextmanager
def reporting() -> Iterator[None]:
    """Show the library's messages, and its progress if someone is there to watch."""
    log, handler, bars = logging.getLogger("namerank"), _Messages(), _Bars()
    level, propagate = log.level, log.propagate
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    log.propagate = False
    listening = progress_listener.set(bars.show if sys.stderr and sys.stderr.isatty() else None)
    try:
        yield
    finally:
        bars.close()
        progress_listener.reset(listening)
        log.removeHandler(handler)
        log.setLevel(level)
        log.propagate = propagate


def counted(items: Iterator[T], stage: str, output: str) -> Iterator[T]:
    """Show how many items of a stream are done, unless they go to the same terminal."""
    show = progress_listener.get()
    if show is None or (output == "-" and sys.stdout.isatty()):
        return items

    def counting(each: Iterator[Any]) -> Generator[Any, None, None]:
        for done, item in enumerate(each, 1):
            yield item
            if done % _ITEMS_PER_UPDATE == 0:
                show(stage, done, 0)
        show(stage, 1, 1)

    if not isinstance(items, ResultStream):
        return counting(items)
    items.records = counting(items.records)
    return cast(Iterator[T], items)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(("warning: " if record.levelno >= logging.WARNING else "") + record.getMessage())


class _Bars:
    """A bar for each stage that is under way. A total of zero is an unknown one."""

    def __init__(self) -> None:
        self._progress: Any = None
        self._tasks: dict[str, Any] = {}
        self._lock, self._closed = threading.Lock(), False

    def show(self, stage: str, done: int, total: int) -> None:
        """From any thread. One that Ctrl-C has left running must not bring the bars back."""
        with self._lock:
            if not self._closed:
                self._update(stage, done, total)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            self._clear()

    def _update(self, stage: str, done: int, total: int) -> None:
        if done == total:
            if stage in self._tasks:
                self._progress.remove_task(self._tasks.pop(stage))
            if not self._tasks:
                self._clear()
            return
        if self._progress is None:
            self._progress = _start_bars()
        if stage not in self._tasks:
            self._tasks[stage] = self._progress.add_task(stage, total=total or None)
        self._progress.update(self._tasks[stage], completed=done)

    def _clear(self) -> None:
        if self._progress is not None:
            self._progress.stop()
        self._progress, self._tasks = None, {}


def _start_bars() -> Any:
    from rich import progress
    from rich.console import Console

    bars = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    bars.start()
    return bars
