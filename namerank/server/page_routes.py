"""What the page asks for. These routes change with the page, so the description leaves them out."""

import base64
import json
from collections.abc import Callable
from typing import Annotated, Any, Literal

from fastapi import FastAPI, Response
from pydantic import Field

from namerank.api.reviewing import Person, country_codes
from namerank.api.transliterator import Transliterator
from namerank.api.uploads import Upload
from namerank.data import limits
from namerank.data.errors import NamerankError
from namerank.data.text.cleaning import checked_name
from namerank.server.limits import PAGE_PREFIX, check_count
from namerank.server.privacy import warnings_kept
from namerank.server.responses import json_response, results_response
from namerank.server.scheduler import Scheduler
from namerank.server.schemas import StrictBody
from namerank.server.served_models import ServedModels
from namerank.server.tasks import ViewingCells, ViewingName

_Column = Annotated[int, Field(ge=0)]


class _ModelChoice(StrictBody):
    model: str
    origin: str | None = None
    standard: str | None = None


class _OneName(_ModelChoice):
    name: str


class _PersonCells(StrictBody):
    cells: Annotated[list[str], Field(min_length=1)]
    origin: str | None = None


class _Persons(_ModelChoice):
    persons: list[_PersonCells]


class _SentTable(StrictBody):
    name: str | None = None
    content: str  # in Base64
    sheet: str | None = None
    encoding: str | None = None
    has_header: bool | None = None
    columns: list[_Column] = Field(default_factory=list)
    origin_column: _Column | None = None
    one_person: bool | None = None

    def upload(self) -> Upload:
        try:
            content = base64.b64decode(self.content, validate=True)
        except ValueError:
            raise NamerankError("content: it is not Base64; encode the file's bytes") from None
        return Upload(content=content, **self.model_dump(exclude={"content"}))


class _AnsweredTable(StrictBody):
    table: _SentTable
    added: list[list[str | float | None]]
    extension: Literal["csv", "tsv", "jsonl", "xlsx", "xlsm"]


def add_page_routes(app: FastAPI, models: ServedModels, scheduler: Scheduler) -> None:
    def post(name: str) -> Callable[[Any], Any]:
        return app.post(PAGE_PREFIX + name, include_in_schema=False)

    async def read(reader: Callable[[], dict[str, Any]]) -> Response:
        def with_notes() -> str:
            with warnings_kept() as notes:
                return json.dumps(reader() | {"notes": notes})

        return json_response(await scheduler.read(with_notes))

    @app.get(f"{PAGE_PREFIX}choices", include_in_schema=False)
    async def choices() -> Any:
        return {
            "models": [each for each in models.described() if each["kind"] == Transliterator.kind],
            "indexes": models.indexes(),
            "countries": country_codes(),
            "most_file_bytes": limits.MAX_PAGE_FILE_BYTES,
        }

    @post("name")
    async def name(request: _OneName) -> Response:
        models.require(request.model, Transliterator)
        task = ViewingName(request.model, request.origin, request.standard)
        return json_response(*await scheduler.answers(task, [checked_name(request.name)]))

    @post("cells")
    async def cells(request: _Persons) -> Response:
        models.require(request.model, Transliterator)
        check_count(request.persons, "persons")
        task = ViewingCells(request.model, request.origin, request.standard)
        persons = [Person(tuple(each.cells), each.origin) for each in request.persons]
        return results_response(await scheduler.answers(task, persons))

    @post("columns")
    async def columns(table: _SentTable) -> Response:
        return await read(lambda: table.upload().outline())

    @post("rows")
    async def rows(table: _SentTable) -> Response:
        return await read(lambda: table.upload().names())

    @post("download")
    async def download(request: _AnsweredTable) -> Response:
        def written() -> dict[str, Any]:
            content = request.table.upload().answered(request.added, request.extension)
            return {"content": base64.b64encode(content).decode()}

        return await read(written)
