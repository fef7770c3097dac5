import subprocess
import sys

import pytest


@pytest.fixture
def model(toy_model, file_of):
    return file_of(toy_model)


@pytest.fixture
def start(tmp_path, environment):
    """Start the command as a process in the test's folder, with pipes to and from it."""
    started = []

    def launch(*arguments, env=(), **options):
        options = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE) | options
        line = [sys.executable, "-m", "namerank", *map(str, arguments)]
        started.append(subprocess.Popen(line, cwd=tmp_path, env=environment | dict(env), **options))
        return started[-1]

    yield launch
    for process in started:
        process.kill()
        process.wait()
