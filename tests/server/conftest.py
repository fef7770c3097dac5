"""Real servers, on a free port of the loopback address: in a child process, or on a thread."""

import re
import socket
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager
from http.client import HTTPConnection

import httpx
import pytest

from namerank import Reranker
from namerank.server.listening import HttpServer, bound_socket
from namerank.server.served_models import ServedModels
from namerank.server.site import Site


class Served:
    def __init__(self, url, ending):
        self.url, self._ending = url, ending
        self.client = httpx.Client(base_url=url, timeout=60, trust_env=False, verify=False)
        ending.enter_context(self.client)

    def post(self, route, **body):
        return self.client.post(route, json=body)

    def connected(self):
        """A bare socket."""
        address = self.client.base_url.host, self.client.base_url.port
        return self._ending.enter_context(socket.create_connection(address, timeout=60))

    def asked(self, target, body=None, headers=()):
        """A connection whose request has been sent, and whose answer is still to be read."""
        connection = HTTPConnection(self.url.removeprefix("http://"), timeout=60)
        self._ending.callback(connection.close)
        headers = {"Content-Type": "application/json", **dict(headers)}
        connection.request("GET" if body is None else "POST", target, body, headers)
        return connection


@pytest.fixture(scope="session")
def serving(environment):
    @contextmanager
    def serve(*arguments, cwd=None, program=("-m", "namerank")):
        command = [sys.executable, *program, "serve", *map(str, arguments), "--port=0"]
        with ExitStack() as ending:
            process = ending.enter_context(
                subprocess.Popen(
                    command, env=environment, cwd=cwd, stderr=subprocess.PIPE, text=True
                )
            )
            ending.callback(process.kill)
            said = ""
            while not (found := re.search(r"Serving on (\S+)\. ", said)):
                line = process.stderr.readline()
                assert line, said
                said += line
            server = Served(found[1], ending)
            server.process = process
            yield server

    return serve


@pytest.fixture(scope="session")
def folder(tmp_path_factory, toy_model, origin_model, toy_lists, toy_corpus):
    folder = tmp_path_factory.mktemp("served")
    toy_model.save(folder / "toy.namerank.gz")
    toy_model.save(folder / "unlisted")
    origin_model.save(folder / "lands")
    Reranker(jobs=1).fit(toy_lists[:200], toy_corpus[:200]).save(folder / "other.system.namerank")
    return folder


@pytest.fixture(scope="session")
def toy_files(folder):
    return [folder / name for name in ("toy.namerank.gz", "other.system.namerank", "lands")]


@pytest.fixture
def on_thread(toy_files):
    """Starts a server in this process, where a test can patch it and shorten its limits."""
    with ExitStack() as ending:

        def serve(models=toy_files, public_url=None, address="127.0.0.1"):
            bound = ending.enter_context(bound_socket("127.0.0.1", 0))
            running = HttpServer(ServedModels(models), Site.of(address, address, public_url))
            thread = threading.Thread(target=running.run, args=[[bound]])
            thread.start()
            ending.callback(thread.join)
            ending.callback(vars(running).update, should_exit=True, force_exit=True)
            return Served(f"http://127.0.0.1:{bound.getsockname()[1]}", ending)

        yield serve
