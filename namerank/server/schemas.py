"""The JSON that routes take and give, as the OpenAPI description shows it."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from namerank.data.limits import MAX_NAMES_A_REQUEST
from namerank.settings import N_BEST

MODEL_HELP = "A name that /models lists."
DEPTH_HELP = "Candidates a name, at most."
_AT_MOST = f"At most {MAX_NAMES_A_REQUEST:,}."


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    model: Annotated[str, Field(description=MODEL_HELP, examples=["en-ru"])]
    n: Annotated[int, Field(ge=1, description=DEPTH_HELP)] = N_BEST


class NamesRequest(_Request):
    names: Annotated[list[str], Field(description=_AT_MOST, examples=[["Angela Merkel"]])]


class NameRequest(_Request):
    name: Annotated[str, Field(examples=["Angela Merkel"])]


class ListsRequest(_Request):
    lists: Annotated[
        list[dict[str, Any]],
        Field(
            description=f"Each as a line of `--from jsonl` holds it. {_AT_MOST}",
            examples=[[{"source": "Anna", "candidates": [{"text": "Ана", "score": -1.5}, "Анна"]}]],
        ),
    ]


class RankedCandidate(BaseModel):
    text: str
    probability: Annotated[float, Field(description="Within the name's whole list.")]


class NameResult(BaseModel):
    source: str
    candidates: Annotated[list[RankedCandidate], Field(description="Best first.")]
    confidence: Annotated[
        float | None, Field(description="The chance that the first one is right.")
    ] = None


class NameResults(BaseModel):
    results: Annotated[list[NameResult], Field(description="In the order of the request.")]


class ServedModel(BaseModel):
    """Only a ready-made model has figures. They are on names held out from its training."""

    name: str
    kind: Literal["transliterator", "reranker"]
    source: Annotated[str, Field(description="A language, or empty.")]
    target: str
    built: Annotated[bool, Field(description="If not, its first request waits until it is.")]
    pairs: int | None = None
    held_out: int | None = None
    acc: float | None = None
    top10: float | None = None
    weak: bool | None = None


class ErrorDetail(BaseModel):
    detail: Annotated[str, Field(description="The cause, and the remedy.")]
