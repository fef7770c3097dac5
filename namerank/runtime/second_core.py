"""Compiling on a second core, in a child process that only fills the kernel cache.

Threads would not do, since numba compiles under one lock. Nothing waits for the child: whatever it
has not finished in time, its parent compiles.
"""

import importlib
import os
import select
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from namerank.runtime import kernel_cache
from namerank.runtime.memory import memory_cap
from namerank.runtime.parallel import available_cores

_POLL_SECONDS = 0.1


@contextmanager
def compiling_beside(function: Callable[..., None], *arguments: str) -> Iterator[None]:
    """A child runs the function until this block ends, if it has a core and room to help."""
    has_room = available_cores() > 1 and memory_cap() is None
    with ExitStack() as ending:
        if _can_start_child() and has_room and kernel_cache.is_writable():
            with suppress(OSError):
                ending.callback(ending.enter_context(_start_child(function, *arguments)).kill)
        yield


def _can_start_child() -> bool:
    """A frozen or embedding program would start itself again."""
    return Path(sys.executable or "").name.startswith("python") and not hasattr(sys, "frozen")


def _start_child(function: Callable[..., object], *arguments: str) -> subprocess.Popen[bytes]:
    """A silent process that runs the function, and ends if this one does."""
    # With -P, no file in the current folder can pass for a module.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, function.__module__, function.__name__, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
    )


def _end_with_parent() -> None:
    """It polls: on Windows, a library such as scipy cannot load while a read of input blocks."""
    while _is_input_open():  # the pipe closes however the parent ends
        time.sleep(_POLL_SECONDS)
    os._exit(0)


def _is_input_open() -> bool:
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        try:
            _winapi.PeekNamedPipe(msvcrt.get_osfhandle(0))
        except OSError:
            return False
        return True
    return not select.select([0], [], [], 0)[0]  # nothing is written to it, so only its end shows


if __name__ == "__main__":
    import gc

    gc.set_threshold(500_000)  # the default spends a fifth of the time on the compiler's objects
    threading.Thread(target=_end_with_parent, daemon=True).start()
    getattr(importlib.import_module(sys.argv[1]), sys.argv[2])(*sys.argv[3:])
