"""Time a command, and print figures as a Markdown table."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

NAMERANK = [sys.executable, "-m", "namerank"]
_AS_INSTALLED = {"PYTHONDONTWRITEBYTECODE": ""}  # an installed package has its bytecode

# getrusage counts bytes on macOS and kibibytes elsewhere.
_RSS_UNITS_PER_MEGABYTE = 1 << 20 if sys.platform == "darwin" else 1 << 10


class Usage(NamedTuple):
    """What a command cost. Linux floors `peak_mb` at the size of the process that started it."""

    seconds: float
    cpu_seconds: float
    peak_mb: float


def in_turns(rounds: int, *commands: Callable[[], Usage]) -> list[tuple[Usage, ...]]:
    """Each command's runs. They take turns, so that a slow spell of the machine hits them all."""
    return list(zip(*([command() for command in commands] for _ in range(rounds)), strict=True))


def in_sequence(steps: Sequence[Usage]) -> Usage:
    """The cost of commands that ran one after another."""
    return Usage(
        sum(step.seconds for step in steps),
        sum(step.cpu_seconds for step in steps),
        max(step.peak_mb for step in steps),
    )


def measure(
    command: Sequence[str | Path],
    *,
    stdout: Path | None = None,
    env: Mapping[str, str] | None = None,
) -> Usage:
    """Run a command with `env` added to the environment. Its messages show only if it fails."""
    with open(stdout or os.devnull, "wb") as output, tempfile.TemporaryFile() as messages:
        started = time.perf_counter()
        variables = {**os.environ, **_AS_INSTALLED, **(env or {})}
        process = subprocess.Popen(command, stdout=output, stderr=messages, env=variables)
        _, status, resources = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            messages.seek(0)
            sys.stderr.write(messages.read().decode(errors="replace"))
            raise subprocess.CalledProcessError(process.returncode, command)
    cpu_seconds = resources.ru_utime + resources.ru_stime
    return Usage(seconds, cpu_seconds, resources.ru_maxrss / _RSS_UNITS_PER_MEGABYTE)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as soon as it is known, since a row can take minutes."""
    _print_row(header)
    _print_row(["---"] * len(header))
    for row in rows:
        _print_row(row)


def _print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)
