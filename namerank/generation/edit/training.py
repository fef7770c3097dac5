"""Training for generation: the rivals of a reference are the model's own best candidates."""

from collections.abc import Iterator

import numpy as np

from namerank.arrays.distances import edit_distances
from namerank.arrays.keys import KeyIndex
from namerank.arrays.lists import Lists
from namerank.generation.edit.inventory import EditInventory
from namerank.generation.edit.learner import EditLearner
from namerank.generation.edit.model import EditModel
from namerank.generation.epochs import shuffled_batches
from namerank.generation.search.beam import search
from namerank.generation.search.operations import OperationTable
from namerank.generation.search.pruning import EDIT_TRAINING_PRUNING
from namerank.generation.search.scorer import Scorer
from namerank.generation.top_weights import TopWeights
from namerank.learning.corpus import Corpus, text_keys

# References must align by edits that the search can make. Otherwise the weights drift toward
# alignments that it never finds, and generation collapses.
_PENALTY = 1024.0
# Edits start from their log shares, or rare ones that the beam never tried would beat the rest.
# The perceptron's steps are larger than MIRA's, and so is its scale.
_PRIOR_SCALE = {"perceptron": 20.0, "mira": 0.5}


def scorer_for(model: EditModel, operations: OperationTable) -> Scorer:
    """What the beam search needs to score these edits as the model does."""
    labelled = operations._replace(label=model.operation_labels(operations))
    return Scorer.of(labelled, indicators=model.indicators)


class EditTraining:
    def __init__(self, corpus: Corpus, inventory: EditInventory) -> None:
        self._settings = corpus.settings
        self._pairs = corpus.pairs.take(np.flatnonzero(inventory.spells(corpus.pairs)))
        self._known = KeyIndex(text_keys(corpus.pairs))
        operations = inventory.operations
        model = EditModel.untrained(self._settings.edit_order, operations.targets.symbols)
        self._learner = EditLearner(model.confined_to(operations, inventory.insertions, _PENALTY))
        edits = Lists.of_pairs(operations.sources, operations.targets)
        self._learner.start_from(edits, _PRIOR_SCALE[self._settings.update] * inventory.log_shares)
        self._scorer = scorer_for(model, operations)
        self._by_mira = self._settings.update == "mira"
        self._depth = self._settings.mira_k if self._by_mira else 1
        beam = max(self._depth, EDIT_TRAINING_PRUNING.beam)
        self.pruning = EDIT_TRAINING_PRUNING._replace(beam=beam, insertions=inventory.insertions)

    def epochs(self, count: int) -> Iterator[tuple[EditModel, TopWeights]]:
        """The averaged model after each epoch."""
        random = np.random.default_rng(self._settings.seed)
        for _ in range(count):
            for batch in shuffled_batches(self._pairs.size, random):
                self._step(self._pairs.take(batch))
            yield self._learner.averaged()

    def _step(self, pairs: Lists) -> None:
        model = self._learner.current()
        scorer = self._scorer._replace(indicators=model.indicators)
        paths = search(scorer, self.pruning, pairs.sources.spans(), self._depth)
        found = paths.spell(scorer.operations, pairs.sources)
        references, scores = model.align(pairs)
        losses = np.zeros(found.targets.size, np.int32)
        if self._by_mira:
            losses = edit_distances(found.targets.spans(), pairs.targets.spans().take(found.owners))
        # A name's other references are no rivals, and one that is already beaten teaches nothing.
        wrong = self._known.find(text_keys(found)) < 0
        rows = np.flatnonzero(wrong & (scores[found.owners] - paths.scores <= losses))
        rivals = found.select(rows)
        if self._by_mira:
            self._learner.mira_step(rivals, references, losses[rows], self._settings.mira_c)
        else:
            self._learner.perceptron_step(rivals, references)
