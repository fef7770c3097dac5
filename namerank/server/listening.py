"""The socket, and the server's start and end."""

import asyncio
import logging
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from types import FrameType
from typing import Any

import uvicorn

from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.server.app import create_app
from namerank.server.privacy import keep_private
from namerank.server.scheduler import Scheduler
from namerank.server.served_models import ServedModels
from namerank.server.site import Site

_log = logging.getLogger("namerank")

_POLL_SECONDS = 0.05
_ECHO_SECONDS = 0.1  # under a memory cap, a supervisor passes on the Ctrl-C that both have had


def bound_socket(host: str, port: int) -> socket.socket:
    """Bound first, so that a port in use shows before any model is loaded."""
    if not 0 <= port <= 65535:
        raise NamerankError(f"--port cannot be {port}; use 0 to 65,535")
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        bound = socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        message = f"cannot listen on {host!r}, port {port}: {cause}; give another --port or --host"
        raise NamerankError(message) from None
    # Connections inherit it. Without it, each answer waits 40 ms for its headers' acknowledgement.
    bound.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return bound


def listen(models: ServedModels, bound: socket.socket, site: Site) -> None:
    server = HttpServer(models, site)
    host, port = bound.getsockname()[:2]
    if not site.is_local:
        _log.warning("There is no log-in: anyone who can reach %s can use the models.", host)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    _log.info("Serving on %s. Ctrl-C stops it.", url)
    if _has_running_loop():  # as in a notebook
        _run_on_thread(server, bound)
    else:
        server.run([bound])


def _has_running_loop() -> bool:
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return False
    return True


class HttpServer(uvicorn.Server):
    def __init__(self, models: ServedModels, site: Site) -> None:
        self._models, self._scheduler = models, Scheduler(models)
        app = create_app(models, self._scheduler, site)
        super().__init__(uvicorn.Config(app, log_config=None, lifespan="off", ws="none"))
        self._stopped_at: float | None = None
        self._idle_since: dict[tuple[Any, ...], float] = {}

    def run(self, sockets: list[socket.socket] | None = None) -> None:
        context = copy_context()
        context.run(keep_private)
        try:
            context.run(super().run, sockets)
        finally:
            self._scheduler.close()
            self._models.close()

    async def on_tick(self, counter: int) -> bool:
        self._cut_off_stalled()
        return await super().on_tick(counter)

    def _cut_off_stalled(self) -> None:
        """uvicorn would wait for ever for a request's headers, or for its answer to be read."""
        now, connections = time.monotonic(), self.server_state.connections
        idle = [
            (each.transport, cycle, each.transport.get_write_buffer_size())
            for each in connections
            if (cycle := getattr(each, "cycle", None)) is None or cycle.response_complete
        ]
        self._idle_since = {state: self._idle_since.get(state, now) for state in idle}
        for (transport, *_), since in self._idle_since.items():
            if now - since > limits.SECONDS_TO_SEND:
                transport.abort()

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """uvicorn would raise the signal again at the end, but a server is meant to end so."""
        if self._stopped_at is None:
            self._stopped_at, self.should_exit = time.monotonic(), True
        elif sig == signal.SIGINT and time.monotonic() - self._stopped_at > _ECHO_SECONDS:
            self.force_exit = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """Requests that outlast the grace are cancelled, and so get their refusal."""
        deadline = (self._stopped_at or time.monotonic()) + limits.SECONDS_TO_FINISH
        closing = asyncio.create_task(super().shutdown(sockets))
        while not (closing.done() or self.force_exit or time.monotonic() > deadline):
            await asyncio.wait([closing], timeout=_POLL_SECONDS)
        if cancelled := [task for task in self.server_state.tasks if task.cancel()]:
            await asyncio.wait(cancelled, timeout=_POLL_SECONDS)
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        closing.cancel()


def _run_on_thread(server: HttpServer, bound: socket.socket) -> None:
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(server.run, [bound])
        try:
            while not running.done():
                try:
                    wait([running], _POLL_SECONDS)
                except KeyboardInterrupt:
                    server.handle_exit(signal.SIGINT, None)
        finally:
            server.should_exit = True
        running.result()
