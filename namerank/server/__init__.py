"""Answering over HTTP: a thin layer over the Python interface. The docs have the routes."""

from collections.abc import Sequence
from importlib.util import find_spec

from namerank.data.errors import NamerankError
from namerank.data.records import FilePath
from namerank.settings import HOST, PORT, listed


def serve(
    models: Sequence[FilePath] | FilePath = (),
    *,
    indexes: Sequence[FilePath] | FilePath = (),
    host: str = HOST,
    port: int = PORT,
    public_url: str | None = None,
) -> None:
    """Serve models and the page until SIGTERM or Ctrl-C, which lets running requests finish.

    It needs the extra `server`, and has no log-in.

    Args:
        models: Files, or names of ready-made models. By default, all the ready-made ones.
        indexes: Files of indexes, for `POST /search`.
        host: The address to listen on. The default one can be reached only from this machine.
        port: With 0, any free one.
        public_url: The page's address at a proxy, such as https://example.org/names.

    >>> serve("absent.namerank", port=0)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    namerank.data.errors.NamerankError: absent.namerank: ...
    """
    if not all(map(find_spec, ("fastapi", "uvicorn"))):
        raise NamerankError(
            "serving needs FastAPI and uvicorn, from the extra `server`; "
            'in a clone of namerank, run: pip install ".[server]"'
        )
    from namerank.server.listening import bound_socket, listen
    from namerank.server.served_models import ServedModels
    from namerank.server.site import Site

    with bound_socket(host, port) as socket:
        site = Site.of(host, socket.getsockname()[0], public_url)
        listen(ServedModels(listed(models), listed(indexes)), socket, site)
