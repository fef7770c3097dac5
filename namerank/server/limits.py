"""Refusing at once what is too large, or too much."""

from collections.abc import Iterator, Sized
from contextlib import contextmanager

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from namerank.data import limits


class Refusal(HTTPException):
    def __init__(self, status: int, cause: str, *, retry_after: int | None = None) -> None:
        super().__init__(status, cause, {"Retry-After": str(retry_after)} if retry_after else None)


class WaitingRequests:
    """Only the event loop's thread counts, so it needs no lock."""

    def __init__(self, for_what: str, retry_after: int) -> None:
        self._for_what, self._retry_after, self.count = for_what, retry_after, 0

    @contextmanager
    def joined(self) -> Iterator[None]:
        if self.count >= limits.MAX_WAITING_REQUESTS:
            cause = f"too busy: {self.count} requests are already waiting {self._for_what}"
            raise Refusal(503, f"{cause}; try again shortly", retry_after=self._retry_after)
        self.count += 1
        try:
            yield
        finally:
            self.count -= 1


def check_count(items: Sized, what: str) -> None:
    if len(items) > (most := limits.MAX_NAMES_A_REQUEST):
        cause = f"a request may have {most:,} {what}, and this has {len(items):,}"
        raise Refusal(413, f"{cause}; send them in several requests")


class BodyLimit:
    """A body is refused by its stated length before any is read, or else as soon as it passes."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        stated, received = int(Headers(scope=scope).get("content-length", 0)), 0

        async def receive_within_limit() -> Message:
            nonlocal received
            _check_size(stated)
            message = await receive()
            received += len(message.get("body", b""))
            _check_size(received)
            return message

        await self._app(scope, receive_within_limit, send)


def _check_size(size: int) -> None:
    if size > (most := limits.MAX_BODY_BYTES):
        raise Refusal(413, f"a request's body may have {most:,} bytes; send several smaller ones")
