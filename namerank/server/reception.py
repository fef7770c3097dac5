"""What every request passes before a route sees it, and how it ends if no answer is to come."""

import asyncio
from collections.abc import Collection

from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from namerank.data import limits
from namerank.server.errors import Refusal, response_to
from namerank.server.limits import check_size
from namerank.server.site import Site


class Reception:
    def __init__(self, app: ASGIApp, site: Site, paths: Collection[str]) -> None:
        self._app, self._site, self._paths = app, site, paths

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # In a copy, so that uvicorn still knows to send no body for HEAD.
        method = "GET" if scope["method"] == "HEAD" else scope["method"]
        path = self._site.route_of(scope["path"], self._paths)
        scope, headers = {**scope, "method": method, "path": path}, Headers(scope=scope)
        has_begun = False

        async def sending(message: Message) -> None:
            nonlocal has_begun
            has_begun = True
            await send(message)

        try:
            self._site.check(headers, is_for_page=(method, path) == ("GET", "/"))
            body = await _whole_body(path, headers, receive)
            await self._answer_while_wanted(scope, body, receive, sending)
        except ClientDisconnect:
            pass
        except Refusal as refusal:
            await response_to(refusal)(scope, receive, send)
        except asyncio.CancelledError:  # only the server's end cancels a request
            if not has_begun:
                cause = "the server stopped before it could answer; send the request again"
                await response_to(Refusal(503, cause, retry_after=10))(scope, receive, send)

    async def _answer_while_wanted(
        self, scope: Scope, body: bytes, receive: Receive, send: Send
    ) -> None:
        async def given_body() -> Message:
            return {"type": "http.request", "body": body}

        answering = asyncio.ensure_future(self._app(scope, given_body, send))
        leaving = asyncio.ensure_future(receive())  # after the body, nothing else can come
        leaving.add_done_callback(lambda _: answering.cancel())
        try:
            await answering
        except asyncio.CancelledError:
            if leaving.done():
                raise ClientDisconnect from None
            raise
        finally:
            leaving.cancel()


async def _whole_body(path: str, headers: Headers, receive: Receive) -> bytes:
    """It is refused by its stated length before any is read, or else as soon as it passes."""
    check_size(int(headers.get("content-length", 0)), path)
    body = bytearray()
    try:
        async with asyncio.timeout(limits.SECONDS_TO_SEND):
            while (message := await receive())["type"] == "http.request":
                body += message.get("body", b"")
                check_size(len(body), path)
                if not message.get("more_body"):
                    return bytes(body)
    except TimeoutError:
        cause = f"the body did not arrive within {limits.SECONDS_TO_SEND} seconds"
        raise Refusal(408, f"{cause}; check Content-Length, or send a smaller one") from None
    raise ClientDisconnect
