"""What the routes ask of a model. Equal tasks can be answered in one batch."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, Protocol

from namerank.api.name_index import NameIndex
from namerank.api.reranker import Reranker
from namerank.api.reviewing import Person, cells_view, name_view
from namerank.api.transliterator import Transliterator
from namerank.api.weighing import weight_of_list, weight_of_name, weight_of_query
from namerank.data.limits import MAX_NAME_LENGTH
from namerank.data.lists import CandidateList, ListStream, ranked_lists
from namerank.data.writers.hits import json_line
from namerank.data.writers.jsonl import result_line

_MOST_EXPLAINED, _EXPLAINED_A_NAME = 50, 5  # candidates; five cost as much as their name's answer


class Task(Protocol):
    items_are: ClassVar[str]  # the key that a request has them under

    @property
    def model(self) -> str: ...

    def weight(self, item: Any) -> float: ...

    def answers(self, model: Any, items: Sequence[Any]) -> list[str]:
        """The JSON for each item."""


@dataclass(frozen=True)
class _OfNames:
    items_are: ClassVar[str] = "names"

    model: str
    n: int
    origin: str | None
    standard: str | None
    given_first: bool

    @property
    def _options(self) -> dict[str, Any]:
        return {"origin": self.origin, "standard": self.standard, "given_first": self.given_first}


class Transliterating(_OfNames):
    def weight(self, name: str) -> float:
        return weight_of_name(name)

    def answers(self, model: Transliterator, names: Sequence[str]) -> list[str]:
        results = model.results(names, self.n, jobs=1, **self._options)
        return list(map(result_line, ranked_lists(results)))


def _weight_of_explaining(name: str, n: int) -> float:
    return weight_of_name(name) * (1 + min(n, _MOST_EXPLAINED) / _EXPLAINED_A_NAME)


class Explaining(_OfNames):
    def weight(self, name: str) -> float:
        return _weight_of_explaining(name, self.n)

    def answers(self, model: Transliterator, names: Sequence[str]) -> list[str]:
        explained = (model.explain(name, self.n, **self._options) for name in names)
        return [json.dumps(list(map(asdict, each)), ensure_ascii=False) for each in explained]


@dataclass(frozen=True)
class _ForPage:
    items_are: ClassVar[str] = "names"

    model: str
    origin: str | None
    standard: str | None


class ViewingName(_ForPage):
    def weight(self, name: str) -> float:
        return _weight_of_explaining(name, _MOST_EXPLAINED)

    def answers(self, model: Transliterator, names: Sequence[str]) -> list[str]:
        return [json.dumps(name_view(model, name, self.origin, self.standard)) for name in names]


class ViewingCells(_ForPage):
    def weight(self, person: Person) -> float:
        """A longer cell is refused unread."""
        return sum(weight_of_name(cell[:MAX_NAME_LENGTH]) for cell in person.cells)

    def answers(self, model: Transliterator, persons: Sequence[Person]) -> list[str]:
        return list(map(json.dumps, cells_view(model, persons, self.origin, self.standard)))


@dataclass(frozen=True)
class Reranking:
    items_are: ClassVar[str] = "lists"

    model: str
    n: int

    def weight(self, candidates: CandidateList) -> float:
        return weight_of_list(candidates)

    def answers(self, model: Reranker, lists: Sequence[CandidateList]) -> list[str]:
        results = model.rerank(ListStream(each for each in lists), self.n, jobs=1)
        return list(map(result_line, ranked_lists(results)))


@dataclass(frozen=True)
class Searching:
    items_are: ClassVar[str] = "names"

    model: str  # the index's key
    n: int
    threshold: float
    explain: bool

    def weight(self, name: str) -> float:
        return weight_of_query(name, self.n)

    def answers(self, index: NameIndex, names: Sequence[str]) -> list[str]:
        results = index.search_many(names, self.n, threshold=self.threshold, jobs=1)
        return [json_line(result, self.explain) for result in results]
