"""The page's files. Each has a route of its own, so that no request can name a path."""

from collections.abc import Awaitable, Callable
from pathlib import Path

from fastapi import FastAPI, Response
from fastapi.responses import HTMLResponse

_FOLDER = Path(__file__).parent / "page"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'self'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
_BASE = b'<base href="./"'


def add_page(app: FastAPI, prefix: str) -> None:
    def route_for(path: Path) -> Callable[[], Awaitable[Response]]:
        content = path.read_bytes()
        if prefix:  # so that its links hold at an address with no slash at its end
            content = content.replace(_BASE, f'<base href="{prefix}/"'.encode())

        async def page() -> Response:
            """The page to type names into."""
            return Response(content, headers=_HEADERS, media_type=_MEDIA_TYPES[path.suffix])

        return page

    app.get("/", response_class=HTMLResponse)(route_for(_FOLDER / "index.html"))
    for path in sorted(each for pattern in ("*.css", "*.js") for each in _FOLDER.glob(pattern)):
        app.get(f"/{path.name}", include_in_schema=False)(route_for(path))
