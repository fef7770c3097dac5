"""The indicator decoder as a generator."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.base import BatchGenerator
from namerank.generation.epochs import best_on_dev
from namerank.generation.indicator.training import WINNING_MARGIN, IndicatorModel, IndicatorTraining
from namerank.generation.search.beam import force, search
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import INDICATOR_PRUNING, Pruning
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import TopWeights
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.runtime.progress import track
from namerank.storage.state import Saved, State

_EXAMPLES, _FEWEST_EPOCHS, _MOST_EPOCHS = 150_000, 2, 8  # a large corpus needs fewer passes
_MAX_DEV_NAMES = 2500


@dataclass(frozen=True)
class IndicatorDecoder(BatchGenerator):
    """Operations in their source context, target n-grams, new words and frequency bins."""

    kind: ClassVar[str] = "indicator"

    model: IndicatorModel
    pruning: Pruning
    epochs: int  # that it was trained for
    named_weights: TopWeights

    @classmethod
    def train(cls, corpus: Corpus, budget: Budget, dev: Lists) -> Self:
        pruning = INDICATOR_PRUNING.with_beam(corpus.settings.beam)
        enough = round(_EXAMPLES / max(corpus.derivations.size, 1))
        epochs = corpus.settings.generator_epochs or min(max(enough, _FEWEST_EPOCHS), _MOST_EPOCHS)
        training = IndicatorTraining(corpus)

        def after_each_epoch() -> Iterator[Self]:
            for epoch in _counted(epochs):
                training.run_epoch()
                model, named_weights = training.averaged()
                yield cls(model, pruning, epoch, named_weights)

        return best_on_dev(after_each_epoch(), dev.sample(_MAX_DEV_NAMES), budget.jobs)

    def refit(self, corpus: Corpus, budget: Budget) -> Self:
        training = IndicatorTraining(corpus)
        for _ in _counted(self.epochs):
            training.run_epoch()
        model, named_weights = training.averaged()
        return replace(self, model=model, named_weights=named_weights)

    def narrowed(self, beam: int, margin: float) -> Self:
        return replace(self, pruning=self.pruning.narrowed(beam, margin))

    def generate(self, sources: Strings) -> Lists:
        paths = search(self._scorer, self.pruning, sources.spans())
        return replace(paths.spell(self.model.operations, sources), scores={SCORE: paths.scores})

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        """Scores have no floor, so a candidate with no derivation goes below its list's worst."""
        paths = force(self._scorer, self.pruning, lists.candidate_sources, lists.targets.spans())
        derived = np.diff(paths.lists) > 0
        worst = np.zeros(lists.size, np.float32)
        np.minimum.at(worst, lists.owners[derived], paths.scores)
        scores = worst[lists.owners] - np.float32(WINNING_MARGIN)
        scores[derived] = paths.scores
        return {SCORE: scores}

    @cached_property
    def _scorer(self) -> Scorer:
        return self.model.scorer()

    def top_weights(self, count: int) -> list[tuple[str, float]]:
        of_words = zip(self.model.word_features(), self.model.word_weights.tolist(), strict=True)
        named_weights = [*(item for item in of_words if item[1]), *self.named_weights.top(count)]
        return sorted(named_weights, key=lambda item: -abs(item[1]))[:count]

    def state(self) -> State:
        return {
            "options": self.model.operations.state(),
            "indicators": self.model.indicators.state(),
            "word_weights": self.model.word_weights,
            "pruning": self.pruning.state(),
            "epochs": self.epochs,
            "named": self.named_weights.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self:
        operations = OperationTable.restore(saved.part("options"))
        saved.require(operations.sources.lengths.all(), "options")
        model = IndicatorModel(
            operations,
            Indicators.restore(saved.part("indicators"), operations),
            lexicon,
            saved.array("word_weights", np.float32, (1 + len(lexicon.feature_names()),)),
        )
        return cls(
            model,
            Pruning.restore(saved.part("pruning")),
            saved.integer("epochs", 1, 1000),
            TopWeights.restore(saved.part("named")),
        )


def _counted(epochs: int) -> Iterator[int]:
    return track(range(1, epochs + 1), "Training the decoder", epochs)
