"""A real server in a child process, on a free port of the loopback address."""

import re
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest


class Server:
    def __init__(self, process):
        self.process, self.said = process, ""
        while not (found := re.search(r"Serving on (\S+)\. ", self.said)):
            line = process.stderr.readline()
            assert line, self.said
            self.said += line
        self.url = found[1]
        self.client = httpx.Client(base_url=self.url, timeout=120, trust_env=False)

    def post(self, route, **body):
        return self.client.post(route, json=body)


@pytest.fixture(scope="session")
def serving(environment):
    @contextmanager
    def serve(*arguments, cwd=None, **variables):
        command = [sys.executable, "-m", "namerank", "serve", *map(str, arguments), "--port=0"]
        with subprocess.Popen(
            command, env=environment | variables, cwd=cwd, stderr=subprocess.PIPE, text=True
        ) as process:
            try:
                server = Server(process)
                with server.client:
                    yield server
            finally:
                process.kill()

    return serve
