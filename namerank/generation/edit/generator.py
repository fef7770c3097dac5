"""Candidates from the edit model."""

import logging
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import Lists
from namerank.arrays.strings import Strings
from namerank.generation.base import SCORE, BatchGenerator
from namerank.generation.edit.inventory import Repertoire
from namerank.generation.edit.model import EditModel
from namerank.generation.edit.training import Training, scorer_for
from namerank.generation.epochs import best_on_dev
from namerank.generation.search.beam import Pruning, search
from namerank.generation.search.operations import Options
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import Heaviest
from namerank.learning.corpus import Corpus
from namerank.learning.lexicon import Lexicon
from namerank.runtime.progress import track
from namerank.storage.state import Saved, State

_log = logging.getLogger("namerank")

_EPOCHS = {"perceptron": 10, "mira": 3}
_BEAM = 50


@dataclass(frozen=True)
class EditGenerator(BatchGenerator):
    """Insertions, deletions and substitutions, scored by the character n-grams around them."""

    kind: ClassVar[str] = "edit"

    model: EditModel
    options: Options
    pruning: Pruning
    epochs: int  # that it was trained for
    named: Heaviest

    @classmethod
    def train(cls, corpus: Corpus, dev: Lists) -> Self:
        epochs = corpus.settings.generator_epochs or _EPOCHS[corpus.settings.update]
        repertoire = Repertoire.of(corpus)
        if beyond := np.count_nonzero(~repertoire.spells(corpus.pairs)):
            message = "The edit model leaves out %d of %d pairs, whose edits are too rare to try."
            _log.info(message, beyond, corpus.pairs.size)
        return cls._best(corpus, repertoire, epochs, dev)

    def refit(self, corpus: Corpus) -> Self:
        return self._best(corpus, Repertoire.of(corpus), self.epochs, Lists.of_texts([], []))

    @classmethod
    def _best(cls, corpus: Corpus, repertoire: Repertoire, epochs: int, dev: Lists) -> Self:
        """Epochs are compared by their first candidates, for which training's beam is enough."""
        training = Training(corpus, repertoire)
        models = track(training.epochs(epochs), "Training the edit model", epochs)
        generators = (
            cls(model, repertoire.options, training.pruning, epoch, named)
            for epoch, (model, named) in enumerate(models, 1)
        )
        best = best_on_dev(generators, dev, corpus.jobs)
        return replace(best, pruning=best.pruning._replace(beam=corpus.settings.beam or _BEAM))

    def generate(self, sources: Strings) -> Lists:
        paths = search(self._scorer, self.pruning, sources.spans())
        lists = replace(paths.spell(self.options, sources), segmentation=None)
        # The beam may have lost a candidate's best alignment.
        scores = self.score(lists)
        return replace(lists, scores=scores).select(lists.order_by(scores[SCORE]))

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        return {SCORE: self._confined.score(lists)}

    @cached_property
    def _scorer(self) -> Scorer:
        return scorer_for(self.model, self.options)

    @cached_property
    def _confined(self) -> EditModel:
        """Training never weighed edits outside the options, so they cost more than any weight."""
        heaviest = float(np.abs(self.model.indicators.rows.weight).max(initial=1))
        return self.model.confined_to(self.options, self.pruning.insertions, 2 * heaviest)

    def heaviest(self, count: int) -> list[tuple[str, float]]:
        return self.named.top(count)

    def state(self) -> State:
        return {
            "model": self.model.state(),
            "options": self.options.state(),
            "pruning": self.pruning.state(),
            "epochs": self.epochs,
            "named": self.named.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self:
        model = EditModel.restore(saved.part("model"))
        options = Options.restore(saved.part("options"))
        single = all(
            side.lengths.max(initial=0) <= 1 for side in (options.sources, options.targets)
        )
        saved.require(single, "options")
        saved.require(
            np.array_equal(model.alphabet, np.unique(options.targets.symbols)), "alphabet"
        )
        # The search has room for one label more than it has options.
        saved.require((model.indicators.rows.cells[:, 0] <= options.size).all(), "a label")
        return cls(
            model,
            options,
            Pruning.restore(saved.part("pruning")),
            saved.integer("epochs", 1, 1000),
            Heaviest.restore(saved.part("named")),
        )
