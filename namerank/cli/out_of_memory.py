"""The one message for a lack of memory, wherever in the process it shows.

This is imported before anything large is, and so imports nothing large.
"""

import logging
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NoReturn

from namerank.runtime.memory import memory_cap, memory_fault, prepare_for_cap

OUT_OF_MEMORY = 1
BY_SIGNAL = 128  # plus its number, as shells report it

_LESS_DATA = "fewer pairs or a smaller --lexicon"
_REMEDIES = {
    "demo": "Lower --jobs",
    "train": f"Lower --jobs, pass --no-rerank, or use {_LESS_DATA}",
    "cross-validate": f"Lower --jobs, pass --no-rerank, or use {_LESS_DATA}",
    "ablate": f"Lower --jobs, name fewer --features, or use {_LESS_DATA}",
    "train-reranker": f"Lower --jobs, name fewer --features, or use fewer lists, {_LESS_DATA}",
    "transliterate": "Lower --jobs, or pass --no-rerank",
    "index": "Split the list",
    "search": "Lower --jobs or -n, or index a part of the list",
    "serve": "Name fewer models or indexes",
    "rerank": "Lower --jobs, or give shorter lists",
    "train-matcher": "Lower --order, or use fewer rows",
    "match": "Split the pool",
    "evaluate": "Split the files",
    "compare": "Use fewer names",
    "convert": "Split the file",
}


def advice(cause: str, arguments: Sequence[str]) -> str:
    """What happened, and what to lower on this command line."""
    cap = memory_cap()
    limit = "" if cap is None else f", under a limit of {cap >> 20:,} MB"
    more = "free some memory" if cap is None else "raise the limit (ulimit)"
    if any(argument.startswith("--scheduler") for argument in arguments):
        more += ", also on the workers (dask worker --memory-limit, or fewer --nthreads)"
    remedy = _REMEDIES.get(arguments[0] if arguments else "", "")
    remedies = f"{remedy}; or {more}" if remedy else more[0].upper() + more[1:]
    return f"out of memory: {cause}{limit}. {remedies}."


def stop_signals() -> list[signal.Signals]:
    """Those that end a command. It keeps ignoring what it was started to ignore, as by nohup."""
    named = (getattr(signal, name, None) for name in ("SIGINT", "SIGHUP"))  # Windows lacks one
    heeded = [each for each in named if each and signal.getsignal(each) is not signal.SIG_IGN]
    return [signal.SIGTERM, *heeded]


class Ending:
    """Ends the process, and sees that a lack of memory is explained once."""

    def __init__(self, arguments: Sequence[str], clean_up: Callable[[], None]) -> None:
        self._arguments, self._clean_up = arguments, clean_up
        self._first = threading.Lock()
        self._last_resort = self._message("an allocation failed")  # while there is room for it
        self.lifeline: int | None = None  # to the supervisor; readable once that has gone

    def exit(self, status: int) -> NoReturn:
        self.accounted_for()
        os._exit(status)

    def accounted_for(self) -> None:
        """Tell the supervisor that this process ends as it means to."""
        if self.lifeline is not None:
            with suppress(OSError):
                os.write(self.lifeline, b".")

    def if_out_of_memory(self, error: BaseException | None) -> None:
        try:
            if error is None or not (cause := memory_fault(error)):
                return
            message = self._message(cause)
        except MemoryError:
            message = self._last_resort
        self._first.acquire()  # for good: other threads may be failing too
        try:
            os.write(2, message)
            self._clean_up()
        finally:
            self.exit(OUT_OF_MEMORY)

    def watch_threads(self) -> None:
        """Others would wait for ever for a thread that dies as it starts, or outside its task."""

        def watching(hook: Callable[[Any], object]) -> Callable[[Any], None]:
            def watch(failure: Any) -> None:
                self.if_out_of_memory(failure.exc_value)
                hook(failure)

            return watch

        threading.excepthook = watching(threading.excepthook)
        sys.unraisablehook = watching(sys.unraisablehook)

    def supervise_if_capped(self) -> None:
        """Go on in a child process, whose parent explains a death that Python never sees.

        LLVM, OpenBLAS and the system's loader end the process when an allocation fails, and under a
        cap that is how runs often end. Call this before any thread starts.
        """
        if sys.platform == "win32" or memory_cap() is None:
            return
        import socket

        prepare_for_cap()
        # hashlib logs a traceback for each library that it cannot load, and carries on.
        logging.getLogger().addFilter(lambda record: not record.exc_info)
        parents_end, childs_end = (end.detach() for end in socket.socketpair())
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, no status is kept
        stops = stop_signals()
        earlier = signal.pthread_sigmask(signal.SIG_BLOCK, stops)
        try:
            if child := os.fork():
                os.close(childs_end)
                for number in stops:
                    signal.signal(number, lambda number, _: _pass_on(number, child))
                signal.pthread_sigmask(signal.SIG_SETMASK, earlier)
                os._exit(self._status_of(child, parents_end))
            self.lifeline = childs_end
        except OSError:  # no more processes are allowed, so this one goes unwatched
            os.close(childs_end)
        os.close(parents_end)
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)

    def _status_of(self, child: int, lifeline: int) -> int:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status < 0 and -status not in (signal.SIGABRT, signal.SIGSEGV, signal.SIGBUS):
            return BY_SIGNAL - status
        os.set_blocking(lifeline, False)
        with suppress(OSError):
            if status == 0 or (status > 0 and os.read(lifeline, 1)):
                return status
        with suppress(OSError):
            os.write(2, self._message("a library gave up and ended the run"))
        return OUT_OF_MEMORY

    def _message(self, cause: str) -> bytes:
        return f"error: {advice(cause, self._arguments)}\n".encode()


def _pass_on(number: int, child: int) -> None:
    with suppress(ProcessLookupError):
        os.kill(child, number)
