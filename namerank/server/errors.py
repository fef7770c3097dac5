"""Every error as JSON, with a `detail` that names the cause in words."""

import json
from collections.abc import Mapping
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from namerank.data.errors import NamerankError
from namerank.server.schemas import ErrorDetail

_SHOWN_FAULTS = 3
_AS_JSON = "send a JSON object in UTF-8, with Content-Type: application/json"

ERROR_RESPONSES: dict[int | str, dict[str, Any]] = {
    403: {"model": ErrorDetail, "description": "A foreign host, or another site's page"},
    404: {"model": ErrorDetail, "description": "An unknown model"},
    408: {"model": ErrorDetail, "description": "A body that did not arrive in time"},
    413: {"model": ErrorDetail, "description": "Too large a body, or too much work"},
    422: {"model": ErrorDetail, "description": "Other bad input"},
    503: {"model": ErrorDetail, "description": "Busy or stopping; Retry-After has the seconds"},
}


class Refusal(HTTPException):
    def __init__(self, status: int, cause: str, *, retry_after: int | None = None) -> None:
        super().__init__(status, cause, {"Retry-After": str(retry_after)} if retry_after else None)


def response_to(error: HTTPException) -> Response:
    if error.status_code == 400:  # FastAPI's, for a body that it could not decode
        return _response(422, f"the body cannot be read; {_AS_JSON}")
    closing = {"Connection": "close"} if error.status_code == 408 else {}
    return _response(error.status_code, error.detail, {**(error.headers or {}), **closing})


def _response(status: int, detail: str, headers: Mapping[str, str] | None = None) -> Response:
    # Escaped, since a cause may quote text that UTF-8 cannot hold.
    return Response(json.dumps({"detail": detail}), status, headers, "application/json")


async def _refused(_: Request, error: HTTPException) -> Response:
    return response_to(error)


async def _bad_input(_: Request, error: NamerankError) -> Response:
    return _response(422, str(error))


async def _bad_request(_: Request, error: RequestValidationError) -> Response:
    return _response(422, "; ".join(map(_fault, error.errors()[:_SHOWN_FAULTS])))


def _fault(fault: Mapping[str, Any]) -> str:
    if fault["type"] == "json_invalid":
        return f"the body is not valid JSON at character {fault['loc'][-1]}; {_AS_JSON}"
    keys = fault["loc"][1:]
    if not keys:
        return f"the body is no JSON object; {_AS_JSON}"
    place = "".join(f"[{key}]" if isinstance(key, int) else f".{key[:40]}" for key in keys)
    return f"{place.removeprefix('.')}: {fault['msg'].lower()}"


async def _failed(_: Request, error: Exception) -> Response:
    return _response(500, f"the server failed ({type(error).__name__}); its messages say more")


ERROR_HANDLERS: dict[Any, Any] = {
    HTTPException: _refused,
    NamerankError: _bad_input,
    RequestValidationError: _bad_request,
    Exception: _failed,
}
