"""The JSON that routes take and give, as the OpenAPI description shows it."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from namerank.data.limits import MAX_HITS, MAX_NAMES_A_REQUEST
from namerank.settings import N_BEST, THRESHOLD

MODEL_HELP = "A name that /models lists, or auto-en if the server has all ready-made models."
DEPTH_HELP = "Candidates a name, at most."
ORIGIN_HELP = "Where the names come from: a country or a language, or a label that training had."
STANDARD_HELP = "An exact table in place of the ranking: one of the model's standards."
GIVEN_FIRST_HELP = "Put a Chinese, Japanese or Korean given name before the family name."
_AT_MOST = f"At most {MAX_NAMES_A_REQUEST:,}."


class StrictBody(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class _Request(StrictBody):
    model: Annotated[str, Field(description=MODEL_HELP, examples=["en-ru"])]
    n: Annotated[int, Field(ge=1, description=DEPTH_HELP)] = N_BEST


class _TransliterationRequest(_Request):
    origin: Annotated[str | None, Field(description=ORIGIN_HELP)] = None
    standard: Annotated[str | None, Field(description=STANDARD_HELP)] = None
    given_first: Annotated[bool, Field(description=GIVEN_FIRST_HELP)] = False

    @property
    def options(self) -> dict[str, Any]:
        """All but the names."""
        return {key: getattr(self, key) for key in _TransliterationRequest.model_fields}


class NamesRequest(_TransliterationRequest):
    names: Annotated[list[str], Field(description=_AT_MOST, examples=[["Angela Merkel"]])]
    origins: Annotated[
        list[str | None] | None,
        Field(description="In place of `origin`, one for each name. An unknown one is no hint."),
    ] = None


class NameRequest(_TransliterationRequest):
    name: Annotated[str, Field(examples=["Angela Merkel"])]


class ListsRequest(_Request):
    lists: Annotated[
        list[dict[str, Any]],
        Field(
            description=f"Each as a line of `--from jsonl` holds it. {_AT_MOST}",
            examples=[[{"source": "Anna", "candidates": [{"text": "Ана", "score": -1.5}, "Анна"]}]],
        ),
    ]


class SearchRequest(StrictBody):
    index: Annotated[str, Field(description="A name that /indexes lists.", examples=["watch"])]
    names: Annotated[list[str], Field(description=_AT_MOST, examples=[["Анна"]])]
    n: Annotated[int, Field(ge=1, le=MAX_HITS, description="Hits a name, at most.")] = N_BEST
    threshold: Annotated[
        float, Field(ge=0, le=1, description="The least probability of a hit.")
    ] = THRESHOLD
    explain: Annotated[bool, Field(description="Add which word matched which.")] = False


class FoundName(BaseModel):
    text: Annotated[str, Field(description="As the list spells it.")]
    id: Annotated[str | int, Field(description="Its id, or else the number of its row.")]
    probability: Annotated[float, Field(description="That the two are the same name.")]
    words: Annotated[
        list[tuple[str, str]] | None,
        Field(description="With `explain`: the query's words beside those that they matched."),
    ] = None


class NameHits(BaseModel):
    source: str
    candidates: Annotated[list[FoundName], Field(description="Best first. None means no match.")]


class SearchResults(BaseModel):
    results: Annotated[list[NameHits], Field(description="In the order of the request.")]


class ServedIndex(BaseModel):
    name: str
    names: Annotated[int, Field(description="How many it holds.")]


class RankedCandidate(BaseModel):
    text: str
    probability: Annotated[float, Field(description="Within the name's whole list.")]


class NameResult(BaseModel):
    source: str
    candidates: Annotated[list[RankedCandidate], Field(description="Best first.")]
    confidence: Annotated[
        float | None, Field(description="The chance that the first one is right.")
    ] = None
    origin: Annotated[str | None, Field(description="The one that it was read in.")] = None
    model: Annotated[str | None, Field(description="The one that auto-en answered with.")] = None


class NameResults(BaseModel):
    results: Annotated[list[NameResult], Field(description="In the order of the request.")]


class MeasuredPeople(BaseModel):
    """On real people's full names, from another source than the model's."""

    names: int
    acc: float
    top10: float
    other_tool: str | None = None
    other_acc: float | None = None


class ServedModel(BaseModel):
    """Only a ready-made model has figures. `acc` and `top10` are on held-out words."""

    name: str
    kind: Literal["transliterator", "reranker"]
    source: Annotated[str, Field(description="A language, or empty.")]
    target: str
    built: Annotated[bool, Field(description="Always true.")]
    pairs: int | None = None
    held_out: int | None = None
    acc: float | None = None
    top10: float | None = None
    weak: bool | None = None
    people: MeasuredPeople | None = None
    foreigners: MeasuredPeople | None = None
    standards: list[str] = []
    origins: list[str] = []


class ErrorDetail(BaseModel):
    detail: Annotated[str, Field(description="The cause, and the remedy.")]
