"""Clients of an HTTP server, light enough to share two cores with it.

They are sockets on one thread, and their requests are written before the clock starts.
"""

import re
import selectors
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

_LENGTH = re.compile(rb"content-length: (\d+)\r\n(?:.+\r\n)*\r\n", re.IGNORECASE)
_TIMEOUT_SECONDS = 300


class Exchange(NamedTuple):
    request: int  # its place among those given
    milliseconds: float
    response: bytes


def http_request(address: str, target: str, json: bytes = b"") -> bytes:
    """A GET, or with a body a POST."""
    head = f"{'POST' if json else 'GET'} {target} HTTP/1.1\r\nHost: {address}\r\n"
    if json:
        head += f"Content-Type: application/json\r\nContent-Length: {len(json)}\r\n"
    return f"{head}\r\n".encode() + json


def exchanges(address: str, requests: Sequence[bytes], clients: int) -> Iterator[Exchange]:
    """Each client keeps one connection, and asks again as soon as it has its answer."""
    (host, port), unsent = address.rsplit(":", 1), enumerate(requests)

    def ask(client: socket.socket) -> None:
        for at, request in unsent:
            waiting.register(client, selectors.EVENT_READ, (client, at, time.perf_counter(), []))
            client.sendall(request)
            break

    with ExitStack() as held, selectors.DefaultSelector() as waiting:
        for _ in range(clients):
            ask(held.enter_context(socket.create_connection((host, int(port)))))
        while waiting.get_map():
            if not (ready := waiting.select(_TIMEOUT_SECONDS)):
                raise TimeoutError("the server does not answer")
            for client, at, started, pieces in (key.data for key, _ in ready):
                pieces.append(client.recv(1 << 20))
                if not pieces[-1]:
                    raise ConnectionError("the server closed a connection")
                response = b"".join(pieces)
                if (head := _LENGTH.search(response)) and len(response) == head.end() + int(
                    head[1]
                ):
                    yield Exchange(at, 1000 * (time.perf_counter() - started), response)
                    waiting.unregister(client)
                    ask(client)
