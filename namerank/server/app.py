"""The routes."""

from typing import Annotated, Any

from fastapi import FastAPI, Query, Response
from starlette.types import ASGIApp

from namerank.api.reranker import Reranker
from namerank.api.transliterator import Transliterator
from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.nbest.json_lists import lists_of_json
from namerank.data.records import with_origin
from namerank.data.text.cleaning import checked_name
from namerank.data.text.plurals import count_of
from namerank.model.explanations import Explanation
from namerank.server import schemas
from namerank.server.errors import ERROR_HANDLERS, ERROR_RESPONSES
from namerank.server.limits import check_count
from namerank.server.page_files import add_page
from namerank.server.page_routes import add_page_routes
from namerank.server.privacy import NO_TELEMETRY
from namerank.server.reception import Reception
from namerank.server.responses import json_response, results_response
from namerank.server.scheduler import Scheduler
from namerank.server.served_models import ServedModels, index_key
from namerank.server.site import Site
from namerank.server.strict_keys import StrictRoute
from namerank.server.tasks import Explaining, Reranking, Searching, Transliterating
from namerank.settings import N_BEST
from namerank.version import __version__

_DESCRIPTION = (
    "Transliterates names, and finds them in lists. There is no log-in. "
    f"A body may have {limits.MAX_BODY_BYTES:,} bytes and {limits.MAX_NAMES_A_REQUEST:,} names, "
    f"which may be as much work as {limits.MAX_REQUEST_WEIGHT:,} ordinary ones, "
    f"and {limits.MAX_WAITING_REQUESTS} requests may wait."
)


def create_app(models: ServedModels, scheduler: Scheduler, site: Site) -> ASGIApp:
    app = FastAPI(
        title="namerank",
        version=__version__,
        description=_DESCRIPTION,
        servers=[{"url": site.prefix}] if site.prefix else None,
        exception_handlers=ERROR_HANDLERS,
        telemetry=NO_TELEMETRY,
        docs_url=None,  # those two pages load their scripts from elsewhere
        redoc_url=None,
    )
    add_page(app, site.prefix)

    @app.get("/healthz")
    async def health() -> dict[str, str]:
        """Answers as soon as the server does, however busy it is."""
        return {"status": "ok"}

    app.router.route_class = StrictRoute  # links and probes may add keys to the routes above
    _add_model_routes(app, models, scheduler)
    _add_index_routes(app, models, scheduler)
    add_page_routes(app, models, scheduler)
    return Reception(app, site, {getattr(route, "path", "") for route in app.routes})


def _add_model_routes(app: FastAPI, models: ServedModels, scheduler: Scheduler) -> None:
    @app.get("/models", response_model=list[schemas.ServedModel], response_model_exclude_none=True)
    async def list_models() -> Any:
        """The models that are served."""
        return models.listed()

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
        task = Transliterating(model, n, origin, standard, given_first)
        return json_response(*await scheduler.answers(task, [checked_name(name)]))

    @app.post("/transliterate", response_model=schemas.NameResults, responses=ERROR_RESPONSES)
    async def transliterate(request: schemas.NamesRequest) -> Response:
        """Each name's candidates. A bad name fails the whole request."""
        models.require(request.model, Transliterator)
        check_count(request.names, "names")
        names = [_checked(name, at) for at, name in enumerate(request.names)]
        if request.origins is not None:
            names = _with_origins(names, request)
        return results_response(await scheduler.answers(Transliterating(**request.options), names))

    @app.post("/rerank", response_model=schemas.NameResults, responses=ERROR_RESPONSES)
    async def rerank(request: schemas.ListsRequest) -> Response:
        """Another system's lists, reordered by a model that `train-reranker` made."""
        models.require(request.model, Reranker)
        check_count(request.lists, "lists")
        lists = await scheduler.read(lambda: lists_of_json(request.lists, "lists"))
        return results_response(await scheduler.answers(Reranking(request.model, request.n), lists))

    @app.post("/explain", response_model=list[Explanation], responses=ERROR_RESPONSES)
    async def explain(request: schemas.NameRequest) -> Response:
        """Why a name's candidates rank as they do, and which letters became which."""
        models.require(request.model, Transliterator)
        task = Explaining(**request.options)
        return json_response(*await scheduler.answers(task, [checked_name(request.name)]))


def _add_index_routes(app: FastAPI, models: ServedModels, scheduler: Scheduler) -> None:
    @app.get("/indexes", response_model=list[schemas.ServedIndex])
    async def list_indexes() -> Any:
        """The indexes that are served."""
        return models.indexes()

    @app.post("/search", response_model=schemas.SearchResults, responses=ERROR_RESPONSES)
    async def search(request: schemas.SearchRequest) -> Response:
        """Each name's hits in an index. A bad name fails the whole request."""
        models.require_index(request.index)
        check_count(request.names, "names")
        names = [_checked(name, at) for at, name in enumerate(request.names)]
        task = Searching(index_key(request.index), request.n, request.threshold, request.explain)
        return results_response(await scheduler.answers(task, names))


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
