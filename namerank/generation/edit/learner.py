"""An edit model in training (Freitag and Khadivi 2007, Table 1)."""

from dataclasses import replace

import numpy as np

from namerank.arrays.lists import Lists
from namerank.generation.edit.features import EditFeatures, FeatureNames
from namerank.generation.edit.mira import learn_by_mira
from namerank.generation.edit.model import EditModel
from namerank.generation.top_weights import TopWeights
from namerank.learning.matrix import FeatureMatrix
from namerank.learning.online import OnlineWeights
from namerank.learning.weights import grown


class EditLearner:
    """A step takes some names' rivals and one reference for each name, all segmented into edits."""

    def __init__(self, untrained: EditModel) -> None:
        self._untrained = untrained
        self._online = OnlineWeights()
        self._feature_names = FeatureNames(untrained.order)
        self._zeros = np.zeros(0, np.float32)

    def current(self) -> EditModel:
        """For finding the next rivals. It is stale after the next step."""
        return self._untrained.with_weights(self._online.current())

    def averaged(self) -> tuple[EditModel, TopWeights]:
        model = self._untrained.with_weights(self._online.averaged())
        return model, self._feature_names.top_weights(self._online.weights.averaged())

    def start_from(self, edits: Lists, scores: np.ndarray) -> None:
        """Give the empty gram a weight for each of these pairs, which must align as one edit."""
        matrix = self._matrix(self.current().align(edits)[0])
        self._online.weights.current[matrix.columns[matrix.offsets[0, :-1]]] = scores

    def perceptron_step(self, rivals: Lists, references: Lists) -> None:
        lists = _with_references(rivals, references)
        gains = np.zeros(lists.targets.size)
        gains[lists.offsets[1:] - 1] = 1
        self._online.update(self._matrix(lists), gains)

    def mira_step(self, rivals: Lists, references: Lists, losses: np.ndarray, slack: float) -> None:
        """Each reference is to beat each of its rivals by that rival's loss."""
        matrix = self._matrix(_with_references(rivals, references))
        self._zeros = grown(self._zeros, len(self._online.weights.current))
        losses = np.insert(losses, rivals.offsets[1:], 0)
        learn_by_mira(self._online.weights, matrix, losses, slack, self._zeros)

    def _matrix(self, lists: Lists) -> FeatureMatrix:
        features = EditFeatures.of(self._untrained, lists)
        each = features.contexts.shape[1]
        contexts, labels = features.contexts.ravel(), np.repeat(features.labels, each)
        matrix = self._online.matrix(lists.offsets, lists.segments.offsets * each, contexts, labels)
        self._feature_names.note(features, matrix.columns)
        return matrix


def _with_references(rivals: Lists, references: Lists) -> Lists:
    """Each name's rivals, then its reference."""
    in_turn = np.arange(2 * rivals.size).reshape(2, -1).ravel(order="F")
    joined = Lists.join([rivals, references]).take(in_turn)
    return replace(joined, sources=rivals.sources, offsets=joined.offsets[::2].copy())
