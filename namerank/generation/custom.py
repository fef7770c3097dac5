"""Generators that users write in plain Python."""

import json
import math
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.data.errors import NamerankError
from namerank.data.records import Pair
from namerank.generation.base import BatchGenerator
from namerank.generation.search.beam import MAX_CANDIDATES
from namerank.learning.corpus import Budget, Corpus, candidate_keys
from namerank.orthography.notation import PLAIN, Notation
from namerank.plugins import Generator
from namerank.storage.state import State


@dataclass(frozen=True)
class CustomGenerator(BatchGenerator):
    kind: ClassVar[str] = "custom"

    plugin: Generator
    learned: Any = None
    notation: Notation = PLAIN

    def refit(self, corpus: Corpus, budget: Budget) -> Self:
        pairs = zip(corpus.pairs.sources.texts(), corpus.pairs.targets.texts(), strict=True)
        learned = self.plugin.learn([Pair(*corpus.notation.whole_texts(pair)) for pair in pairs])
        try:  # a round trip now, so that a saved model behaves like this one
            return replace(self, learned=json.loads(json.dumps(learned)), notation=corpus.notation)
        except (TypeError, ValueError) as error:
            message = f"the generator {self.plugin.name!r} must learn JSON values: {error}"
            raise NamerankError(message) from None

    def generate(self, sources: Strings) -> Lists:
        names = sources.texts()
        found = [self._candidates(name) for name in names]
        scores = np.array([score for each in found for score in each.values()], np.float32)
        return replace(
            Lists.of_texts(names, [list(each) for each in found]), scores={SCORE: scores}
        )

    def _candidates(self, source: str) -> dict[str, float]:
        best: dict[str, float] = {}
        proposed = self.plugin.generate(self.learned, self.notation.source.text(source))
        for text, score in sorted(proposed, key=lambda c: -c[1]):
            if not math.isfinite(score):
                raise NamerankError(
                    f"the generator {self.plugin.name!r} scored {text!r} {score}; it must be finite"
                )
            if text.strip() and len(best) < MAX_CANDIDATES:
                best.setdefault(self.notation.target.encode(text.strip()), score)
        return best

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        """A candidate that it does not list scores just under the worst that it does."""
        own = self.generate(lists.sources)
        floor = np.zeros(lists.size, np.float32)
        floor[own.owners] = own.scores[SCORE] - 1
        rows = KeyIndex(candidate_keys(own)).find(candidate_keys(lists))
        listed = np.append(own.scores[SCORE], np.float32(0))[rows]
        return {SCORE: np.where(rows >= 0, listed, floor[lists.owners])}

    def state(self) -> State:
        return {"name": self.plugin.name, "learned": json.dumps(self.learned)}

    def top_weights(self, count: int) -> list[tuple[str, float]]:
        return []
