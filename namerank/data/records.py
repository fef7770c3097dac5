"""The plain values that pass between files, models and callers."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import repeat
from types import MappingProxyType
from typing import NamedTuple


class Pair(NamedTuple):
    """A name and one correct transliteration of it."""

    source: str
    target: str


class Candidate(NamedTuple):
    """A transliteration and its probability within the name's whole list."""

    text: str
    probability: float


def candidates_of(texts: Iterable[str], probabilities: Iterable[float]) -> list[Candidate]:
    """As many as the shorter gives. Candidate's own constructor would run Python code for each."""
    return list(map(tuple.__new__, repeat(Candidate), zip(texts, probabilities, strict=False)))


class Entry(NamedTuple):
    """A candidate as another system listed it. A higher score is better."""

    text: str
    score: float | None = None
    features: Mapping[str, float] = MappingProxyType({})


class NbestList(NamedTuple):
    """A name and another system's distinct, non-empty candidates for it, best first."""

    source: str
    entries: Sequence[Entry]


class Result(NamedTuple):
    """A name and its ranked candidates."""

    source: str
    candidates: Sequence[Candidate]
