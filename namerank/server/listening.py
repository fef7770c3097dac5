"""The socket, and the server's start and end."""

import asyncio
import ipaddress
import logging
import socket
import threading
from types import FrameType

import uvicorn

from namerank.data.errors import NamerankError
from namerank.data.limits import SECONDS_TO_FINISH
from namerank.server.app import create_app
from namerank.server.served_models import ServedModels

_log = logging.getLogger("namerank")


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


def listen(models: ServedModels, bound: socket.socket) -> None:
    config = uvicorn.Config(
        create_app(models),
        log_config=None,
        access_log=False,  # it would hold people's names
        timeout_graceful_shutdown=SECONDS_TO_FINISH,
    )
    host, port = bound.getsockname()[:2]
    if not ipaddress.ip_address(host).is_loopback:
        _log.warning("There is no log-in: anyone who can reach %s can use the models.", host)
    url = f"http://{f'[{host}]' if ':' in host else host}:{port}"
    _log.info("Serving on %s. Ctrl-C stops it.", url)
    server = _Server(config, models)
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        server.run([bound])
    else:  # as in a notebook, whose own loop has this thread
        _run_on_thread(server, bound)


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, models: ServedModels) -> None:
        super().__init__(config)
        self._models = models

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """uvicorn would raise the signal again at the end, but a server is meant to end so."""
        self.should_exit = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        self._models.stop_building()
        await super().shutdown(sockets)


def _run_on_thread(server: uvicorn.Server, bound: socket.socket) -> None:
    thread = threading.Thread(target=server.run, args=[[bound]])
    thread.start()
    try:
        thread.join()
    finally:
        server.should_exit = True
        thread.join()
