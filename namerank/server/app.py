"""The routes."""

import asyncio
import json
import logging
import math
from collections.abc import AsyncIterator, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from dataclasses import asdict
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Annotated, Any, TypeVar

from fastapi import FastAPI, Query, Response
from fastapi.responses import HTMLResponse

from namerank.api.reranker import Reranker
from namerank.api.transliterator import Transliterator, warn_of_copied, warn_of_origins
from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.lists import ranked_lists
from namerank.data.nbest.reading import lists_of_json
from namerank.data.records import with_origin
from namerank.data.text.cleaning import checked_name
from namerank.data.text.plurals import count_of
from namerank.data.writers.jsonl import result_line
from namerank.model.explanations import Explanation
from namerank.runtime.parallel import available_cores, chunks
from namerank.runtime.progress import only_messages
from namerank.server import schemas
from namerank.server.errors import ERROR_HANDLERS, ERROR_RESPONSES
from namerank.server.limits import BodyLimit, WaitingRequests, check_count
from namerank.server.served_models import ServedModels
from namerank.settings import N_BEST
from namerank.version import __version__

T = TypeVar("T")

_PAGE = Path(__file__).parent / "page"
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_PAGE_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src data:; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}
_LEAST_BATCH = 40  # names; with fewer, much of the work holds the interpreter's lock
_DESCRIPTION = (
    "Transliterates names. There is no log-in. "
    f"A body may have {limits.MAX_BODY_BYTES:,} bytes and {limits.MAX_NAMES_A_REQUEST:,} names, "
    f"and {limits.MAX_WAITING_REQUESTS} requests may wait."
)


def create_app(models: ServedModels) -> FastAPI:
    for_batches = ThreadPoolExecutor(available_cores(), "namerank batch")
    # These never wait behind a batch. On several threads they would only slow each other down.
    for_few_names = ThreadPoolExecutor(1, "namerank request")
    waiting = WaitingRequests("for answers", retry_after=1)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with only_messages(_is_worth_logging):
            models.start_building()
            yield
        for threads in (for_batches, for_few_names):
            threads.shutdown(wait=False, cancel_futures=True)

    async def on_threads(name: str, size: int, *tasks: Callable[[Any], T]) -> list[T]:
        model, run = await models.get(name), asyncio.get_running_loop().run_in_executor
        threads = for_few_names if size < _LEAST_BATCH else for_batches
        with waiting.joined():
            return await asyncio.gather(*(run(threads, task, model) for task in tasks))

    async def answer(name: str, as_json: Callable[[Any], str], size: int = 1) -> Response:
        return _json(*await on_threads(name, size, as_json))

    app = FastAPI(
        title="namerank",
        version=__version__,
        description=_DESCRIPTION,
        lifespan=lifespan,
        exception_handlers=ERROR_HANDLERS,
        docs_url=None,  # those two pages load their scripts from elsewhere
        redoc_url=None,
    )
    app.add_middleware(BodyLimit)
    _add_page(app)

    @app.get("/healthz")
    async def health() -> dict[str, str]:
        """Answers as soon as the server does, also while a model is being built."""
        return {"status": "ok"}

    @app.get("/models", response_model=list[schemas.ServedModel], response_model_exclude_none=True)
    def list_models() -> Any:
        """The models that are served."""
        return models.described()

    @app.get("/transliterate", response_model=schemas.NameResult, responses=ERROR_RESPONSES)
    async def transliterate_one(
        model: Annotated[str, Query(description=schemas.MODEL_HELP)],
        name: str,
        n: Annotated[int, Query(ge=1, description=schemas.DEPTH_HELP)] = N_BEST,
        origin: Annotated[str | None, Query(description=schemas.ORIGIN_HELP)] = None,
        standard: Annotated[str | None, Query(description=schemas.STANDARD_HELP)] = None,
        given_first: Annotated[bool, Query(description=schemas.GIVEN_FIRST_HELP)] = False,
    ) -> Response:
        """One name's candidates."""
        models.require(model, Transliterator)
        if "\ufffd" in name:  # what the query's decoder puts for bytes that are not UTF-8
            raise NamerankError(
                "name: it has bytes of another encoding; percent-encode it as UTF-8"
            )
        names = [checked_name(name)]

        def line_of(it: Transliterator) -> str:
            results = it.results(
                names, n, origin=origin, standard=standard, given_first=given_first, jobs=1
            )
            return result_line(*ranked_lists(results))

        return await answer(model, line_of)

    @app.post("/transliterate", response_model=schemas.NameResults, responses=ERROR_RESPONSES)
    async def transliterate(request: schemas.NamesRequest) -> Response:
        """Each name's candidates. A bad name fails the whole request."""
        models.require(request.model, Transliterator)
        check_count(request.names, "names")
        names = [_checked(name, at) for at, name in enumerate(request.names)]
        if request.origins is not None:
            names = _with_origins(names, request)

        def lines_of(share: list[str], model: Transliterator) -> list[str]:
            results = model.results(share, request.n, jobs=1, **request.convention)
            return list(map(result_line, ranked_lists(results)))

        shares = _shared_out(names, idle_cores=available_cores() - waiting.count)
        tasks = (partial(lines_of, share) for share in shares)
        lines = await on_threads(request.model, len(names), *tasks)
        return _json(_results(chain.from_iterable(lines)))

    @app.post("/rerank", response_model=schemas.NameResults, responses=ERROR_RESPONSES)
    async def rerank(request: schemas.ListsRequest) -> Response:
        """Another system's lists, reordered by a model that `train-reranker` made."""
        models.require(request.model, Reranker)
        check_count(request.lists, "lists")

        def reranked(reranker: Reranker) -> str:
            lists = lists_of_json(request.lists, "lists") if request.lists else []
            return _results(
                map(result_line, ranked_lists(reranker.rerank(lists, request.n, jobs=1)))
            )

        return await answer(request.model, reranked, len(request.lists))

    @app.post("/explain", response_model=list[Explanation], responses=ERROR_RESPONSES)
    async def explain(request: schemas.NameRequest) -> Response:
        """Why a name's candidates rank as they do, and which letters became which."""
        models.require(request.model, Transliterator)
        name = checked_name(request.name)

        def explained(model: Transliterator) -> str:
            found = model.explain(name, request.n, **request.convention)
            return json.dumps(list(map(asdict, found)), ensure_ascii=False)

        return await answer(request.model, explained)

    return app


