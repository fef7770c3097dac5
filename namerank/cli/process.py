"""Starting and ending the process."""

import gc
import logging
import os
import signal
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import NoReturn

from namerank.cli.out_of_memory import BY_SIGNAL, Ending, stop_signals
from namerank.data.limits import SECONDS_TO_FINISH
from namerank.runtime.memory import keep_freed_memory, memory_cap

_GRACE_SECONDS = 0.7
_SWITCH_SECONDS = 1e-5  # that a thread between two kernels waits for one that runs Python
_SHOW_CURSOR = "\x1b[?25h"


def main() -> None:
    # Kernels have threads of their own, and idle BLAS threads would spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logging.getLogger("distributed.client").disabled = True  # its failures get one message of ours
    gc.set_threshold(500_000)  # the default spends a fifth of the start-up on new modules
    sys.setswitchinterval(_SWITCH_SECONDS)
    if memory_cap() is None:
        keep_freed_memory()
    ending = Ending(sys.argv[1:], _clean_up)
    try:
        ending.supervise_if_capped()
        ending.watch_threads()
        _enforce_interrupts(ending)
        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = BY_SIGNAL + signal.SIGINT
    except BaseException as error:
        ending.if_out_of_memory(error)
        ending.accounted_for()
        raise
    _flush()
    if status or any(thread.name.startswith("namerank ") for thread in threading.enumerate()):
        ending.exit(status)  # an orderly exit would wait for threads that are working or reading
    gc.freeze()


def run(arguments: Sequence[str]) -> int:
    from namerank.cli import app  # only now, since there may be no memory for it

    return app.run(arguments)


def _enforce_interrupts(ending: Ending) -> None:
    """Python acts on a signal only between its own instructions, never in compiled code."""
    import select
    import socket

    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.detach())
    stops = stop_signals()
    for stop in stops:
        signal.signal(stop, _stop)

    def next_signal() -> int:
        if ending.lifeline is None:
            return receiver.recv(1)[0]
        ready = select.select([receiver.fileno(), ending.lifeline], [], [])[0]
        return signal.SIGTERM if ending.lifeline in ready else receiver.recv(1)[0]

    def watch() -> None:
        while (number := next_signal()) not in stops:
            pass
        time.sleep(_GRACE_SECONDS + (SECONDS_TO_FINISH if sys.argv[1:2] == ["serve"] else 0))
        _clean_up()
        ending.exit(BY_SIGNAL + number)

    threading.Thread(target=watch, daemon=True).start()


def _stop(number: int, _: object) -> NoReturn:
    signal.signal(number, lambda *_: None)  # Ctrl-C comes again from a supervisor
    raise KeyboardInterrupt if number == signal.SIGINT else SystemExit(BY_SIGNAL + number)


def _clean_up() -> None:
    """For a process that must end without unwinding."""
    output = sys.modules.get("namerank.data.io.output")
    if discard := getattr(output, "discard_unfinished", None):  # else nothing has been written
        discard()
    if os.isatty(2):
        with suppress(OSError):  # the terminal may have hung up
            os.write(2, f"{_SHOW_CURSOR}\n".encode())


def _flush() -> None:
    for descriptor, stream in ((2, sys.stderr), (1, sys.stdout)):
        try:
            stream.flush()
        except (AttributeError, OSError):  # the reader has gone; Python would complain at exit
            os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
