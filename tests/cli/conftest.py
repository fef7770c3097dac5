import os
import signal
import subprocess
import sys

import pytest


@pytest.fixture
def model(toy_model, file_of):
    return file_of(toy_model)


@pytest.fixture(scope="session")
def heeding_ctrl_c():
    """Options for Popen. A child inherits an ignored signal, as under `nohup make test &`."""
    if os.name != "posix":
        return {}
    stops = signal.SIGINT, signal.SIGHUP
    return {"preexec_fn": lambda: [signal.signal(each, signal.SIG_DFL) for each in stops]}


@pytest.fixture
def start(tmp_path, environment, heeding_ctrl_c):
    """Start the command as a process in the test's folder, with pipes to and from it."""
    started = []

    def launch(*arguments, env=(), **options):
        options = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | options
        options |= heeding_ctrl_c
        line = [sys.executable, "-m", "namerank", *map(str, arguments)]
        started.append(subprocess.Popen(line, cwd=tmp_path, env=environment | dict(env), **options))
        return started[-1]

    yield launch
    for process in started:
        process.kill()
        process.wait()
