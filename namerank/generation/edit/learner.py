"""An edit model in training (Freitag and Khadivi 2007, Table 1)."""

import numpy as np

from namerank.generation.edit.mira import learn_by_mira
from namerank.generation.edit.model import EditModel
from namerank.generation.edit.naming import Glossary, Heaviest
from namerank.learning.lists import Lists
from namerank.learning.matrix import FeatureMatrix
from namerank.learning.online import OnlineWeights
from namerank.learning.parallel import chunks
from namerank.learning.weights import grown

_BATCH, _FEWEST_BATCHES = 32, 50


def shuffled_batches(size: int, random: np.random.Generator) -> list[np.ndarray]:
    """An epoch's examples. Those of one batch find their rivals under the same weights."""
    return chunks(random.permutation(size), min(_BATCH, size // _FEWEST_BATCHES + 1))


class EditLearner:
    """It learns from contests: lists of a name's rivals, each list ending in its reference."""

    def __init__(self, untrained: EditModel) -> None:
        self._untrained = untrained
        self._online = OnlineWeights()
        self._glossary = Glossary(untrained.order)
        self._zeros = np.zeros(0, np.float32)

    def current(self) -> EditModel:
        """For finding the next rivals. It is stale after the next step."""
        return self._untrained.with_weights(self._online.current())

    def averaged(self) -> tuple[EditModel, Heaviest]:
        model = self._untrained.with_weights(self._online.averaged())
        return model, self._glossary.heaviest(self._online.weights.averaged())

    def start_from(self, edits: Lists, scores: np.ndarray) -> None:
        """Give the empty gram a weight for each of these pairs, which must align as one edit."""
        matrix = self._features(edits)
        self._online.weights.current[matrix.columns[matrix.offsets[0, :-1]]] = scores

    def perceptron_step(self, contests: Lists) -> None:
        gains = np.zeros(contests.targets.size)
        gains[contests.offsets[1:] - 1] = 1
        self._online.update(self._features(contests), gains)

    def mira_step(self, contests: Lists, losses: np.ndarray, slack: float) -> None:
        matrix = self._features(contests)
        self._zeros = grown(self._zeros, len(self._online.weights.current))
        learn_by_mira(self._online.weights, matrix, losses, slack, self._zeros)

    def _features(self, lists: Lists) -> FeatureMatrix:
        edits = self.current().best_edits(lists)
        each = edits.contexts.shape[1]
        contexts, labels = edits.contexts.ravel(), np.repeat(edits.labels, each)
        matrix = self._online.matrix(lists.offsets, edits.offsets * each, contexts, labels)
        self._glossary.note(edits, matrix.columns)
        return matrix