def _add_page(app: FastAPI) -> None:
    """Each file has a route of its own, so that no request can name a path."""

    def route_for(path: Path) -> Callable[[], Any]:
        content = path.read_bytes()

        async def page() -> Response:
            """The page to type names into."""
            return Response(content, headers=_PAGE_HEADERS, media_type=_MEDIA_TYPES[path.suffix])

        return page

    app.get("/", response_class=HTMLResponse)(route_for(_PAGE / "index.html"))
    for path in sorted(each for pattern in ("*.css", "*.js") for each in _PAGE.glob(pattern)):
        app.get(f"/{path.name}", include_in_schema=False)(route_for(path))


def _checked(name: str, at: int) -> str:
    try:
        return checked_name(name)
    except NamerankError as fault:
        raise NamerankError(f"names[{at}]: {fault}") from None


def _with_origins(names: list[str], request: schemas.NamesRequest) -> list[str]:
    origins = request.origins or []
    if request.origin is not None:
        raise NamerankError(
            "origins: give it with one for each name, or `origin` for all; not both"
        )
    if len(origins) != len(names):
        sizes = f"{count_of(len(origins), 'origin')} for {count_of(len(names), 'name')}"
        raise NamerankError(f"origins: there are {sizes}; give one, or null, for each name")
    return [with_origin(name, each or "") for name, each in zip(names, origins, strict=True)]


def _shared_out(names: list[str], idle_cores: int) -> list[list[str]]:
    count = max(1, min(idle_cores, len(names) // _LEAST_BATCH))
    return chunks(names, max(1, math.ceil(len(names) / count)))


def _results(lines: Iterable[str]) -> str:
    return f'{{"results": [{", ".join(map(str.rstrip, lines))}]}}'


def _json(text: str) -> Response:
    return Response(text, media_type="application/json")


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Copied letters and unknown origins would give a warning for each request, and quote it."""
    return record.funcName not in (warn_of_copied.__name__, warn_of_origins.__name__)
