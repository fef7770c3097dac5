"""The plain records that lists travel as, and the streams that hand them out as public tuples.

A tuple for each candidate takes time, and holds the interpreter's lock. So a record keeps its
candidates in columns, and the package's own writers and rerankers take a stream's records.
"""

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any, NamedTuple

from namerank.data.records import Candidate, Entry, NbestList, Result, confidence_of, origin_of


@dataclass(slots=True)
class Entries(Sequence[Entry]):
    texts: Sequence[str] = ()
    scores: Sequence[Any] = ()  # each a float or None
    features: Sequence[Mapping[str, float]] = ()

    @classmethod
    def of(cls, entries: Sequence[Entry]) -> "Entries":
        return entries if type(entries) is cls else cls(*zip(*entries, strict=True))

    def __len__(self) -> int:
        return len(self.texts)

    def __iter__(self) -> Iterator[Entry]:
        return _tuples(Entry, self.texts, self.scores, self.features)

    def __getitem__(self, index: Any) -> Any:
        return list(self)[index]


class CandidateList(NamedTuple):
    """A name with another system's candidates, in that system's order."""

    line: int | None  # where it starts, if it is from a file
    source: str
    entries: Sequence[Entry]
    confidence: float | None = None  # in the first entry


class RankedList(NamedTuple):
    """A name with the candidates that namerank ranked."""

    source: str
    texts: Sequence[str]
    probabilities: Sequence[float]
    confidence: float | None
    origin: str | None = None  # the one that it was read in
    model: str | None = None  # the one that answered, if there was a choice
    copied: str = ""  # the characters that passed through unread, each once
    guessed: str = ""  # and the unknown letters that were spelled all the same


def _tuples(kind: Any, *columns: Iterable[object]) -> Iterator[Any]:
    """The class's own constructor would run Python code for each."""
    return map(tuple.__new__, repeat(kind), zip(*columns, strict=True))


class ListStream(Iterator[NbestList]):
    """Lists that a built-in reader has checked already. `records` has those not yet taken."""

    def __init__(self, records: Generator[CandidateList, None, None]) -> None:
        self.records = records

    def __next__(self) -> NbestList:
        _, source, entries, confidence = next(self.records)
        return NbestList(source, list(entries), confidence=confidence)

    def close(self) -> None:
        self.records.close()


class ResultStream(Iterator[Result]):
    """Results that are worked out in batches. `records` has those not yet taken."""

    def __init__(self, batches: Iterable[Sequence[RankedList]]) -> None:
        self._ready: deque[RankedList] = deque()
        self.records = _one_by_one(batches, self._ready)

    def __next__(self) -> Result:
        source, texts, probabilities, confidence, origin, model, _, _ = next(self.records)
        candidates = list(_tuples(Candidate, texts, probabilities))
        return Result(source, candidates, confidence=confidence, origin=origin, model=model)

    def is_ready(self) -> bool:
        """Whether the next one can be had without waiting."""
        return bool(self._ready)

    def close(self) -> None:
        self.records.close()


def _one_by_one(
    batches: Iterable[Sequence[RankedList]], ready: deque[RankedList]
) -> Generator[RankedList, None, None]:
    """A method would form a reference cycle, and keep a dropped stream's threads alive."""
    for batch in batches:
        ready.extend(batch)
        while ready:
            yield ready.popleft()


def ranked_lists(results: Iterable[Result]) -> Iterator[RankedList]:
    """The records of any results, which may be plain tuples too."""
    return results.records if isinstance(results, ResultStream) else map(_ranked_list, results)


def _ranked_list(result: Result) -> RankedList:
    source, candidates = result
    texts, probabilities = tuple(zip(*candidates, strict=True))[:2] or ((), ())
    known = confidence_of(result), origin_of(result), getattr(result, "model", None)
    return RankedList(source, texts, probabilities, *known)
