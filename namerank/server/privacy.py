"""No request is logged. Any message may quote one, so none passes from where they are handled."""

import logging
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

# FastAPI would hand queries and errors to OpenTelemetry, wherever that is set up.
NO_TELEMETRY: Any = dict.fromkeys(("tracing", "metrics", "logs", "auto_configure"), False)

_LOGGERS = ("namerank", "uvicorn.error", "uvicorn.access", "fastapi", "asyncio")
_is_private = ContextVar("is_private", default=False)
_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


def keep_private() -> None:
    """For good, in the calling thread or task and in the tasks that it starts."""
    _is_private.set(True)


@contextmanager
def warnings_kept() -> Iterator[list[str]]:
    """Those of the block, for whoever sent the request."""
    kept: list[str] = []
    token = _kept.set(kept)
    try:
        yield kept
    finally:
        _kept.reset(token)


def _without_requests(record: logging.LogRecord) -> bool:
    """A failure keeps its type and its place in the code, but not its message."""
    if not _is_private.get():
        return True
    if (kept := _kept.get()) is not None and record.levelno == logging.WARNING:
        kept.append(record.getMessage())
    if not (record.exc_info and (error := record.exc_info[1])):
        return False
    frames = "".join(traceback.format_tb(error.__traceback__)).rstrip()
    record.msg = "The server failed with %s, whose text may quote a request and is not shown:\n%s"
    record.args, record.exc_info, record.exc_text = (type(error).__name__, frames), None, None
    return True


for _name in _LOGGERS:
    logging.getLogger(_name).addFilter(_without_requests)
