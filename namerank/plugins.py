"""What a user's own feature group or generator must provide. The docs have examples."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from namerank.data.records import Pair


@dataclass(frozen=True, kw_only=True)
class Hypothesis:
    """A candidate as a feature group sees it, with all text folded, as to lower case and NFKC."""

    source: str
    target: str
    segments: list[tuple[str, str]]
    rank: int  # in the list before reranking, from 1


class FeatureGroup(Protocol):
    """Anything with a name and a `features` method."""

    name: str

    def features(self, hypothesis: Hypothesis) -> Mapping[str, float] | Iterable[str]:
        """Named values, or the names of features whose value is one."""


class Generator(Protocol):
    """Anything with a name and these two methods. Names reach it folded to lower case and NFKC."""

    name: str

    def learn(self, pairs: Sequence[Pair]) -> Any:
        """What `generate` needs to know, as JSON values: the model file keeps it."""

    def generate(self, learned: Any, source: str) -> Iterable[tuple[str, float]]:
        """Candidates with scores. A higher score is better."""
