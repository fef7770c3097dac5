"""Starting and ending the process."""

import gc
import logging
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from typing import NoReturn

from namerank.cli.app import run
from namerank.data.io.output import discard_unfinished

_BY_SIGNAL = 128  # plus its number, as shells report it
_GRACE_SECONDS = 0.7
_SWITCH_SECONDS = 1e-4  # that a thread between two kernels waits for one that runs Python
_SHOW_CURSOR = "\x1b[?25h"


def main() -> None:
    # Kernels have threads of their own, and idle BLAS threads would spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logging.getLogger("distributed.client").disabled = True  # its failures get one message of ours
    gc.set_threshold(500_000)  # the default spends a fifth of the start-up on new modules
    sys.setswitchinterval(_SWITCH_SECONDS)
    _enforce_interrupts()
    try:
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = _BY_SIGNAL + signal.SIGINT
    if status or any(thread.name == "namerank input" for thread in threading.enumerate()):
        _exit_now(status)  # an orderly exit would wait for threads that are working or reading
    _flush()
    gc.freeze()


def _enforce_interrupts() -> None:
    """Python acts on a signal only between its own instructions, never in compiled code."""
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.detach())
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(_BY_SIGNAL + number))

    def watch() -> None:
        while (number := receiver.recv(1)[0]) not in (signal.SIGINT, signal.SIGTERM):
            pass
        time.sleep(_GRACE_SECONDS)
        discard_unfinished()
        if os.isatty(2):
            os.write(2, f"{_SHOW_CURSOR}\n".encode())
        os._exit(_BY_SIGNAL + number)

    threading.Thread(target=watch, daemon=True).start()


def _flush() -> None:
    with suppress(AttributeError, OSError):
        sys.stderr.flush()
    try:
        sys.stdout.flush()
    except (AttributeError, OSError):  # the reader has gone; Python would complain of it at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _exit_now(status: int) -> NoReturn:
    _flush()
    os._exit(status)
