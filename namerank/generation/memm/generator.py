"""The maximum-entropy Markov model as a generator."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.base import BatchGenerator
from namerank.generation.memm.model import LetterModel
from namerank.generation.memm.templates import chosen_indicators
from namerank.generation.search.beam import force, search
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.pruning import MEMM_PRUNING, Pruning
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.storage.state import Saved, State

_PRECISION, _ITERATIONS = 4.0, 25
_FLOOR, _FLOOR_PER_LETTER = -20.0, -3.0  # the least log probability of any candidate


@dataclass(frozen=True)
class MemmGenerator(BatchGenerator):
    """Decides what each letter gives, from the letters around it and the target so far.

    A candidate's score is its log probability, summed over the paths that the search kept.
    """

    kind: ClassVar[str] = "memm"

    model: LetterModel
    pruning: Pruning

    @classmethod
    def train(cls, corpus: Corpus, budget: Budget, dev: Lists) -> Self:
        pruning = MEMM_PRUNING.with_beam(corpus.settings.beam)
        return cls(_fit(corpus, budget, chosen_indicators(corpus.settings)), pruning)

    def refit(self, corpus: Corpus, budget: Budget) -> Self:
        return replace(self, model=_fit(corpus, budget, self.model.indicators))

    def narrowed(self, beam: int, margin: float) -> Self:
        return replace(self, pruning=self.pruning.narrowed(beam, margin))

    def generate(self, sources: Strings) -> Lists:
        paths = search(self.model.scorer, self.pruning, sources.spans())
        lists = paths.spell(self.model.operations, sources)
        scores = paths.scores + paths.log_paths
        lists = replace(lists, scores={SCORE: _floored(scores, lists)}, segmentation=None)
        return lists.select(lists.order_by(scores))

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        sources, targets = lists.candidate_sources, lists.targets.spans()
        paths = force(self.model.scorer, self.pruning, sources, targets)
        scores = np.full(lists.targets.size, -np.inf)
        scores[np.diff(paths.lists) > 0] = paths.scores + paths.log_paths
        return {SCORE: _floored(scores, lists)}

    def top_weights(self, count: int) -> list[tuple[str, float]]:
        return self.model.named_weights.top(count)

    def state(self) -> State:
        return {"model": self.model.state(), "pruning": self.pruning.state()}

    @classmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self:
        return cls(LetterModel.restore(saved.part("model")), Pruning.restore(saved.part("pruning")))


def _fit(corpus: Corpus, budget: Budget, indicators: Indicators) -> LetterModel:
    iterations = corpus.settings.generator_epochs or _ITERATIONS
    return LetterModel.fit(corpus.derivations, indicators, _PRECISION, iterations, budget.jobs)


def _floored(scores: np.ndarray, lists: Lists) -> np.ndarray:
    floor = _FLOOR + _FLOOR_PER_LETTER * lists.sources.lengths[lists.owners]
    return np.maximum(scores, floor).astype(np.float32)
