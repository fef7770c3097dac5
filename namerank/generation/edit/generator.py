"""Candidates from the edit model."""

import logging
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from namerank.arrays.lists import SCORE, Lists
from namerank.arrays.strings import Strings
from namerank.generation.base import BatchGenerator
from namerank.generation.edit.inventory import EditInventory
from namerank.generation.edit.model import EditModel
from namerank.generation.edit.training import EditTraining, scorer_for
from namerank.generation.epochs import best_on_dev
from namerank.generation.search.beam import search
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import EDIT_PRUNING, Pruning
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import TopWeights
from namerank.learning.corpus import Budget, Corpus
from namerank.learning.lexicon import Lexicon
from namerank.runtime.progress import track
from namerank.storage.state import Saved, State

_log = logging.getLogger("namerank")

_EPOCHS = {"perceptron": 10, "mira": 3}


@dataclass(frozen=True)
class EditGenerator(BatchGenerator):
    """Insertions, deletions and substitutions, scored by the character n-grams around them."""

    kind: ClassVar[str] = "edit"

    model: EditModel
    operations: OperationTable
    pruning: Pruning
    epochs: int  # that it was trained for
    named_weights: TopWeights

    @classmethod
    def train(cls, corpus: Corpus, budget: Budget, dev: Lists) -> Self:
        epochs = corpus.settings.generator_epochs or _EPOCHS[corpus.settings.update]
        inventory = EditInventory.of(corpus)
        if beyond := np.count_nonzero(~inventory.spells(corpus.pairs)):
            message = "The edit model leaves out %d of %d pairs, whose edits are too rare to try."
            _log.info(message, beyond, corpus.pairs.size)
        return cls._best(corpus, budget, inventory, epochs, dev)

    def refit(self, corpus: Corpus, budget: Budget) -> Self:
        return self._best(
            corpus, budget, EditInventory.of(corpus), self.epochs, Lists.of_texts([], [])
        )

    @classmethod
    def _best(
        cls, corpus: Corpus, budget: Budget, inventory: EditInventory, epochs: int, dev: Lists
    ) -> Self:
        """Epochs are compared by their first candidates, for which training's beam is enough."""
        training = EditTraining(corpus, inventory)
        models = track(training.epochs(epochs), "Training the edit model", epochs)
        generators = (
            cls(model, inventory.operations, training.pruning, epoch, named_weights)
            for epoch, (model, named_weights) in enumerate(models, 1)
        )
        best = best_on_dev(generators, dev, budget.jobs)
        pruning = EDIT_PRUNING.with_beam(corpus.settings.beam)
        return replace(best, pruning=pruning._replace(insertions=inventory.insertions))

    def narrowed(self, beam: int, margin: float) -> Self:
        return replace(self, pruning=self.pruning.narrowed(beam, margin))

    def generate(self, sources: Strings) -> Lists:
        paths = search(self._scorer, self.pruning, sources.spans())
        lists = replace(paths.spell(self.operations, sources), segmentation=None)
        # The beam may have lost a candidate's best alignment.
        scores = self.score(lists)
        return replace(lists, scores=scores).select(lists.order_by(scores[SCORE]))

    def score(self, lists: Lists) -> dict[str, np.ndarray]:
        return {SCORE: self._confined.score(lists)}

    @cached_property
    def _scorer(self) -> Scorer:
        return scorer_for(self.model, self.operations)

    @cached_property
    def _confined(self) -> EditModel:
        """Training never weighed edits outside the table, so they cost more than any weight."""
        largest = float(np.abs(self.model.indicators.rows.weight).max(initial=1))
        return self.model.confined_to(self.operations, self.pruning.insertions, 2 * largest)

    def top_weights(self, count: int) -> list[tuple[str, float]]:
        return self.named_weights.top(count)

    def state(self) -> State:
        return {
            "model": self.model.state(),
            "options": self.operations.state(),
            "pruning": self.pruning.state(),
            "epochs": self.epochs,
            "named": self.named_weights.state(),
        }

    @classmethod
    def restore(cls, saved: Saved, lexicon: Lexicon) -> Self:
        model = EditModel.restore(saved.part("model"))
        operations = OperationTable.restore(saved.part("options"))
        single = all(
            side.lengths.max(initial=0) <= 1 for side in (operations.sources, operations.targets)
        )
        saved.require(single, "options")
        saved.require(
            np.array_equal(model.alphabet, np.unique(operations.targets.symbols)), "alphabet"
        )
        # The search has room for one label more than it has operations.
        saved.require((model.indicators.rows.cells[:, 0] <= operations.size).all(), "a label")
        return cls(
            model,
            operations,
            Pruning.restore(saved.part("pruning")),
            saved.integer("epochs", 1, 1000),
            TopWeights.restore(saved.part("named")),
        )
