"""The substring decoder with sparse indicators for features (Cherry and Suzuki 2009)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.base import SCORE, BatchGenerator
from namerank.generation.epochs import best_on_dev
from namerank.generation.indicator.training import WINNING_MARGIN, IndicatorModel, IndicatorTraining
from namerank.generation.search.beam import Pruning, force, search
from namerank.generation.search.indicators import Indicators
from namerank.generation.search.operations import Options
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import Heaviest
from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import Lexicon
from namerank.runtime.progress import track
from namerank.storage.state import Saved, State

_EXAMPLES, _FEWEST_EPOCHS, _MOST_EPOCHS = 150_000, 2, 8  # a large corpus needs fewer passes
_MAX_DEV_NAMES = 2500
_PRUNING = Pruning(beam=50, branching=14, slack=15.0)


@dataclass(frozen=True)
class IndicatorDecoder(BatchGenerator):
    """Operations in their source context, target n-grams, new words and frequency bins."""

    kind: ClassVar[str] = "indicator"

    model: IndicatorModel
    pruning: Pruning
    epochs: int  # that it was trained for
    named: Heaviest

    @classmethod
    def train(cls, corpus: Corpus, dev: Lists) -> Self:
        pruning = _PRUNING._replace(beam=corpus.settings.beam or _PRUNING.beam)
        enough = round(_EXAMPLES / max(corpus.derivations.size, 1))
        epochs = corpus.settings.generator_epochs or min(max(enough, _FEWEST_EPOCHS), _MOST_EPOCHS)
        training = IndicatorTraining(corpus)

        def after_each_epoch() -> Iterator[Self]:
            for epoch in _counted(epochs):
                training.run_epoch()
                model, named = training.averaged()
                yield cls(model, pruning, epoch, named)

        return best_on_dev(after_each_epoch(), dev.sample(_MAX_DEV_NAMES), corpus.jobs)

    def refit(self, corpus: Corpus) -> Self:
        training = IndicatorTraining(corpus)
        for _ in _counted(self.epochs):
            training.run_epoch()
        model, named = training.averaged()
        return replace(self, model=model, named=named)

    def generate(self, sources: Strings) -> Lists:
        paths = search(self._scorer, self.pruning, sources.spans())
        return replace(paths.spell(self.model.options, sources), scores={SCORE: paths.scores})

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

    def heaviest(self, count: int) -> list[tuple[str, float]]:
        of_words = zip(self.model.word_features(), self.model.word_weights.tolist(), strict=True)
        named = [*(item for item in of_words if item[1]), *self.named.top(count)]
        return sorted(named, key=lambda item: -abs(item[1]))[:count]

    def state(self) -> State:
        return {
            "options": self.model.options.state(),
            "indicators": self.model.indicators.state(),
            "word_weights": self.model.word_weights,
            "pruning": self.pruning.state(),
            "epochs": self.epochs,
            "named": self.named.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self:
        options = Options.restore(saved.part("options"))
        saved.require(options.sources.lengths.all(), "options")
        model = IndicatorModel(
            options,
            Indicators.restore(saved.part("indicators"), options),
            lexicon,
            saved.array("word_weights", np.float32, (1 + len(lexicon.feature_names()),)),
        )
        return cls(
            model,
            Pruning.restore(saved.part("pruning")),
            saved.integer("epochs", 1, 1000),
            Heaviest.restore(saved.part("named")),
        )


def _counted(epochs: int) -> Iterator[int]:
    return track(range(1, epochs + 1), "Training the decoder", epochs)
